//! The rule word for word, on a general and slow solver that shares nothing with the crate's.

use std::collections::{BTreeMap, BTreeSet};

use apf_grid::{Direction, Point, Rect};
use pathfinding::prelude::{Matrix, dijkstra, kuhn_munkres_min};

/// The least total distance over all ways to give each robot a target.
pub(crate) fn assignment_optimum(robots: &[Point], targets: &[Point]) -> u64 {
    let distances = Matrix::from_fn(robots.len(), targets.len(), |(robot, target)| {
        robots[robot].distance(targets[target]) as i64
    });
    kuhn_munkres_min(&distances).0 as u64
}

/// The robots, and the units on each arc that carries any.
pub(crate) struct Reference {
    pub(crate) robots: BTreeSet<Point>,
    pub(crate) arcs: BTreeMap<(Point, Point), u32>,
}

impl Reference {
    /// With no capacities, the flow of least cost is the cheapest assignment of cheapest paths.
    pub(crate) fn new(
        robots: &[Point],
        targets: &[Point],
        grid: Rect,
        hole: Option<Point>,
    ) -> Self {
        let base = grid.area() as i64 + 1;
        let arcs_from = |&from: &Point| {
            let height = i64::from(from.y - grid.min().y);
            Direction::ALL
                .map(|way| (from.step(way), base + i64::from(way.offset().x) * height))
                .into_iter()
                .filter(|&(to, _)| grid.contains(to) && Some(to) != hole)
        };
        let paths = Matrix::from_fn(robots.len(), targets.len(), |(robot, target)| {
            dijkstra(&robots[robot], arcs_from, |&point| point == targets[target]).unwrap()
        });
        let (_, assignment) = kuhn_munkres_min(&paths.clone().map(|(_, cost)| cost));
        let mut arcs = BTreeMap::new();
        for pair in assignment.into_iter().enumerate() {
            for arc in paths[pair].0.windows(2) {
                *arcs.entry((arc[0], arc[1])).or_default() += 1;
            }
        }
        Self { robots: robots.iter().copied().collect(), arcs }
    }

    pub(crate) fn step(&self, from: Point) -> Option<Direction> {
        let entry = |point: Point| {
            let mut neighbours = Direction::ALL.into_iter().map(|side| point.step(side));
            neighbours.find(|&neighbour| self.arcs.contains_key(&(neighbour, point)))
        };
        Direction::ALL.into_iter().find(|&direction| {
            let to = from.step(direction);
            self.robots.contains(&from) && !self.robots.contains(&to) && entry(to) == Some(from)
        })
    }
}
