//! Seeded instances for the benchmarks.

use std::collections::BTreeSet;

use apf_grid::Point;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

/// Robots scattered in `width` x `height`, and as many targets in the named shape. No point is the
/// origin. `None` if the shape is unknown or the robots do not fit.
pub(crate) fn instance(
    shape: &str,
    count: i32,
    (width, height): (i32, i32),
    seed: u64,
) -> Option<(Vec<Point>, Vec<Point>)> {
    if width.min(height).min(count) < 1 || count >= width.checked_mul(height)? {
        return None;
    }
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let mut scatter = || {
        let mut points = BTreeSet::new();
        while points.len() < count as usize {
            let index = 1 + (random.next_u64() % (width * height - 1) as u64) as i32;
            points.insert(Point::new(index % width, index / width));
        }
        Vec::from_iter(points)
    };
    let robots = scatter();
    let columns = |rows: i32| (1..=count).map(|i| Point::new(i / rows, i % rows)).collect();
    let side = count / 4 + 1;
    let on_ring = |i: i32| {
        let along = i % side;
        let sides = [(along, 0), (side, along), (side - along, side), (0, side - along)];
        Point::from(sides[(i / side) as usize])
    };
    let targets = match shape {
        "scatter" => scatter(),
        "block" => columns(count.isqrt().min(height)),
        "line" => columns(1),
        "ring" => (1..=count).map(on_ring).collect(),
        _ => return None,
    };
    Some((robots, targets))
}
