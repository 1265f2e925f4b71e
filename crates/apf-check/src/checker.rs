use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use apf_grid::{Configuration, Point, Rect};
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
    /// Whether to compute every Look from scratch, and so not trust the algorithm's cache.
    pub reference: bool,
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
    /// The most bytes, by the sizes of the search's tables. The default is 2 GiB. Each thread may
    /// take this much.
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
        Self { instances, shard, limits, reduce: true, reference: false, threads: None }
    }

    /// The number of patterns in the shard.
    pub fn patterns(&self) -> usize {
        self.shard.share(self.instances.patterns.len()).len()
    }

    /// Checks the algorithm that `build` makes for each pattern.
    pub fn run<A: Algorithm>(&self, build: impl Fn(&[Point]) -> A + Sync) -> Report {
        self.observe(build, || ControlFlow::Continue(()))
    }

    /// As [`run`](Self::run), and calls `progress` after each pattern. If that breaks, no further
    /// pattern is begun.
    pub fn observe<A: Algorithm>(
        &self,
        build: impl Fn(&[Point]) -> A + Sync,
        progress: impl Fn() -> ControlFlow<()> + Sync,
    ) -> Report {
        let mut report = self.blank_report(build(&self.instances.patterns[0]).name());
        if self.instances.robots > MAX_ROBOTS {
            report.absorb(Findings { limit: Some(Limit::Robots), ..Findings::default() });
            return report;
        }
        let check = |search: &mut Search, pattern: &Configuration| {
            let (algorithm, starts) = (build(pattern), &self.instances.starts);
            let findings = search.check(&algorithm, self.reference, pattern, starts);
            let go_on = progress().is_continue() && findings.violation.is_none();
            (findings, go_on)
        };
        let mut findings = self.in_parallel(&check);
        if findings.len() < self.patterns() {
            findings.push(Findings { limit: Some(Limit::Stopped), ..Findings::default() });
        }
        for findings in findings {
            if report.violation.is_none() {
                report.absorb(findings);
            }
        }
        report
    }

    /// The findings in the order of the patterns, with none missing before one that ends the sweep.
    fn in_parallel(
        &self,
        check: &(impl Fn(&mut Search, &Configuration) -> (Findings, bool) + Sync),
    ) -> Vec<Findings> {
        let all = &self.instances.patterns;
        let patterns: Vec<_> = self.shard.share(all.len()).map(|index| &all[index]).collect();
        let (next, bounds) = (AtomicUsize::new(0), self.bounds());
        let work = || {
            let (mut search, mut done) = (Search::new(bounds, self.limits), Vec::new());
            let _ending = EndOfSweep(&next, patterns.len());
            loop {
                let index = next.fetch_add(1, Relaxed);
                let Some(pattern) = patterns.get(index) else { return done };
                let (findings, go_on) = check(&mut search, pattern);
                done.push((index, findings));
                if !go_on {
                    return done;
                }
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
        done.into_iter().map(|(_, findings)| findings).collect()
    }

    fn bounds(&self) -> Bounds {
        let Instances { robots, starts, patterns, .. } = &self.instances;
        let rects = starts.iter().chain(patterns).map(Configuration::rect);
        let side = rects.map(Rect::longest_side).max().unwrap_or(0);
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

/// When a worker leaves, even by a panic in a user's algorithm, this moves the counter of patterns
/// to its end, so that the others take no more.
struct EndOfSweep<'a>(&'a AtomicUsize, usize);

impl Drop for EndOfSweep<'_> {
    fn drop(&mut self) {
        self.0.fetch_max(self.1, Relaxed);
    }
}
