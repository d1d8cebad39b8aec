//! A toolpath that is pushed event by event.

mod cycle;
mod tool;

use std::sync::Arc;

use postwright_model::Finding;
use postwright_model::geometry::{Direction, Pose, Vector};
use postwright_model::toolpath::{
    self as model, Compensation, Custom, Event, Feed, PathBasis, Rotation, Spindle, Step, Stop,
};
use postwright_model::units::{Angle, Length, Rpm, Time, Velocity};

pub use cycle::Cycle;
pub use tool::Tool;

/// What the tool does to the part, in the part's frame, in mm and degrees.
///
/// Pushing cannot fail: a value that cannot be right gives the run the finding `bad-event`. A finding
/// names an event by its number, from 1, as its line, until [`Toolpath::source_line`] is used.
#[derive(Clone, Debug)]
pub struct Toolpath {
    /// Shared, so that posting a clone copies nothing.
    steps: Arc<Vec<Step>>,
    fault: Option<Finding>,
    axis: Direction,
    source_line: Option<u32>,
}

/// A kind of coolant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Coolant {
    /// M8.
    Flood,
    /// M7.
    Mist,
    /// Through the tool; its code is the builder's.
    Through,
}

/// A side of the path, looking along it with the spindle overhead.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// G41.
    Left,
    /// G42.
    Right,
}

impl Default for Toolpath {
    fn default() -> Self {
        Self { steps: Arc::default(), fault: None, axis: Vector::z_axis(), source_line: None }
    }
}

impl Toolpath {
    /// An empty one, with the tool along +Z.
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives the events that follow this line, such as the number of a record in the caller's own data.
    pub fn source_line(&mut self, line: u32) -> &mut Self {
        self.source_line = Some(line);
        self
    }

    /// Sets the direction, from the tip toward the spindle, that the next straight moves end with.
    pub fn tool_axis(&mut self, axis: [f64; 3]) -> &mut Self {
        self.axis = direction(axis);
        self
    }

    /// Moves straight at top speed. The first after a tool change says where the tool is to be brought.
    pub fn rapid(&mut self, tip: [f64; 3]) -> &mut Self {
        self.push(Event::Rapid(Pose::new(tip.into(), self.axis)))
    }

    /// Cuts straight.
    pub fn line(&mut self, tip: [f64; 3]) -> &mut Self {
        self.push(Event::Line(Pose::new(tip.into(), self.axis)))
    }

    /// Cuts counter-clockwise, seen from the side that `normal` points to. An end off the start's
    /// plane makes a helix, and a sweep of more than 360° several turns.
    pub fn arc(
        &mut self,
        end: [f64; 3],
        centre: [f64; 3],
        normal: [f64; 3],
        sweep_degrees: f64,
    ) -> &mut Self {
        let (normal, sweep) = (direction(normal), Angle::from_degrees(sweep_degrees));
        self.push(Event::Arc(model::Arc { end: end.into(), centre: centre.into(), normal, sweep }))
    }

    /// Makes a hole from where the tool stands, which is the R plane, down the tool axis and back.
    pub fn hole(&mut self, cycle: Cycle) -> &mut Self {
        self.push(Event::Hole(Box::new(cycle.0)))
    }

    /// Changes the tool, which stops the spindle.
    pub fn tool(&mut self, tool: Tool) -> &mut Self {
        self.push(Event::Tool(Box::new(tool.0)))
    }

    /// Runs the spindle: clockwise for a positive speed, counter-clockwise for a negative one, and
    /// not at all for zero.
    pub fn spindle(&mut self, rpm: f64) -> &mut Self {
        let way = if rpm < 0.0 { Rotation::CounterClockwise } else { Rotation::Clockwise };
        let (rotation, speed) = ((rpm != 0.0).then_some(way), Rpm::from_rpm(rpm.abs()));
        self.push(Event::Spindle(Spindle { rotation, speed }))
    }

    /// Sets the speed of the tip over the part.
    pub fn feed(&mut self, mm_per_min: f64) -> &mut Self {
        self.push(Event::Feed(Feed::PerMinute(Velocity::from_mm_per_min(mm_per_min))))
    }

    /// Sets how far the tip moves in one turn of the spindle.
    pub fn feed_per_revolution(&mut self, mm: f64) -> &mut Self {
        self.push(Event::Feed(Feed::PerRevolution(Length::from_mm(mm))))
    }

    /// Runs these coolants, and no others.
    pub fn coolant(&mut self, running: &[Coolant]) -> &mut Self {
        let on =
            [Coolant::Flood, Coolant::Mist, Coolant::Through].map(|kind| running.contains(&kind));
        self.push(Event::Coolant(model::Coolant::of(on)))
    }

    /// Waits.
    pub fn dwell(&mut self, seconds: f64) -> &mut Self {
        self.push(Event::Dwell(Time::from_seconds(seconds)))
    }

    /// From the next move on, the path is the part's edge and the tool keeps its radius beside it.
    pub fn compensate_radius(&mut self, side: Side) -> &mut Self {
        self.compensate(side, PathBasis::Contour)
    }

    /// From the next move on, the path is the tool's centre and the control corrects it for wear.
    pub fn compensate_wear(&mut self, side: Side) -> &mut Self {
        self.compensate(side, PathBasis::Centre)
    }

    /// Ends either with the next move.
    pub fn end_compensation(&mut self) -> &mut Self {
        self.push(Event::Compensation(None))
    }

    /// Selects a work offset: 1 is G54, and 7 the first of the extended ones.
    pub fn work_offset(&mut self, number: u32) -> &mut Self {
        self.push(Event::WorkOffset(number))
    }

    /// Waits for the operator.
    pub fn stop(&mut self) -> &mut Self {
        self.push(Event::Stop(Stop::Always))
    }

    /// Waits for the operator if optional stops are on.
    pub fn optional_stop(&mut self) -> &mut Self {
        self.push(Event::Stop(Stop::Optional))
    }

    /// Names the part or program.
    pub fn title(&mut self, name: &str) -> &mut Self {
        self.push(Event::Title(name.to_owned()))
    }

    /// Begins an operation.
    pub fn operation(&mut self, name: &str) -> &mut Self {
        self.push(Event::Operation(name.to_owned()))
    }

    /// Text for the reader of the program. It never becomes code.
    pub fn comment(&mut self, text: &str) -> &mut Self {
        self.push(Event::Comment(text.to_owned()))
    }

    /// An APT word of the shop's own, such as `THRUCOOL` with `["ON"]`, for a post that knows it.
    pub fn word(&mut self, word: &str, arguments: &[&str]) -> &mut Self {
        let arguments = arguments.iter().map(|argument| argument.to_uppercase()).collect();
        self.push(Event::Custom(Box::new(Custom { word: word.to_uppercase(), arguments })))
    }

    /// For the C library, which has read an event or failed to. No part of the stable interface.
    #[doc(hidden)]
    pub fn push_foreign(&mut self, line: u32, event: Result<Event, Finding>) {
        self.source_line = Some(line).filter(|&line| line > 0);
        match event {
            Ok(event) => drop(self.push(event)),
            Err(fault) => self.fault = self.fault.take().or(Some(fault.at(self.next_line()))),
        }
    }

    pub(crate) fn into_steps(self) -> Result<Arc<Vec<Step>>, Finding> {
        self.fault.map_or(Ok(self.steps), Err)
    }

    fn compensate(&mut self, side: Side, basis: PathBasis) -> &mut Self {
        let side = if side == Side::Left { model::Side::Left } else { model::Side::Right };
        let compensation = Compensation::new(side, basis);
        self.push(Event::Compensation(Some(compensation)))
    }

    fn push(&mut self, item: Event) -> &mut Self {
        let line = self.next_line();
        Arc::make_mut(&mut self.steps).push(Step { line, item });
        self
    }

    fn next_line(&self) -> u32 {
        self.source_line.unwrap_or(u32::try_from(self.steps.len() + 1).unwrap_or(u32::MAX))
    }
}

/// A vector that has no direction is kept as it is, for the run to refuse.
fn direction(vector: [f64; 3]) -> Direction {
    Direction::try_new(vector.into(), 1e-9).unwrap_or(Direction::new_unchecked(vector.into()))
}
