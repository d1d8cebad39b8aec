//! Keeps the machine's state, and emits the actions that change it in a safe order.

mod approach;
mod fixed;
mod run;
mod stance;
mod turning;

use postwright_model::geometry::Pose;
use postwright_model::machine::{Axis, AxisSet, Joints, Machine};
use postwright_model::program::{Action, Frame, Move};
use postwright_model::tolerance::{Gauge, Tolerance};
use postwright_model::tool::Tool;
use postwright_model::toolpath::{Compensation, Coolant, Event, Feed, Park, Spindle, Step};
use postwright_model::units::Length;
use postwright_model::{Code, Finding, Outbox, Sink};

pub(crate) use approach::Entry;
use run::Run;
pub(crate) use stance::{Stance, Work};

use crate::Abilities;

/// Bounds the comments that are held back.
const LONGEST_HEADING: usize = 100;

/// The machine, as the actions so far have left it.
pub(crate) struct Sequence<'a> {
    pub out: Outbox<'a, Action>,
    pub machine: &'a Machine,
    pub abilities: Abilities<'a>,
    /// The tolerance, as the verifier will apply it.
    pub gauge: Gauge,
    /// The part of the tolerance that the planner may use up.
    pub budget: Gauge,
    /// The source line of what is being planned.
    pub line: u32,
    /// Where the tool is on the toolpath; `None` while it is off it.
    pub pose: Option<Pose>,
    /// `None` until the rotary axes have been set.
    pub stance: Option<Stance>,
    /// The last position given, in `frame`.
    pub at: Joints,
    pub work_offset: u32,
    known: AxisSet,
    frame: Frame,
    retracted: bool,
    clamped: AxisSet,
    tool: Option<Tool>,
    feed: Option<Feed>,
    compensation: Option<Compensation>,
    /// Settings wait here until a move needs them, so that one undone at once is never written.
    wanted: Settings,
    applied: Settings,
    /// Blocks held back to be joined.
    run: Run,
    /// An operation's name and the comments after it, which wait until the last tool is put away.
    heading: Vec<Step>,
    warned: Vec<Code>,
    /// Whether the last pose was refused, so that a run of them is reported once.
    refusing: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Settings {
    spindle: Spindle,
    coolant: Coolant,
    length_offset: Option<u32>,
}

impl<'a> Sequence<'a> {
    pub fn new(
        machine: &'a Machine,
        abilities: Abilities<'a>,
        tolerance: Tolerance,
        out: &'a mut dyn Sink<Action>,
    ) -> Self {
        Self {
            out: Outbox::new(out),
            machine,
            abilities,
            gauge: Gauge::new(tolerance, None),
            budget: Gauge::new(abilities.budget(tolerance), None),
            line: 0,
            pose: None,
            stance: None,
            at: Joints::default(),
            work_offset: 1,
            known: AxisSet::NONE,
            frame: Frame::Axes,
            retracted: false,
            clamped: AxisSet::NONE,
            tool: None,
            feed: None,
            compensation: None,
            wanted: Settings::default(),
            applied: Settings::default(),
            run: Run::default(),
            heading: Vec::new(),
            warned: Vec::new(),
            refusing: false,
        }
    }

    /// Takes any event during which the rotary axes stand still.
    #[deny(clippy::wildcard_enum_match_arm)]
    pub fn take(&mut self, line: u32, event: Event) {
        self.line = line;
        let outcome = match event {
            Event::Rapid(pose) => self.straight(pose, None),
            Event::Line(pose) => self.straight(pose, self.feed),
            Event::Arc(arc) => self.arc(&arc),
            Event::Hole(hole) => self.hole(&hole),
            Event::Position(position) => return self.position(position),
            Event::Park(park) => return self.park(park),
            Event::Feed(feed) => return self.feed = Some(feed),
            Event::Spindle(spindle) => return self.wanted.spindle = spindle,
            Event::Coolant(coolant) => return self.wanted.coolant = coolant,
            Event::LengthOffset(register) => return self.select_length_offset(register),
            Event::Compensation(compensation) => self.compensate(compensation),
            Event::Tool(tool) => return self.load(*tool),
            Event::WorkOffset(number) => return self.select_work_offset(number),
            Event::StoreOffset(ref stored) => {
                if stored.number == self.work_offset {
                    self.lose(stored.axes);
                }
                return self.emit(Action::Event(event));
            }
            Event::Dwell(_) | Event::Stop(_) | Event::Custom(_) => {
                self.apply_spindle();
                self.apply_coolant();
                return self.emit(Action::Event(event));
            }
            Event::Comment(_) if self.heading.is_empty() => return self.emit(Action::Event(event)),
            Event::Operation(_) | Event::Comment(_) if self.heading.len() < LONGEST_HEADING => {
                self.flush_run();
                return self.heading.push(Step { line, item: event });
            }
            Event::Units(_) | Event::Title(_) | Event::Operation(_) | Event::Comment(_) => {
                return self.emit(Action::Event(event));
            }
            _ => unreachable!("every kind is named above"),
        };
        self.settle(outcome);
    }

    /// Stops everything, retracts and ends the program.
    pub fn end(&mut self) {
        self.wanted.coolant = Coolant::OFF;
        self.shut_down();
        self.emit(Action::End);
    }

    /// Reports a failed step, unless the one before failed too.
    pub fn settle(&mut self, outcome: Result<(), Finding>) {
        match outcome {
            Ok(()) => self.refusing = false,
            Err(_) if self.refusing => {}
            Err(finding) => {
                self.refusing = true;
                self.out.report(finding.at(self.line));
            }
        }
    }

    /// The length that the kinematics take the tool to have.
    fn tool_length(&self) -> Option<Length> {
        self.tool.as_ref().and_then(|tool| tool.length).or(self.machine.tool_length)
    }

    fn load(&mut self, tool: Tool) {
        if self.tool.as_ref().map(|loaded| loaded.number) != Some(tool.number) {
            let heading = std::mem::take(&mut self.heading);
            self.shut_down();
            self.heading = heading;
            self.emit(Action::Event(Event::Tool(Box::new(tool.clone()))));
            self.wanted.length_offset = tool.number;
            self.applied.length_offset = None;
            self.lose(AxisSet::ALL);
            self.stance = None;
        }
        self.budget = Gauge::new(self.budget.tolerance(), Some(&tool));
        self.gauge = Gauge::new(self.gauge.tolerance(), Some(&tool));
        self.tool = Some(tool);
    }

    /// Out of the cut, coolant off, spindle off, and up. The coolant comes back by itself with the
    /// next move.
    fn shut_down(&mut self) {
        self.cancel_compensation();
        if !self.retracted && !self.lifts_along_tool() {
            self.back_out();
        }
        let coolant = std::mem::take(&mut self.wanted.coolant);
        self.wanted.spindle = Spindle::STOPPED;
        self.apply_coolant();
        self.apply_spindle();
        self.wanted.coolant = coolant;
        self.retract();
    }

    fn select_work_offset(&mut self, number: u32) {
        if number != self.work_offset {
            if self.frame != Frame::Axes {
                self.retract();
            }
            self.work_offset = number;
            self.lose(AxisSet::ALL);
            self.stance = None;
            self.emit(Action::Event(Event::WorkOffset(number)));
        }
    }

    fn select_length_offset(&mut self, register: u32) {
        // Controls change the offset under tool-tip control only by starting that anew.
        if self.frame == Frame::ToolTip && self.applied.length_offset != Some(register) {
            self.retract();
        }
        self.wanted.length_offset = Some(register);
    }

    fn park(&mut self, park: Park) {
        let axes = park.axes & self.machine.axes();
        let lifts_only = axes == AxisSet::of(Axis::Z) && park.to.is_none();
        if axes.is_empty() || (lifts_only && self.retracted) {
            return;
        }
        self.apply_coolant();
        self.apply_spindle();
        self.cancel_compensation();
        if lifts_only || self.frame != Frame::Axes {
            self.retract();
        }
        if !lifts_only {
            self.clamp(self.clamped - axes);
            self.emit(Action::Event(Event::Park(Park { axes, ..park })));
            self.lose(axes);
            if axes.has(Axis::Z) {
                self.retracted = park.to.is_none();
            }
            if !(axes & AxisSet::ROTARY).is_empty() {
                self.stance = None;
            }
        }
    }

    /// Forgets where these axes are.
    fn lose(&mut self, axes: AxisSet) {
        self.flush_run();
        self.known = self.known - axes;
        self.pose = None;
    }

    /// Moves the known axes and `axes` to `to`.
    #[inline]
    fn go(&mut self, to: Joints, axes: AxisSet, feed: Option<Feed>) {
        self.known = self.known | axes;
        self.retracted &= !axes.has(Axis::Z);
        self.at = to;
        let known = self.known;
        self.emit_with(|| Action::Move(Move { to, known, feed }));
    }

    /// Brings the machine to the settings that the toolpath has asked for.
    #[inline]
    fn apply_settings(&mut self) {
        if self.wanted != self.applied {
            self.apply_spindle();
            self.apply_coolant();
            self.apply_length_offset();
        }
    }

    fn apply_spindle(&mut self) {
        if self.wanted.spindle.rotation.is_none() {
            self.wanted.spindle = Spindle::STOPPED;
        }
        if self.wanted.spindle != self.applied.spindle {
            self.applied.spindle = self.wanted.spindle;
            self.emit(Action::Event(Event::Spindle(self.applied.spindle)));
        }
    }

    fn apply_coolant(&mut self) {
        if self.wanted.coolant != self.applied.coolant {
            self.applied.coolant = self.wanted.coolant;
            self.emit(Action::Event(Event::Coolant(self.applied.coolant)));
        }
    }

    fn apply_length_offset(&mut self) {
        if self.wanted.length_offset != self.applied.length_offset {
            self.applied.length_offset = self.wanted.length_offset;
            self.emit(Action::LengthOffset(self.applied.length_offset));
        }
    }

    /// Holds exactly these rotary axes, as far as they have brakes.
    fn clamp(&mut self, axes: AxisSet) {
        let has_brake = |&axis: &Axis| self.machine.drive(axis).is_some_and(|drive| drive.clamp);
        let axes: AxisSet = axes.iter().filter(has_brake).collect();
        if axes != self.clamped {
            self.clamped = axes;
            self.emit(Action::Clamp(axes));
        }
    }

    fn warn_once(&mut self, finding: Finding) {
        if !self.warned.contains(&finding.code) {
            self.warned.push(finding.code.clone());
            self.out.report(finding.at(self.line));
        }
    }

    fn emit(&mut self, action: Action) {
        self.emit_with(|| action);
    }

    #[inline(always)]
    fn emit_with(&mut self, make: impl FnOnce() -> Action) {
        self.flush_run();
        self.flush_heading();
        self.out.put(self.line, make);
    }

    #[inline]
    fn flush_heading(&mut self) {
        if !self.heading.is_empty() {
            self.heading
                .drain(..)
                .for_each(|step| self.out.push(step.line, Action::Event(step.item)));
        }
    }
}
