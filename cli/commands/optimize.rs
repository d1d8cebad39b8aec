//! `postwright optimize`

use std::path::PathBuf;

use clap::Args;
use postwright_model::units::Length;
use postwright_pipeline::Input;

use super::Outcome;
use super::simulate::{length, open_setup};
use crate::arguments::{Global, PostFlags, RunFlags, open};
use crate::report::ReportFlag;
use crate::show;

const EXAMPLE: &str = "\
Example:
  postwright optimize part.apt -m mill3 -p fanuc --setup part.setup.toml -o part.nc";

/// Post with the highest feeds that keep force, wall error and power within limits
#[derive(Args)]
#[command(after_help = EXAMPLE)]
pub struct Arguments {
    /// A CL file or an NC program; `-` for standard input
    input: PathBuf,
    #[command(flatten)]
    target: PostFlags,
    /// The stock, tools, fixtures and limits
    #[arg(long, value_name = "FILE")]
    setup: PathBuf,
    /// The distance between the stock's rays [default: the set-up's, or one that suits it]
    #[arg(long, value_name = "MM", value_parser = length)]
    resolution: Option<Length>,
    #[command(flatten)]
    flags: RunFlags,
    #[command(flatten)]
    pub report: ReportFlag,
}

pub fn run(arguments: Arguments, global: &Global) -> Outcome {
    arguments.target.open(arguments.flags, global, |run, post, output| {
        let setup = open_setup(&arguments.setup, arguments.resolution)?;
        let input = Input::Text(open(&arguments.input)?);
        let summary = show::watched(run, global, |run| run.optimize(&input, &setup, post, output));
        Ok(show::summary(&summary, global))
    })
}
