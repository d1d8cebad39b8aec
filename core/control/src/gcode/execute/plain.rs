//! The short way through the interpreter, for a straight move from a known place.
//!
//! Nearly every block of a long program is one, and needs neither its codes sorted nor a trial. This
//! way reports nothing: a block that anything is to be said about is left to [`Interpreter::run`].

use postwright_model::machine::{Axis, AxisSet};
use postwright_model::units::Units;

use super::Interpreter;
use crate::checks::LARGEST_RATE;
use crate::driver::Target;
use crate::gcode::modal::{FeedWord, Tilt};
use crate::gcode::read::{PlainLine, PlainNumber};
use crate::gcode::vocabulary::{FeedMode, Motion};

/// What plain lines are read by. None of them can change it.
#[derive(Clone, Copy)]
pub struct Cruise {
    units: Units,
    pub has_short_numbers: bool,
    /// The axes that such a line may name.
    axes: AxisSet,
}

impl Interpreter<'_> {
    /// Whether the modes in force allow the short way.
    #[inline]
    pub fn cruise(&self) -> Option<Cruise> {
        let Self { modal, driver, rules, .. } = self;
        let axes = match modal.tilt {
            Tilt::Defined(_) => return None,
            Tilt::None if rules.letters.has(b'A') => AxisSet::ALL,
            _ => AxisSet::LINEAR,
        };
        let is_steady = driver.is_placed()
            && matches!(modal.motion?, Motion::Rapid | Motion::Line | Motion::Arc { .. })
            && modal.datum.rotation.is_none()
            && !modal.tooling.is_compensation_changing;
        is_steady.then_some(Cruise {
            units: driver.units()?,
            has_short_numbers: rules.has_short_numbers && driver.is_judge(),
            axes: axes & driver.machine().axes(),
        })
    }

    /// Runs a plain line, or changes nothing and returns `None`.
    #[inline(always)]
    pub fn run_plain(&mut self, line: &PlainLine, cruise: Cruise) -> Option<()> {
        let motion = match line.code.map(|code| code.value) {
            None => self.modal.motion.filter(|motion| !matches!(motion, Motion::Arc { .. }))?,
            Some(0.0) => Motion::Rapid,
            Some(1.0) => Motion::Line,
            Some(_) => return None,
        };
        let is_odd = |number: PlainNumber| {
            number.has_point || !(0.0..=self.rules.highest_sequence).contains(&number.value)
        };
        if line.sequence.is_some_and(is_odd) {
            return None;
        }
        let word = match line.feed {
            Some(number) => Some(self.plain_feed(number, cruise)?),
            None => self.modal.feed.filter(|_| self.modal.feed_mode != FeedMode::InverseTime),
        };
        let feed = match motion {
            Motion::Line => Some(word?.feed(self.modal.feed_mode, cruise.units)?),
            _ => None,
        };
        let target = self.plain_target(line, cruise)?;
        self.driver.move_to(&target, feed).ok()?;
        let modal = &mut self.modal;
        (modal.feed, modal.motion, modal.before_cycle) = (word, Some(motion), motion);
        self.note_move();
        Some(())
    }

    #[inline(always)]
    fn plain_feed(&self, number: PlainNumber, cruise: Cruise) -> Option<FeedWord> {
        let value = number.value;
        ((0.0..LARGEST_RATE).contains(&value) && (number.has_point || self.takes_bare_feed()))
            .then_some(FeedWord { value, units: Some(cruise.units) })
    }

    #[inline(always)]
    fn plain_target(&self, line: &PlainLine, cruise: Cruise) -> Option<Target> {
        let (mut target, mut is_doubtful) = (Target::default(), false);
        Axis::each(
            #[inline(always)]
            |axis| {
                let Some(number) = line.axes[axis as usize] else { return };
                let scale = if axis.is_rotary() { 1.0 } else { cruise.units.in_mm() };
                let value = number.value;
                is_doubtful |= !number.has_point && value != 0.0;
                target.values[axis] = value * scale;
                target.named = target.named | AxisSet::of(axis);
            },
        );
        if self.modal.is_incremental {
            target.incremental = target.named;
        }
        let is_plain = !target.named.is_empty()
            && cruise.axes.covers(target.named)
            && !(is_doubtful && self.minds_points);
        is_plain.then(|| self.modal.datum.shifted(target))
    }
}
