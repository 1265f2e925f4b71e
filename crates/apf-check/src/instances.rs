//! What is checked: a set of starts against a set of patterns.

use std::fmt;
use std::str::FromStr;

use apf_grid::{Configuration, Point};
use apf_symmetry::{CanonicalForm, symmetries};

use crate::space::MAX_ROBOTS;

/// The largest box, and the most subsets of it, that are listed.
const MAX_SIDE: u32 = 32;
const MAX_SUBSETS: u64 = 100_000_000;

/// Starts and patterns. Every start is checked against every pattern.
#[derive(Clone, Debug)]
pub struct Instances {
    pub(crate) robots: usize,
    pub(crate) side: Option<u32>,
    pub(crate) starts: Vec<Configuration>,
    pub(crate) patterns: Vec<Configuration>,
}

/// Why there is nothing to check.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InstancesError {
    /// There are no robots, or more than the box holds.
    #[error("{robots} robots do not make a pattern in {side} x {side}; give 1 to as many as fit")]
    DoNotFit {
        /// How many robots.
        robots: usize,
        /// The side of the box.
        side: u32,
    },
    /// The sweep is too large to list.
    #[error(
        "{robots} robots in {side} x {side} are too large a sweep; it may have {MAX_ROBOTS} \
         robots, a side of {MAX_SIDE}, and {MAX_SUBSETS} ways to place the robots"
    )]
    TooMany {
        /// How many robots.
        robots: usize,
        /// The side of the box.
        side: u32,
    },
    /// The start and the pattern differ in size.
    #[error("the start has {start} robots but the pattern has {pattern} points")]
    UnequalCounts {
        /// How many robots.
        start: usize,
        /// How many points.
        pattern: usize,
    },
    /// The text or the numbers are no [`Shard`].
    #[error("a shard is written I/N, with I from 1 to N")]
    Shard,
}

impl Instances {
    /// Every asymmetric start and every pattern of `robots` points that fits in a square of `side`,
    /// up to congruence. Each is given in canonical coordinates.
    pub fn in_box(robots: usize, side: u32) -> Result<Self, InstancesError> {
        let area = u64::from(side).pow(2);
        if robots == 0 || robots as u64 > area {
            return Err(InstancesError::DoNotFit { robots, side });
        }
        let chosen = (robots as u64).min(area - robots as u64);
        let subsets = (0..chosen).try_fold(1, |count: u64, taken| {
            Some(count.checked_mul(area - taken)? / (taken + 1)).filter(|&c| c <= MAX_SUBSETS)
        });
        if subsets.is_none() || side > MAX_SIDE || robots > MAX_ROBOTS {
            return Err(InstancesError::TooMany { robots, side });
        }
        let patterns = canonical_subsets(robots, side as usize);
        let starts =
            patterns.iter().filter(|start| symmetries(start).is_empty()).cloned().collect();
        Ok(Self { robots, side: Some(side), starts, patterns })
    }

    /// One start, symmetric or not, and one pattern.
    pub fn pair(start: Configuration, pattern: Configuration) -> Result<Self, InstancesError> {
        if start.len() != pattern.len() {
            return Err(InstancesError::UnequalCounts {
                start: start.len(),
                pattern: pattern.len(),
            });
        }
        Ok(Self { robots: start.len(), side: None, starts: vec![start], patterns: vec![pattern] })
    }

    /// The starts.
    pub fn starts(&self) -> &[Configuration] {
        &self.starts
    }

    /// The patterns.
    pub fn patterns(&self) -> &[Configuration] {
        &self.patterns
    }
}

/// The subsets of the box that are their own canonical form, in ascending order.
fn canonical_subsets(size: usize, side: usize) -> Vec<Configuration> {
    let mut found = Vec::new();
    let mut cells: Vec<usize> = (0..size).collect();
    let (mut points, mut form) = (Vec::new(), CanonicalForm::default());
    // A canonical form begins in column 0.
    while cells[0] < side {
        points.clear();
        points.extend(
            cells.iter().map(|cell| Point::new((cell / side) as i32, (cell % side) as i32)),
        );
        form.set(&points);
        if form.points() == points {
            found.extend(Configuration::new(points.clone()));
        }
        let Some(last) = (0..size).rfind(|&i| cells[i] < side * side - size + i) else { break };
        let first = cells[last] + 1;
        cells[last..].iter_mut().zip(first..).for_each(|(cell, next)| *cell = next);
    }
    found
}

/// Part I of N of a sweep: the patterns numbered I, I + N, I + 2N and so on, counting from 1. It
/// parses from, displays as and is stored as `I/N`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Shard {
    pub(crate) index: u32,
    pub(crate) count: u32,
}

impl Shard {
    /// All of a sweep.
    pub const WHOLE: Self = Self { index: 1, count: 1 };

    /// Part `index` of `count`.
    pub fn new(index: u32, count: u32) -> Result<Self, InstancesError> {
        (1..=count).contains(&index).then_some(Self { index, count }).ok_or(InstancesError::Shard)
    }

    /// The indices that belong to this shard, among `total`.
    pub(crate) fn share(self, total: usize) -> impl ExactSizeIterator<Item = usize> {
        (self.index as usize - 1..total).step_by(self.count as usize)
    }
}

impl FromStr for Shard {
    type Err = InstancesError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let numbers = text.split_once('/').and_then(|(i, n)| i.parse().ok().zip(n.parse().ok()));
        numbers.map_or(Err(InstancesError::Shard), |(index, count)| Self::new(index, count))
    }
}

impl TryFrom<String> for Shard {
    type Error = InstancesError;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.parse()
    }
}

impl From<Shard> for String {
    fn from(shard: Shard) -> Self {
        shard.to_string()
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}
