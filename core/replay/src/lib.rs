//! The replay: runs a program through a machine's kinematics, back to what the tool does on the part.
//!
//! On the way it holds each move against the machine's limits and keeps the time. It knows nothing
//! of how the program was planned.

mod clock;
pub mod codes;
mod curve;
mod lift;
mod limits;
mod locate;
mod replay;
mod spectator;

use postwright_model::Finding;
use postwright_model::geometry::Pose;
use postwright_model::machine::{AxisSet, Joints, Machine};
use postwright_model::tolerance::Tolerance;
use postwright_model::tool::{Tool, ToolTable};
use postwright_model::toolpath::Event;
use postwright_model::units::Time;

pub use lift::Lift;
pub use limits::{Extents, LimitChecks};
pub use replay::Replay;
pub use spectator::{Reach, Spectator, play};

/// What a program is replayed on, and for.
#[derive(Clone, Copy)]
pub struct Setup<'a> {
    /// The machine.
    pub machine: &'a Machine,
    /// The tools, for their lengths.
    pub tools: &'a ToolTable,
    /// Curved moves are sampled to [`Tolerance::SAMPLING`] of this.
    pub tolerance: Tolerance,
    /// What the trace is for.
    pub purpose: Purpose,
}

/// What a replay is for, which settles how it takes the things that a program leaves open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// To be compared with a toolpath: nothing is assumed.
    Compare,
    /// To be checked by itself: a rotary axis that is never set stands at zero.
    Check,
    /// To be posted again: as `Check`, but with no limits, and an index is only its end.
    Repost,
    /// To cut stock: as `Check`, with rapids on the path that they really take.
    Simulate,
}

/// One step of a replayed program: a toolpath event, or something that only a program can do.
#[derive(Clone, Debug, PartialEq)]
pub enum Trace {
    /// Something that a toolpath could hold.
    Event(Event),
    /// A rapid that ends with some axis still unknown.
    Blind(Box<Blind>),
    /// The move after which every axis is known.
    Arrival(Box<Arrival>),
    /// Another frame is selected.
    Reframe,
    /// A length offset is applied, or none.
    LengthOffset(Option<u32>),
    /// How the following moves are made.
    Manner(Manner),
    /// Where the axes stand at the end of the next move, which turns a rotary one. Only for
    /// [`Purpose::Simulate`].
    Turn(Box<Joints>),
    /// What the controller or the replay has found at this point.
    Finding(Finding),
    /// The program ends.
    End,
}

/// A rapid whose place on the part cannot be told.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Blind {
    /// Where the axes in `moved` go.
    pub to: Joints,
    /// The axes that move, or may.
    pub moved: AxisSet,
    /// Whether X, Y and Z are the machine's axes.
    pub in_axes: bool,
}

/// The end of the move that brings the tool onto the part.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Arrival {
    /// Where the tool then is.
    pub pose: Pose,
    /// The same as the program has it.
    pub coordinates: Joints,
    /// The same on the machine's axes.
    pub axes: Joints,
    /// The axes that move, or may.
    pub moved: AxisSet,
    /// Whether the move is a rapid.
    pub rapid: bool,
}

/// What a comparison has to know about a move, beyond its path.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Manner {
    /// It is a chord of a curve, which lies up to [`Tolerance::SAMPLING`] beside it.
    pub sampled: bool,
    /// An axis is at its top speed, so the move cannot be quicker.
    pub flat_out: bool,
    /// The control has no working plane square to the tool, and so no radius compensation.
    pub askew: bool,
}

/// What a replay has measured.
#[derive(Clone, Debug, Default)]
pub struct Record {
    /// How long the program runs.
    pub cycle_time: Time,
    /// Whether some rapid is left out of that time, because the machine states no rate for it.
    pub rapids_untimed: bool,
    /// How far each axis goes, counted from the work offset.
    pub extents: Extents,
    /// The tools, in the order of their first use.
    pub tools: Vec<Tool>,
    /// Which limits could be checked.
    pub limits: LimitChecks,
}
