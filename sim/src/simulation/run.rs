//! Measures the cut along a run of feed moves.
//!
//! Only the front of a tool cuts, and while a convex tool goes nearly straight its front never
//! comes into its own wake. So a whole run is measured against the stock as it was before, on all
//! cores, and is cut afterwards. That also keeps the probes away from freshly cut edges.

use std::f64::consts::PI;

use postwright_model::geometry::nalgebra::Matrix3;
use postwright_model::geometry::{Direction, Vector};
use postwright_model::toolpath::Rotation;
use postwright_model::units::{Length, Rpm, Time, Velocity};
use rayon::prelude::*;

use super::assembly::Assembly;
use super::log::Origin;
use super::skim::skim;
use super::table::Leg;
use super::{Cut, Detail, Peaks, Sample};
use crate::physics::{BallContact, Engagement, Flutes, Heading, Limits, Load, Mill};
use crate::stock::Stock;
use crate::sweep::Motion;

/// How far the path may turn within a run, in radians.
const STRAIGHT: f64 = 15.0 * PI / 180.0;
/// How far the tool's axis may.
const STEADY: f64 = 2.0 * PI / 180.0;

/// What a move enters by less than this, in mm, at its very end, is only touched.
const THINNEST_CHIP: f64 = 0.04;

/// What holds for the whole of a feed move.
#[derive(Clone, Copy, Debug)]
pub(super) struct Conditions {
    /// The length that the feed counts along, in mm.
    pub(super) length: f64,
    pub(super) feed: Velocity,
    pub(super) speed: Rpm,
    pub(super) rotation: Rotation,
    pub(super) start: Time,
    pub(super) to_machine: Matrix3<f64>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Measured {
    pub(super) leg: Leg,
    conditions: Conditions,
    /// The direction at its middle.
    heading: Vector,
}

impl Measured {
    /// Divides a move into legs that each fit in a run.
    pub(super) fn legs(whole: Leg, conditions: Conditions) -> impl Iterator<Item = Self> {
        let motion = whole.motion;
        let count = (2.0 * motion.sweep() / STRAIGHT).max(motion.turn() / STEADY).ceil().max(1.0);
        (0..count as usize).map(move |index| {
            let [from, middle, to] = [0.0, 0.5, 1.0].map(|part| (index as f64 + part) / count);
            let heading = motion.velocity(middle).try_normalize(1e-12).unwrap_or_default();
            Self { leg: Leg { shares: [from, to], ..whole }, conditions, heading }
        })
    }

    fn length(&self) -> f64 {
        self.conditions.length * (self.leg.shares[1] - self.leg.shares[0])
    }

    fn axis(&self) -> Direction {
        self.leg.motion.pose(self.leg.shares[0]).axis
    }

    fn is_in_line_with(&self, earlier: &Self) -> bool {
        self.heading.dot(&earlier.heading) > STRAIGHT.cos()
            && self.axis().dot(&earlier.axis()) > STEADY.cos()
    }

    /// Over a crest, the tool's end comes down on what its side has just cut.
    fn crests(&self, before: &Self) -> bool {
        self.heading.dot(&self.axis()) < -1e-9 && before.heading.dot(&before.axis()) > -1e-9
    }
}

/// A short part of a leg, at whose end the cut is sampled.
pub(super) struct Step<'a> {
    of: &'a Measured,
    shares: [f64; 2],
}

impl Step<'_> {
    pub(super) fn length(&self) -> f64 {
        self.of.conditions.length * (self.shares[1] - self.shares[0])
    }

    /// Whether feed and spindle are the same, as far as inverse time lets a feed be.
    pub(super) fn is_paced_as(&self, other: &Self) -> bool {
        let (own, other) = (&self.of.conditions, &other.of.conditions);
        (own.feed - other.feed).abs() < own.feed * 0.01
            && (own.speed, own.rotation) == (other.speed, other.rotation)
    }
}

/// Legs that have not been cut yet.
#[derive(Clone, Debug, Default)]
pub(super) struct Run {
    legs: Vec<Measured>,
    /// How many of them have their samples.
    measured: usize,
}

impl Run {
    pub(super) fn admits(&self, next: &Measured) -> bool {
        const MOST_LEGS: usize = 1024;

        let ends = self.legs.first().zip(self.legs.last());
        self.legs.len() < MOST_LEGS
            && ends.is_none_or(|(first, last)| next.is_in_line_with(first) && !next.crests(last))
    }

    pub(super) fn push(&mut self, leg: Measured) {
        self.legs.push(leg);
    }

    pub(super) fn is_empty(&self) -> bool {
        self.legs.is_empty()
    }

    /// Samples the legs that have not been sampled.
    pub(super) fn measure(&mut self, gauge: &Gauge<'_>, peaks: &Peaks) -> Vec<(Origin, Sample)> {
        let fresh = std::mem::replace(&mut self.measured, self.legs.len());
        let steps = self.legs[fresh..].iter().flat_map(|leg| gauge.steps(leg));
        let steps: Vec<Step<'_>> = steps.collect();
        if gauge.detail != Detail::Totals {
            let sample = |step: &Step<'_>| (step.of.leg.origin, gauge.sample(step));
            return steps.par_iter().with_max_len(2).map(sample).collect();
        }
        let mut next = 0;
        let placed = |(index, mut sample): (usize, Sample)| {
            let covered = &steps[std::mem::replace(&mut next, index + 1)..=index];
            let origin = steps[index].of.leg.origin;
            let skipped = origin.count - covered[0].of.leg.origin.count;
            sample.length = Length::from_mm(covered.iter().map(Step::length).sum());
            (Origin { skipped, ..origin }, sample)
        };
        skim(&steps, gauge, peaks).into_iter().map(placed).collect()
    }

    /// Gives up the legs to be cut. Where `next` is so short that it would be measured within
    /// `margin` mm of the new face, the last ones stay for a later time.
    pub(super) fn release(
        &mut self,
        next: Option<&Measured>,
        margin: f64,
    ) -> impl Iterator<Item = Leg> {
        let kept = next.map_or(0, |next| {
            let mut lead = next.length();
            let stays = |leg: &&Measured| {
                let is_close = lead < margin;
                lead += leg.length();
                is_close && next.is_in_line_with(leg) && !next.crests(leg)
            };
            self.legs.iter().rev().take(self.legs.len() / 2).take_while(stays).count()
        });
        self.measured = kept;
        self.legs.drain(..self.legs.len() - kept).map(|measured| measured.leg)
    }
}

/// All that a sample depends on, beside the move.
pub(super) struct Gauge<'a> {
    pub(super) stock: &'a Stock,
    pub(super) assembly: &'a Assembly,
    pub(super) flutes: &'a Flutes,
    pub(super) mill: Option<&'a Mill>,
    pub(super) limits: &'a Limits,
    pub(super) detail: Detail,
}

impl Gauge<'_> {
    /// The steps of a leg: short ones within reach of the blank, and long ones away from it.
    fn steps<'a>(&self, measured: &'a Measured) -> Vec<Step<'a>> {
        const STEPS_IN_A_RADIUS: f64 = 12.0;

        let radius = self.flutes.radius();
        let step = (radius / STEPS_IN_A_RADIUS).max(self.stock.resolution().mm());
        let (motion, mut steps) = (&measured.leg.motion, Vec::new());
        let span = measured.conditions.length + self.assembly.radius() * 2.0 * motion.turn();
        self.divide(motion, measured.leg.shares, step / span, &mut |shares| {
            steps.push(Step { of: measured, shares })
        });
        steps
    }

    fn divide(
        &self,
        motion: &Motion,
        [from, to]: [f64; 2],
        step: f64,
        out: &mut dyn FnMut([f64; 2]),
    ) {
        let count = ((to - from) / step - 0.01).ceil();
        if count <= 1.0 || !self.stock.is_near(&self.assembly.cutter, motion, [from, to]) {
            return out([from, to]);
        }
        let middle = from + (to - from) * (count / 2.0).floor() / count;
        self.divide(motion, [from, middle], step, out);
        self.divide(motion, [middle, to], step, out);
    }

    pub(super) fn sample(&self, &Step { of: measured, shares }: &Step<'_>) -> Sample {
        let Conditions { length, feed, speed, rotation, start, to_machine } = measured.conditions;
        // A move often ends on a wall, or in it by the CAM system's tolerance. That makes no chip.
        let touch = (self.flutes.radius() / 50.0).min(THINNEST_CHIP);
        let short = (touch / length).min((shares[1] - shares[0]) / 2.0);
        let heading = Heading::on(&measured.leg.motion, shares[1] - short, length, rotation);
        let mut sample = Sample {
            line: measured.leg.origin.line,
            shares,
            length: Length::from_mm(length * (shares[1] - shares[0])),
            pose: measured.leg.motion.pose(shares[1]),
            time: start + Length::from_mm(length * shares[1]) / feed,
            tool: self.assembly.tool.clone(),
            feed,
            speed,
            cut: None,
        };
        let engagement = Engagement::measure(self.stock, self.flutes, &heading);
        if !engagement.is_empty() {
            let load = self.mill.map(|mill| Load::new(mill, &engagement, &to_machine));
            let ball = |radius| match self.detail {
                Detail::Totals => BallContact::new(&engagement, radius),
                _ => BallContact::measure(self.stock, &self.assembly.cutter, &engagement, radius),
            };
            sample.cut = Some(Cut {
                axial_depth: engagement.axial_depth(),
                radial_depth: engagement.radial_depth(),
                angles: engagement.entry_and_exit(),
                section: engagement.section(),
                ball: self.flutes.ball_radius().map(ball),
                forces: load.as_ref().map(|load| load.forces(sample.advance(), speed)),
                highest_feed: (load.as_ref().filter(|_| self.detail != Detail::Totals))
                    .and_then(|load| self.limits.highest_feed(load, speed)),
                contact: (self.detail == Detail::Contacts)
                    .then(|| Box::new((engagement, to_machine))),
            });
        }
        sample
    }
}
