//! Takes the events as they come, and hands them on a pass at a time.

use postwright_model::machine::Machine;
use postwright_model::program::Action;
use postwright_model::tolerance::Tolerance;
use postwright_model::toolpath::{Event, Step};
use postwright_model::{Finding, Sink, one_by_one};

use crate::Abilities;
use crate::rotary::{self, Passes, Room};
use crate::sequence::Sequence;

/// Turns a toolpath into a program. Push the events, then call [`Planner::finish`].
///
/// The toolpath must be complete: each cut has a feed, and each arc or hole a known start.
pub struct Planner<'a> {
    sequence: Sequence<'a>,
    /// `None` on a machine that cannot turn the tool.
    passes: Option<Passes>,
    room: Room,
}

impl<'a> Planner<'a> {
    /// A planner that pushes its program into `out`.
    pub fn new(
        machine: &'a Machine,
        abilities: Abilities<'a>,
        tolerance: Tolerance,
        out: &'a mut dyn Sink<Action>,
    ) -> Self {
        Self {
            sequence: Sequence::new(machine, abilities, tolerance, out),
            passes: (!machine.rotary_axes().is_empty()).then(Passes::default),
            room: Room::default(),
        }
    }

    /// Plans what is still held back, retracts and ends the program.
    pub fn finish(mut self) {
        if let Some(passes) = &mut self.passes {
            rotary::plan(passes.take_all(), &mut self.room, &mut self.sequence);
        }
        self.sequence.end();
    }
}

impl Sink<Event> for Planner<'_> {
    fn push(&mut self, line: u32, event: Event) {
        match &mut self.passes {
            None => self.sequence.take_upright(line, event),
            Some(passes) => {
                passes.push(Step { line, item: event }, |pass| {
                    rotary::plan(pass, &mut self.room, &mut self.sequence)
                });
            }
        }
    }

    fn push_run(&mut self, run: &mut Vec<Step>) {
        if self.passes.is_none() {
            let taken = run.iter().take_while(|step| self.sequence.take_plain_cut(step)).count();
            run.drain(..taken);
        }
        one_by_one(self, run);
    }

    fn report(&mut self, finding: Finding) {
        self.sequence.out.report(finding);
    }

    fn is_closed(&self) -> bool {
        self.sequence.out.is_closed()
    }
}
