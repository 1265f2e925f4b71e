use apf_grid::Point;

/// All that a robot learns from a Look: where the robots stand, in its own coordinates.
///
/// The points are sorted, so their order says nothing of who is who.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct View {
    robots: Vec<Point>,
    me: Point,
}

impl View {
    /// The view of the robot at `me`, one of `robots`.
    pub fn new(robots: impl IntoIterator<Item = Point>, me: Point) -> Self {
        let mut robots: Vec<Point> = robots.into_iter().collect();
        robots.sort_unstable();
        Self { robots, me }
    }

    /// Every robot, this one included, sorted by x and then y.
    pub fn robots(&self) -> &[Point] {
        &self.robots
    }

    /// Where this robot stands: (0, 0), except on a finite grid with shared coordinates.
    pub fn me(&self) -> Point {
        self.me
    }

    /// Whether a robot stands on `point`. O(log k).
    pub fn is_occupied(&self, point: Point) -> bool {
        self.robots.binary_search(&point).is_ok()
    }
}
