//! The `apf` program: run, watch, measure and model-check pattern formation on the grid.
//!
//! Start with `apf --help`.

mod batch;
mod check;
mod export;
mod failure;
mod input;
mod inspect;
mod interrupt;
mod output;
mod patterns;
mod progress;
mod replay;
mod report;
mod run;
mod symmetry;
mod watch;

use std::process::ExitCode;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{CommandFactory, Parser, Subcommand};

use crate::failure::{Exit, Result};

const EXAMPLES: &str = "\
Examples:
  apf run --pattern heart --html heart.html   form a heart, and write a page that replays it
  apf run --pattern ring --robots 40 --watch  watch a run in the terminal
  apf inspect start.txt --pattern heart       see what the robots make of a configuration
  apf check --robots 4 --box 4                try every start, pattern and schedule

Exit codes:
  0  formed, or verified
  1  a violation, or a start that is impossible or unsupported
  2  bad input or usage
  3  a limit was reached, so nothing is known";

/// Pattern formation by anonymous, oblivious robots on the grid
#[derive(Parser)]
#[command(name = "apf", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Form a pattern
    Run(run::Arguments),
    /// Explain a configuration: its frame and symmetries, and with a pattern its phase
    Inspect(inspect::Arguments),
    /// Play a trace back and validate it
    Replay(replay::Arguments),
    /// Turn a trace into a page, a figure, an animation or a table
    Export(export::Arguments),
    /// Run many experiments on all cores, and write a CSV row for each
    Batch(batch::Arguments),
    /// Check an algorithm under every asynchronous schedule
    Check(check::Arguments),
    /// Join the reports of a check that was split into shards
    Merge(check::MergeArguments),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(apf completions bash)")]
    Completions {
        /// The shell to complete for
        shell: clap_complete::Shell,
    },
}

fn main() -> ExitCode {
    let command = Cli::parse().command;
    interrupt::install();
    let exit = execute(command).unwrap_or_else(|failure| {
        output::note(format_args!("error: {failure}"));
        Exit::BadInput
    });
    ExitCode::from(exit as u8)
}

fn execute(command: Command) -> Result<Exit> {
    match command {
        Command::Run(arguments) => run::execute(arguments),
        Command::Inspect(arguments) => inspect::execute(&arguments),
        Command::Replay(arguments) => replay::execute(&arguments),
        Command::Export(arguments) => export::execute(&arguments),
        Command::Batch(arguments) => batch::execute(&arguments),
        Command::Check(arguments) => check::execute(&arguments),
        Command::Merge(arguments) => check::merge(&arguments),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "apf", &mut script);
            output::print(&script).map(|()| Exit::Success)
        }
    }
}

/// Parses one of a library's named values, and lists them for help and completion.
fn one_of<T>(all: &'static [T], name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T>
where
    T: Copy + Send + Sync,
{
    PossibleValuesParser::new(all.iter().map(|&value| name(value))).try_map(move |given| {
        all.iter().copied().find(|&value| name(value) == given).ok_or("no such name")
    })
}
