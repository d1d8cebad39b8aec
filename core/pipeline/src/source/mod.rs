//! Any input as a toolpath, as often as it is wanted.

mod complete;
mod language;
mod machine;
mod tools;
mod vet;
mod words;

use std::cell::Cell;
use std::path::Path;
use std::sync::Arc;

use postwright_control::{Declarations, Dialect, Role};
use postwright_host::{Job, JobOptions, Outcome};
use postwright_model::config::Config;
use postwright_model::machine::{Joints, Machine};
use postwright_model::program::Action;
use postwright_model::text::Document;
use postwright_model::tolerance::Tolerance;
use postwright_model::tool::ToolTable;
use postwright_model::toolpath::{Event, Step};
use postwright_model::units::Units;
use postwright_model::{Collected, Finding, Sink};
use postwright_replay::{Lift, Purpose, Record, Replay};
use postwright_write::Post;

pub(crate) use complete::{Completion, Demands};
pub use language::Language;
pub use machine::plainest_machine;

use crate::log::Log;
use crate::relay::SHORT_FILE;
use crate::run::declarations;
use crate::{Options, Run};

/// What a run starts from.
#[derive(Clone, Debug)]
pub enum Input {
    /// A CL file, an NC program or a job file.
    Text(Document),
    /// A toolpath in memory.
    Events {
        /// The toolpath.
        steps: Arc<Vec<Step>>,
        /// The file whose lines the steps name, if there is one.
        origin: Option<Document>,
    },
}

impl Input {
    /// The file that its lines count in.
    pub fn document(&self) -> Option<&Document> {
        match self {
            Self::Text(document) => Some(document),
            Self::Events { origin, .. } => origin.as_ref(),
        }
    }
}

/// An input whose language is known.
pub(crate) struct Source<'a> {
    pub language: Option<Language>,
    pub tolerance: Tolerance,
    pub tools: ToolTable,
    pub job: Option<(Job, Outcome)>,
    options: &'a Options,
    content: Content,
}

/// A source that outlives its run.
#[derive(Clone, Debug)]
pub(crate) struct Detached {
    tolerance: Tolerance,
    tools: ToolTable,
    options: Options,
    content: Content,
}

#[derive(Clone, Debug)]
enum Content {
    Apt(Document, postwright_apt::Producer),
    Nc(Document, Dialect, Box<Machine>, Declarations),
    Events(Arc<Vec<Step>>),
}

impl Detached {
    pub fn source(&self) -> Source<'_> {
        Source {
            language: None,
            tolerance: self.tolerance,
            tools: self.tools.clone(),
            job: None,
            options: &self.options,
            content: self.content.clone(),
        }
    }
}

impl<'a> Source<'a> {
    /// A job is run here, once. `post` is the one that the toolpath is meant for.
    pub fn open(
        run: &Run<'a>,
        input: &Input,
        post: Option<&Post>,
        log: &mut Log<'_>,
    ) -> Result<Self, Finding> {
        let mut source = Self {
            language: None,
            tolerance: run.tolerance(),
            tools: run.tool_table()?,
            job: None,
            options: run.options,
            content: Content::Events(Arc::default()),
        };
        let document = match input {
            Input::Text(document) => document,
            Input::Events { steps, .. } => {
                vet::check(steps)?;
                return Ok(Self { content: Content::Events(steps.clone()), ..source });
            }
        };
        let language = Language::of(document, run.options.from.as_deref())?;
        source.language = Some(language);
        source.content = match language {
            Language::Apt(producer) => Content::Apt(document.clone(), producer),
            Language::Nc(dialect) => {
                let machine = machine::behind(run, document, dialect, log)?;
                let declared = match post.filter(|post| post.controller() == dialect.name()) {
                    Some(post) => declarations(post)?,
                    None => declarations(&Post::load(dialect.name())?)?,
                };
                Content::Nc(document.clone(), dialect, Box::new(machine), declared)
            }
            Language::Job => Content::Events(source.generate(run, document, log)?),
        };
        Ok(source)
    }

    /// Another toolpath with the same tools and tolerance, whose gaps `options` fill.
    pub fn with<'b>(&self, steps: Arc<Vec<Step>>, options: &'b Options) -> Source<'b> {
        let (tolerance, tools, content) =
            (self.tolerance, self.tools.clone(), Content::Events(steps));
        Source { language: None, tolerance, tools, job: None, options, content }
    }

    /// Pushes the toolpath as the input has it.
    pub fn read(&self, sink: &mut dyn Sink<Event>) {
        match &self.content {
            Content::Apt(document, producer) => {
                let mut options = postwright_apt::Options::new(*producer);
                (options.units, options.feed) = (self.options.input_units, self.options.feed);
                options.chord_tolerance = self.tolerance.tip / 5.0;
                postwright_apt::read(document, &options, sink);
            }
            Content::Nc(..) => drop(self.replay(Purpose::Repost, None, sink)),
            Content::Events(steps) => {
                for step in steps.iter() {
                    if sink.is_closed() {
                        return;
                    }
                    sink.push(step.line, step.item.clone());
                }
            }
        }
    }

    /// Runs an NC input on the machine that it was written for; `None` for any other input.
    pub fn replay(
        &self,
        purpose: Purpose,
        axes: Option<&Cell<Joints>>,
        sink: &mut dyn Sink<Event>,
    ) -> Option<Record> {
        let (machine, tools, tolerance) = (self.machine()?, &self.tools, self.tolerance);
        let mut lift = Lift::new(machine, sink).turning(axes);
        let mut replay =
            Replay::new(postwright_replay::Setup { machine, tools, tolerance, purpose }, &mut lift);
        self.interpret(&mut replay);
        Some(replay.finish())
    }

    /// The machine that an NC input was written for; `None` for any other input.
    pub fn machine(&self) -> Option<&Machine> {
        if let Content::Nc(_, _, machine, _) = &self.content { Some(machine) } else { None }
    }

    /// Pushes the actions of an NC input.
    pub fn interpret(&self, sink: &mut dyn Sink<Action>) {
        let Content::Nc(document, dialect, machine, declared) = &self.content else { return };
        let mut setup = postwright_control::Setup::new(*dialect, Role::Input, machine, &self.tools);
        (setup.units, setup.feed) = (self.options.input_units, self.options.feed);
        (setup.start, setup.block_delete) =
            (self.options.start.map(Into::into), self.options.block_delete);
        setup.declared = declared;
        postwright_control::run(document, &setup, sink);
    }

    pub fn detach(&self) -> Detached {
        Detached {
            tolerance: self.tolerance,
            tools: self.tools.clone(),
            options: self.options.clone(),
            content: self.content.clone(),
        }
    }

    /// A stage that supplies what this input lacks, for `sink`.
    pub fn completion<S: Sink<Event>>(
        &'a self,
        demands: Demands,
        post: Option<&'a Post>,
        sink: S,
    ) -> Completion<'a, S> {
        Completion::new(self.options, &self.tools, demands, post, sink)
    }

    /// The unit that the input counts in by its first move on the part.
    pub fn units(&self) -> Option<Units> {
        let mut opening = Opening::default();
        self.read(&mut opening);
        opening.units
    }

    /// Whether the input is too short for a thread of its own to pay.
    pub fn is_short(&self) -> bool {
        match &self.content {
            Content::Apt(document, _) | Content::Nc(document, ..) => document.size() < SHORT_FILE,
            Content::Events(steps) => (size_of_val(&steps[..]) as u64) < SHORT_FILE,
        }
    }

    /// About how many lines the input has.
    pub fn lines(&self) -> u64 {
        match &self.content {
            Content::Apt(document, _) | Content::Nc(document, ..) => document.estimate_lines(),
            Content::Events(steps) => steps.iter().map(|step| step.line.into()).max().unwrap_or(0),
        }
    }

    fn generate(
        &mut self,
        run: &Run<'_>,
        document: &Document,
        log: &mut Log<'_>,
    ) -> Result<Arc<Vec<Step>>, Finding> {
        let cancel = run.watch.cancel.clone();
        let options = JobOptions {
            tolerance: run.options.asked_tolerance(run.machine.tolerance()),
            allowed: run.options.allow.clone(),
            folder: document.path().and_then(Path::parent).map(Path::to_owned).unwrap_or_default(),
            cancelled: Some(Arc::new(move || cancel.is_cancelled())),
        };
        let job = run.registry.job(&Config::read(document)?, run.machine, &options)?;
        let mut toolpath = Collected::default();
        let outcome = job.generate(&mut toolpath);
        toolpath.findings.into_iter().for_each(|finding| log.add(finding));
        vet::check(&toolpath.items)?;
        self.tolerance = job.tolerance();
        self.job = Some((job, outcome));
        Ok(Arc::new(toolpath.items))
    }
}

/// A sink that closes at the first move on the part.
#[derive(Default)]
struct Opening {
    units: Option<Units>,
    has_moved: bool,
}

impl Sink<Event> for Opening {
    fn push(&mut self, _: u32, event: Event) {
        match event {
            Event::Units(units) if !self.has_moved || self.units.is_none() => {
                self.units = Some(units)
            }
            Event::Rapid(_) | Event::Line(_) | Event::Position(_) => self.has_moved = true,
            _ => {}
        }
    }

    fn report(&mut self, _: Finding) {}

    fn is_closed(&self) -> bool {
        self.has_moved
    }
}
