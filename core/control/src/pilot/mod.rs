//! Steers the driver in a program's own coordinates: what Sinumerik and Klartext do alike.
//!
//! Both shift, turn and swivel their coordinate system, name tools, round corners and describe a
//! hole by its surface. They differ in spelling, which stays in their own folders. Lengths are in mm.

mod arc;
mod corner;
mod drilling;
mod line;
mod magazine;
mod placement;
mod switches;

use postwright_model::codes::MISSING_FEED;
use postwright_model::geometry::Vector;
use postwright_model::program::Action;
use postwright_model::toolpath::{Compensation, Event, Feed, PathBasis, Side};
use postwright_model::units::{Length, Units};
use postwright_model::{Code, Finding, Sink};

pub use arc::Polar;
pub use corner::Corner;
pub use drilling::{Drilling, Levels, Pecking, Relief};
pub use line::{Cruise, Swing};
pub use placement::{Placement, rotation_about};
pub use switches::Switch;

use crate::driver::{Driver, Habits, Outcome, fail};
use crate::{Setup, codes};

/// Where the program goes after a statement.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Next {
    Line,
    End,
}

/// A driver, and what lies between it and the program's coordinates.
pub struct Pilot<'a> {
    pub driver: Driver<'a>,
    state: State,
    /// The state before the block that is on trial.
    before: State,
    magazine: magazine::Magazine,
}

#[derive(Clone, Copy, Debug, Default)]
struct State {
    placement: Placement,
    /// Whether the driver's frame is the one that the placement asks for.
    is_entered: bool,
    compensation: Option<Compensation>,
    /// Whether the next move in the plane starts or ends it.
    is_compensation_changing: bool,
    /// The direction in which the last move ended; zero where there is none.
    heading: Vector,
    held: Option<corner::Held>,
    has_moved: bool,
}

impl<'a> Pilot<'a> {
    pub fn new(setup: &Setup<'a>, habits: Habits, sink: &'a mut dyn Sink<Action>) -> Self {
        Self {
            driver: Driver::new(setup, habits, sink),
            state: State::default(),
            before: State::default(),
            magazine: magazine::Magazine::default(),
        }
    }

    /// Puts a block on trial.
    pub fn begin(&mut self) {
        self.before = self.state;
        self.driver.begin();
    }

    /// Takes back the block on trial, and reports why.
    pub fn reject(&mut self, finding: Finding) {
        self.state = State { held: None, ..self.before };
        self.driver.reject(finding);
    }

    pub fn is_judge(&self) -> bool {
        self.driver.is_judge()
    }

    /// Whether the program has moved the tool on the part.
    pub fn has_moved(&self) -> bool {
        self.state.has_moved
    }

    pub fn units(&mut self) -> Units {
        self.driver.units().unwrap_or_else(|| self.driver.settle_units())
    }

    /// A length of the program in mm. Zero needs no unit.
    pub fn mm(&mut self, value: f64) -> f64 {
        if value == 0.0 { value } else { value * self.units().in_mm() }
    }

    /// The feed of a cut, for which the program has given this one.
    pub fn feed(&self, given: Option<Feed>) -> Outcome<Feed> {
        const MESSAGE: &str = "the cut has no feed";
        match (given, self.driver.setup().feed) {
            (Some(feed), _) => Ok(feed),
            _ if self.is_judge() => fail(codes::UNDEFINED_FEED, MESSAGE, "add an F word"),
            (_, Some(feed)) => Ok(Feed::PerMinute(feed)),
            _ => fail(MISSING_FEED, MESSAGE, "add an F word, or give `--feed MM_PER_MIN`"),
        }
    }

    /// The side that radius compensation keeps the tool to.
    pub fn side(&self) -> Option<Side> {
        self.state.compensation.map(|compensation| compensation.side)
    }

    /// Starts or ends radius compensation, by the tool's own radius unless the program states one.
    pub fn compensate(&mut self, side: Option<Side>, radius: Option<f64>) {
        let new = side.map(|side| {
            let side =
                if radius.is_some_and(|radius| radius < 0.0) { side.opposite() } else { side };
            let radius = radius.map(|radius| Length::from_mm(radius.abs()));
            Compensation::new(side, PathBasis::Contour).by(None, radius)
        });
        let old = std::mem::replace(&mut self.state.compensation, new);
        self.state.is_compensation_changing |= old.is_some() != new.is_some();
        if old != new {
            self.driver.event(Event::Compensation(new));
        }
    }

    /// A fault that the control stops for, and that a reader gets over in the way of `reading`.
    pub fn tolerate(&mut self, code: Code, fault: &'static str, reading: &str) -> Outcome {
        if self.is_judge() {
            return fail(code, fault, "correct the block");
        }
        self.driver.report_once((fault, 0), || {
            Finding::new(codes::ASSUMED_VALUE, format!("{fault}, so {reading}"))
                .remedy("check that this is what was meant")
        });
        Ok(())
    }

    /// Reports a finding of this code the first time that its message comes up.
    pub fn remark(&mut self, code: Code, message: &'static str, remedy: &str) {
        self.driver.report_once((message, 0), || Finding::new(code, message).remedy(remedy));
    }

    /// Ends the program.
    pub fn end(&mut self) -> Outcome {
        self.check_no_corner()?;
        self.driver.emit(Action::End);
        Ok(())
    }
}
