//! Joins runs of simultaneous blocks: into one straight block where the source had one, and into
//! polynomials for a control that interpolates them.

use postwright_model::Sink;
use postwright_model::geometry::Pose;
use postwright_model::geometry::nalgebra::{Matrix4, Matrix4x6, Vector4};
use postwright_model::machine::{AxisSet, Joints};
use postwright_model::program::{Action, Frame, Move, Polynomial};
use postwright_model::toolpath::Feed;
use postwright_model::units::Time;

use super::Sequence;
use super::turning::LONGEST_TURN;
use crate::reshape::longest;
use crate::rotary::largest_turn;

/// Fewer blocks than this do not settle four coefficients with any to spare.
const FEWEST_BLOCKS: usize = 6;
const MOST_BLOCKS: usize = 16_384;

/// The share of the budget that a joined run may use at the points where it is tried.
const JOINING_SHARE: f64 = 0.8;

/// Blocks that have been planned but not yet emitted. The first knot is where they start.
#[derive(Default)]
pub(super) struct Run {
    knots: Vec<Knot>,
    rapid: bool,
}

#[derive(Clone, Copy)]
struct Knot {
    line: u32,
    joints: Joints,
    pose: Pose,
    /// Since the run began. A rapid counts a second for each degree.
    time: Time,
}

impl Run {
    #[inline]
    fn is_empty(&self) -> bool {
        self.knots.is_empty()
    }
}

impl Sequence<'_> {
    /// Emits a block that ends at `pose`, or holds it back to be joined with the next.
    #[inline]
    pub(super) fn add_block(&mut self, to: Joints, pose: Pose, feed: Option<Feed>) {
        let time = match feed {
            Some(Feed::Duration(time)) => time,
            Some(_) => Time::ZERO,
            None if self.frame == Frame::Axes => Time::from_seconds(largest_turn(&self.at, &to)),
            None => Time::ZERO,
        };
        let Some(start) = self.pose.replace(pose).filter(|_| time > Time::ZERO) else {
            return self.go(to, AxisSet::LINEAR, feed);
        };
        if let Some(last) = self.run.knots.last() {
            let belongs = last.line == self.line || self.fits_polynomials();
            if !belongs || self.run.rapid != feed.is_none() || self.run.knots.len() > MOST_BLOCKS {
                self.flush_run();
            }
        }
        let time = self.run.knots.last().map_or(time, |last| last.time + time);
        if self.run.is_empty() {
            self.flush_heading();
            self.run.rapid = feed.is_none();
            self.run.knots.push(Knot {
                line: self.line,
                joints: self.at,
                pose: start,
                time: Time::ZERO,
            });
        }
        self.run.knots.push(Knot { line: self.line, joints: to, pose, time });
        self.at = to;
    }

    /// Emits the blocks held back. That must come before the frame or the known axes change.
    #[inline]
    pub(super) fn flush_run(&mut self) {
        if !self.run.is_empty() {
            self.join_run();
        }
    }

    fn join_run(&mut self) {
        let mut knots = std::mem::take(&mut self.run.knots);
        let mut rest = &knots[..];
        while rest.len() > 1 {
            let straight = self.longest_straight(rest);
            let (blocks, action) =
                self.longest_polynomial(rest, straight + 1).unwrap_or_else(|| {
                    let end = &rest[straight];
                    let feed = (!self.run.rapid).then_some(Feed::Duration(end.time - rest[0].time));
                    (straight, Action::Move(Move { to: end.joints, known: self.known, feed }))
                });
            self.out.push(rest[blocks].line, action);
            rest = &rest[blocks..];
        }
        knots.clear();
        self.run.knots = knots;
    }

    /// How many of the first blocks become one. The last two of a run share what is left evenly,
    /// since a stub at its end would make the control slow down.
    fn longest_straight(&self, knots: &[Knot]) -> usize {
        let (most, fits) = (knots.len() - 1, |blocks: usize| self.is_straight(&knots[..=blocks]));
        let (longest, half) = (longest(2, most, fits).unwrap_or(1), most.div_ceil(2));
        if half < longest && longest < most && fits(half) { half } else { longest }
    }

    fn fits_polynomials(&self) -> bool {
        self.abilities.polynomials && !self.run.rapid && self.frame == Frame::Axes
    }

    fn is_straight(&self, knots: &[Knot]) -> bool {
        let (first, last) = (&knots[0], &knots[knots.len() - 1]);
        self.may_be_one_block(first, last)
            && knots[1].line == last.line
            && self.follows(knots, |at| first.joints.toward(&last.joints, at))
    }

    /// The polynomial over as many of the first blocks as one can follow, and their number.
    fn longest_polynomial(&self, knots: &[Knot], fewest: usize) -> Option<(usize, Action)> {
        if !self.fits_polynomials() {
            return None;
        }
        let blocks = longest(FEWEST_BLOCKS.max(fewest), knots.len() - 1, |blocks| {
            let knots = &knots[..=blocks];
            self.may_be_one_block(&knots[0], &knots[blocks])
                && fit(knots)
                    .is_some_and(|curve| self.follows(knots, |at| curve.at(&knots[0].joints, at)))
        })?;
        Some((blocks, Action::Polynomial(Box::new(fit(&knots[..=blocks])?))))
    }

    fn may_be_one_block(&self, first: &Knot, last: &Knot) -> bool {
        largest_turn(&first.joints, &last.joints) <= LONGEST_TURN
            || !self.machine.drives.iter().flatten().any(|drive| drive.wrapped)
    }

    /// Whether `curve` stays on the toolpath at each knot and halfway between them.
    fn follows(&self, knots: &[Knot], curve: impl Fn(f64) -> Joints) -> bool {
        knots.windows(2).enumerate().all(|(index, pair)| {
            let (from, to) = (parameter(knots, &pair[0]), parameter(knots, &pair[1]));
            // The curve may run a little ahead of the knots' times, or behind them.
            let near = &knots[index.saturating_sub(1)..knots.len().min(index + 3)];
            [from.midpoint(to), to].into_iter().all(|at| {
                self.pose_at(&curve(at)).is_ok_and(|actual| {
                    near.windows(2).any(|near| {
                        self.straying(&near[0].pose, &near[1].pose, &actual) <= JOINING_SHARE
                    })
                })
            })
        })
    }
}

fn parameter(knots: &[Knot], knot: &Knot) -> f64 {
    (knot.time - knots[0].time).seconds() / (knots[knots.len() - 1].time - knots[0].time).seconds()
}

/// The least-squares polynomial through the first and the last knot, over their times.
fn fit(knots: &[Knot]) -> Option<Polynomial> {
    let (first, last) = (knots.first()?, knots.last()?);
    let (mut normal, mut targets) = (Matrix4::zeros(), Matrix4x6::zeros());
    for knot in knots {
        let at = parameter(knots, knot);
        let basis = Vector4::from_fn(|row, _| at.powi(row as i32 + 2) - at);
        let chord = first.joints.toward(&last.joints, at);
        normal += basis * basis.transpose();
        targets +=
            Matrix4x6::from_fn(|row, axis| basis[row] * (knot.joints.0[axis] - chord.0[axis]));
    }
    let coefficients = normal.try_inverse()? * targets;
    Some(Polynomial {
        to: last.joints,
        higher: std::array::from_fn(|row| {
            Joints(std::array::from_fn(|axis| coefficients[(row, axis)]))
        }),
        feed: Feed::Duration(last.time - first.time),
    })
}
