use std::collections::BTreeSet;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{Counterexample, Shard};

/// What a check found. It is the same for any number of threads.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    /// The answer.
    pub verdict: Verdict,
    /// The algorithm's name.
    pub algorithm: String,
    /// The number of robots.
    pub robots: usize,
    /// The side of the box, for a sweep.
    #[serde(rename = "box")]
    pub side: Option<u32>,
    /// The number of starts.
    pub starts: u64,
    /// The number of patterns in this shard.
    pub patterns: u64,
    /// Starts times patterns.
    pub pairs: u64,
    /// The distinct states reached, summed over each shard's patterns up to its first violation.
    pub states: u64,
    /// The changes of phase that some move makes, with 0 for formed.
    pub transitions: BTreeSet<(u8, u8)>,
    /// The first limit that was hit.
    pub limit: Option<Limit>,
    /// The violation, for the first pattern that has one in the first such shard.
    pub violation: Option<Counterexample>,
    /// Which part of the sweep this is.
    pub shard: Shard,
    /// The number of patterns in all shards.
    pub all_patterns: u64,
    /// Whether states were reduced by turns and mirrors.
    pub reduced: bool,
    /// The release of apf that made the report.
    pub release: String,
}

impl Report {
    /// Adds what a later pattern or shard found.
    pub(crate) fn absorb(&mut self, findings: Findings) {
        self.states = self.states.saturating_add(findings.states);
        self.transitions.extend(findings.transitions);
        self.limit = self.limit.or(findings.limit);
        self.violation = self.violation.take().or(findings.violation);
        self.verdict = match (&self.violation, self.limit) {
            (Some(_), _) => Verdict::Violated,
            (None, Some(_)) => Verdict::Incomplete,
            (None, None) => Verdict::Verified,
        };
    }
}

/// The part of a report that searching fills in.
#[derive(Default)]
pub(crate) struct Findings {
    pub(crate) states: u64,
    pub(crate) transitions: BTreeSet<(u8, u8)>,
    pub(crate) limit: Option<Limit>,
    pub(crate) violation: Option<Counterexample>,
}

/// The answer of a check. It displays and is stored in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// Under every fair schedule, every start forms every pattern without collision and stops.
    Verified,
    /// Some schedule fails.
    Violated,
    /// No failure was found, but a limit cut the search short.
    Incomplete,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["verified", "violated", "incomplete"][*self as usize])
    }
}

/// What cut a search short.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::states`](crate::Limits::states).
    States,
    /// [`Limits::extent`](crate::Limits::extent).
    Extent,
    /// [`Limits::memory`](crate::Limits::memory).
    Memory,
    /// A state holds at most 32 robots.
    Robots,
    /// The caller of [`Checker::observe`](crate::Checker::observe) stopped the sweep.
    Stopped,
}
