//! Runs a text on a control, and tells what happened in short lines that a test can spell out.

mod shown;

use std::sync::Arc;

use postwright_control::{Declarations, Dialect, Role, Setup};
use postwright_kinematics::Chain;
use postwright_model::config::Config;
use postwright_model::geometry::Point;
use postwright_model::machine::Machine;
use postwright_model::program::Action;
use postwright_model::text::Document;
use postwright_model::tool::ToolTable;
use postwright_model::units::{Units, Velocity};
use postwright_model::{Class, Collected, Finding};

/// The rotary axes that carry the part on a three-axis mill.
pub const MILL: &str = "[]";
/// A rotary table about X.
pub const TABLE_A: &str = "['a']";
/// A table that tilts about X and turns about Z.
pub const TRUNNION: &str = "['a', 'c']";
/// A table that tilts about Y and turns about Z.
pub const TABLE_BC: &str = "['b', 'c']";

/// A control on a machine, and what the user supplies.
#[derive(Clone)]
pub struct Bench {
    pub dialect: Dialect,
    pub role: Role,
    pub machine: Machine,
    pub tools: ToolTable,
    pub units: Option<Units>,
    pub start: Option<Point>,
    pub feed: Option<Velocity>,
    pub block_delete: bool,
    pub declared: Declarations,
}

impl Bench {
    pub fn judge(dialect: Dialect) -> Self {
        Self {
            dialect,
            role: Role::Judge,
            machine: machine(MILL),
            tools: ToolTable::default(),
            units: None,
            start: None,
            feed: None,
            block_delete: false,
            declared: Declarations::default(),
        }
    }

    pub fn reader(dialect: Dialect) -> Self {
        Self { role: Role::Input, ..Self::judge(dialect) }
    }

    /// The same on a machine whose part rides on these axes.
    pub fn on(self, part: &str) -> Self {
        Self { machine: machine(part), ..self }
    }

    /// The same with C programmed within one turn.
    pub fn with_wrapped_c(mut self) -> Self {
        self.machine.drives[5].as_mut().unwrap().wrapped = true;
        self
    }

    /// The same with this `[declare]` table.
    pub fn declaring(self, table: &str) -> Self {
        Self { declared: Config::new("post.toml", table).parse().unwrap(), ..self }
    }

    /// Runs blocks, written with ` / ` between them, in a sound program: in mm, at F100, with
    /// the tool at X0 Y0 Z10 and the rotary axes at zero. Only their own actions are kept.
    pub fn blocks(&self, blocks: &str) -> Run {
        let rotary: String =
            self.machine.rotary_axes().iter().map(|it| format!(" {it}0.")).collect();
        let place = format!("X0. Y0. Z10.{rotary} F100.");
        let body = blocks.replace(" / ", "\n");
        let mut run = self.run(match self.dialect {
            Dialect::Grbl => format!("\nG21 G90\nG0 {place}\n{body}\nM30\n\n"),
            Dialect::Sinumerik => format!("G710 G54\nT1 M6 D1\nG0 {place}\n{body}\nM30\n"),
            Dialect::Heidenhain => {
                let place = place.replace("F100.", "FMAX");
                let start = format!("BEGIN PGM A MM\nTOOL CALL 1 Z F100\nL {place}");
                numbered(&format!("{start}\n{body}\nEND PGM A MM"))
            }
            _ => format!("%\nG21 G90\nG0 {place}\n{body}\nM30\n%\n"),
        });
        run.0.items.retain(|action| action.line > 3 && action.item != Action::End);
        run
    }

    /// Asserts that these blocks pass and do this, with ` / ` between the actions.
    #[track_caller]
    pub fn does(&self, blocks: &str, actions: &str) {
        let run = self.blocks(blocks);
        assert!(run.errors().is_empty(), "{}: {blocks}: {:?}", self.dialect, run.0.findings);
        assert_eq!(run.actions().join(" / "), actions, "{}: {blocks}", self.dialect);
    }

    /// Asserts that these blocks pass.
    #[track_caller]
    pub fn takes(&self, blocks: &str) {
        let run = self.blocks(blocks);
        assert!(run.errors().is_empty(), "{}: {blocks}: {:?}", self.dialect, run.0.findings);
    }

    /// Asserts that these blocks give one error, of this code.
    #[track_caller]
    pub fn refuses(&self, blocks: &str, code: &str) {
        let run = self.blocks(blocks);
        assert_eq!(run.errors(), [code], "{}: {blocks}: {:?}", self.dialect, run.0.findings);
    }

    pub fn run(&self, text: impl AsRef<[u8]>) -> Run {
        let mut collected = Collected::default();
        let setup = Setup {
            units: self.units,
            start: self.start,
            feed: self.feed,
            block_delete: self.block_delete,
            declared: &self.declared,
            ..Setup::new(self.dialect, self.role, &self.machine, &self.tools)
        };
        match Document::from_bytes("program", text) {
            Ok(document) => postwright_control::run(&document, &setup, &mut collected),
            Err(finding) => collected.findings.push(finding),
        }
        Run(collected)
    }
}

/// Klartext with a number before each line.
pub fn numbered(text: &str) -> String {
    text.lines().enumerate().map(|(number, line)| format!("{number} {line}\n")).collect()
}

fn machine(part: &str) -> Machine {
    let layout = format!("tool = ['x', 'y', 'z']\npart = {part}");
    let chain = Chain::read(&Config::new("machine.toml", layout)).unwrap();
    Machine::new("the mill", chain.axes(), Arc::new(chain))
}

/// What a control has done and found.
pub struct Run(pub Collected<Action>);

impl Run {
    /// Each action, as in `line X1 Y2 Z3 F100`. A move shows X, Y and Z where they are known, and
    /// the rotary axes that are off zero.
    pub fn actions(&self) -> Vec<String> {
        self.0.items.iter().map(|action| shown::action(&action.item)).collect()
    }

    /// The codes of the errors.
    pub fn errors(&self) -> Vec<&str> {
        self.codes(Finding::is_error)
    }

    /// The codes of the warnings.
    pub fn warnings(&self) -> Vec<&str> {
        self.codes(|finding| finding.class == Class::Warning)
    }

    fn codes(&self, is_wanted: impl Fn(&Finding) -> bool) -> Vec<&str> {
        self.0.findings.iter().filter(|it| is_wanted(it)).map(|it| it.code.name()).collect()
    }
}
