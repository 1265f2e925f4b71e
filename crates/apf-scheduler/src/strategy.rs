use std::fmt;
use std::str::FromStr;

use crate::interleaved::Interleaved;
use crate::round_robin::RoundRobin;
use crate::rounds::{Rounds, Turnout};
use crate::{Dice, Scheduler, Stale};

/// The built-in schedulers. Each is fair (the random ones with probability 1) and takes amortised
/// constant time for a step. It parses from, displays as and is stored as its [`name`](Self::name).
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize,
)]
#[serde(try_from = "String", into = "String")]
#[non_exhaustive]
pub enum Strategy {
    /// Rounds in which all robots Look, then all Move.
    Fsync,
    /// Rounds in which a random half of the robots Look, then Move.
    Ssync,
    /// One robot at a time runs a whole cycle, in turn.
    RoundRobin,
    /// Each step goes to a random robot, so Looks and Moves interleave freely.
    #[default]
    Async,
    /// Each decided move is held as long as fairness allows; see [`Stale`].
    Stale,
    /// One random robot at a time runs a whole cycle.
    Sequential,
}

impl Strategy {
    /// Every strategy.
    pub const ALL: &[Self] =
        &[Self::Fsync, Self::Ssync, Self::RoundRobin, Self::Async, Self::Stale, Self::Sequential];

    /// A scheduler for one run.
    pub fn build(self, seed: u64) -> Box<dyn Scheduler> {
        let dice = Dice::new(seed, 0);
        match self {
            Self::Fsync => Box::new(Rounds::new(Turnout::All, dice)),
            Self::Ssync => Box::new(Rounds::new(Turnout::Half, dice)),
            Self::Sequential => Box::new(Rounds::new(Turnout::One, dice)),
            Self::RoundRobin => Box::new(RoundRobin::default()),
            Self::Async => Box::new(Interleaved(dice)),
            Self::Stale => Box::new(Stale::new(seed, Stale::DEFAULT_FAIRNESS)),
        }
    }

    /// `fsync`, `ssync`, `round-robin`, `async`, `stale` or `sequential`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Fsync => "fsync",
            Self::Ssync => "ssync",
            Self::RoundRobin => "round-robin",
            Self::Async => "async",
            Self::Stale => "stale",
            Self::Sequential => "sequential",
        }
    }
}

/// A name that is no [`Strategy`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "there is no scheduler {0:?}; choose fsync, ssync, round-robin, async, stale or sequential"
)]
pub struct UnknownStrategy(String);

impl FromStr for Strategy {
    type Err = UnknownStrategy;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let found = Self::ALL.iter().find(|strategy| strategy.name().eq_ignore_ascii_case(name));
        found.copied().ok_or_else(|| UnknownStrategy(name.into()))
    }
}

impl TryFrom<String> for Strategy {
    type Error = UnknownStrategy;

    fn try_from(name: String) -> Result<Self, Self::Error> {
        name.parse()
    }
}

impl From<Strategy> for String {
    fn from(strategy: Strategy) -> Self {
        strategy.name().into()
    }
}

impl fmt::Display for Strategy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
