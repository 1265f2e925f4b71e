//! Recognising pixel art that has been scaled up.

use apf_grid::{Configuration, Point};

/// Blocks of uneven size must have this side, and this many edges, to be more than chance.
const LEAST_SIDE: i32 = 4;
const LEAST_EDGES: usize = 9;

/// One point for each of the largest squares, all on one lattice, of which the points are made. They
/// are in order, with the bottom left at the origin.
pub(crate) fn reduce(points: &Configuration) -> Vec<Point> {
    let origin = points.rect().min();
    let moved = points.iter().map(|&point| point - origin);
    let Some(sides) = sides(points) else { return moved.collect() };
    // The pixel at the middle of a block stands for it.
    let block = |at: i32, side: f64| {
        let block = ((f64::from(at) + 0.5) / side).floor();
        (((block + 0.5) * side) as i32 == at).then_some(block as i32)
    };
    moved.filter_map(|p| Some(Point::new(block(p.x, sides[0])?, block(p.y, sides[1])?))).collect()
}

/// The width and height of a block, if it is more than a pixel. Unless the picture was enlarged a
/// whole number of times, they have fractions, and an edge may be out by less than a pixel.
pub(crate) fn sides(points: &Configuration) -> Option<[f64; 2]> {
    let edges = edges(points)?;
    let side = edges.iter().flatten().copied().fold(0, gcd);
    if side > 1 {
        return Some([f64::from(side); 2]);
    }
    let gaps = |axis: usize| edges[axis].array_windows().map(|[low, high]| high - low);
    let least = gaps(0).chain(gaps(1)).min().filter(|&least| least >= LEAST_SIDE)?;
    let single: Vec<i32> = gaps(0).chain(gaps(1)).filter(|&gap| gap <= least + 1).collect();
    let rough = single.iter().copied().map(f64::from).sum::<f64>() / single.len() as f64;
    let side = |axis: usize| {
        let blocks: f64 = gaps(axis).map(|gap| (f64::from(gap) / rough).round()).sum();
        let side = f64::from(*edges[axis].last()?) / blocks;
        let fits =
            |&edge: &i32| (f64::from(edge) - (f64::from(edge) / side).round() * side).abs() < 1.0;
        edges[axis].iter().all(fits).then_some(side)
    };
    let sides = [side(0)?, side(1)?];
    let is_square = (sides[0] - sides[1]).abs() < 1.0;
    (is_square && edges[0].len() + edges[1].len() >= LEAST_EDGES).then_some(sides)
}

/// Where the picture changes along x and along y, from its bottom left, unless a run is one pixel.
fn edges(points: &Configuration) -> Option<[Vec<i32>; 2]> {
    let origin = points.rect().min();
    let [mut across, mut up] = [Vec::new(), Vec::new()];
    for run in points.chunk_by(|&low, &high| high == low + Point::new(0, 1)) {
        let [low, .., high] = run else { return None };
        up.extend([low.y - origin.y, high.y + 1 - origin.y]);
    }
    let columns: Vec<&[Point]> = points.chunk_by(|a, b| a.x == b.x).collect();
    let repeats = |left: &&[Point], right: &&[Point]| {
        left.iter().map(|&point| point + Point::new(1, 0)).eq(right.iter().copied())
    };
    for band in columns.chunk_by(repeats) {
        across.extend([band[0][0].x - origin.x, band[band.len() - 1][0].x + 1 - origin.x]);
    }
    Some([across, up].map(|mut edges| {
        edges.sort_unstable();
        edges.dedup();
        edges
    }))
}

fn gcd(a: i32, b: i32) -> i32 {
    if a == 0 { b } else { gcd(b % a, a) }
}
