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
    rule(me, *robots.get(me)?, *targets.get(me)?, |rank| robots.get(rank).copied())
}

/// [`pf_on_path`], however the robots are stored. Only the next robot along can be in the way.
#[inline]
pub(crate) fn rule(
    me: usize,
    here: u64,
    target: u64,
    place_of: impl Fn(usize) -> Option<u64>,
) -> Option<Way> {
    let forward = (Way::Forward, me.wrapping_add(1), here.wrapping_add(1));
    let back = (Way::Back, me.wrapping_sub(1), here.wrapping_sub(1));
    let (way, neighbour, next) = if here < target { forward } else { back };
    let is_empty = place_of(neighbour) != Some(next);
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
