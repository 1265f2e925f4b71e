//! Scaling a set of points to a given number of them.

use apf_grid::{Configuration, Point};

use crate::MAX_ROBOTS;
use crate::error::{Error, Problem};

/// Scales `points` up or down to exactly `robots` points.
///
/// # Errors
///
/// If `robots` is 0 or over [`MAX_ROBOTS`].
pub fn scale(points: &Configuration, robots: usize) -> Result<Configuration, Error> {
    if !(1..=MAX_ROBOTS).contains(&robots) {
        return Err(Problem::ScaleCount(robots).into());
    }
    let side = (1..).find(|side| side * side * points.len() >= robots).unwrap_or(1) as i32;
    let block = |point: &Point| {
        let Point { x, y } = *point;
        (0..side * side).map(move |i| {
            Point::new(x.saturating_mul(side) + i % side, y.saturating_mul(side) + i / side)
        })
    };
    let all: Vec<Point> = points.iter().flat_map(block).collect();
    let kept = (0..robots).map(|index| all[index * all.len() / robots]);
    Ok(Configuration::new(kept).map_err(Problem::Configuration)?)
}
