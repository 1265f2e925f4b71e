use apf_grid::{Direction, Isometry, Orientation, Point};

use crate::{Algorithm, View};

/// A robot's own coordinate system, fixed for a run and unknown to the others.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PrivateFrame {
    to_world: Isometry,
}

impl PrivateFrame {
    /// The frame with this origin, whose directions `axes` turns into the world's.
    pub fn new(origin: Point, axes: Orientation) -> Self {
        Self { to_world: Isometry::new(axes, origin) }
    }

    /// Its origin, in world coordinates.
    pub fn origin(self) -> Point {
        self.to_world.shift
    }

    /// Turns its directions into the world's.
    pub fn axes(self) -> Orientation {
        self.to_world.orientation
    }

    /// A whole Look and Compute by the robot at `me`: world points in, a world direction out.
    /// This is the one meaning of a Look, for the simulator, replay and the checker.
    pub fn look(self, algorithm: &dyn Algorithm, robots: &[Point], me: Point) -> Option<Direction> {
        let decision = algorithm.decide(&self.view(robots, me));
        decision.direction().map(|direction| self.axes().turn(direction))
    }

    /// What the robot at `me` sees. It measures from itself: were it told where it stands from a
    /// fixed origin, it could use its place as a memory or as a name.
    pub fn view(self, robots: &[Point], me: Point) -> View {
        let to_private = self.to_world.inverse();
        let me = to_private.apply(me);
        View::new(robots.iter().map(|&robot| to_private.apply(robot) - me), Point::ORIGIN)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_view_shows_neither_the_world_nor_the_order_of_the_robots() {
        let quarter_turn = Orientation::new(Direction::Up, false);
        let robots = [Point::new(10, 12), Point::new(10, 10), Point::new(9, 10)];
        let view = PrivateFrame::new(Point::new(-4, 7), quarter_turn).view(&robots, robots[1]);
        assert_eq!(view.robots(), [Point::ORIGIN, Point::new(0, 1), Point::new(2, 0)]);
        assert_eq!(view.me(), Point::ORIGIN);
    }
}
