//! Spares a whole analysis after each of the million moves of a long phase 4.

use apf_grid::{Isometry, Point, Rect};
use apf_robot::{Scene, Sentry, Sequel};

use crate::{PhaseMachine, scene};

/// Tells in constant time that a move within phase 4 leaves the scene as it is.
///
/// That phase keeps the frame, head, tail and C0 to C7. H and V change only with the rectangle of
/// the *body*, every robot but the tail. C8 can hold only if the body balances on its middle line.
pub(crate) struct PhaseFourSentry {
    machine: PhaseMachine,
    to_canonical: Isometry,
    moves_left: u64,
    body: Body,
}

impl PhaseFourSentry {
    /// `None` in any other phase.
    pub(crate) fn new(machine: &PhaseMachine, robots: &[Point], scene: &Scene) -> Option<Self> {
        let (moves_left, to_canonical) = (scene.moves_left?, scene.axes?.inverse());
        let body = Body::new(robots, to_canonical);
        Some(Self { machine: machine.clone(), to_canonical, moves_left, body })
    }
}

impl Sentry for PhaseFourSentry {
    fn after(&mut self, robots: &[Point], robot: usize, from: Point) -> Sequel {
        self.moves_left = self.moves_left.saturating_sub(1);
        let [from, to] = [from, robots[robot]].map(|point| self.to_canonical.apply(point));
        if self.body.keeps_its_shape(from, to) {
            return Sequel::Stands;
        }
        self.body = Body::new(robots, self.to_canonical);
        let mut scene = scene::of(&self.machine, robots);
        scene.moves_left = Some(self.moves_left);
        Sequel::Becomes(scene.into())
    }
}

/// In canonical coordinates.
struct Body {
    rect: Rect,
    /// How many of its robots stand on each side of the rectangle.
    on_sides: [i64; 4],
    /// Twice the sum of their heights above its middle line.
    imbalance: i64,
}

impl Body {
    fn new(robots: &[Point], to_canonical: Isometry) -> Self {
        let mut points: Vec<_> = robots.iter().map(|&robot| to_canonical.apply(robot)).collect();
        let tail = points.iter().copied().max();
        points.retain(|&point| Some(point) != tail);
        let rect = Rect::enclosing(&points).unwrap_or(Rect::at(Point::ORIGIN));
        let mut body = Self { rect, on_sides: [0; 4], imbalance: 0 };
        points.into_iter().for_each(|point| body.count(point, 1));
        body
    }

    /// Whether the move surely leaves the rectangle as it is, with no mirror before or after.
    fn keeps_its_shape(&mut self, from: Point, to: Point) -> bool {
        let may_mirror = |body: &Self| body.imbalance == 0 && body.rect.height() > 1;
        let may_have_mirrored = may_mirror(self);
        self.count(from, -1);
        self.count(to, 1);
        self.rect.contains(to)
            && !self.on_sides.contains(&0)
            && !may_have_mirrored
            && !may_mirror(self)
    }

    fn count(&mut self, point: Point, sign: i64) {
        let (min, max) = (self.rect.min(), self.rect.max());
        let touches = [point.x == min.x, point.x == max.x, point.y == min.y, point.y == max.y];
        for (count, touches) in self.on_sides.iter_mut().zip(touches) {
            *count += sign * i64::from(touches);
        }
        self.imbalance += sign * (2 * i64::from(point.y) - i64::from(min.y) - i64::from(max.y));
    }
}
