//! Asks the phase machine what a picture shows beside the robots.

use apf_grid::{Isometry, Point};
use apf_phases::{Conditions, Phase, PhaseMachine, Sides};
use apf_runner::{Builtin, Header};

/// The name under which the runner stores the paper's algorithm for finite grids.
const ON_FINITE_GRID: &str = "pf-on-path";

#[derive(Debug)]
pub(crate) struct Analyst {
    /// `None` on a finite grid, where the coordinates are the world's.
    machine: Option<PhaseMachine>,
    walks_coil: bool,
    finite: Option<(u32, u32)>,
    /// The pattern in the agreed coordinates.
    pub(crate) targets: Vec<Point>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Reading {
    /// From the agreed coordinates. Where frames tie, it is one of them.
    pub(crate) to_world: Isometry,
    /// How many frames lead; 0 on a finite grid.
    pub(crate) frames: usize,
    /// `None` where tied frames disagree, and once the pattern is formed.
    pub(crate) head: Option<usize>,
    pub(crate) tail: Option<usize>,
    /// The columns and rows of the coil, while robots walk it.
    pub(crate) coil: Option<(u32, u32)>,
    pub(crate) conditions: Conditions,
    pub(crate) sides: Sides,
}

impl Analyst {
    /// `None` if nothing tells where the pattern will stand.
    pub(crate) fn new(header: &Header) -> Option<Self> {
        let machine = header.builtin().map(|builtin| builtin.build(header.pattern()));
        let (targets, walks_coil) = match (&machine, header.finite()) {
            (Some(machine), _) => {
                (machine.target().points().to_vec(), header.builtin() == Some(Builtin::Paper))
            }
            (None, Some(_)) => (header.pattern().to_vec(), header.algorithm() == ON_FINITE_GRID),
            (None, None) => return None,
        };
        Some(Self { machine, walks_coil, finite: header.finite(), targets })
    }

    pub(crate) fn read(&self, robots: &[Point]) -> Reading {
        let Some(machine) = &self.machine else {
            return Reading { coil: self.finite.filter(|_| self.walks_coil), ..Reading::default() };
        };
        let analysis = machine.analyse(robots);
        let (frames, coil) = (analysis.frames(), analysis.coil());
        let agreed = |canonical: Point| {
            let point = frames.first().inverse().apply(canonical);
            let robot = robots.iter().position(|&robot| robot == point);
            let is_agreed = frames.iter().all(|frame| frame.apply(point) == canonical);
            robot.filter(|_| is_agreed && analysis.phase() != Phase::Formed)
        };
        let on_coil = self.walks_coil && analysis.phase() == Phase::Rearrange;
        Reading {
            to_world: frames.first().inverse(),
            frames: frames.iter().count(),
            head: analysis.form().head().and_then(agreed),
            tail: analysis.form().tail().and_then(agreed),
            coil: on_coil.then_some((coil.width(), coil.height())),
            conditions: analysis.conditions(),
            sides: analysis.sides(),
        }
    }

    pub(crate) fn targets_in_world(&self, reading: &Reading) -> Vec<Point> {
        self.targets.iter().map(|&target| reading.to_world.apply(target)).collect()
    }
}
