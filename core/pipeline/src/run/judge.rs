//! Reads a program back as its control would, and holds it against the toolpath.

use std::thread;

use postwright_control::{Dialect, Role, codes::NO_PROGRAM};
use postwright_model::text::Document;
use postwright_model::tool::ToolTable;
use postwright_model::toolpath::{Event, Step};
use postwright_model::units::Length;
use postwright_model::{Class, Collected, Finding, Located, Sink, codes};
use postwright_replay::{Lift, Purpose, Record, Replay, Trace};
use postwright_verify::{Audit, Compensated, Outcome, Rules};
use postwright_write::{Origins, Post, Style};

use super::{Run, declarations, dialect};
use crate::log::Log;
use crate::relay::{Parcel, Relay, SHORT_FILE, Sender, feed};
use crate::source::{Demands, Source};
use crate::{Playback, Stage, Summary};

/// A program to be judged.
pub(super) struct Case<'a> {
    pub program: &'a Document,
    pub post: &'a Post,
    /// Which key of the post wrote each line, if the post wrote it.
    pub origins: Option<&'a Origins>,
    pub tools: &'a ToolTable,
    pub toolpath: Option<Toolpath<'a>>,
}

/// What it should do.
pub(super) struct Toolpath<'a> {
    pub source: &'a Source<'a>,
    /// Only for who is to do the radius compensation.
    pub style: &'a Style<'a>,
    /// Whether the program was made from it here, so that it may add nothing of its own.
    pub is_ours: bool,
}

impl Run<'_> {
    pub(super) fn judge(
        &self,
        case: &Case<'_>,
        log: &mut Log<'_>,
        summary: &mut Summary,
    ) -> Result<(), Finding> {
        let (dialect, declared, machine) =
            (dialect(case.post)?, declarations(case.post)?, &self.machine.machine);
        let tolerance = case.toolpath.as_ref().map_or(self.tolerance(), |it| it.source.tolerance);
        (summary.program, summary.tolerance) = (Some(case.program.clone()), Some(tolerance));
        let mut control = postwright_control::Setup::new(dialect, Role::Judge, machine, case.tools);
        control.declared = &declared;
        if case.origins.is_none() {
            (control.units, control.block_delete) =
                (self.options.input_units, self.options.block_delete);
            control.start = self.options.start.map(Into::into);
        }
        let purpose = if case.toolpath.is_some() { Purpose::Compare } else { Purpose::Check };
        let replay = postwright_replay::Setup { machine, tools: case.tools, tolerance, purpose };
        let cancel = &self.watch.cancel;
        let run_program = |sink: &mut dyn Sink<Trace>| {
            let mut replay = Replay::new(replay, sink);
            feed(!case.is_short(), cancel, &mut replay, |sink| {
                postwright_control::run(case.program, &control, sink);
            });
            replay.finish()
        };
        let job = case.toolpath.as_ref().and_then(|it| it.source.job.as_ref()).map(|(job, _)| job);
        let mut read_back = job.filter(|job| job.inspects()).map(|_| Collected::default());
        let length_offsets = dialect != Dialect::Grbl;

        let ((record, blocks), mut outcome) = match &case.toolpath {
            None => (self.audit(case, length_offsets, run_program, log), None),
            Some(toolpath) => {
                let retract_height = case
                    .post
                    .retract_height()
                    .unwrap_or(Length::from_mm(machine.home().linear().z));
                let rules = Rules {
                    machine,
                    tolerance,
                    retract_height,
                    length_offsets,
                    registers: !matches!(dialect, Dialect::Sinumerik | Dialect::Heidenhain),
                    is_foreign: !toolpath.is_ours,
                    want_matches: self.want_playback,
                };
                let (record, outcome) =
                    self.compare(case, toolpath, rules, run_program, read_back.as_mut(), log);
                ((record, case.blocks()), Some(outcome))
            }
        };
        if self.want_playback {
            let matches = outcome.as_mut().and_then(|outcome| outcome.matches.take());
            summary.playback = Some(Playback::of_program(&control, &replay, matches));
        }
        summary.blocks = blocks?;
        summary.note_checks(machine, dialect, &record, outcome.as_ref());
        summary.note_record(record);
        if let (Some(job), Some(read_back)) = (job, read_back) {
            // Of another's program, it is worth knowing what it cuts even if that is wrong.
            let is_ours = case.toolpath.as_ref().is_some_and(|toolpath| toolpath.is_ours);
            let is_moot = self.watch.cancel.is_cancelled() || is_ours && log.has_failed();
            let inspection = (!is_moot).then(|| {
                self.watch.tell(Stage::Measuring, 1, 1);
                job.inspect(&read_back.items, self.want_solid)
            });
            summary.note_inspection(inspection.flatten(), log);
        }
        Ok(())
    }

    /// Returns the number of blocks too, which are counted while the program runs.
    fn audit(
        &self,
        case: &Case<'_>,
        length_offsets: bool,
        run_program: impl Fn(&mut dyn Sink<Trace>) -> Record + Sync,
        log: &mut Log<'_>,
    ) -> (Record, Result<u64, Finding>) {
        let lines = case.program.estimate_lines();
        thread::scope(|scope| {
            let mut program = Relay::start(scope, &self.watch.cancel, case.is_short(), |sender| {
                run_program(&mut Audit::new(length_offsets, &mut Milestones { sender, next: 0 }))
            });
            let blocks = case.blocks();
            while let Some(parcel) = program.next().filter(|_| !log.is_full()) {
                match parcel {
                    Parcel::Finding(finding) => log.add(in_program(finding)),
                    parcel => {
                        self.watch.tell(Stage::Verifying, parcel.line().unwrap_or_default(), lines)
                    }
                }
            }
            (program.finish(), blocks)
        })
    }

    fn compare(
        &self,
        case: &Case<'_>,
        toolpath: &Toolpath<'_>,
        rules: Rules<'_>,
        run_program: impl Fn(&mut dyn Sink<Trace>) -> Record + Sync,
        mut read_back: Option<&mut Collected<Event>>,
        log: &mut Log<'_>,
    ) -> (Record, Outcome) {
        let (lines, is_measured) = (case.program.estimate_lines(), read_back.is_some());
        let cancel = &self.watch.cancel;
        thread::scope(|scope| {
            let mut program =
                Relay::start(scope, cancel, case.is_short(), |sender| run_program(sender));
            let mut wanted = Relay::start(scope, cancel, toolpath.source.is_short(), |sender| {
                let mut traced = Traced(sender);
                let by_control = |axis: &_| toolpath.style.compensates(axis);
                let mut compensated = Compensated::new(&by_control, &mut traced);
                let mut completion =
                    toolpath.source.completion(Demands::Nothing, Some(case.post), &mut compensated);
                toolpath.source.read(&mut completion);
                completion.finish();
                compensated.finish();
            });
            let mut next_actual = |spent| {
                program.recycle(spent);
                let batch = match program.next()? {
                    Parcel::Items(batch) => batch,
                    Parcel::Finding(finding) => vec![Located {
                        line: finding.line().unwrap_or(0),
                        item: Trace::Finding(in_program(finding)),
                    }],
                };
                self.watch.tell(Stage::Verifying, batch.last()?.line, lines);
                if let Some(steps) = &mut read_back {
                    let mut lift = Lift::new(rules.machine, *steps);
                    batch.iter().for_each(|next| lift.push(next.line, next.item.clone()));
                }
                Some(batch)
            };
            // The toolpath's own findings were made when it was first read.
            let mut next_wanted = |spent| {
                wanted.recycle(spent);
                wanted.find_map(
                    |parcel| if let Parcel::Items(batch) = parcel { Some(batch) } else { None },
                )
            };
            let mut report = |finding| {
                log.add(case.blame(finding));
                !log.is_full()
            };
            let outcome =
                postwright_verify::compare(rules, &mut next_wanted, &mut next_actual, &mut report);
            wanted.finish();
            // The comparison gives up on a program that is far off, but its part needs all of it.
            while is_measured && next_actual(Vec::new()).is_some() {}
            (program.finish(), outcome)
        })
    }
}

impl Case<'_> {
    fn is_short(&self) -> bool {
        self.program.size() < SHORT_FILE
    }

    /// How many lines the program has.
    fn blocks(&self) -> Result<u64, Finding> {
        self.origins.map_or_else(|| self.program.count_lines(), |origins| Ok(origins.lines()))
    }

    /// Adds the key of the post that wrote the block at fault.
    fn blame(&self, mut finding: Finding) -> Finding {
        let line = finding.nc.as_ref().map(|place| place.line);
        if let Some(key) = self.origins.zip(line).and_then(|(origins, line)| origins.of(line)) {
            finding.post =
                self.post.at_key(Finding::new(finding.code.clone(), ""), &key).input.take();
        }
        finding
    }
}

/// A controller's or a replay's finding, as one about the program.
fn in_program(mut finding: Finding) -> Finding {
    let is_no_program =
        [NO_PROGRAM, codes::NOT_TEXT, codes::UNREADABLE, codes::ENDLESS_LINE, codes::MISSING_UNITS];
    if finding.class == Class::BadInput && !is_no_program.contains(&finding.code) {
        finding.class = Class::Refusal;
    }
    finding.nc = finding.input.take().or(finding.nc.take()).or(Some(Default::default()));
    finding
}

/// Passes a toolpath on as a trace.
struct Traced<'a>(&'a mut Sender<Trace>);

impl Sink<Event> for Traced<'_> {
    #[inline]
    fn push(&mut self, line: u32, event: Event) {
        self.0.push(line, Trace::Event(event));
    }

    fn push_run(&mut self, run: &mut Vec<Step>) {
        self.0.extend(
            run.drain(..).map(|Step { line, item }| Located { line, item: Trace::Event(item) }),
        );
    }

    fn report(&mut self, _: Finding) {}

    #[inline]
    fn is_closed(&self) -> bool {
        self.0.is_closed()
    }
}

/// Passes on the findings, and of the trace only enough to tell how far it has come.
struct Milestones<'a> {
    sender: &'a mut Sender<()>,
    next: u32,
}

impl Sink<Trace> for Milestones<'_> {
    #[inline]
    fn push(&mut self, line: u32, _: Trace) {
        if line >= self.next {
            self.next = line.saturating_add(16);
            self.sender.push(line, ());
        }
    }

    fn report(&mut self, finding: Finding) {
        self.sender.report(finding);
    }

    #[inline]
    fn is_closed(&self) -> bool {
        self.sender.is_closed()
    }
}
