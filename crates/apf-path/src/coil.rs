use apf_grid::{Direction, Point};

use crate::Way;

/// A finite grid as one path: from the origin up column 0, down column 1, and so on.
///
/// ```
/// use apf_grid::Point;
/// use apf_path::Coil;
///
/// let coil = Coil::new(2, 3);
/// assert_eq!(coil.place(Point::new(0, 2)), Some(2));
/// assert_eq!(coil.place(Point::new(1, 2)), Some(3));
/// assert_eq!(coil.place(Point::new(2, 0)), None);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Coil {
    width: u32,
    height: u32,
}

impl Coil {
    /// The coil over `width` columns and `height` rows.
    pub fn new(width: u32, height: u32) -> Self {
        Self { width, height }
    }

    /// The number of columns.
    pub fn width(self) -> u32 {
        self.width
    }

    /// The number of rows.
    pub fn height(self) -> u32 {
        self.height
    }

    /// How far along the path `point` is, if it is on the grid.
    #[inline]
    pub fn place(self, point: Point) -> Option<u64> {
        let x = u32::try_from(point.x).ok().filter(|&x| x < self.width)?;
        let y = u32::try_from(point.y).ok().filter(|&y| y < self.height)?;
        let climbed = if x % 2 == 0 { y } else { self.height - 1 - y };
        Some(u64::from(x) * u64::from(self.height) + u64::from(climbed))
    }

    /// The step from a place on the path, if there is a way to go. It is a table look-up, since no
    /// branch here could be predicted.
    #[inline]
    pub(crate) fn direction(self, place: u64, way: Option<Way>) -> Option<Direction> {
        use Direction::{Down, Left, Right, Up};
        // By way, by whether the column is odd, and by whether it ends here.
        const STEPS: [[[Option<Direction>; 2]; 2]; 3] = [
            [[Some(Up), Some(Right)], [Some(Down), Some(Right)]],
            [[Some(Down), Some(Left)], [Some(Up), Some(Left)]],
            [[None; 2]; 2],
        ];
        let (way, height) = (way.map_or(2, |way| way as usize), u64::from(self.height));
        let at_end = place % height == [height - 1, 0][way % 2];
        STEPS[way][(place / height % 2) as usize][usize::from(at_end)]
    }
}
