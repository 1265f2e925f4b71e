use apf_grid::Point;

/// All that a robot learns from a Look: the robots that it sees, in its own coordinates, and the
/// lights that it sees.
///
/// The robots are sorted, so their order says nothing of who is who.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct View {
    robots: Vec<Point>,
    /// The colour of each of `robots`; empty if all are 0.
    lights: Vec<u8>,
    me: Point,
    light: u8,
}

impl View {
    /// The view of the robot at `me`, one of `robots`.
    pub fn new(robots: impl IntoIterator<Item = Point>, me: Point) -> Self {
        let mut robots: Vec<Point> = robots.into_iter().collect();
        robots.sort_unstable();
        Self { robots, lights: Vec::new(), me, light: 0 }
    }

    /// The view of a robot at (0, 0) that shows `light`, and sees these other robots and colours.
    pub fn with_lights(others: impl IntoIterator<Item = (Point, u8)>, light: u8) -> Self {
        let mut seen: Vec<_> = others.into_iter().chain([(Point::ORIGIN, light)]).collect();
        seen.sort_unstable();
        let (robots, mut lights): (Vec<_>, Vec<_>) = seen.into_iter().unzip();
        if lights.iter().all(|&colour| colour == 0) {
            lights.clear();
        }
        Self { robots, lights, me: Point::ORIGIN, light }
    }

    /// Every robot that is seen, this one included, sorted by x and then y. A point is repeated
    /// only where robots stack.
    pub fn robots(&self) -> &[Point] {
        &self.robots
    }

    /// The robots other than this one, with their colours, sorted.
    pub fn others(&self) -> impl Iterator<Item = (Point, u8)> + Clone {
        let lights = self.lights.iter().copied().chain(std::iter::repeat(0));
        let mut me = Some((self.me, self.light));
        let all = self.robots.iter().copied().zip(lights);
        all.filter(move |&robot| me.take_if(|me| *me == robot).is_none())
    }

    /// Where this robot stands: (0, 0), except on a finite grid with shared coordinates.
    pub fn me(&self) -> Point {
        self.me
    }

    /// This robot's colour; 0 if it has no light, or cannot see it.
    pub fn light(&self) -> u8 {
        self.light
    }

    /// Whether a robot is seen on `point`. O(log k).
    pub fn is_occupied(&self, point: Point) -> bool {
        self.robots.binary_search(&point).is_ok()
    }
}
