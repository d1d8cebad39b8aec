//! What can be said of a program without its toolpath.

use postwright_model::toolpath::{Event, Spindle};
use postwright_model::{Finding, Located, Sink};
use postwright_replay::Trace;

use crate::codes;

/// A sink that passes a trace on, and checks that each cut has a turning spindle and a length offset.
pub struct Audit<'a> {
    out: &'a mut dyn Sink<Trace>,
    wants_length_offset: bool,
    spindle: Spindle,
    has_length_offset: bool,
    /// Whether the present state has been looked at.
    audited: bool,
}

impl<'a> Audit<'a> {
    /// `length_offsets` says whether the control has them.
    pub fn new(length_offsets: bool, out: &'a mut dyn Sink<Trace>) -> Self {
        let spindle = Spindle::STOPPED;
        Self {
            out,
            wants_length_offset: length_offsets,
            spindle,
            has_length_offset: false,
            audited: false,
        }
    }

    fn audit(&mut self, line: u32) {
        self.audited = true;
        if !self.spindle.is_turning() {
            let finding =
                Finding::new(codes::SPINDLE_STOPPED, "this block cuts with the spindle stopped");
            self.report(
                finding.remedy("start the spindle, or give --allow spindle-stopped").at(line),
            );
        }
        if self.wants_length_offset && !self.has_length_offset {
            self.wants_length_offset = false;
            let finding =
                Finding::new(codes::NO_LENGTH_OFFSET, "this block cuts with no length offset");
            self.report(
                finding.remedy("apply the tool's length offset after the tool change").at(line),
            );
        }
    }

    #[inline]
    fn follow(&mut self, line: u32, trace: &Trace) {
        match trace {
            Trace::Event(Event::Line(_) | Event::Arc(_) | Event::Hole(_)) if !self.audited => {
                self.audit(line)
            }
            Trace::Event(Event::Spindle(spindle)) => {
                (self.spindle, self.audited) = (*spindle, false)
            }
            Trace::Event(Event::Tool(_)) => (self.spindle.rotation, self.audited) = (None, false),
            Trace::LengthOffset(register) => {
                (self.has_length_offset, self.audited) = (register.is_some(), false)
            }
            _ => {}
        }
    }
}

impl Sink<Trace> for Audit<'_> {
    fn push(&mut self, line: u32, trace: Trace) {
        self.follow(line, &trace);
        self.out.push(line, trace);
    }

    fn push_run(&mut self, run: &mut Vec<Located<Trace>>) {
        run.iter().for_each(|next| self.follow(next.line, &next.item));
        self.out.push_run(run);
    }

    fn report(&mut self, finding: Finding) {
        self.out.report(finding);
    }

    fn is_closed(&self) -> bool {
        self.out.is_closed()
    }
}
