//! What every control does, whatever its language: it keeps track of position, frame, tool and
//! spindle, and turns orders into [`Action`]s.
//!
//! A language runs one block like this: [`Driver::visit`], [`Driver::begin`], its orders, and then
//! [`Driver::commit`] or [`Driver::reject`]. A rejected block emits nothing and changes nothing.
//! Lengths are in mm and counted from the work offset; datum shifts belong to the language.

mod arc;
mod auxiliary;
mod bounds;
mod frame;
mod hole;
mod offsets;
mod polynomial;
mod position;
mod straight;

use std::collections::HashSet;

use postwright_model::machine::{AxisSet, Machine};
use postwright_model::program::{Action, Frame};
use postwright_model::toolpath::{Coolant, Event, Spindle};
use postwright_model::units::Units;
use postwright_model::{Code, Finding, Outbox, Sink};

pub use arc::{ArcOrder, ArcRule, Centre};
pub use position::Target;
pub use straight::{RotaryFeed, SAME, Wrapping, check_size, check_sizes};

use crate::{Role, Setup, codes};

/// The result of an order.
pub type Outcome<T = ()> = Result<T, Finding>;

/// Fails with a cause and its remedy.
#[cold]
pub fn fail<T>(code: Code, message: impl Into<String>, remedy: impl Into<String>) -> Outcome<T> {
    Err(Finding::new(code, message).remedy(remedy))
}

/// After so many errors, more would help nobody.
const MOST_ERRORS: u32 = 1000;

/// How a control treats its rotary axes.
#[derive(Clone, Copy, Debug)]
pub struct Habits {
    /// What a feed per minute applies to.
    pub rotary_feed: RotaryFeed,
    /// Which way a wrapped axis turns.
    pub wrapping: Wrapping,
    /// The feed that a straight move in inverse time never falls below, in program units a minute.
    pub least_timed_feed: f64,
}

/// All that a block can change. It is cheap to copy, so that a block can be taken back.
#[derive(Clone)]
struct State {
    position: position::Position,
    frame: Frame,
    offsets: offsets::Offsets,
    units: Option<Units>,
    tool: Option<u32>,
    spindle: Spindle,
    coolant: Coolant,
    clamped: AxisSet,
}

/// The machine behind a control.
pub struct Driver<'a> {
    setup: Setup<'a>,
    habits: Habits,
    axes: AxisSet,
    wrapped: AxisSet,
    sink: Outbox<'a, Action>,
    line: u32,
    state: State,
    /// The state before the block that is on trial, whose actions are `held`.
    before: Option<State>,
    held: Vec<Action>,
    bounds: bounds::Bounds,
    said: HashSet<(&'static str, u32)>,
    /// The last error, until a move succeeds again.
    stumble: Option<Finding>,
    errors: u32,
    halted: bool,
}

impl<'a> Driver<'a> {
    /// A machine that has just been switched on.
    pub fn new(setup: &Setup<'a>, habits: Habits, sink: &'a mut dyn Sink<Action>) -> Self {
        let machine = setup.machine;
        let wraps = |axis: &_| machine.drive(*axis).is_some_and(|drive| drive.wrapped);
        Self {
            setup: *setup,
            habits,
            axes: machine.axes(),
            wrapped: machine.rotary_axes().iter().filter(wraps).collect(),
            sink: Outbox::new(sink),
            line: 0,
            state: State {
                position: position::Position::new(setup),
                frame: Frame::Axes,
                offsets: offsets::Offsets::new(machine),
                units: None,
                tool: None,
                spindle: Spindle::STOPPED,
                coolant: Coolant::OFF,
                clamped: AxisSet::NONE,
            },
            before: None,
            held: Vec::new(),
            bounds: bounds::Bounds::default(),
            said: HashSet::new(),
            stumble: None,
            errors: 0,
            halted: false,
        }
    }

    /// What it was told at the start.
    #[inline]
    pub fn setup(&self) -> &Setup<'a> {
        &self.setup
    }

    /// The machine.
    pub fn machine(&self) -> &'a Machine {
        self.setup.machine
    }

    /// The axes that are programmed within one turn.
    #[inline]
    pub fn wrapped(&self) -> AxisSet {
        self.wrapped
    }

    /// Whether the control's rules hold strictly.
    #[inline]
    pub fn is_judge(&self) -> bool {
        self.setup.role == Role::Judge
    }

    /// Whether the run should stop.
    #[inline]
    pub fn is_done(&self) -> bool {
        self.halted || self.sink.is_closed()
    }

    /// Whether an error has been reported.
    pub fn has_failed(&self) -> bool {
        self.errors > 0
    }

    /// Puts a block on trial.
    pub fn begin(&mut self) {
        self.before = Some(self.state.clone());
    }

    /// Lets the block on trial take effect.
    pub fn commit(&mut self) {
        self.before = None;
        for action in self.held.drain(..) {
            self.sink.push(self.line, action);
        }
        // The sink may close on this block, and the next may start a loop that never moves.
        self.sink.flush();
    }

    /// Takes back the block on trial, if there is one, and reports why. An error that only follows
    /// from the one before is kept quiet.
    #[cold]
    pub fn reject(&mut self, finding: Finding) {
        if let Some(before) = self.before.take() {
            self.state = before;
        }
        self.held.clear();
        let follows = self.stumble.as_ref().is_some_and(|last| {
            last.message == finding.message
                || [codes::ARC_RADIUS, codes::UNKNOWN_POSITION].contains(&finding.code)
        });
        let fatal = [codes::ENDLESS_LOOP, codes::LATHE_PROGRAM, codes::PROGRAM_ALARM];
        self.halted |= fatal.contains(&finding.code);
        if !follows {
            self.stumble = Some(finding.clone());
            // A loop comes by the same fault many times.
            if self.halted || self.said.insert(("error", self.line)) {
                self.report(finding);
            }
        }
    }

    /// Reports an error after which the program cannot be followed any further.
    pub fn halt(&mut self, finding: Finding) {
        self.report(finding);
        self.halted = true;
    }

    /// Reports a finding, on the present line unless it has one.
    pub fn report(&mut self, finding: Finding) {
        self.errors += u32::from(finding.is_error());
        self.halted |= self.errors >= MOST_ERRORS;
        let line = finding.line().unwrap_or(self.line);
        self.sink.report(finding.at(line));
    }

    /// Reports a finding the first time that its topic comes up.
    #[cold]
    pub fn report_once(&mut self, topic: (&'static str, u32), finding: impl FnOnce() -> Finding) {
        if self.said.insert(topic) {
            self.report(finding());
        }
    }

    /// Passes on an action that changes nothing which is tracked here.
    pub fn emit(&mut self, action: Action) {
        self.emit_with(|| action);
    }

    #[inline(always)]
    fn emit_with(&mut self, make: impl FnOnce() -> Action) {
        match self.before {
            Some(_) => self.held.push(make()),
            None => self.sink.put(self.line, make),
        }
    }

    /// Whether comments count.
    pub fn reads_comments(&self) -> bool {
        self.setup.reads_comments
    }

    /// Passes on such an event: a dwell, a stop, a comment.
    pub fn event(&mut self, event: Event) {
        self.emit(Action::Event(event));
    }

    /// The unit of lengths, if one has been needed or named.
    #[inline]
    pub fn units(&self) -> Option<Units> {
        self.state.units
    }

    /// Sets the unit of lengths.
    pub fn set_units(&mut self, units: Units) {
        if self.state.units.replace(units) != Some(units) {
            self.event(Event::Units(units));
        }
    }

    /// Settles the unit for a program that has named none. Where the user gave none either, that
    /// is an error, and mm serve to look for more.
    #[cold]
    pub fn settle_units(&mut self) -> Units {
        let units = self.setup.units.unwrap_or_else(|| {
            let message =
                "a length comes before the program has said whether it counts in mm or inches";
            let remedy = match self.setup.role {
                Role::Judge => "state the unit at the top of the program",
                Role::Input => "give `--input-units mm` or `--input-units inch`",
            };
            self.report_once(("units", 0), || {
                Finding::new(postwright_model::codes::MISSING_UNITS, message).remedy(remedy)
            });
            Units::Mm
        });
        self.set_units(units);
        units
    }
}
