use std::hint::select_unpredictable;

/// The paper's Algorithm 1. Robots and targets are places on a path, each list ascending. The robot
/// of rank `me` heads for the target of the same rank, and steps only onto an empty place. O(1).
///
/// ```
/// use apf_path::{Way, pf_on_path};
///
/// let (robots, targets) = ([0, 1, 7], [2, 3, 4]);
/// assert_eq!(pf_on_path(&robots, &targets, 0), None); // its neighbour is in the way
/// assert_eq!(pf_on_path(&robots, &targets, 1), Some(Way::Forward));
/// assert_eq!(pf_on_path(&robots, &targets, 2), Some(Way::Back));
/// ```
#[inline]
pub fn pf_on_path(robots: &[u64], targets: &[u64], me: usize) -> Option<Way> {
    let (here, target) = (*robots.get(me)?, *targets.get(me)?);
    let forward = (Way::Forward, me.wrapping_add(1), here.wrapping_add(1));
    let back = (Way::Back, me.wrapping_sub(1), here.wrapping_sub(1));
    let (way, neighbour, next) = if here < target { forward } else { back };
    let is_empty = robots.get(neighbour).is_none_or(|&place| place != next);
    select_unpredictable((here != target) & is_empty, Some(way), None)
}

/// A way along a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    /// Toward higher places.
    Forward,
    /// Toward lower places.
    Back,
}
