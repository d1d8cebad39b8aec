//! Straight moves, and what any move needs: its end point and its speed.

use postwright_model::Finding;
use postwright_model::codes::ABSURD_NUMBER;
use postwright_model::geometry::LARGEST_COORDINATE;
use postwright_model::machine::{Axis, AxisSet, Joints};
use postwright_model::program::{Action, Frame, Move};
use postwright_model::toolpath::Feed;
use postwright_model::units::{Figure, Length, Time, Units};

use super::position::Loss;
use super::{Driver, Outcome, Target, fail};
use crate::codes;

/// An endless axis may wind up far more degrees than any machine has millimetres.
const LARGEST_ANGLE: f64 = 1e9;

/// Positions closer than this are the same, in mm or degrees.
pub const SAME: f64 = 1e-9;

/// What a feed per minute applies to when rotary axes move without tool-tip control.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RotaryFeed {
    /// To all axes together, with a degree counted as one unit of length.
    AllAxes,
    /// The same, where that unit is a tenth of an inch in a program in inches.
    AllAxesInTenths,
    /// To X, Y and Z if they move, and otherwise to the rotary axes in degrees.
    LinearFirst,
}

/// Which way a wrapped axis turns to an absolute position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wrapping {
    /// The short way; forward for half a turn.
    Shortest,
    /// The way that the sign says, to the position that the digits say.
    Signed,
}

impl Driver<'_> {
    /// Moves straight, as a rapid where there is no feed. While [`Self::is_placed`] holds it does
    /// nothing before its last check, and so needs no trial.
    #[inline]
    pub fn straight(&mut self, target: &Target, feed: Option<Feed>) -> Outcome {
        if self.is_placed() && self.axes.covers(target.named) {
            self.move_to(target, feed)
        } else {
            self.straight_from_unknown(target, feed)
        }
    }

    /// A rapid that is left out where the axes are there already.
    pub fn position(&mut self, target: &Target) -> Outcome {
        let target = self.admit(target)?;
        if self.known().covers(target.named) && self.resolve(&target)? == *self.at() {
            return Ok(());
        }
        self.straight(&target, None)
    }

    fn straight_from_unknown(&mut self, target: &Target, mut feed: Option<Feed>) -> Outcome {
        let target = self.admit(target)?;
        if target.named.is_empty() {
            return Ok(());
        }
        self.require(target.incremental, "an incremental move", &target)?;
        let overhead =
            self.state.position.loss(Axis::Z) == Some(Loss::Parked) && !target.named.has(Axis::Z);
        if feed.is_some() && overhead && !self.is_judge() {
            feed = None;
            self.report_once(("feed while parked", 0), || {
                let message = "a feed move with Z parked cuts nothing, and is read as a rapid";
                Finding::new(codes::READ_AS, message)
            });
        }
        if feed.is_some() {
            self.require(AxisSet::LINEAR | target.named, "a cut", &target)?;
        }
        self.move_to(&target, feed)
    }

    /// The same for a caller that knows the machine to have the named axes, and a cut's start.
    #[inline(always)]
    pub fn move_to(&mut self, target: &Target, feed: Option<Feed>) -> Outcome {
        let to = self.resolve(target)?;
        let known = self.known() | target.named;
        let mut feed = match feed {
            Some(Feed::Duration(time)) => Some(Feed::Duration(self.time_taken(&to, time))),
            feed => feed,
        };
        if !(target.named & AxisSet::ROTARY).is_empty() && !self.is_timed(feed) {
            let length = Length::from_mm((to.linear() - self.at().linear()).norm());
            feed = self.feed_while_turning(&to, length, feed)?;
        }
        let position = &mut self.state.position;
        if feed.is_none() {
            position.ceiling = position.ceiling.max(to[Axis::Z]);
        }
        (position.at, position.known) = (to, known);
        self.stumble = None;
        self.emit_with(|| Action::Move(Move { to, known, feed }));
        Ok(())
    }

    /// How long the control takes over a move to `to` that is programmed to take `time`.
    #[inline]
    fn time_taken(&self, to: &Joints, time: Time) -> Time {
        if self.habits.least_timed_feed == 0.0 || !self.is_judge() {
            return time;
        }
        let squared = |axes: [Axis; 3]| -> f64 {
            axes.into_iter().map(|axis| (to[axis] - self.at()[axis]).powi(2)).sum()
        };
        let (way, unit) = match squared(Axis::LINEAR) {
            linear if linear > SAME * SAME => (linear, self.units().map_or(1.0, Units::in_mm)),
            _ => (squared(Axis::ROTARY), 1.0),
        };
        let least_per_second = self.habits.least_timed_feed * unit / 60.0;
        if way == 0.0 || way >= (least_per_second * time.seconds()).powi(2) {
            return time;
        }
        Time::from_seconds(way.sqrt() / least_per_second)
    }

    /// Whether a feed says by itself how long a move takes on which rotary axes turn.
    #[inline]
    fn is_timed(&self, feed: Option<Feed>) -> bool {
        matches!(feed, Some(Feed::Duration(_))) && !matches!(self.state.frame, Frame::Tilted(_))
    }

    /// Drops the words that move nothing: a zero step of an unknown axis, and for a reader a zero
    /// for an axis that the machine lacks.
    pub(super) fn admit(&self, target: &Target) -> Outcome<Target> {
        let zero: AxisSet =
            target.named.iter().filter(|&axis| target.values[axis] == 0.0).collect();
        let foreign = target.named - self.axes;
        let refused = if self.is_judge() { foreign } else { foreign - zero };
        if !refused.is_empty() {
            let name = &self.machine().name;
            let message = format!("the block moves {refused}, but {name} has only {}", self.axes);
            return fail(codes::MISSING_AXIS, message, format!("choose a machine with {refused}"));
        }
        Ok(target.without(foreign | ((target.incremental & zero) - self.known())))
    }

    /// Where the axes end up.
    #[inline(always)]
    pub(super) fn resolve(&self, target: &Target) -> Outcome<Joints> {
        let (mut to, mut is_unusual) = (*self.at(), false);
        Axis::each(
            #[inline(always)]
            |axis| {
                if target.named.has(axis) {
                    let value = target.values[axis];
                    to[axis] = if target.incremental.has(axis) { to[axis] + value } else { value };
                    is_unusual |= !is_in_reach(axis, to[axis]);
                }
            },
        );
        let wrapping = (target.named - target.incremental) & self.wrapped;
        if is_unusual || !wrapping.is_empty() {
            self.unwrap_and_check(to, wrapping)
        } else {
            Ok(to)
        }
    }

    #[inline(never)]
    fn unwrap_and_check(&self, mut to: Joints, wrapping: AxisSet) -> Outcome<Joints> {
        for axis in wrapping.iter() {
            to[axis] = self.unwrap(axis, to[axis])?;
        }
        check_sizes(&to).map(|()| to)
    }

    /// The continuous position of a wrapped axis that is sent to `value`.
    fn unwrap(&self, axis: Axis, value: f64) -> Outcome<f64> {
        let signed = self.habits.wrapping == Wrapping::Signed;
        if signed && value.abs() >= 360.0 {
            let message = format!("the wrapped axis {axis} cannot be sent to {}°", Figure(value));
            return fail(codes::BAD_WORD, message, "keep its positions below 360°");
        }
        let wanted = if signed { value.abs() } else { value };
        if !self.known().has(axis) {
            return Ok(wanted);
        }
        let turns = (self.at()[axis] - wanted) / 360.0;
        let turns = match self.habits.wrapping {
            Wrapping::Shortest => (turns + 0.5 + SAME / 360.0).floor(),
            Wrapping::Signed if value.is_sign_negative() => (turns + SAME).floor(),
            Wrapping::Signed => (turns - SAME).ceil(),
        };
        Ok(wanted + 360.0 * turns)
    }

    /// The feed of a move to `to` on which X, Y and Z cover `length` and rotary axes may turn.
    pub(super) fn feed_while_turning(
        &self,
        to: &Joints,
        length: Length,
        feed: Option<Feed>,
    ) -> Outcome<Option<Feed>> {
        let squares = Axis::ROTARY.map(|axis| (to[axis] - self.at()[axis]).powi(2));
        let degrees = squares.iter().sum::<f64>().sqrt();
        if degrees < SAME {
            return Ok(feed);
        }
        let is_tool_tip = match self.state.frame {
            Frame::Axes => false,
            Frame::ToolTip => true,
            Frame::Tilted(_) => {
                let message = "a rotary axis turns in a move within a tilted plane";
                return fail(codes::WRONG_MODE, message, "cancel the plane before turning");
            }
        };
        let turn = degrees
            * match (self.units().unwrap_or(Units::Mm), self.habits.rotary_feed) {
                (Units::Inch, RotaryFeed::AllAxesInTenths) => Units::Inch.in_mm() / 10.0,
                (units, _) => units.in_mm(),
            };
        let path = match self.habits.rotary_feed {
            _ if length.mm() < SAME => Length::from_mm(turn),
            _ if is_tool_tip => return Ok(feed),
            RotaryFeed::LinearFirst => length,
            _ => Length::from_mm(length.mm().hypot(turn)),
        };
        let Some(time) = feed.map(|feed| feed.time_for(path, self.state.spindle.speed)) else {
            return Ok(None);
        };
        if !time.seconds().is_finite() {
            let message = "a feed per revolution has no spindle speed to go by";
            return fail(codes::UNDEFINED_FEED, message, "give the speed before the cut");
        }
        Ok(Some(Feed::Duration(time)))
    }
}

#[inline]
fn reach(axis: Axis) -> f64 {
    if axis.is_rotary() { LARGEST_ANGLE } else { LARGEST_COORDINATE }
}

#[inline]
fn is_in_reach(axis: Axis, value: f64) -> bool {
    value.abs() <= reach(axis)
}

/// Fails for a position that no machine reaches.
#[inline]
pub fn check_size(axis: Axis, value: f64) -> Outcome {
    if is_in_reach(axis, value) { Ok(()) } else { Err(absurd(axis, value, reach(axis))) }
}

/// The same for every axis.
pub fn check_sizes(at: &Joints) -> Outcome {
    Axis::ALL.into_iter().try_for_each(|axis| check_size(axis, at[axis]))
}

#[cold]
fn absurd(axis: Axis, value: f64, largest: f64) -> Finding {
    let message = format!("{axis} would be at {} {}", Figure(value), axis.unit());
    Finding::new(ABSURD_NUMBER, message).remedy("correct the number").measured(
        value.abs(),
        largest,
        axis.unit(),
    )
}
