//! Measures only as many steps of a run as its totals need.
//!
//! A tool stays in touch with what it meets for about a radius. So steps are measured a quarter of
//! that apart, and those between two only if the two differ.

use rayon::prelude::*;

use super::run::{Gauge, Step};
use super::{Peaks, Sample};
use crate::physics::{Limit, Limits};

const STRIDES_IN_A_RADIUS: f64 = 4.0;

/// The share of the program's peak by which like samples may differ.
const ALIKE: f64 = 0.02;

/// The samples of some `steps`, in order, each with its index.
pub(super) fn skim(steps: &[Step<'_>], gauge: &Gauge<'_>, peaks: &Peaks) -> Vec<(usize, Sample)> {
    let (stride, mut way) = (gauge.flutes.radius() / STRIDES_IN_A_RADIUS, 0.0);
    let is_anchor = |&index: &usize| {
        way += steps[index].length();
        let is_inner =
            |other: usize| steps.get(other).is_some_and(|it| it.is_paced_as(&steps[index]));
        let goes_on = is_inner(index.wrapping_sub(1)) && is_inner(index + 1);
        let is_due = !goes_on || way + steps[index + 1].length() / 2.0 > stride;
        if is_due {
            way = 0.0;
        }
        is_due
    };
    let anchors: Vec<usize> = (0..steps.len()).filter(is_anchor).collect();
    let skimmer = Skimmer { steps, gauge, peaks };
    let mut samples: Vec<_> =
        anchors.into_par_iter().with_max_len(1).map(|index| skimmer.sample(index)).collect();
    let gaps: Vec<_> =
        samples.windows(2).filter(|ends| skimmer.hide_more(&ends[0], &ends[1])).collect();
    let fill = |ends: &[Indexed]| {
        let mut between = Vec::new();
        skimmer.refine(&ends[0], &ends[1], &mut between);
        between
    };
    let more: Vec<_> = gaps.into_par_iter().with_max_len(1).flat_map_iter(fill).collect();
    samples.extend(more);
    samples.sort_by_key(|(index, _)| *index);
    samples
}

type Indexed = (usize, Sample);

struct Skimmer<'a> {
    steps: &'a [Step<'a>],
    gauge: &'a Gauge<'a>,
    peaks: &'a Peaks,
}

impl Skimmer<'_> {
    fn sample(&self, index: usize) -> Indexed {
        (index, self.gauge.sample(&self.steps[index]))
    }

    fn refine(&self, before: &Indexed, after: &Indexed, out: &mut Vec<Indexed>) {
        if self.hide_more(before, after) {
            let middle = self.sample(before.0.midpoint(after.0));
            self.refine(before, &middle, out);
            self.refine(&middle, after, out);
            out.push(middle);
        }
    }

    /// Whether there are steps between the two, and those may tell something new.
    fn hide_more(&self, (first, before): &Indexed, (last, after): &Indexed) -> bool {
        let (a, b, peaks) = (before.forces(), after.forces(), self.peaks);
        let known = [peaks.force.max(), peaks.wall_error.mm(), peaks.power];
        let differs = |limit: Limit| {
            let (one, other) = (limit.measure(&a), limit.measure(&b));
            let gap = if limit == Limit::Force {
                (a.peak() - b.peak()).amax()
            } else {
                (one - other).abs()
            };
            gap > ALIKE * known[limit as usize].max(one).max(other)
        };
        let limits = self.gauge.limits;
        last - first > 1
            && (Limit::ALL.into_iter().any(differs)
                || verdict(before, limits) != verdict(after, limits))
    }
}

/// All that a finding depends on.
fn verdict(sample: &Sample, limits: &Limits) -> Option<(bool, [bool; 3])> {
    let cut = sample.cut.as_ref()?;
    let is_over = Limit::ALL.map(|limit| limits.excess(limit, &sample.forces()).is_some());
    Some((cut.ball.is_some_and(|ball| ball.rubs), is_over))
}
