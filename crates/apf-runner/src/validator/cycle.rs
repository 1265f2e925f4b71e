//! Whether a marked stretch of a run is a livelock.

use apf_grid::Point;

use crate::Violation;

/// The state at an [`Event::Cycle`](crate::Event::Cycle) mark, and who has acted since. `Mind` is
/// all that a robot holds beside its place.
pub(super) struct Cycle<Mind> {
    state: Vec<(Point, Mind)>,
    age: u64,
    acted: Vec<bool>,
}

impl<Mind: PartialEq + Copy> Cycle<Mind> {
    /// `age` counts the changes so far.
    pub(super) fn new(state: Vec<(Point, Mind)>, age: u64) -> Self {
        Self { acted: vec![false; state.len()], state, age }
    }

    #[inline]
    pub(super) fn acts(&mut self, robot: usize) {
        self.acted[robot] = true;
    }

    /// Robots have no memory, so a stretch that restores every robot's place, light and decision,
    /// up to one shift of the whole swarm, can be repeated. It is fair if every robot acts in it.
    pub(super) fn judge(&self, now: &[(Point, Mind)], age: u64, may_drift: bool) -> Violation {
        let drift = now[0].0 - self.state[0].0;
        let shifted = self.state.iter().map(|&(point, mind)| (point + drift, mind));
        let repeats = shifted.eq(now.iter().copied()) && (may_drift || drift == Point::ORIGIN);
        if let Some(robot) = self.acted.iter().position(|&acted| !acted) {
            let deed = "never acts in the marked cycle, which is therefore unfair";
            Violation::Illegal(format!("robot {robot} {deed}"))
        } else if !repeats || self.age == age {
            Violation::Illegal("the marked cycle does not move and come back to its start".into())
        } else {
            Violation::Livelock { drift }
        }
    }
}
