use apf_grid::{Direction, Point};

use crate::{Coil, pf_on_path};

/// Robots and targets on a [`Coil`], with the step that [`pf_on_path`] gives each robot.
///
/// The steps depend only on where the robots stand: after [`advance`](Self::advance) they are
/// those of a formation built afresh. A robot is its index in the list that was given.
#[derive(Clone, Debug, Default)]
pub struct Formation {
    coil: Coil,
    /// By rank along the coil, which no move changes.
    places: Vec<u64>,
    targets: Vec<u64>,
    robots: Vec<(Point, u32)>,
    /// By robot.
    ranks: Vec<u32>,
    steps: Vec<Option<Direction>>,
    length: u64,
}

/// Why robots and targets make no [`Formation`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FormationError {
    /// The lists differ in length.
    #[error("there are {robots} robots but {targets} targets")]
    UnequalCounts {
        /// How many robots.
        robots: usize,
        /// How many targets.
        targets: usize,
    },
    /// A robot or a target is not on the grid.
    #[error(
        "the point {point} is off the {} x {} grid, whose bottom left point is (0, 0)",
        coil.width(), coil.height()
    )]
    OffGrid {
        /// The first such point.
        point: Point,
        /// The grid.
        coil: Coil,
    },
    /// Two robots, or two targets, share a point.
    #[error("a point is given twice")]
    Repeated,
}

impl Formation {
    /// Ranks the robots and the targets along the coil, in O(k log k).
    pub fn new(coil: Coil, robots: &[Point], targets: &[Point]) -> Result<Self, FormationError> {
        let mut formation = Self::default();
        formation.set(coil, robots, targets)?;
        Ok(formation)
    }

    /// As [`new`](Self::new), reusing this formation's memory. After an error no robot steps.
    pub fn set(
        &mut self,
        coil: Coil,
        robots: &[Point],
        targets: &[Point],
    ) -> Result<(), FormationError> {
        self.steps.clear();
        if robots.len() != targets.len() {
            let (robots, targets) = (robots.len(), targets.len());
            return Err(FormationError::UnequalCounts { robots, targets });
        }
        self.coil = coil;
        sorted_places(coil, targets, &mut self.targets)?;
        sorted_places(coil, robots, &mut self.places)?;
        self.robots.resize(robots.len(), (Point::ORIGIN, 0));
        self.ranks.clear();
        for (robot, &point) in robots.iter().enumerate() {
            let place = coil.place(point);
            let rank = self.places.partition_point(|&other| Some(other) < place);
            self.robots[rank] = (point, robot as u32);
            self.ranks.push(rank as u32);
        }
        let distances = self.places.iter().zip(&self.targets).map(|(a, b)| a.abs_diff(*b));
        self.length = distances.fold(0, u64::saturating_add);
        self.steps.resize(robots.len(), None);
        (0..robots.len()).for_each(|rank| self.decide(rank));
        Ok(())
    }

    /// Where `robot` steps now, if anywhere. O(1).
    #[inline]
    pub fn step(&self, robot: usize) -> Option<Direction> {
        self.steps.get(robot).copied().flatten()
    }

    /// Makes the move if it is `robot`'s step, and says whether it was. O(1).
    #[inline]
    pub fn advance(&mut self, robot: usize, direction: Direction) -> bool {
        if self.step(robot) != Some(direction) {
            return false;
        }
        let rank = self.ranks[robot] as usize;
        let (place, target) = (self.places[rank], self.targets[rank]);
        self.places[rank] = if place < target { place + 1 } else { place - 1 };
        self.length -= 1;
        self.robots[rank].0 = self.robots[rank].0.step(direction);
        // The robot ahead never waits for this one, as no two robots walk into each other.
        let behind = if place < target { rank.wrapping_sub(1) } else { rank + 1 };
        self.decide(rank);
        if behind < self.robots.len() {
            self.decide(behind);
        }
        true
    }

    /// The moves left until every robot stands on its target, under any schedule. O(1).
    #[inline]
    pub fn length(&self) -> u64 {
        self.length
    }

    #[inline]
    fn decide(&mut self, rank: usize) {
        let (point, robot) = self.robots[rank];
        let way = pf_on_path(&self.places, &self.targets, rank);
        self.steps[robot as usize] = self.coil.direction(point, way);
    }
}

fn sorted_places(coil: Coil, points: &[Point], out: &mut Vec<u64>) -> Result<(), FormationError> {
    out.clear();
    for &point in points {
        out.push(coil.place(point).ok_or(FormationError::OffGrid { point, coil })?);
    }
    out.sort_unstable();
    if out.windows(2).any(|pair| pair[0] == pair[1]) {
        return Err(FormationError::Repeated);
    }
    Ok(())
}
