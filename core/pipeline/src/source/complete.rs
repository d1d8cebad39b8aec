//! Makes a toolpath whole: each cut gets its tool, speed and feed, from the input or from a flag.
//!
//! What a tool lacks shows only at its first cut, but belongs before its approach. So the events
//! from a tool change to that cut are held back.

use postwright_model::geometry::Pose;
use postwright_model::tool::{Tool, ToolTable};
use postwright_model::toolpath::{
    Event, Feed, Hole, HoleKind, Rotation, Spindle, Step, end_of_cuts,
};
use postwright_model::units::{Length, Rpm};
use postwright_model::{Finding, Sink, codes, one_by_one};
use postwright_verify::codes::SPINDLE_STOPPED;
use postwright_write::Post;

use super::tools::{Roster, is_same};
use super::words::Words;
use crate::Options;
use crate::codes::{MISSING_SPINDLE, MISSING_TOOL, NO_MOTION, RAPID_INTO_HOLE};

/// A path of nothing but rapids is not held beyond this many events.
const MOST_HELD: usize = 10_000;

/// What happens to a gap that no flag fills.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Demands {
    /// It is an error.
    Everything,
    /// It stays open.
    Nothing,
}

/// Push the events, then call [`Completion::finish`].
pub(crate) struct Completion<'a, S> {
    options: &'a Options,
    demands: Demands,
    roster: Roster<'a>,
    words: Option<Words<'a>>,
    out: Gate<S>,
    /// The tool as the input describes it.
    tool: Option<Tool>,
    spindle: Spindle,
    /// Whether the spindle has been started since the tool change, and ever given a speed.
    was_started: bool,
    had_speed: bool,
    has_feed: bool,
    /// Whether the state has changed since the last cut.
    is_in_doubt: bool,
    /// The last pose, and whether the tool is still there.
    pose: Option<Pose>,
    is_placed: bool,
    has_moved: bool,
}

/// Passes events on, or holds them back.
struct Gate<S> {
    sink: S,
    held: Option<Vec<Step>>,
    has_error: bool,
}

impl<'a, S: Sink<Event>> Completion<'a, S> {
    pub fn new(
        options: &'a Options,
        table: &'a ToolTable,
        demands: Demands,
        post: Option<&'a Post>,
        sink: S,
    ) -> Self {
        Self {
            options,
            demands,
            roster: Roster::new(table, options),
            words: post.map(Words::new),
            out: Gate { sink, held: Some(Vec::new()), has_error: false },
            tool: None,
            spindle: Spindle::STOPPED,
            was_started: false,
            had_speed: false,
            has_feed: false,
            is_in_doubt: true,
            pose: None,
            is_placed: false,
            has_moved: false,
        }
    }

    /// Passes on what is still held back, and returns the tools.
    pub fn finish(mut self) -> ToolTable {
        self.release(None);
        if !self.has_moved && !self.out.has_error {
            let finding = Finding::new(NO_MOTION, "the input moves the tool nowhere");
            self.demand(
                finding.remedy("check that the toolpath was generated before it was exported"),
            );
        }
        self.roster.finish()
    }

    fn take_rare(&mut self, line: u32, mut event: Event) {
        match &mut event {
            Event::Rapid(pose) => {
                (self.pose, self.is_placed, self.has_moved) = (Some(*pose), true, true)
            }
            Event::Line(pose) => {
                self.prepare_cut(line, true);
                (self.pose, self.is_placed, self.has_moved) = (Some(*pose), true, true);
            }
            Event::Arc(arc) => {
                self.prepare_cut(line, true);
                self.restate(line, Event::Line);
                self.pose = self.pose.map(|pose| pose.at(arc.end));
            }
            Event::Hole(hole) => {
                self.prepare_cut(line, !matches!(hole.kind, HoleKind::Tap { .. }));
                self.restate(line, Event::Rapid);
                self.check_clearance(line, hole);
            }
            Event::Tool(tool) => return self.load(line, std::mem::take(tool)),
            Event::Spindle(spindle) => self.set_spindle(spindle),
            Event::Feed(_) => self.has_feed = true,
            Event::Position(_) => self.has_moved = true,
            Event::Park(_) | Event::WorkOffset(_) => self.is_placed = false,
            _ => {}
        }
        match (event, &mut self.words) {
            (Event::Coolant(coolant), Some(words)) => words.coolant(line, coolant, &mut self.out),
            (Event::Custom(custom), Some(words)) => words.custom(line, custom, &mut self.out),
            (event, _) => self.out.push(line, event),
        }
        if self.out.held.as_ref().is_some_and(|held| held.len() > MOST_HELD) {
            self.release(None);
        }
    }

    fn load(&mut self, line: u32, tool: Tool) {
        let is_loaded = self.tool.as_ref().is_some_and(|loaded| match tool.number {
            Some(_) => loaded.number == tool.number,
            None => is_same(loaded, &tool),
        });
        // A description that comes before the load, and has no number, is that of the same tool.
        let is_announced =
            self.out.held.is_some() && self.tool.as_ref().is_some_and(|it| it.number.is_none());
        if (is_loaded || is_announced) && self.out.held.is_some() {
            self.tool = self.tool.take().map(|earlier| tool.or(&earlier));
        } else if is_loaded {
            let mut tool = self.tool.take().map_or(tool.clone(), |earlier| tool.or(&earlier));
            self.tool = Some(tool.clone());
            self.roster.complete(&mut tool);
            self.out.push(line, Event::Tool(Box::new(tool)));
        } else {
            if self.tool.is_some() || self.has_moved {
                self.release(None);
            }
            self.out
                .held
                .get_or_insert_default()
                .push(Step { line, item: Event::Tool(Box::default()) });
            (self.tool, self.spindle.rotation, self.was_started) = (Some(tool), None, false);
            (self.is_in_doubt, self.is_placed) = (true, false);
        }
    }

    fn set_spindle(&mut self, spindle: &mut Spindle) {
        self.had_speed |= spindle.speed > Rpm::ZERO;
        if spindle.rotation.is_some() && !self.had_speed {
            spindle.speed = self.options.spindle.unwrap_or_default();
        }
        self.was_started |= spindle.rotation.is_some();
        (self.spindle, self.is_in_doubt) = (*spindle, true);
    }

    fn prepare_cut(&mut self, line: u32, needs_feed: bool) {
        self.release(Some(line));
        if needs_feed && !std::mem::replace(&mut self.has_feed, true) {
            match self.options.feed {
                Some(feed) => self.out.push(line, Event::Feed(Feed::PerMinute(feed))),
                None => self.demand(
                    Finding::new(codes::MISSING_FEED, "this cut comes before any feed")
                        .remedy("give --feed MM_PER_MIN")
                        .at(line),
                ),
            }
        }
        if std::mem::replace(&mut self.is_in_doubt, false) && !self.spindle.is_turning() {
            let has_speed = self.had_speed || self.options.spindle.is_some();
            let finding = if has_speed || self.options.allows(SPINDLE_STOPPED.name()) {
                let flag = if self.was_started { "" } else { "--spindle RPM, or " };
                Finding::new(SPINDLE_STOPPED, "this move cuts with the spindle stopped").remedy(
                    format!("start the spindle before it, or give {flag}--allow spindle-stopped"),
                )
            } else {
                Finding::new(MISSING_SPINDLE, "this cut comes before any spindle speed").remedy(
                    "give --spindle RPM, or --allow spindle-stopped if the tool does not turn",
                )
            };
            self.demand(finding.at(line));
        }
        self.is_in_doubt |= !self.has_feed;
    }

    /// Lets the held events go, with their tool completed. `cut` is the line of the cut that is next.
    fn release(&mut self, cut: Option<u32>) {
        let needs_tool = self.demands == Demands::Everything || self.options.tool.is_some();
        let mut held = match self.out.held.take() {
            Some(held) => held,
            None if cut.is_some() && self.tool.is_none() && needs_tool => Vec::new(),
            None => return,
        };
        let first_move = |held: &[Step]| {
            held.iter().position(|step| step.item.is_motion()).unwrap_or(held.len())
        };
        if let (None, Some(line), true) = (&self.tool, cut, needs_tool) {
            // Before all that it would stop.
            let is_heading = |step: &Step| {
                matches!(step.item, Event::Units(_) | Event::Title(_) | Event::Comment(_))
            };
            let at = held.iter().take_while(|step| is_heading(step)).count();
            held.insert(at, Step { line, item: Event::Tool(Box::default()) });
            self.tool = Some(Tool::default());
        }
        let change = held.iter().position(|step| matches!(step.item, Event::Tool(_)));
        if let (Some(at), Some(mut tool)) = (change, self.tool.clone()) {
            match self.roster.complete(&mut tool).map(|finding| finding.at(held[at].line)) {
                Some(finding) if finding.code == MISSING_TOOL => self.demand(finding),
                Some(finding) => self.report(finding),
                None => {}
            }
            held[at].item = Event::Tool(Box::new(tool));
        }
        if let (Some(line), Some(flag), false) = (cut, self.options.spindle, self.was_started) {
            let speed = if self.spindle.speed > Rpm::ZERO { self.spindle.speed } else { flag };
            (self.spindle, self.was_started) =
                (Spindle { rotation: Some(Rotation::Clockwise), speed }, true);
            held.retain(|step| !matches!(step.item, Event::Spindle(_)));
            let after =
                held.iter().position(|step| matches!(step.item, Event::Tool(_))).unwrap_or(0);
            held.insert(
                after + first_move(&held[after..]),
                Step { line, item: Event::Spindle(self.spindle) },
            );
        }
        held.into_iter().for_each(|step| self.out.sink.push(step.line, step.item));
    }

    /// An arc or a hole begins where the tool last was, even if it has been away since.
    fn restate(&mut self, line: u32, go: fn(Pose) -> Event) {
        if let (false, Some(pose)) = (std::mem::replace(&mut self.is_placed, true), self.pose) {
            self.out.push(line, go(pose));
        }
    }

    fn check_clearance(&mut self, line: u32, hole: &Hole) {
        if let Some(clearance) = hole.clearance.filter(|&clearance| clearance < Length::ZERO) {
            let message = format!("the tool rapids {} into this hole before it cuts", -clearance);
            let finding =
                Finding::new(RAPID_INTO_HOLE, message).measured(clearance.mm(), 0.0, "mm");
            self.report(
                finding.remedy("raise the R plane, unless the hole is that deep already").at(line),
            );
        }
    }

    fn demand(&mut self, finding: Finding) {
        if self.demands == Demands::Everything {
            self.report(finding);
        }
    }
}

impl<S: Sink<Event>> Sink<Event> for Completion<'_, S> {
    #[inline]
    fn push(&mut self, line: u32, event: Event) {
        match &event {
            Event::Line(pose) if !self.is_in_doubt => {
                (self.pose, self.is_placed) = (Some(*pose), true);
                self.out.sink.push(line, event);
            }
            _ => self.take_rare(line, event),
        }
    }

    fn push_run(&mut self, run: &mut Vec<Step>) {
        let Some(end) = end_of_cuts(run).filter(|_| !self.is_in_doubt) else {
            return one_by_one(self, run);
        };
        (self.pose, self.is_placed) = (Some(end), true);
        self.out.sink.push_run(run);
    }

    fn report(&mut self, finding: Finding) {
        self.out.report(finding);
    }

    #[inline]
    fn is_closed(&self) -> bool {
        self.out.is_closed()
    }
}

impl<S: Sink<Event>> Sink<Event> for Gate<S> {
    fn push(&mut self, line: u32, item: Event) {
        match &mut self.held {
            Some(held) => held.push(Step { line, item }),
            None => self.sink.push(line, item),
        }
    }

    fn report(&mut self, mut finding: Finding) {
        self.has_error |= finding.is_error();
        // Whatever comes this way is about the input, if not about one line of it.
        finding.input.get_or_insert_default();
        self.sink.report(finding);
    }

    #[inline]
    fn is_closed(&self) -> bool {
        self.sink.is_closed()
    }
}
