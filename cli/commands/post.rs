//! `postwright post`

use std::path::PathBuf;

use clap::Args;
use postwright_pipeline::Input;

use super::Outcome;
use crate::arguments::{Global, PostFlags, RunFlags, open};
use crate::report::ReportFlag;
use crate::show;

const EXAMPLES: &str = "\
Examples:
  postwright post part.apt -m mill3 -p fanuc -o part.nc --report part.html
  postwright post part.nc -m mill3 -p grbl --tools tools.toml -o part-grbl.nc
  postwright post blade.cls -m trunnion.toml -p heidenhain --set tcp=false -o blade.h
  postwright post drill.toml -m grindsmart-620xs -p fanuc -o drill.nc";

/// Turn a CL file, an NC program or a job into verified NC
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The file to post; `-` for standard input
    input: PathBuf,
    #[command(flatten)]
    target: PostFlags,
    #[command(flatten)]
    flags: RunFlags,
    #[command(flatten)]
    pub report: ReportFlag,
}

pub fn run(arguments: Arguments, global: &Global) -> Outcome {
    arguments.target.open(arguments.flags, global, |run, post, output| {
        let input = Input::Text(open(&arguments.input)?);
        let summary = show::watched(run, global, |run| run.post(&input, post, output));
        Ok(show::summary(&summary, global))
    })
}
