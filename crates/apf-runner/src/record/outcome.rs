use std::fmt;

use apf_grid::Point;
use apf_robot::Goal;
use apf_symmetry::Symmetry;

/// How a run ended. It displays as one line for people.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// The robots form the pattern, or meet another goal, and each has since Looked and stayed.
    Formed,
    /// Not run: see [`Judgement::Impossible`](crate::Judgement::Impossible).
    Impossible(Symmetry),
    /// Not run: see [`Judgement::Unsupported`](crate::Judgement::Unsupported).
    Unsupported(Symmetry),
    /// The validator stopped the run.
    Violated(Violation),
    /// The limit on moves was reached, or that on changes of lights with no move between.
    Limit,
    /// The observer or the scheduler stopped the run.
    Interrupted,
}

impl Outcome {
    /// A stable name for scripts: the variant's, in lower case.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Formed => "formed",
            Self::Impossible(_) => "impossible",
            Self::Unsupported(_) => "unsupported",
            Self::Violated(_) => "violated",
            Self::Limit => "limit",
            Self::Interrupted => "interrupted",
        }
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())?;
        match self {
            Self::Formed => Ok(()),
            Self::Impossible(symmetry) | Self::Unsupported(symmetry) => {
                write!(f, ": the start has {symmetry}")
            }
            Self::Violated(violation) => write!(f, ": {violation}"),
            Self::Limit => write!(f, ": the moves ran out before the pattern was formed"),
            Self::Interrupted => write!(f, ": the run was stopped before its end"),
        }
    }
}

/// What the validator found wrong.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Violation {
    /// Two robots are on one point, or on one edge.
    #[error("collision: robot {robot} runs into robot {other} at {at}")]
    Collision {
        /// The robot that moved.
        robot: u32,
        /// The robot in its way.
        other: u32,
        /// The point that it moved to, or toward.
        at: Point,
    },
    /// Every robot stays, and the pattern is not formed.
    #[error("deadlock: every robot stays, and the pattern is not formed")]
    Deadlock,
    /// A fair scheduler can repeat the events after [`Event::Cycle`](crate::Event::Cycle) for ever.
    #[error("livelock: a fair scheduler can repeat the marked cycle for ever{}", drifting(*drift))]
    Livelock {
        /// How far the whole swarm moves in each round of the cycle.
        drift: Point,
    },
    /// A robot moves although the pattern is formed.
    #[error("robot {robot} moves after the pattern is formed")]
    MoveAfterFormed {
        /// Who.
        robot: u32,
    },
    /// A robot steps off a finite grid.
    #[error("robot {robot} leaves the grid, to {to}")]
    OffGrid {
        /// Who.
        robot: u32,
        /// Where to.
        to: Point,
    },
    /// The events are no run of the model, or not the run of the algorithm that the trace names.
    /// A live run has this only if its algorithm is no pure function of the view, or asks for
    /// a colour or a coin that its model lacks.
    #[error("this is no true run: {0}")]
    Illegal(String),
    /// A deadlock on the way to a goal that is no pattern.
    #[error("deadlock: every robot stays, and the goal ({goal}) is not met")]
    #[non_exhaustive]
    Stuck {
        /// [`Goal::name`].
        goal: &'static str,
    },
}

impl Violation {
    pub(crate) fn deadlock(goal: &Goal) -> Self {
        if *goal == Goal::Pattern { Self::Deadlock } else { Self::Stuck { goal: goal.name() } }
    }

    /// A stable name for scripts, such as `collision` or `move-after-formed`.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Collision { .. } => "collision",
            Self::Deadlock | Self::Stuck { .. } => "deadlock",
            Self::Livelock { .. } => "livelock",
            Self::MoveAfterFormed { .. } => "move-after-formed",
            Self::OffGrid { .. } => "off-grid",
            Self::Illegal(_) => "illegal",
        }
    }
}

fn drifting(drift: Point) -> String {
    if drift == Point::ORIGIN { String::new() } else { format!(", drifting by {drift} each time") }
}
