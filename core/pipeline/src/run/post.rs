//! Posts: writes the program, has it judged, and releases it if it passes.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::thread;

use postwright_model::machine::Machine;
use postwright_model::program::Action;
use postwright_model::tolerance::Tolerance;
use postwright_model::tool::ToolTable;
use postwright_model::toolpath::Event;
use postwright_model::units::{Length, Units};
use postwright_model::{Finding, Sink};
use postwright_plan::reshape::{ArcFitter, Offsetter};
use postwright_plan::{Abilities, Planner};
use postwright_write::{Post, Style, Text, Writer};

use super::judge::{Case, Toolpath};
use super::{Run, declarations, dialect};
use crate::log::Log;
use crate::relay::{Relay, feed};
use crate::source::{Demands, Source};
use crate::{Input, Output, Stage, Summary, replace_file};

impl Run<'_> {
    /// Turns `input` into a program, which reaches `output` only if it is verified.
    pub fn post(&self, input: &Input, post: &Post, output: Output<'_>) -> Summary {
        self.conduct(input.document(), |log, summary| {
            let source = self.open_for(post, input, &output, log, summary)?;
            self.publish(&source, None, post, output, log, summary)
        })
    }

    /// Checks all that can be checked before any work, and opens the input.
    pub(super) fn open_for(
        &self,
        post: &Post,
        input: &Input,
        output: &Output<'_>,
        log: &mut Log<'_>,
        summary: &mut Summary,
    ) -> Result<Source<'_>, Finding> {
        summary.post = Some(post.name().to_owned());
        output.check(input.document().and_then(|document| document.path()))?;
        dialect(post).and_then(|_| declarations(post))?;
        self.style(post, Units::Mm, self.tolerance())?;
        let source = Source::open(self, input, Some(post), log)?;
        summary.note_source(self, &source);
        Ok(source)
    }

    /// Writes `source`, and releases the program if it matches that, and also any `original`.
    pub(super) fn publish(
        &self,
        source: &Source<'_>,
        original: Option<&Source<'_>>,
        post: &Post,
        output: Output<'_>,
        log: &mut Log<'_>,
        summary: &mut Summary,
    ) -> Result<(), Finding> {
        if log.has_failed() {
            return Ok(());
        }
        let (text, tools) = self.write(source, post, log, summary)?;
        if log.has_failed() {
            return Ok(());
        }
        let staged = output.stage(text)?;
        let style = &self.style(post, Units::Mm, source.tolerance)?;
        let case = |source| Case {
            program: &staged.document,
            post,
            origins: Some(&staged.origins),
            tools: &tools,
            toolpath: Some(Toolpath { source, style, is_ours: true }),
        };
        self.judge(&case(source), log, summary)?;
        if let Some(original) = original.filter(|_| !log.has_failed()) {
            let mut second = Summary::default();
            self.judge(&case(original), log, &mut second)?;
            summary.deviation = summary.deviation.zip(second.deviation).map(|(a, b)| a.max(b));
        }
        if log.has_failed() {
            return Ok(());
        }
        if let Some(folder) = output.folder() {
            write_companions(&folder, summary)?;
        }
        summary.program = Some(output.release(&staged)?);
        summary.is_released = true;
        Ok(())
    }

    /// The post with this run's options.
    pub(super) fn style<'s>(
        &'s self,
        post: &'s Post,
        units: Units,
        tolerance: Tolerance,
    ) -> Result<Style<'s>, Finding> {
        let mut options = post.options().clone();
        self.options.set.iter().try_for_each(|(name, value)| options.set(name, value))?;
        Style::new(post, options, &self.machine.machine, units, tolerance)
    }

    fn write(
        &self,
        source: &Source<'_>,
        post: &Post,
        log: &mut Log<'_>,
        summary: &mut Summary,
    ) -> Result<(Text, ToolTable), Finding> {
        let units = *summary
            .units
            .insert(self.options.units.or_else(|| source.units()).unwrap_or(Units::Mm));
        let (style, tolerance) = (self.style(post, units, source.tolerance)?, source.tolerance);
        let (machine, cancel, lines) = (&self.machine.machine, &self.watch.cancel, source.lines());
        let is_short = source.is_short();
        let read = |sink: &mut dyn Sink<Event>| {
            feed(!is_short && !machine.rotary_axes().is_empty(), cancel, sink, |sink| {
                let mut completion = source.completion(Demands::Everything, Some(post), sink);
                source.read(&mut completion);
                completion.finish()
            })
        };
        let slack = tolerance.tip * Tolerance::USABLE - for_fitting(&style, tolerance);
        let mut writer = Writer::new(&style, slack, log);
        let tools = thread::scope(|scope| {
            let program = Relay::start(scope, cancel, is_short, |sender| {
                plan(machine, &style, tolerance, read, sender)
            });
            program.deliver(&mut writer, |line| self.watch.tell(Stage::Writing, line, lines))
        });
        Ok((writer.finish(), tools))
    }
}

/// Pushes the program for the toolpath that `read` pushes, and returns what that does.
fn plan<R>(
    machine: &Machine,
    style: &Style<'_>,
    tolerance: Tolerance,
    read: impl FnOnce(&mut dyn Sink<Event>) -> R,
    program: &mut dyn Sink<Action>,
) -> R {
    let abilities = Abilities {
        tool_tip_control: style.tool_tip_control(),
        tilted_plane: style.tilted_plane(),
        has_cycle: &|hole| style.has_cycle(hole),
        polynomials: style.polynomials(),
        linear_step: style.linear_step(),
        rotary_steps: style.rotary_steps(),
    };
    let for_fitting = for_fitting(style, tolerance);
    let left = Tolerance { tip: tolerance.tip - for_fitting, ..tolerance };
    let mut planner = Planner::new(machine, abilities, left, program);
    let offset = |sink: &mut dyn Sink<Event>| {
        let compensates = |axis: &_| style.compensates(axis);
        let mut offsetter = Offsetter::new(&compensates, tolerance.tip, sink);
        let result = read(&mut offsetter);
        offsetter.finish();
        result
    };
    let result = if for_fitting > Length::ZERO {
        let mut fitter = ArcFitter::new(for_fitting, &mut planner);
        let result = offset(&mut fitter);
        fitter.finish();
        result
    } else {
        offset(&mut planner)
    };
    planner.finish();
    result
}

/// How far the fitting of arcs may move the path.
fn for_fitting(style: &Style<'_>, tolerance: Tolerance) -> Length {
    let budget =
        Abilities { linear_step: style.linear_step(), ..Abilities::PLAIN }.budget(tolerance);
    if style.options().is_on("fit_arcs") { budget.tip * 0.75 } else { Length::ZERO }
}

/// The files that a job makes beside its program.
fn write_companions(folder: &Path, summary: &Summary) -> Result<(), Finding> {
    let input = summary.input.as_ref().and_then(|input| input.path());
    summary.files.iter().try_for_each(|(name, bytes)| {
        let path = folder.join(name);
        if !is_own(&path, bytes) {
            let remedy = "move that file, or let the job write under another name";
            Output::File(&path).check(input).map_err(|finding| finding.remedy(remedy))?;
        }
        // A folder that cannot be made is reported with the file that is to go into it.
        path.parent().map(fs::create_dir_all);
        replace_file(&path, |file| file.write_all(bytes))
    })
}

/// Whether a job's file is new, or replaces one that the job has written: one that opens with the
/// same comment.
fn is_own(path: &Path, bytes: &[u8]) -> bool {
    let heading = bytes.split_inclusive(|byte| *byte == b'\n').next().unwrap_or_default();
    !path.exists()
        || heading.starts_with(b"#") && fs::read(path).is_ok_and(|old| old.starts_with(heading))
}
