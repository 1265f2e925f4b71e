//! The definitions, word for word, on another crate's Kuhn-Munkres.

use apf_grid::{Isometry, Orientation, Point, Rect};
use pathfinding::prelude::{Matrix, kuhn_munkres_min};

pub(crate) fn placed(pattern: &[Point], placement: Isometry) -> Vec<Point> {
    pattern.iter().map(|&point| placement.apply(point)).collect()
}

pub(crate) fn cost(robots: &[Point], targets: &[Point]) -> u64 {
    if robots.is_empty() {
        return 0;
    }
    let distance = |(robot, target): (usize, usize)| robots[robot].distance(targets[target]) as i64;
    kuhn_munkres_min(&Matrix::from_fn(robots.len(), targets.len(), distance)).0 as u64
}

/// The optimum and its placements. One whose rectangle is clear of the robots' gains by coming
/// nearer, so only the others are tried.
pub(crate) fn optimum(robots: &[Point], pattern: &[Point]) -> (u64, Vec<Isometry>) {
    let (mut least, mut placements) = (u64::MAX, Vec::new());
    let around = Rect::enclosing(robots).unwrap();
    for orientation in Orientation::ALL {
        let image = Rect::enclosing(pattern).unwrap().turned(orientation);
        let (from, to) = (around.min() - image.max(), around.max() - image.min());
        for shift in (from.x..=to.x).flat_map(|x| (from.y..=to.y).map(move |y| Point::new(x, y))) {
            let placement = Isometry::new(orientation, shift);
            let cost = cost(robots, &placed(pattern, placement));
            if cost < least {
                (least, placements) = (cost, Vec::new());
            }
            if cost == least {
                placements.push(placement);
            }
        }
    }
    (least, placements)
}

/// Every pair of a robot and another point that some cheapest matching has.
pub(crate) fn trips(robots: &[Point], targets: &[Point]) -> Vec<(Point, Point)> {
    let without =
        |points: &[Point], one| points.iter().copied().filter(|&p| p != one).collect::<Vec<_>>();
    let whole = cost(robots, targets);
    let pairs = robots.iter().flat_map(|&from| targets.iter().map(move |&to| (from, to)));
    pairs
        .filter(|&(from, to)| {
            from != to
                && from.distance(to) + cost(&without(robots, from), &without(targets, to)) == whole
        })
        .collect()
}
