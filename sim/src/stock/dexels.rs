//! The material along one family of parallel rays.
//!
//! A ray holds any number of spans. But a tool mostly widens the gap that it is in, so that gap is
//! kept at hand for eight rays side by side, and the list of ends is touched only to change gaps.
//! Along Z, the gap above the top face makes this a height field for as long as one will do.

use smallvec::SmallVec;

use crate::lanes::{LANES, Lanes, Mask};

/// Stands for infinity, in mm, but can still be multiplied.
pub(super) const FAR: f32 = 1e9;

/// A cut that is shallower than this, in mm, is rounding.
const NOISE: f32 = 1e-4;

/// The tag of a face of the blank.
pub(super) const UNCUT: u32 = u32::MAX;

/// Where a ray goes into or out of the material.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct End {
    pub(super) at: f32,
    /// The number of the stroke that made it.
    pub(super) tag: u32,
}

/// A stretch of each of eight rays. A lane whose `from` is not below its `to` is empty.
#[derive(Clone, Copy)]
pub(super) struct Stretch {
    pub(super) from: Lanes,
    pub(super) to: Lanes,
}

/// The current gaps of eight rays.
#[derive(Clone, Debug)]
pub(super) struct Gaps {
    /// The start of the span before the gap, the gap's two ends, and the end of the span after it.
    window: [Lanes; 4],
    tags: [[u32; LANES]; 2],
}

/// All ends of one ray. The two of its current gap may be out of date.
#[derive(Clone, Debug, Default)]
pub(super) struct List {
    /// Most rays hold one span or two, and a stock without pointers is quick to clone.
    ends: SmallVec<[End; 4]>,
    /// The number of ends before the current gap.
    cursor: usize,
}

impl List {
    /// As [`Gaps::around`], away from the current gap.
    #[inline(never)]
    fn around(&self, at: f32) -> (f32, f32, bool) {
        let next = self.ends.partition_point(|end| end.at <= at);
        let before = self.ends.get(next.wrapping_sub(1)).map_or(-FAR, |end| end.at);
        (before, self.ends.get(next).map_or(FAR, |end| end.at), next % 2 == 1)
    }
}

/// Eight rays.
pub(super) struct Bundle<'a> {
    pub(super) gaps: &'a mut Gaps,
    pub(super) lists: &'a mut [List; LANES],
}

impl Gaps {
    /// Those of eight rays that miss the material.
    pub(super) fn empty() -> Self {
        Self { window: [-FAR, -FAR, FAR, FAR].map(Lanes::from), tags: [[UNCUT; LANES]; 2] }
    }

    /// The lanes in which `cut` reaches out of the gap.
    #[inline(always)]
    pub(super) fn left_by(&self, cut: &Stretch) -> Mask {
        let [_, start, end, _] = self.window;
        cut.from.below(cut.to) & (cut.from.below(start - NOISE) | cut.to.above(end + NOISE))
    }

    /// The ends on either side of `at` in one lane, and whether material lies between them.
    #[inline(always)]
    pub(super) fn around(&self, lane: usize, list: &List, at: f32) -> (f32, f32, bool) {
        self.near(lane, at).unwrap_or_else(|| list.around(at))
    }

    /// The same, if `at` is in the gap or in a span beside it.
    #[inline(always)]
    fn near(&self, lane: usize, at: f32) -> Option<(f32, f32, bool)> {
        let end = |index: usize| self.window[index].0[lane];
        let index = usize::from(at >= end(1)) + usize::from(at >= end(2));
        let (behind, ahead) = (end(index), end(index + 1));
        (behind <= at && at < ahead).then_some((behind, ahead, index != 1))
    }

    /// Whether all that lies between two places is within the gap, in every lane.
    #[inline(always)]
    pub(super) fn hold(&self, [from, to]: [f32; 2]) -> bool {
        !(self.window[1].above(from) | self.window[2].below(to)).any()
    }

    /// The ends of one lane, in order.
    pub(super) fn ends<'a>(
        &'a self,
        lane: usize,
        list: &'a List,
    ) -> impl Iterator<Item = End> + 'a {
        list.ends.iter().enumerate().map(move |(index, end)| {
            match (index + 1).checked_sub(list.cursor) {
                Some(side @ (0 | 1)) => self.end(lane, side),
                _ => *end,
            }
        })
    }

    /// The tag of that end of one lane's gap which is nearer to `at`.
    pub(super) fn nearer_tag(&self, lane: usize, at: f32) -> u32 {
        let [start, end] = [0, 1].map(|side| self.end(lane, side));
        if (start.at - at).abs() < (end.at - at).abs() { start.tag } else { end.tag }
    }

    fn end(&self, lane: usize, side: usize) -> End {
        End { at: self.window[side + 1].0[lane], tag: self.tags[side][lane] }
    }
}

impl Bundle<'_> {
    /// Gives one lane its first ends, which come in pairs.
    pub(super) fn fill(&mut self, lane: usize, ends: Vec<End>) {
        let cursor = ends.len();
        self.lists[lane].ends = ends.into();
        self.seek(lane, cursor);
    }

    /// Takes `cut` out. If `is_watched`, returns a lane that lost material, and a place where.
    #[inline(always)]
    pub(super) fn remove(
        &mut self,
        cut: &Stretch,
        tag: u32,
        is_watched: bool,
    ) -> Option<(usize, f32)> {
        let reached = self.gaps.left_by(cut);
        if !reached.any() {
            return None;
        }
        let [first, start, end, last] = self.gaps.window;
        let widens = cut.from.above(first) & cut.from.below(end);
        let widens = reached & widens & cut.to.above(start) & cut.to.below(last);
        let (earlier, later) = (widens & cut.from.below(start), widens & cut.to.above(end));
        self.gaps.window[1] = earlier.pick(cut.from, start);
        self.gaps.window[2] = later.pick(cut.to, end);
        earlier.store(tag, &mut self.gaps.tags[0]);
        later.store(tag, &mut self.gaps.tags[1]);
        let mut lost = None;
        if (reached & !widens).any() {
            for lane in (reached & !widens).lanes() {
                let at = self.remove_from(lane, cut.from.0[lane], cut.to.0[lane], tag);
                lost = at.map(|at| (lane, at)).or(lost);
            }
        }
        if !is_watched {
            return None;
        }
        let place = earlier.pick(cut.from, cut.to);
        lost.or_else(|| widens.lanes().next().map(|lane| (lane, place.0[lane])))
    }

    /// Takes a stretch out of one lane. Returns a place where that lost material.
    #[inline(never)]
    pub(super) fn remove_from(&mut self, lane: usize, from: f32, to: f32, tag: u32) -> Option<f32> {
        let List { ends, cursor } = &mut self.lists[lane];
        for side in 0..2 {
            if let Some(end) = ends.get_mut((*cursor + side).wrapping_sub(1)) {
                *end = self.gaps.end(lane, side);
            }
        }
        if to - from <= 2.0 * NOISE {
            return None;
        }
        let mut first = ends.partition_point(|end| end.at <= from + NOISE);
        let mut last = ends.partition_point(|end| end.at < to - NOISE);
        // An end that is within the noise of the cut's own would leave a sliver.
        first -= usize::from(first % 2 == 1 && ends[first - 1].at > from - NOISE);
        last += usize::from(last % 2 == 1 && ends[last].at < to + NOISE);
        let lost =
            if first % 2 == 1 { Some(from) } else { ends[first..last].first().map(|e| e.at) };
        let kept = [(first % 2 == 1, from), (last % 2 == 1, to)];
        ends.drain(first..last);
        ends.insert_many(
            first,
            kept.into_iter().filter(|end| end.0).map(|(_, at)| End { at, tag }),
        );
        self.seek(lane, first + first % 2);
        lost
    }

    fn seek(&mut self, lane: usize, cursor: usize) {
        let list = &mut self.lists[lane];
        list.cursor = cursor;
        for (slot, missing) in [-FAR, -FAR, FAR, FAR].into_iter().enumerate() {
            let end = list.ends.get((cursor + slot).wrapping_sub(2));
            self.gaps.window[slot].0[lane] = end.map_or(missing, |end| end.at);
            if let (Some(end), 1 | 2) = (end, slot) {
                self.gaps.tags[slot - 1][lane] = end.tag;
            }
        }
    }
}

/// For the rays along each axis, the axis that their rows follow each other on, and that on which
/// the rays of a row do.
pub(super) const LAYOUT: [[usize; 2]; 3] = [[1, 2], [0, 2], [1, 0]];

/// The rays along one axis, row by row.
#[derive(Clone, Debug)]
pub(super) struct Family {
    /// The number of bundles in a row.
    pub(super) width: usize,
    pub(super) gaps: Vec<Gaps>,
    pub(super) lists: Vec<[List; LANES]>,
}

impl Family {
    /// The gaps, the lane and the list of one ray.
    #[inline]
    pub(super) fn ray(&self, row: usize, column: usize) -> (&Gaps, usize, &List) {
        let (bundle, lane) = (row * self.width + column / LANES, column % LANES);
        (&self.gaps[bundle], lane, &self.lists[bundle][lane])
    }

    /// As [`Gaps::around`], on one ray.
    #[inline(always)]
    pub(super) fn around(&self, row: usize, column: usize, at: f32) -> (f32, f32, bool) {
        let (bundle, lane) = (row * self.width + column / LANES, column % LANES);
        match self.gaps[bundle].near(lane, at) {
            Some(ends) => ends,
            None => self.lists[bundle][lane].around(at),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn random_cuts_leave_what_a_row_of_cells_keeps() {
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..200 {
            let (mut gaps, mut lists) = (Gaps::empty(), Default::default());
            let mut bundle = Bundle { gaps: &mut gaps, lists: &mut lists };
            bundle.fill(0, [0.0, 64.0].map(|at| End { at, tag: UNCUT }).to_vec());
            let mut cells = [true; 64];
            for tag in 0..20 {
                let from = random.usize(..60);
                let to = from + random.usize(1..5);
                let cut = Stretch { from: (from as f32).into(), to: (to as f32).into() };
                assert_eq!(
                    bundle.remove(&cut, tag, true).is_some(),
                    cells[from..to].contains(&true)
                );
                cells[from..to].fill(false);
                for (index, &solid) in cells.iter().enumerate() {
                    assert_eq!(
                        bundle.gaps.around(0, &bundle.lists[0], index as f32 + 0.5).2,
                        solid
                    );
                }
                let ends: Vec<End> = bundle.gaps.ends(0, &bundle.lists[0]).collect();
                assert!(ends.is_sorted_by(|a, b| a.at < b.at), "{ends:?}");
            }
        }
    }
}
