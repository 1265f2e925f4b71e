//! `apf check` and `apf merge`.

mod text;

use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use apf_check::{Checker, Instances, Limits, Report, Shard, Verdict};
use apf_runner::{Builtin, Outcome, Point, judge};

use crate::commands::context::Context;
use crate::commands::options::Inputs;
use crate::failure::{Exit, Failure, InFile, Result};
use crate::files::read;
use crate::files::write::Guard;
use crate::terminal::print::{note, print, print_json};
use crate::terminal::progress;
use crate::words::shell_word;
use crate::work::setup::start_of;
use crate::work::symmetry;

const EXAMPLES: &str = "\
Examples:
  apf check --robots 5 --box 4
  apf check --start swarm.txt --pattern line --algorithm flow
  apf check --robots 5 --box 5 --shard 3/8 --json > shard-3.json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(group = clap::ArgGroup::new("instances").args(["robots", "start"]).required(true))]
pub(crate) struct Arguments {
    /// Check every asymmetric start and every pattern of K robots...
    #[arg(long, value_name = "K", requires = "side")]
    robots: Option<usize>,
    /// ...that fit in a square of this side
    #[arg(long = "box", value_name = "SIDE", requires = "robots", conflicts_with = "start")]
    side: Option<u32>,
    /// Check this one start...
    #[arg(long, value_name = "FILE", requires = "pattern")]
    start: Option<PathBuf>,
    /// ...against this one pattern
    #[arg(long, value_name = "FILE", requires = "start", conflicts_with = "robots")]
    pattern: Option<PathBuf>,
    /// The algorithm
    #[arg(long, default_value = "paper")]
    algorithm: String,
    /// Check part I of N of the sweep, counting from 1; `apf merge` joins the reports
    #[arg(long, value_name = "I/N", conflicts_with = "start")]
    shard: Option<Shard>,
    /// Search from a symmetric start too, to see how the adversary wins
    #[arg(long, conflicts_with = "robots")]
    allow_symmetric: bool,
    /// Count states that differ by a turn or a mirror separately
    #[arg(long)]
    no_reduction: bool,
    /// Compute every Look from scratch: the same answer, far more slowly
    #[arg(long)]
    reference: bool,
    /// How many patterns are searched at once [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// The most states for one pattern
    #[arg(long, value_name = "N", default_value_t = Limits::default().states, help_heading = "Limits")]
    max_states: u64,
    /// The longest side of the swarm [default: 4 times that of a start or pattern, plus 16]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_extent: Option<u64>,
    /// The most memory for each thread
    #[arg(long, value_name = "MIB", default_value_t = Limits::default().memory >> 20, help_heading = "Limits")]
    max_memory: u64,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    output: Output,
}

#[derive(clap::Args)]
#[command(after_help = "Example:\n  apf merge shard-*.json")]
pub(crate) struct MergeArguments {
    /// The output of `apf check --shard I/N --json`, for every I
    #[arg(required = true, value_name = "REPORT.json")]
    reports: Vec<PathBuf>,
    #[command(flatten)]
    output: Output,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
struct Output {
    /// Print one JSON object instead of text
    #[arg(long)]
    json: bool,
    /// Where a violation's trace goes [default: counterexample.ron, or a free name like it]
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
}

pub(crate) fn execute(arguments: &Arguments, context: &mut Context) -> Result<Exit> {
    let algorithm: Builtin =
        context.algorithm(&arguments.algorithm)?.parse().map_err(Failure::new)?;
    let instances = match (&arguments.start, &arguments.pattern) {
        (Some(start_file), Some(pattern_file)) => {
            let setup = arguments.inputs.read(Some(start_file), Some(pattern_file), None)?;
            let scenario = setup.scenario(&context.catalogue)?;
            let (start, pattern) = (start_of(&scenario)?, scenario.pattern);
            if let (Some(refusal), false) =
                (judge(&start, &pattern).refusal(), arguments.allow_symmetric)
            {
                return refuse(&refusal, &start, arguments);
            }
            algorithm.build(&pattern).admits(&start).map_err(Failure::new)?;
            Instances::pair(start, pattern)
        }
        _ => Instances::in_box(arguments.robots.unwrap_or(0), arguments.side.unwrap_or(0)),
    };
    let mut checker = Checker::new(instances.map_err(Failure::new)?);
    checker.shard = arguments.shard.unwrap_or(Shard::WHOLE);
    (checker.reduce, checker.threads) = (!arguments.no_reduction, arguments.threads);
    (checker.limits.states, checker.limits.extent) = (arguments.max_states, arguments.max_extent);
    checker.reference = arguments.reference;
    checker.limits.memory = arguments.max_memory.saturating_mul(1 << 20);

    let inputs = arguments.start.iter().chain(&arguments.pattern);
    arguments.output.deliver(context.guard(inputs), || {
        let bar = progress::bar(checker.patterns() as u64, "patterns");
        Ok(checker.observe(
            |pattern| algorithm.build(pattern),
            || {
                bar.inc(1);
                ControlFlow::Continue(())
            },
        ))
    })
}

pub(crate) fn merge(arguments: &MergeArguments) -> Result<Exit> {
    read::one_stdin(&arguments.reports)?;
    arguments.output.deliver(Guard::new(&arguments.reports), || {
        let reports: Vec<_> =
            arguments.reports.iter().map(|path| read_report(path)).collect::<Result<_>>()?;
        apf_check::merge(&reports).map_err(|error| match error.report() {
            Some(index) => Failure::in_file(&arguments.reports[index], error),
            None => Failure::new(error),
        })
    })
}

fn read_report(path: &Path) -> Result<Report> {
    serde_json::from_str(&apf_formats::decode(&read::bytes(path)?).in_file(path)?).map_err(
        |error| {
            Failure::in_file(
                path,
                format_args!("this is no whole report of `apf check --json`: {error}"),
            )
        },
    )
}

/// A symmetric start is judged as `apf run` judges it, and nothing is searched.
fn refuse(refusal: &Outcome, start: &[Point], arguments: &Arguments) -> Result<Exit> {
    let lesson = symmetry::lesson(refusal, start);
    let lesson = format!("{refusal}\n{lesson}\nTo search from it anyway, add --allow-symmetric.");
    if arguments.output.json {
        note(lesson);
        print_json(&serde_json::json!({
            "verdict": "incomplete", "outcome": refusal.name(), "starts": 1, "patterns": 1,
            "pairs": 1, "states": 0, "transitions": [], "limit": null, "violation": null,
            "algorithm": arguments.algorithm, "robots": start.len(),
        }))?;
    } else {
        print(lesson + "\n")?;
    }
    Ok(Exit::Violation)
}

impl Output {
    /// Opens the trace file, so that a bad path costs no search, then makes the report and shows it.
    fn deliver(&self, mut guard: Guard, report: impl FnOnce() -> Result<Report>) -> Result<Exit> {
        let named = self.trace.as_ref().map(|path| guard.create(path)).transpose()?;
        let report = report()?;
        if self.json {
            print_json(&report)?;
        } else {
            print(text::describe(&report))?;
        }
        if let Some(found) = &report.violation {
            let out = named.map_or_else(|| guard.create(&free_name()), Ok)?;
            let hint =
                format!("replay it with: apf replay {}", shell_word(&out.path.to_string_lossy()));
            out.save(&found.trace)?;
            if self.json { note(hint) } else { print(hint + "\n")? }
        }
        Ok(match report.verdict {
            Verdict::Verified => Exit::Success,
            Verdict::Violated => Exit::Violation,
            Verdict::Incomplete => Exit::Limit,
        })
    }
}

fn free_name() -> PathBuf {
    let numbered = (2..).map(|number: u64| PathBuf::from(format!("counterexample-{number}.ron")));
    let mut names = std::iter::once(PathBuf::from("counterexample.ron")).chain(numbered);
    names.find(|name| !name.exists()).unwrap_or_default()
}
