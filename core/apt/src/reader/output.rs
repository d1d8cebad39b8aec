//! The way out for events.
//!
//! What stands between two moves is held back until the second, because a tool's description and
//! its speed may stand on either side of the record that loads it.

use postwright_model::geometry::Pose;
use postwright_model::toolpath::{Event, Spindle, Step};
use postwright_model::{Finding, Outbox, Sink};

use super::Outcome;

/// The most events that are held, so that a file with no moves still streams.
const MOST_HELD: usize = 1000;

pub struct Output<'a> {
    sink: Outbox<'a, Event>,
    /// The line of the record being read.
    pub line: u32,
    held: Vec<Step>,
    /// Where among the held events a tool change would go, and its line.
    tool_place: Option<(usize, u32)>,
    /// The spindle as the released events leave it.
    spindle: Spindle,
}

impl<'a> Output<'a> {
    pub fn new(sink: &'a mut dyn Sink<Event>) -> Self {
        let sink = Outbox::new(sink);
        Self { sink, line: 0, held: Vec::new(), tool_place: None, spindle: Spindle::STOPPED }
    }

    #[inline]
    pub fn is_closed(&self) -> bool {
        self.sink.is_closed()
    }

    /// Reports a finding, on the present line unless it has one.
    #[cold]
    pub fn report(&mut self, finding: Finding) {
        let line = finding.line().unwrap_or(self.line);
        self.sink.report(finding.at(line));
    }

    #[inline]
    pub fn note(&mut self, outcome: Outcome) {
        if let Err(finding) = outcome {
            self.report(finding);
        }
    }

    /// Sends an event at once. Nothing may be held.
    #[inline]
    pub fn send(&mut self, event: Event) {
        self.sink.push(self.line, event);
        self.sink.flush();
    }

    /// Sends a cut with those that follow it, at the latest on [`Self::flush`].
    #[inline(always)]
    pub fn gather_cut(&mut self, line: u32, end: Pose) {
        self.line = line;
        self.sink.put(line, || Event::Line(end));
    }

    pub fn flush(&mut self) {
        self.sink.flush();
    }

    /// Keeps an event until the next move.
    pub fn hold(&mut self, event: Event) {
        if self.held.len() >= MOST_HELD {
            let line = self.tool_place.map(|(_, line)| line);
            self.release();
            self.tool_place = line.map(|line| (0, line));
        }
        self.held.push(Step { line: self.line, item: event });
    }

    /// The held events, latest first.
    pub fn held_mut(&mut self) -> impl Iterator<Item = &mut Event> {
        self.held.iter_mut().rev().map(|step| &mut step.item)
    }

    /// Takes back the latest held event, if it is this one.
    pub fn withdraw(&mut self, event: &Event) {
        self.held.pop_if(|step| step.item == *event);
    }

    /// Whether anything waits for [`Self::release`].
    #[inline]
    pub fn is_holding(&self) -> bool {
        !self.held.is_empty() || self.tool_place.is_some()
    }

    /// Marks this as the place of a tool change, unless one is marked.
    pub fn suggest_tool_place(&mut self) {
        self.tool_place.get_or_insert((self.held.len(), self.line));
    }

    /// Marks this as the place of a tool change.
    pub fn fix_tool_place(&mut self) {
        self.tool_place = Some((self.held.len(), self.line));
    }

    /// Puts a tool's events at the marked place. A change stops the spindle and loses the position,
    /// which in APT it does not, so the speed and a `FROM` before it are moved behind it.
    pub fn place_tool(&mut self, events: impl Iterator<Item = Event>, is_change: bool) {
        let (at, line) = self.tool_place.take().unwrap_or((self.held.len(), self.line));
        let mut after = self.held.split_off(at.min(self.held.len()));
        // The tool belongs to the operation that it is loaded for.
        self.held.extend(after.extract_if(.., |step| matches!(step.item, Event::Operation(_))));
        let mut moved = Vec::new();
        if is_change {
            let spindle_of = |step: &Step| match step.item {
                Event::Spindle(spindle) => Some((step.line, spindle)),
                _ => None,
            };
            let (line, spindle) =
                self.held.iter().rev().find_map(spindle_of).unwrap_or((line, self.spindle));
            if spindle.rotation.is_some() && !after.iter().any(|step| spindle_of(step).is_some()) {
                moved.push(Step { line, item: Event::Spindle(spindle) });
            }
            self.held.retain(|step| spindle_of(step).is_none_or(|(_, on)| on.rotation.is_none()));
            moved.extend(self.held.extract_if(.., |step| matches!(step.item, Event::Rapid(_))));
        }
        self.held.extend(events.map(|item| Step { line, item }).chain(moved).chain(after));
    }

    /// Sends what is held.
    pub fn release(&mut self) {
        self.tool_place = None;
        for Step { line, item } in self.held.drain(..) {
            if let Event::Spindle(spindle) = item {
                self.spindle = spindle;
            }
            self.sink.push(line, item);
        }
    }
}
