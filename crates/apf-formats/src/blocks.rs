//! Recognising pixel art that has been scaled up.

use apf_grid::{Configuration, Point};

/// The side of the largest squares, all on one lattice, of which the points are made.
pub(crate) fn side(points: &Configuration) -> usize {
    let origin = points.rect().min();
    let mut side = 0;
    let mut edge = |at: i32| side = gcd(side, at.unsigned_abs());
    for run in points.chunk_by(|&low, &high| high == low + Point::new(0, 1)) {
        edge(run[0].y - origin.y);
        edge(run[run.len() - 1].y + 1 - origin.y);
    }
    let columns: Vec<&[Point]> = points.chunk_by(|a, b| a.x == b.x).collect();
    let repeats = |left: &&[Point], right: &&[Point]| {
        left.iter().map(|&point| point + Point::new(1, 0)).eq(right.iter().copied())
    };
    for band in columns.chunk_by(repeats) {
        edge(band[0][0].x - origin.x);
        edge(band[band.len() - 1][0].x + 1 - origin.x);
    }
    side as usize
}

/// One point for each such square, in order, with the bottom left at the origin.
pub(crate) fn reduce(points: &Configuration) -> Vec<Point> {
    let (side, origin) = (side(points) as i32, points.rect().min());
    let corners = points.iter().map(|&p| p - origin).filter(|p| p.x % side == 0 && p.y % side == 0);
    corners.map(|corner| Point::new(corner.x / side, corner.y / side)).collect()
}

fn gcd(a: u32, b: u32) -> u32 {
    if a == 0 { b } else { gcd(b % a, a) }
}
