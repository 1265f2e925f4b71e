mod file;

use apf_grid::{Configuration, Rect};
use apf_path::Coil;
use apf_phases::AreaTooLarge;
use apf_scheduler::{Stale, Strategy};

use crate::finite::check_on_grid;
use crate::shapes::{Stream, asymmetric_scatter, scatter, side_for_density};
use crate::{Builtin, MAX_ROBOTS};
pub(crate) use file::unknown_version;

/// The longest name, in characters.
const MAX_NAME: usize = 1000;

/// A run to make: the start, the pattern and the rules. The same scenario gives the same run.
///
/// ```
/// use apf_runner::{Scenario, Strategy};
///
/// let text = r#"Scenario(version: 1, pattern: [(0, 0), (1, 0), (2, 0)], scheduler: "fsync")"#;
/// let scenario = Scenario::from_ron(text)?;
/// assert_eq!((scenario.scheduler, scenario.start), (Strategy::Fsync, None));
/// # Ok::<(), apf_runner::ScenarioError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Scenario {
    /// A title for pages and figures, of up to 1,000 characters.
    pub name: String,
    /// Where the robots start. With `None` they are scattered asymmetrically from the seed.
    pub start: Option<Configuration>,
    /// The shape to form, in any coordinates.
    pub pattern: Configuration,
    /// Which built-in algorithm runs.
    pub algorithm: Builtin,
    /// Which adversary runs it.
    pub scheduler: Strategy,
    /// The seed of the scheduler, the private frames and a scattered start.
    pub seed: u64,
    /// The side of the square that a scattered start lies in. With `None`, a quarter of its points
    /// hold a robot.
    pub side: Option<u32>,
    /// How long the `stale` scheduler holds a move, in steps for each robot.
    pub fairness: u32,
    /// Whether moves take time. A robot can then be seen on an edge, and those who see one wait.
    pub timed_moves: bool,
    /// The width and height of a finite grid with shared coordinates, for the paper's section 3.
    pub finite: Option<(u32, u32)>,
}

/// Why a scenario cannot be read or run.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ScenarioError {
    /// The text is no scenario.
    #[error("line {line}, column {column}: {cause}")]
    Syntax {
        /// From 1.
        line: usize,
        /// From 1.
        column: usize,
        /// What is wrong there.
        cause: String,
    },
    /// The file has a format version that this release does not read.
    #[error("{}", unknown_version(*.0))]
    Version(u32),
    /// The name is not that of a [`Builtin`].
    #[error("there is no algorithm {0:?}; choose paper or flow")]
    UnknownAlgorithm(String),
    /// The start and the pattern differ in size.
    #[error(
        "the start has {start} robots but the pattern has {pattern} points; they must be equal"
    )]
    UnequalCounts {
        /// How many robots.
        start: usize,
        /// How many points.
        pattern: usize,
    },
    /// There are no robots, or more than [`MAX_ROBOTS`].
    #[error("there are {0} robots; a run takes 1 to {MAX_ROBOTS}")]
    RobotCount(usize),
    /// The name is too long.
    #[error("the name is longer than {MAX_NAME} characters")]
    NameTooLong,
    /// The fairness bound is too large.
    #[error("a fairness bound of {0} is too large; give 0 to {max}", max = Stale::MAX_FAIRNESS)]
    Fairness(u32),
    /// A side is zero, or past the range of coordinates.
    #[error("a side of {0} points is out of range; give 1 to {max}", max = apf_grid::MAX_COORDINATE)]
    Side(u32),
    /// The robots do not fit where they are to be scattered, or fit only symmetrically.
    #[error("{robots} robots are too many to scatter in {width} x {height}; give them more room")]
    Crowded {
        /// How many robots.
        robots: usize,
        /// The room's width.
        width: u32,
        /// The room's height.
        height: u32,
    },
    /// The start or the pattern is not on the finite grid.
    #[error(
        "the {what} reaches from {} to {}, off the {width} x {height} grid whose bottom left point is \
         (0, 0); move it, or make the grid larger",
        rect.min(), rect.max()
    )]
    OffGrid {
        /// `start` or `pattern`.
        what: &'static str,
        /// Its enclosing rectangle.
        rect: Rect,
        /// The grid's width.
        width: u32,
        /// The grid's height.
        height: u32,
    },
    /// A finite grid was asked for with an algorithm that is made for the infinite one.
    #[error("a finite grid runs the paper's PFonPath, so it cannot be combined with `{0}`")]
    FiniteAlgorithm(Builtin),
    /// The area is too large for `flow`.
    #[error(transparent)]
    Area(#[from] AreaTooLarge),
}

impl Scenario {
    /// The share of its square that a scattered start fills, unless a side is given.
    pub const DEFAULT_DENSITY: f64 = 0.25;

    /// Forms `pattern` from a scattered start, with `paper`, `async` and seed 0.
    pub fn new(pattern: Configuration) -> Self {
        Self {
            name: String::new(),
            start: None,
            pattern,
            algorithm: Builtin::default(),
            scheduler: Strategy::default(),
            seed: 0,
            side: None,
            fairness: Stale::DEFAULT_FAIRNESS,
            timed_moves: false,
            finite: None,
        }
    }

    pub(crate) fn coil(&self) -> Option<Coil> {
        self.finite.map(|(width, height)| Coil::new(width, height))
    }

    /// Checks that the parts fit together, and gives the start.
    pub(crate) fn checked_start(&self) -> Result<Configuration, ScenarioError> {
        let count = self.pattern.len();
        if count > MAX_ROBOTS {
            return Err(ScenarioError::RobotCount(count));
        }
        if self.name.chars().count() > MAX_NAME {
            return Err(ScenarioError::NameTooLong);
        }
        if self.fairness > Stale::MAX_FAIRNESS {
            return Err(ScenarioError::Fairness(self.fairness));
        }
        let start = match (&self.start, self.finite) {
            (Some(start), _) => start.clone(),
            (None, Some((width, height))) => {
                scatter(count, width, height, &mut Stream::Start.dice(self.seed))?
            }
            (None, None) => {
                let side =
                    self.side.unwrap_or_else(|| side_for_density(count, Self::DEFAULT_DENSITY));
                asymmetric_scatter(count, side, self.seed)?
            }
        };
        if start.len() != count {
            return Err(ScenarioError::UnequalCounts { start: start.len(), pattern: count });
        }
        if let Some(coil) = self.coil() {
            if self.algorithm != Builtin::Paper {
                return Err(ScenarioError::FiniteAlgorithm(self.algorithm));
            }
            check_on_grid(coil, &start, &self.pattern)?;
        }
        Ok(start)
    }
}
