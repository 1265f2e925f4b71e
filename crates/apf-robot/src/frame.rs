use apf_grid::{Direction, Isometry, Orientation, Point};

use crate::{Algorithm, Choice, Model, Protocol, View, sight};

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

    /// A whole Look and Compute by `robot`, an index into `robots` and `lights`: the world goes in,
    /// and a choice [in the world](Choice::in_world) comes out. This is the one meaning of a Look,
    /// for the simulator, replay and the checker.
    pub fn choose(
        self,
        protocol: &dyn Protocol,
        model: &Model,
        (robots, lights): (&[Point], &[u8]),
        robot: usize,
    ) -> Choice {
        let view = self.view_in(model, (robots, lights), robot);
        protocol.act(&view).in_world(self.axes(), lights[robot])
    }

    /// What `robot`, an index into `robots` and `lights`, sees in `model`. It measures from itself:
    /// were it told where it stands from a fixed origin, it could use its place as a memory or as
    /// a name.
    pub fn view_in(self, model: &Model, (robots, lights): (&[Point], &[u8]), robot: usize) -> View {
        let (to_private, me) = (self.axes().inverse(), robots[robot]);
        let others = robots.iter().zip(lights).enumerate().filter(|&(other, _)| other != robot);
        let others = others.map(|(_, (&at, &colour))| (to_private.apply(at - me), colour));
        sight::view(model, others, lights[robot])
    }

    /// [`choose`](Self::choose) in the paper's model, by the robot at `me`.
    pub fn look(self, algorithm: &dyn Algorithm, robots: &[Point], me: Point) -> Option<Direction> {
        let decision = algorithm.decide(&self.view(robots, me));
        decision.direction().map(|direction| self.axes().turn(direction))
    }

    /// [`view_in`](Self::view_in) the paper's model, of the robot at `me`.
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
