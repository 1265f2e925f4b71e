//! From lists of settings to the runs of a batch, in the order of their rows.

use std::collections::HashMap;
use std::num::NonZeroUsize;
use std::ops::{ControlFlow, RangeInclusive};
use std::thread::available_parallelism;

use apf_runner::{Builtin, Catalogue, Goal, Profile, Scenario, Shape, Simulation, Strategy};

use crate::failure::{Failure, Result};
use crate::files::source::Source;
use crate::work::batch::job::{Job, Shared};
use crate::work::batch::pool;
use crate::work::batch::row::{COLUMNS, Row};
use crate::work::setup::DEFAULT_ROBOTS;

/// Lists of settings, of which every combination is run.
#[derive(Clone, Debug)]
pub struct Batch {
    /// An algorithm whose goal is no pattern runs once, without them.
    pub patterns: Vec<Source>,
    /// `scatter` is an asymmetric scatter from the seed.
    pub starts: Vec<Source>,
    /// The sizes of shapes. A start or a pattern that has a size of its own runs at that instead.
    pub robots: Vec<usize>,
    /// Scales such patterns too: to the start's own size, or else to each of `robots`.
    pub fit: bool,
    /// The shares of its square that a scatter fills, each above 0 and at most 1.
    pub densities: Vec<f64>,
    /// Names in the catalogue.
    pub algorithms: Vec<String>,
    /// In place of each algorithm's own.
    pub goal: Option<Goal>,
    /// The adversaries.
    pub schedulers: Vec<Strategy>,
    /// The seeds.
    pub seeds: Vec<RangeInclusive<u64>>,
    /// A run ends after this many moves.
    pub max_moves: u64,
    /// Whether to fill `least_moves` and `optimum`.
    pub yardstick: bool,
    /// How many runs go at once. With `None`, one for each core.
    pub threads: Option<NonZeroUsize>,
    /// For the column `command`: the program's name.
    pub program: String,
    /// For the column `command`: what to type for an algorithm, where that is not its name.
    pub typed: HashMap<String, String>,
    /// For the column `command`: the flags with which the files were read.
    pub flags: Vec<String>,
}

impl Default for Batch {
    fn default() -> Self {
        Self {
            patterns: vec![Shape::Block.into()],
            starts: vec![Shape::Scatter.into()],
            robots: vec![DEFAULT_ROBOTS],
            fit: false,
            densities: vec![Scenario::DEFAULT_DENSITY],
            algorithms: vec![Builtin::default().to_string()],
            goal: None,
            schedulers: vec![Strategy::default()],
            seeds: vec![0..=0],
            max_moves: Simulation::DEFAULT_MAX_MOVES,
            yardstick: false,
            threads: None,
            program: "apf".into(),
            typed: HashMap::new(),
            flags: Vec::new(),
        }
    }
}

impl Batch {
    /// Lays the runs out.
    pub fn plan<'a>(&'a self, catalogue: &'a Catalogue) -> Result<Plan<'a>> {
        if let Some(density) = self.densities.iter().find(|&&d| !(d > 0.0 && d <= 1.0)) {
            return Err(Failure::new(format_args!(
                "a density is above 0 and at most 1, not {density}"
            )));
        }
        let entries = self.algorithms.iter().map(|name| catalogue.get(name).map_err(Failure::new));
        let profiles = entries.map(|entry| Ok(entry?.profile())).collect::<Result<Vec<_>>>()?;
        let (formers, others): (Vec<_>, Vec<_>) =
            profiles.iter().partition(|profile| *self.goal_of(profile) == Goal::Pattern);
        let mut jobs = Vec::new();
        self.patterns.iter().for_each(|pattern| self.add_jobs(Some(pattern), &formers, &mut jobs));
        self.add_jobs(None, &others, &mut jobs);

        let phases = profiles.iter().map(|profile| profile.phases.len()).max().unwrap_or(0);
        let later_phases = (8..=phases).map(|phase| format!("phase{phase}"));
        let shared = Shared {
            catalogue,
            columns: COLUMNS.map(String::from).into_iter().chain(later_phases).collect(),
            goal: self.goal.as_ref(),
            fit: self.fit,
            max_moves: self.max_moves,
            yardstick: self.yardstick,
            program: &self.program,
            flags: &self.flags,
        };
        Ok(Plan { batch: self, shared, jobs })
    }

    fn goal_of<'a>(&'a self, profile: &'a Profile) -> &'a Goal {
        self.goal.as_ref().unwrap_or(&profile.goal)
    }

    /// Every combination but the seeds, for one pattern.
    fn add_jobs<'a>(
        &'a self,
        pattern: Option<&'a Source>,
        algorithms: &[&'a Profile],
        jobs: &mut Vec<Job<'a>>,
    ) {
        for start in &self.starts {
            let own_size = start.size().or(pattern.and_then(Source::size).filter(|_| !self.fit));
            let sizes = own_size.map_or_else(|| self.robots.clone(), |size| vec![size]);
            let densities = match start.is_scatter() || pattern.is_some_and(Source::is_scatter) {
                true => self.densities.iter().copied().map(Some).collect(),
                false => vec![None],
            };
            for (&robots, &density) in
                sizes.iter().flat_map(|k| densities.iter().map(move |d| (k, d)))
            {
                for profile in algorithms {
                    jobs.extend(self.schedulers.iter().map(|&scheduler| Job {
                        pattern,
                        start: Some(start).filter(|start| !start.is_scatter()),
                        robots,
                        density,
                        algorithm: &profile.name,
                        typed: self.typed.get(&profile.name).unwrap_or(&profile.name),
                        goal: self.goal_of(profile).name(),
                        scheduler,
                        seed: 0,
                    }));
                }
            }
        }
    }
}

/// The runs of a [`Batch`].
#[derive(Debug)]
pub struct Plan<'a> {
    batch: &'a Batch,
    shared: Shared<'a>,
    jobs: Vec<Job<'a>>,
}

impl Plan<'_> {
    /// The names of a row's cells.
    pub fn columns(&self) -> &[String] {
        &self.shared.columns
    }

    /// How many rows there will be.
    pub fn runs(&self) -> u64 {
        let ranges = self.batch.seeds.iter().filter(|seeds| !seeds.is_empty());
        let seeds =
            ranges.fold(0u64, |sum, s| sum.saturating_add(s.end() - s.start()).saturating_add(1));
        seeds.saturating_mul(self.jobs.len() as u64)
    }

    /// Runs them all. `take` is called on this thread, at least every 20 ms, with the next rows in
    /// order and the number of runs finished. Once it breaks, it gets the rows of the runs that
    /// had finished.
    pub fn run(&self, take: &mut dyn FnMut(Vec<Row>, u64) -> ControlFlow<()>) -> Result<()> {
        let seeds = || self.batch.seeds.iter().cloned().flatten();
        let jobs = self.jobs.iter().flat_map(|&job| seeds().map(move |seed| Job { seed, ..job }));
        let threads = self.batch.threads.or(available_parallelism().ok()).map_or(1, Into::into);
        pool::in_order(threads, jobs, |job, is_stopped| job.run(&self.shared, is_stopped), take)
    }
}
