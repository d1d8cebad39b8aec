//! The flags that several subcommands share.

use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use postwright_host::Registry;
use postwright_model::Finding;
use postwright_model::text::Document;
use postwright_model::units::{Angle, Length, Rpm, Units, Velocity};
use postwright_pipeline::codes::BAD_USAGE;
use postwright_pipeline::{Options, Output, Run};
use postwright_write::Post;

/// The flags of every subcommand.
#[derive(Args, Default)]
#[command(next_help_heading = "General")]
pub struct Global {
    /// Print one JSON object on standard output
    #[arg(long, global = true)]
    pub json: bool,
    /// Print only warnings and errors
    #[arg(short, long, global = true)]
    pub quiet: bool,
    /// Load a plugin; may be repeated
    #[arg(long = "plugin", value_name = "FILE", global = true)]
    pub plugins: Vec<PathBuf>,
    /// The subcommand's `--report`, which is written however the run ends.
    #[arg(skip)]
    pub report_file: Option<PathBuf>,
}

impl Global {
    pub fn registry(&self) -> Result<Registry, Finding> {
        Registry::new(&self.plugins, true)
    }
}

/// The flags of a subcommand that writes a program.
#[derive(Args)]
pub struct PostFlags {
    /// The machine: a name or a file
    #[arg(short, long)]
    machine: String,
    /// The post: a name or a file
    #[arg(short, long)]
    post: String,
    /// Where the program goes once it is verified [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl PostFlags {
    /// Loads what these name, for `write`.
    pub fn open<T>(
        &self,
        flags: RunFlags,
        global: &Global,
        write: impl FnOnce(Run<'_>, &Post, Output<'_>) -> Result<T, Finding>,
    ) -> Result<T, Finding> {
        let mut stdout = io::stdout();
        let output = match self.output.as_deref().filter(|file| *file != Path::new("-")) {
            Some(file) => Output::File(file),
            None if global.json => {
                let message = "--json takes standard output, so the program needs a file";
                return Err(Finding::new(BAD_USAGE, message).remedy("give -o FILE"));
            }
            None => Output::Stream(&mut stdout),
        };
        let (registry, options) = (global.registry()?, flags.into());
        let (machine, post) = (registry.machine(&self.machine)?, Post::load(&self.post)?);
        write(Run::new(&registry, &machine, &options), &post, output)
    }
}

/// The flags of a subcommand that reads a toolpath.
#[derive(Args)]
pub struct RunFlags {
    /// The input's CAM system or control, as `list` names them [default: by its content]
    #[arg(long, value_name = "DIALECT", help_heading = "Input")]
    from: Option<String>,
    /// The machine that an NC input was written for [default: that of -m]
    #[arg(long, value_name = "MACHINE", help_heading = "Input")]
    from_machine: Option<String>,
    /// The unit of an input that names none
    #[arg(long, value_name = "UNIT", value_parser = units(), ignore_case = true, help_heading = "Input")]
    input_units: Option<Units>,
    /// The spindle speed where the input has none
    #[arg(long, value_name = "RPM", allow_negative_numbers = true, help_heading = "Input")]
    spindle: Option<f64>,
    /// The feed where the input has none
    #[arg(long, value_name = "MM_PER_MIN", allow_negative_numbers = true, help_heading = "Input")]
    feed: Option<f64>,
    /// The tool where the input has none
    #[arg(long, value_name = "N", help_heading = "Input")]
    tool: Option<u32>,
    /// A tool table
    #[arg(long, value_name = "FILE", help_heading = "Input")]
    tools: Option<PathBuf>,
    /// Where the tool stands, in mm, for NC that moves on from a place that it never set
    #[arg(long, value_name = "X,Y,Z", value_parser = point, allow_hyphen_values = true, help_heading = "Input")]
    start: Option<[f64; 3]>,
    /// Skip NC blocks that start with a slash
    #[arg(long, help_heading = "Input")]
    block_delete: bool,
    /// The unit of the output [default: the input's]
    #[arg(long, value_name = "UNIT", value_parser = units(), ignore_case = true, help_heading = "Output")]
    units: Option<Units>,
    /// An option of the post, as `list` shows them; may be repeated
    #[arg(long, value_name = "KEY=VALUE", value_parser = setting, help_heading = "Output")]
    set: Vec<(String, String)>,
    /// How far the tip may stray [default: 0.005]
    #[arg(long, value_name = "MM", allow_negative_numbers = true, help_heading = "Checks")]
    tolerance: Option<f64>,
    /// How far the tool axis may stray [default: 0.01]
    #[arg(long, value_name = "DEGREES", allow_negative_numbers = true, help_heading = "Checks")]
    axis_tolerance: Option<f64>,
    /// Accept one kind of finding that is a matter of policy; may be repeated
    #[arg(long, value_name = "CODE", value_delimiter = ',', help_heading = "Checks")]
    allow: Vec<String>,
    /// Make warnings errors
    #[arg(long, help_heading = "Checks")]
    strict: bool,
}

impl From<RunFlags> for Options {
    fn from(flags: RunFlags) -> Self {
        let mut options = Self::default();
        (options.from, options.from_machine) = (flags.from, flags.from_machine);
        (options.units, options.input_units) = (flags.units, flags.input_units);
        options.tolerance = flags.tolerance.map(Length::from_mm);
        options.axis_tolerance = flags.axis_tolerance.map(Angle::from_degrees);
        options.spindle = flags.spindle.map(Rpm::from_rpm);
        options.feed = flags.feed.map(Velocity::from_mm_per_min);
        (options.tool, options.tools) = (flags.tool, flags.tools);
        (options.start, options.block_delete) = (flags.start, flags.block_delete);
        options.set = flags.set.into_iter().collect();
        (options.allow, options.strict) = (flags.allow, flags.strict);
        options
    }
}

/// A file, or for `-` standard input.
pub fn open(path: &Path) -> Result<Document, Finding> {
    if path == Path::new("-") {
        return Document::from_reader("standard input", io::stdin().lock());
    }
    Document::open(path)
}

fn units() -> impl TypedValueParser<Value = Units> {
    let named =
        |name: String| if name.eq_ignore_ascii_case("mm") { Units::Mm } else { Units::Inch };
    PossibleValuesParser::new(["mm", "inch"]).map(named)
}

pub fn setting(text: &str) -> Result<(String, String), &'static str> {
    let (key, value) =
        text.split_once('=').ok_or("write it as KEY=VALUE, as in line_numbers=true")?;
    Ok((key.trim().to_owned(), value.trim().to_owned()))
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero()).ok_or("write a number of seconds above zero")
}

fn point(text: &str) -> Result<[f64; 3], &'static str> {
    let numbers: Option<Vec<f64>> = text.split(',').map(|part| part.trim().parse().ok()).collect();
    numbers.and_then(|numbers| numbers.try_into().ok()).ok_or("write three numbers, as in 0,0,50")
}
