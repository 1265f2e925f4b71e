//! `apf batch`: every combination of the given values, one CSV row each.

mod row;

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::Mutex;

use apf_runner::{Builtin, Scenario, Simulation, Strategy};
use rayon::iter::{ParallelBridge, ParallelIterator};

use crate::failure::{Exit, InFile, Result};
use crate::output::{Guard, note, unless_closed};
use crate::patterns::{DEFAULT_ROBOTS, Pattern};
use crate::report::count;
use crate::{input, interrupt, one_of, progress};
use row::{COLUMNS, Job, Row};

const EXAMPLES: &str = "\
Lists are separated by commas. The last column of a row is the command that runs it alone.

Example:
  apf batch --robots 10,100 --pattern block,ring --algorithm paper,flow --seeds 0..5 --out runs.csv";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    /// Numbers of robots. A file or a picture runs at its own size instead
    #[arg(long, value_name = "K,..", value_delimiter = ',', default_values_t = [DEFAULT_ROBOTS])]
    robots: Vec<usize>,
    /// Shares of the starting square that hold a robot
    #[arg(long, value_name = "D,..", value_delimiter = ',', value_parser = parse_density)]
    #[arg(alias = "densities", default_values_t = [Scenario::DEFAULT_DENSITY])]
    density: Vec<f64>,
    /// Patterns: block, line, ring, scatter, built-in pictures or files
    #[arg(long, value_name = "NAME,..", value_delimiter = ',', default_value = "block")]
    #[arg(alias = "patterns")]
    pattern: Vec<PathBuf>,
    /// Algorithms
    #[arg(long, value_delimiter = ',', default_value = "paper", alias = "algorithms")]
    #[arg(value_parser = one_of(Builtin::ALL, Builtin::name))]
    algorithm: Vec<Builtin>,
    /// Schedulers
    #[arg(long, value_delimiter = ',', default_value = "async", alias = "schedulers")]
    #[arg(value_parser = one_of(Strategy::ALL, Strategy::name))]
    scheduler: Vec<Strategy>,
    /// Seeds, and ranges of them: 0..5 is 0, 1, 2, 3 and 4
    #[arg(long, value_name = "N,A..B,..", value_delimiter = ',', value_parser = parse_seeds)]
    #[arg(alias = "seed", default_value = "0")]
    seeds: Vec<RangeInclusive<u64>>,
    /// End a run after this many moves
    #[arg(long, value_name = "N", default_value_t = Simulation::DEFAULT_MAX_MOVES)]
    max_moves: u64,
    /// Fill the column least_moves: what a central planner would need
    #[arg(long)]
    yardstick: bool,
    /// How many runs go at once [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Write the CSV here instead of to standard output
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

pub(crate) fn execute(arguments: &Arguments) -> Result<Exit> {
    input::one_stdin(&arguments.pattern)?;
    let patterns: Vec<_> =
        arguments.pattern.iter().map(|path| Pattern::load(path, None)).collect::<Result<_>>()?;
    let settings = settings(arguments, &patterns);
    let file = arguments.out.as_ref().map(|path| Guard::new(&arguments.pattern).create(path));
    let mut table = Table::default();
    match file.transpose()? {
        None => unless_closed(table.fill(arguments, &settings, io::stdout()))?,
        Some(out) => {
            table.fill(arguments, &settings, &out.file).in_file(&out.path)?;
            out.commit()?;
        }
    }
    if interrupt::requested() {
        note(format_args!(
            "interrupted: wrote the {} that had finished",
            count(table.written as u64, "run")
        ));
        return Ok(Exit::Interrupted);
    }
    if !table.failures.is_empty() {
        let failed: u64 = table.failures.values().sum();
        note(format_args!(
            "{failed} of {} runs did not form; see the column outcome",
            table.written
        ));
    }
    Ok(table.failures.into_keys().next().unwrap_or(Exit::Success))
}

/// Every combination but the seeds, in the order of the rows.
fn settings<'a>(arguments: &'a Arguments, patterns: &'a [Pattern]) -> Vec<Job<'a>> {
    let mut jobs = Vec::new();
    for (name, pattern) in arguments.pattern.iter().zip(patterns) {
        for robots in pattern.size().map_or_else(|| arguments.robots.clone(), |size| vec![size]) {
            for &density in &arguments.density {
                for &algorithm in &arguments.algorithm {
                    jobs.extend(arguments.scheduler.iter().map(|&scheduler| Job {
                        name,
                        pattern,
                        robots,
                        density,
                        algorithm,
                        scheduler,
                        seed: 0,
                        max_moves: arguments.max_moves,
                        yardstick: arguments.yardstick,
                    }));
                }
            }
        }
    }
    jobs
}

/// Rows finish in any order, and are written in theirs.
#[derive(Default)]
struct Table {
    written: usize,
    waiting: BTreeMap<usize, Row>,
    /// How many rows call for each exit code other than success.
    failures: BTreeMap<Exit, u64>,
}

impl Table {
    fn fill(
        &mut self,
        arguments: &Arguments,
        settings: &[Job],
        out: impl Write + Send,
    ) -> io::Result<()> {
        let seeds = || arguments.seeds.iter().cloned().flatten();
        let jobs = settings.iter().flat_map(|&job| seeds().map(move |seed| Job { seed, ..job }));
        let runs = arguments
            .seeds
            .iter()
            .fold(0u64, |sum, s| sum.saturating_add(s.end() - s.start()).saturating_add(1));
        let bar = progress::bar(runs.saturating_mul(settings.len() as u64), "runs");
        let threads =
            rayon::ThreadPoolBuilder::new().num_threads(arguments.threads.map_or(0, Into::into));

        let mut out = csv::Writer::from_writer(out);
        out.write_record(COLUMNS)?;
        out.flush()?;
        let shared = Mutex::new((self, out));
        let work = |(index, job): (usize, Job)| {
            let Some(row) = job.run() else { return Ok(()) };
            bar.inc(1);
            let (table, out) = &mut *shared.lock().expect("no writer panics");
            table.waiting.insert(index, row);
            bar.suspend(|| table.write_ready(out))
        };
        interrupt::defer();
        let jobs = jobs.enumerate().take_while(|_| !interrupt::requested());
        threads
            .build()
            .map_err(io::Error::other)?
            .install(|| jobs.par_bridge().try_for_each(work))?;
        // After Ctrl-C, some rows still wait behind a run that was cut short.
        let (table, mut out) = shared.into_inner().expect("no writer panics");
        let finished = std::mem::take(&mut table.waiting);
        finished.values().try_for_each(|row| table.write(row, &mut out))
    }

    fn write_ready(&mut self, out: &mut csv::Writer<impl Write>) -> io::Result<()> {
        while let Some(row) = self.waiting.remove(&self.written) {
            self.write(&row, out)?;
        }
        Ok(())
    }

    fn write(&mut self, row: &Row, out: &mut csv::Writer<impl Write>) -> io::Result<()> {
        out.write_record(&row.cells)?;
        self.written += 1;
        if row.exit != Exit::Success {
            *self.failures.entry(row.exit).or_default() += 1;
        }
        out.flush()
    }
}

fn parse_density(text: &str) -> std::result::Result<f64, &'static str> {
    let density = text.parse().ok().filter(|&density| density > 0.0 && density <= 1.0);
    density.ok_or("give a number above 0 and at most 1, as in 0.25")
}

fn parse_seeds(text: &str) -> std::result::Result<RangeInclusive<u64>, &'static str> {
    let number = |text: &str| text.trim().parse::<u64>().ok();
    let range = match text.split_once("..") {
        Some((first, end)) => number(first).zip(number(end).and_then(|end| end.checked_sub(1))),
        None => number(text).map(|seed| (seed, seed)),
    };
    let range = range.map(|(first, last)| first..=last).filter(|range| !range.is_empty());
    range.ok_or("give a seed, or a range that is not empty, as in 0..10")
}
