//! The verifier: compares a program, as its controller and machine run it, with its toolpath.
//!
//! It depends on neither the planner nor the writer. Two cursors walk the two paths together, so
//! they must agree in order and both ways, however each is cut into moves. Each check is a file
//! under `checks/`.

mod audit;
mod checks;
pub mod codes;
mod comparison;
mod compensated;
mod matches;
mod segment;
mod side;

use postwright_model::machine::Machine;
use postwright_model::tolerance::{Deviation, Tolerance};
use postwright_model::units::Length;
use postwright_model::{Finding, Located};
use postwright_replay::Trace;

pub use audit::Audit;
pub use compensated::Compensated;
pub use matches::{Match, Matches, OperationStart};

/// What a program is held to.
#[derive(Clone, Copy)]
pub struct Rules<'a> {
    /// The machine, for its axes and its clearance.
    pub machine: &'a Machine,
    /// How far the program may stray.
    pub tolerance: Tolerance,
    /// The machine Z that the post declares its retract to go to, if that is not the home.
    pub retract_height: Length,
    /// Whether the control has length offsets.
    pub length_offsets: bool,
    /// Whether it keeps lengths and radii in numbered registers, and not with each tool.
    pub registers: bool,
    /// Whether the program was written elsewhere. It may then add coolant to a toolpath that never
    /// mentions any, and its approaches are not known to be planned.
    pub is_foreign: bool,
    /// Whether the outcome should have its [`Matches`].
    pub want_matches: bool,
}

/// A trace, a batch at a time; `None` at its end. It is handed a spent batch, to use again.
pub type Batches<'a> = &'a mut dyn FnMut(Vec<Located<Trace>>) -> Option<Vec<Located<Trace>>>;

/// What a comparison has measured.
#[derive(Clone, Debug, Default)]
pub struct Outcome {
    /// The largest deviation.
    pub deviation: Deviation,
    /// What could not be compared, because the toolpath does not state it.
    pub unstated: Vec<&'static str>,
    /// Whether it was given up, after an error, before the end of the two paths.
    pub abandoned: bool,
    /// The comparison block by block, if the rules want it.
    pub matches: Option<Matches>,
}

/// Compares `program` with `toolpath`. `report` takes each finding and says whether to go on.
pub fn compare(
    rules: Rules<'_>,
    toolpath: Batches<'_>,
    program: Batches<'_>,
    report: &mut dyn FnMut(Finding) -> bool,
) -> Outcome {
    let (mut toolpath, mut program, mut report) =
        (|spent| toolpath(spent), |spent| program(spent), |finding| report(finding));
    comparison::Comparison::new(rules, &mut toolpath, &mut program, &mut report).run()
}
