//! From records to events. The state is APT's: whatever a record sets holds until another changes it.

mod cruise;
mod curves;
mod cycles;
mod dispatch;
mod frames;
mod layout;
mod motion;
mod output;
mod settings;
mod text;
mod tools;
mod units;

use postwright_model::text::Document;
use postwright_model::toolpath::Event;
use postwright_model::{Finding, Sink};

use crate::Options;
use crate::codes::{AMBIGUOUS, BAD_RECORD, DOUBTFUL, UNSUPPORTED};
use crate::syntax::{Item, PlainPoint, Records};

/// The outcome of one record. The finding gets the record's line unless it has one.
type Outcome<T = ()> = Result<T, Finding>;

struct Reader<'a> {
    options: &'a Options,
    output: output::Output<'a>,
    layout: layout::Layout<'a>,
    scale: units::Scale,
    frames: frames::Frames,
    motion: motion::Motion,
    curves: curves::Curves,
    cycles: cycles::Cycles,
    settings: settings::Settings,
    tools: tools::Tools,
    process: text::Process,
}

/// Reads the whole document. An error that is returned is one that ended the reading.
pub fn run(document: &Document, options: &Options, sink: &mut dyn Sink<Event>) -> Outcome {
    let mut reader = Reader {
        options,
        output: output::Output::new(sink),
        layout: layout::Layout::new(document),
        scale: units::Scale::default(),
        frames: frames::Frames::default(),
        motion: motion::Motion::default(),
        curves: curves::Curves::default(),
        cycles: cycles::Cycles::default(),
        settings: settings::Settings::new(options.producer),
        tools: tools::Tools::default(),
        process: text::Process::default(),
    };
    reader.find_units(document)?;
    let mut records = Records::new(document)?;
    while let Some(item) = records.advance()? {
        reader.output.line = records.line();
        let outcome = match item {
            Item::Point(point) => reader.take_point(point, &mut records),
            Item::Record => reader.record(&records.current()),
        };
        reader.output.note(outcome);
        if reader.output.is_closed() || reader.layout.is_abandoned() {
            return Ok(());
        }
    }
    reader.finish()
}

impl Reader<'_> {
    fn take_point(&mut self, point: PlainPoint, records: &mut Records) -> Outcome {
        if !self.admit_move()? {
            return Ok(());
        }
        let is_cut = !(self.curves.is_open() || self.cycles.is_active() || self.motion.is_rapid);
        self.go_to(point)?;
        if is_cut {
            self.cruise(records, point.axis.is_none().then(|| self.motion.axis()));
        }
        Ok(())
    }

    fn finish(&mut self) -> Outcome {
        let spline = self.finish_spline();
        self.output.note(spline);
        self.settle();
        match self.layout.check_end(self.options.producer, self.output.line) {
            Err(warning) if !warning.is_error() => self.output.report(warning),
            end => end?,
        }
        self.curves.check_closed()
    }
}

/// A record that does not have the form that it should.
#[cold]
fn malformed(word: &str, form: &str) -> Finding {
    Finding::new(BAD_RECORD, format!("{word} takes {form}"))
        .remedy("correct the record, or export the file again")
}

/// Something that changes the machining and is not carried out.
#[cold]
fn unsupported(what: &str) -> Finding {
    Finding::new(UNSUPPORTED, format!("{what} changes the machining and is not supported"))
        .remedy("have the CAM system write the resulting moves instead")
}

#[cold]
fn ambiguous(doubt: &str, remedy: &str) -> Finding {
    Finding::new(AMBIGUOUS, doubt).remedy(remedy)
}

#[cold]
fn doubtful(reading: impl Into<String>) -> Finding {
    Finding::new(DOUBTFUL, reading)
}

/// The number of a tool, a register or an offset.
fn whole_number(value: f64, what: &str) -> Outcome<u32> {
    if value >= 0.0 && value.fract() == 0.0 {
        return Ok(value as u32);
    }
    Err(malformed(what, &format!("a whole number, not {value}")))
}
