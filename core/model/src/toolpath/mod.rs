//! What the tool does to the part: the one vocabulary between readers and writers.
//!
//! Everything is in the part's frame, whose origin is the active work offset. The position is
//! unknown at the start, and after a tool change, a [`Event::Park`] (on the axes that it moves) or
//! another work offset. The first [`Event::Rapid`] then says where the tool is to be brought.

mod arc;
mod hole;
mod state;

pub use arc::{Arc, Helix};
pub use hole::{Hole, HoleKind, Peck, Stroke};
pub use state::{Compensation, Coolant, Feed, PathBasis, Rotation, Side, Spindle};

use crate::Located;
use crate::geometry::Pose;
use crate::machine::{AxisSet, Joints};
use crate::tool::Tool;
use crate::units::{Angle, Length, Time, Units};

/// A rapid that turns the tool further than this is an index: only its end counts, and the machine
/// makes it retracted.
pub const INDEX_TURN: Angle = Angle::from_degrees(15.0);

/// An event with its source line.
pub type Step = Located<Event>;

/// One thing that happens in a toolpath.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// Moves straight at the machine's top speed, cutting nothing.
    Rapid(Pose),
    /// Cuts straight, at the feed in force. [`Pose::toward`] gives the poses on the way.
    Line(Pose),
    /// Cuts along a circle or helix, at the feed in force, keeping the tool's direction.
    Arc(Arc),
    /// Makes a hole along the tool axis, starting and ending where the tool is.
    Hole(Box<Hole>),
    /// A rapid that names only some of X, Y and Z while the others are still unknown, as
    /// `G0 Z5` does at the top of a program.
    Position([Option<Length>; 3]),
    /// A rapid to a place on the machine, not on the part.
    Park(Park),
    /// Sets the feed.
    Feed(Feed),
    /// Changes the tool. It stops the spindle and selects the length offset of the tool's own
    /// number. Naming the tool that is loaded only describes it anew.
    Tool(Box<Tool>),
    /// Selects another length offset for the loaded tool.
    LengthOffset(u32),
    /// Starts, changes or stops the spindle.
    Spindle(Spindle),
    /// Sets which coolants run.
    Coolant(Coolant),
    /// Waits.
    Dwell(Time),
    /// Starts radius compensation with the next move, or with `None` ends it with the next move.
    Compensation(Option<Compensation>),
    /// Selects a work offset: 1 is G54, 6 is G59, and 7 the first of the extended ones.
    WorkOffset(u32),
    /// Stores the machine position of a work offset on some axes, as `G10 L2` does.
    StoreOffset(Box<StoredOffset>),
    /// Waits for the operator.
    Stop(Stop),
    /// The unit that the source counts in. It only chooses the output's default.
    Units(Units),
    /// The name of the part or program.
    Title(String),
    /// Begins an operation of this name.
    Operation(String),
    /// Text for the reader of the program. It never becomes code.
    Comment(String),
    /// A word of the shop's own, which only a post can give a meaning.
    Custom(Box<Custom>),
}

impl Event {
    /// Whether it moves the tool.
    #[inline]
    pub fn is_motion(&self) -> bool {
        matches!(
            self,
            Self::Rapid(_)
                | Self::Line(_)
                | Self::Arc(_)
                | Self::Hole(_)
                | Self::Position(_)
                | Self::Park(_)
        )
    }
}

/// Where a [`Event::Park`] goes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Park {
    /// The axes that move.
    pub axes: AxisSet,
    /// Their machine coordinates (G53), or `None` for the machine's home (G28).
    pub to: Option<Joints>,
}

/// A work offset as a program stores it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StoredOffset {
    /// As in [`Event::WorkOffset`].
    pub number: u32,
    /// The axes that are set.
    pub axes: AxisSet,
    /// The machine coordinates of the work zero on those axes.
    pub origin: Joints,
}

/// The two ways to wait for the operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// M0.
    Always,
    /// M1: only when the operator has switched optional stops on.
    Optional,
}

/// A record such as `THRUCOOL/ON,70`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Custom {
    /// The major word, in capitals.
    pub word: String,
    /// What follows the slash, split at commas, in capitals.
    pub arguments: Vec<String>,
}

/// Where `run` ends, if it holds nothing but straight cuts: the bulk of a long toolpath, which most
/// stages pass on unchanged.
#[inline]
pub fn end_of_cuts(run: &[Step]) -> Option<Pose> {
    let Event::Line(end) = run.last()?.item else { return None };
    run.iter().all(|step| matches!(step.item, Event::Line(_))).then_some(end)
}
