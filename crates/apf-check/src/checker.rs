use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use apf_grid::{Configuration, Point};
use apf_robot::Algorithm;

use crate::report::Findings;
use crate::search::Search;
use crate::space::{Bounds, MAX_ROBOTS};
use crate::{Instances, Limit, Report, Shard, Verdict};

/// A check that is ready to run. All starts of one pattern share one search, and the threads take
/// a pattern each, so memory follows the states of one pattern for each thread.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Checker {
    /// What is checked.
    pub instances: Instances,
    /// Which part of it.
    pub shard: Shard,
    /// Where the search of one pattern gives up.
    pub limits: Limits,
    /// Whether states that differ by a turn or a mirror count as one. Shifts always do.
    pub reduce: bool,
    /// With `None`, one for each core.
    pub threads: Option<NonZeroUsize>,
}

/// Bounds on the search of one pattern. Hitting one makes the verdict
/// [`Incomplete`](Verdict::Incomplete), unless a violation is found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The most states. The default is the most that can be numbered, about four billion.
    pub states: u64,
    /// The longest side of the swarm's rectangle. With `None` it is four times the longest side of
    /// any start or pattern, plus 16; the paper's algorithm needs half that.
    pub extent: Option<u64>,
    /// The most bytes, by the sizes of the search's tables. The default is 2 GiB.
    pub memory: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self { states: u64::from(u32::MAX), extent: None, memory: 2 << 30 }
    }
}

impl Checker {
    /// Checks all of `instances`, on all cores, within the default limits.
    pub fn new(instances: Instances) -> Self {
        let (shard, limits) = (Shard::WHOLE, Limits::default());
        Self { instances, shard, limits, reduce: true, threads: None }
    }

    /// The number of patterns in the shard.
    pub fn patterns(&self) -> usize {
        self.shard.share(self.instances.patterns.len()).len()
    }

    /// Checks the algorithm that `build` makes for each pattern.
    pub fn run<A: Algorithm>(&self, build: impl Fn(&[Point]) -> A + Sync) -> Report {
        self.observe(build, || ())
    }

    /// As [`run`](Self::run), and calls `progress` after each pattern.
    pub fn observe<A: Algorithm>(
        &self,
        build: impl Fn(&[Point]) -> A + Sync,
        progress: impl Fn() + Sync,
    ) -> Report {
        let mut report = self.blank_report(build(&self.instances.patterns[0]).name());
        if self.instances.robots > MAX_ROBOTS {
            report.absorb(Findings { limit: Some(Limit::Robots), ..Findings::default() });
            return report;
        }
        let check = |search: &mut Search, pattern: &Configuration| {
            let findings = search.check(&build(pattern), pattern, &self.instances.starts);
            progress();
            findings
        };
        for findings in self.in_parallel(&check) {
            if report.violation.is_none() {
                report.absorb(findings);
            }
        }
        report
    }

    /// The findings in the order of the patterns, complete up to the first violation.
    fn in_parallel(
        &self,
        check: &(dyn Fn(&mut Search, &Configuration) -> Findings + Sync),
    ) -> impl Iterator<Item = Findings> + use<> {
        let all = &self.instances.patterns;
        let patterns: Vec<_> = self.shard.share(all.len()).map(|index| &all[index]).collect();
        let (next, bounds) = (AtomicUsize::new(0), self.bounds());
        let work = || {
            let (mut search, mut done) = (Search::new(bounds, self.limits), Vec::new());
            loop {
                let index = next.fetch_add(1, Relaxed);
                let Some(pattern) = patterns.get(index) else { return done };
                let findings = check(&mut search, pattern);
                if findings.violation.is_some() {
                    // Every earlier pattern is taken already, so none is skipped.
                    next.fetch_max(patterns.len(), Relaxed);
                }
                done.push((index, findings));
            }
        };
        let threads = self.threads.or(std::thread::available_parallelism().ok());
        let mut done: Vec<_> = std::thread::scope(|scope| {
            let count = threads.map_or(1, NonZeroUsize::get).min(patterns.len());
            let workers: Vec<_> = (0..count).map(|_| scope.spawn(work)).collect();
            let results = workers.into_iter().map(|worker| worker.join());
            results.flat_map(|done| done.unwrap_or_else(|p| std::panic::resume_unwind(p))).collect()
        });
        done.sort_by_key(|&(index, _)| index);
        done.into_iter().map(|(_, findings)| findings)
    }

    fn bounds(&self) -> Bounds {
        let Instances { robots, starts, patterns, .. } = &self.instances;
        let rects = starts.iter().chain(patterns).map(Configuration::rect);
        let side = rects.map(|rect| rect.width().max(rect.height())).max().unwrap_or(0);
        let extent = self.limits.extent.unwrap_or(4 * side + 16);
        Bounds { robots: *robots, extent, reduce: self.reduce }
    }

    fn blank_report(&self, algorithm: &str) -> Report {
        let (starts, patterns) = (self.instances.starts.len() as u64, self.patterns() as u64);
        Report {
            verdict: Verdict::Verified,
            algorithm: algorithm.into(),
            robots: self.instances.robots,
            side: self.instances.side,
            starts,
            patterns,
            pairs: starts * patterns,
            states: 0,
            transitions: Default::default(),
            limit: None,
            violation: None,
            shard: self.shard,
            all_patterns: self.instances.patterns.len() as u64,
            reduced: self.reduce,
            release: env!("CARGO_PKG_VERSION").into(),
        }
    }
}
