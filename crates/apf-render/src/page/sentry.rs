//! Spares a whole analysis after each of the million moves of a long phase 4.

use apf_grid::{Isometry, Point, Rect};

use crate::analyst::Reading;

/// Tells in constant time that a move within phase 4 leaves a [`Reading`] as it is.
///
/// That phase keeps the frame, head, tail and C0 to C7. H and V change only with the rectangle of
/// the *body*, every robot but the tail. C8 can hold only if the body balances on its middle line.
pub(super) struct Sentry {
    to_canonical: Isometry,
    body: Rect,
    /// How many robots of the body stand on each side of its rectangle.
    on_sides: [i64; 4],
    /// Twice the sum of the body's heights above its middle line.
    imbalance: i64,
}

impl Sentry {
    /// `None` if any move may change the reading.
    pub(super) fn new(robots: &[Point], reading: &Reading) -> Option<Self> {
        let to_canonical = reading.to_world.inverse();
        let mut body: Vec<_> = robots.iter().map(|&robot| to_canonical.apply(robot)).collect();
        body.swap_remove(reading.tail.filter(|_| !reading.conditions.body_mirrored)?);
        let rect = Rect::enclosing(&body)?;
        let mut sentry = Self { to_canonical, body: rect, on_sides: [0; 4], imbalance: 0 };
        body.into_iter().for_each(|point| sentry.count(point, 1));
        Some(sentry)
    }

    /// Whether the reading surely stands after this move, if the phase does. After `false` the
    /// sentry is spent.
    pub(super) fn allows(&mut self, from: Point, to: Point) -> bool {
        let (from, to) = (self.to_canonical.apply(from), self.to_canonical.apply(to));
        self.count(from, -1);
        self.count(to, 1);
        self.body.contains(to) && !self.on_sides.contains(&0) && self.imbalance != 0
    }

    fn count(&mut self, point: Point, sign: i64) {
        let (min, max) = (self.body.min(), self.body.max());
        let touches = [point.x == min.x, point.x == max.x, point.y == min.y, point.y == max.y];
        for (count, touches) in self.on_sides.iter_mut().zip(touches) {
            *count += sign * i64::from(touches);
        }
        self.imbalance += sign * (2 * i64::from(point.y) - i64::from(min.y) - i64::from(max.y));
    }
}

#[cfg(test)]
mod tests {
    use std::ops::ControlFlow;

    use apf_runner::{Builtin, Event, Scenario, Shape, Simulation};

    use super::*;
    use crate::analyst::Analyst;

    #[test]
    fn a_move_that_it_allows_leaves_the_reading_as_it_was() {
        let (mut allowed, mut new_sides, mut new_mirrors) = (0, 0, 0);
        for seed in 0..400 {
            let pattern = Shape::Scatter.build(4 + seed as usize % 9, 5, seed).unwrap();
            let mut scenario = Scenario::new(pattern);
            (scenario.seed, scenario.algorithm) = (seed, Builtin::ALL[seed as usize % 2]);
            let simulation = Simulation::new(&scenario).unwrap();
            let analyst = Analyst::new(simulation.header()).unwrap();
            let mut robots = simulation.header().start().to_vec();
            let mut events = Vec::new();
            simulation.observe(|batch| {
                events.extend_from_slice(batch);
                ControlFlow::Continue(())
            });
            let (mut phase, mut sentry) = (0, None);
            for pair in events.windows(2) {
                if let Event::Phase(number) = pair[0] {
                    (phase, sentry) = (number, None);
                }
                let Event::Move { robot, to } = pair[0] else { continue };
                let before = analyst.read(&robots);
                sentry = sentry.or_else(|| Sentry::new(&robots, &before));
                let from = std::mem::replace(&mut robots[robot as usize], to);
                if phase != 4 || matches!(pair[1], Event::Phase(_)) {
                    continue;
                }
                let after = analyst.read(&robots);
                sentry.take_if(|sentry| !sentry.allows(from, to));
                assert!(sentry.is_none() || before == after, "seed {seed}: {from} to {to}");
                allowed += u32::from(sentry.is_some());
                new_sides += u32::from(before.sides != after.sides);
                new_mirrors += u32::from(before.conditions != after.conditions);
            }
        }
        let counts = [allowed, new_sides, new_mirrors];
        assert!(counts.iter().all(|&count| count >= 10), "too few cases: {counts:?}");
    }
}
