//! Phase 4, the one place where the two algorithms differ.

use apf_flow::Flow;
use apf_grid::{Direction, Point};
use apf_path::{Coil, Formation};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    Coil,
    Flow,
}

/// The steps of the interior robots, in canonical coordinates. A robot is its index in the list
/// given to [`set`](Self::set). Where the problem is ill-posed or too large, nobody steps.
pub(crate) enum Rearrangement {
    Coil(Formation),
    Flow { flow: Option<Flow>, robots: Vec<Point> },
}

impl Rearrangement {
    pub(crate) fn new(method: Method) -> Self {
        match method {
            Method::Coil => Self::Coil(Formation::default()),
            Method::Flow => Self::Flow { flow: None, robots: Vec::new() },
        }
    }

    pub(crate) fn set(&mut self, coil: Coil, interior: &[Point], targets: &[Point]) {
        match self {
            Self::Coil(formation) => {
                let _ = formation.set(coil, interior, targets);
            }
            Self::Flow { flow, robots } => {
                *flow = Flow::phase4(interior, targets).ok();
                interior.clone_into(robots);
            }
        }
    }

    #[inline]
    pub(crate) fn step(&self, robot: usize) -> Option<Direction> {
        match self {
            Self::Coil(formation) => formation.step(robot),
            Self::Flow { flow, robots } => flow.as_ref()?.step(*robots.get(robot)?),
        }
    }

    pub(crate) fn length(&self) -> u64 {
        match self {
            Self::Coil(formation) => formation.length(),
            Self::Flow { flow, .. } => flow.as_ref().map_or(0, Flow::length),
        }
    }

    /// Makes a move in O(1). Returns whether it was a planned move that leaves more to do.
    #[inline]
    pub(crate) fn carries_on_after(&mut self, robot: usize, direction: Direction) -> bool {
        match self {
            Self::Coil(formation) => formation.advance(robot, direction) && formation.length() > 0,
            Self::Flow { flow: Some(flow), robots } if robot < robots.len() => {
                let from = robots[robot];
                robots[robot] = from.step(direction);
                flow.advance(from, direction) && flow.length() > 0
            }
            Self::Flow { .. } => false,
        }
    }
}
