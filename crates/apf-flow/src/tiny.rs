//! The whole solver again for at most 64 points, where a set of points is one machine word.
//!
//! A model checker asks for millions of these. Heights and turns mean what they do in
//! [`Network`](crate::network::Network) and [`circulation`](crate::circulation), but a search step
//! covers every point at once.

use apf_grid::Direction::{self, Down, Left, Right, Up};
use apf_grid::Point;

use crate::layout::Layout;

/// The flow of least cost, as [`Layout::edge`] keeps it. `None` leaves a larger grid, or the report
/// of a repeated point, to the general solver.
pub(crate) fn solve(
    layout: Layout,
    robots: &[Point],
    targets: &[Point],
    avoid_corner: bool,
) -> Option<Vec<[i32; 2]>> {
    let Layout { corner, width, height } = layout;
    if width * height > 64 {
        return None;
    }
    let set = |points: &[Point]| {
        let offsets = points.iter().map(|&point| point - corner);
        let set = offsets.fold(0u64, |set, Point { x, y }| set | 1 << (y * width as i32 + x));
        (set.count_ones() as usize == points.len()).then_some(set)
    };
    let (robots, targets) = (set(robots)?, set(targets)?);
    let mut board = Board::new(width as u32, height as u32, avoid_corner);
    let mut shortage = targets & !robots;
    for robot in members(robots & !targets) {
        shortage &= !board.route(robot, shortage);
    }
    while board.turn() {}
    let mut edges = vec![[0; 2]; layout.size()];
    for (row, units) in board.units.chunks(width).take(height).enumerate() {
        for (edge, units) in edges[layout.at(0, row)..].iter_mut().zip(units) {
            *edge = units.map(i32::from);
        }
    }
    Some(edges)
}

/// Point (x, y) is bit y * width + x. Arrays of four go by direction.
struct Board {
    /// The rotation that takes a point to its neighbour.
    rotations: [u32; 4],
    /// The points that have a neighbour.
    linked: [u64; 4],
    /// The points whose neighbour is lower.
    downhill: [u64; 4],
    /// The points whose neighbour sends them flow.
    receiving: [u64; 4],
    /// The net flow from each point to the right and upward.
    units: [[i8; 2]; 64],
}

impl Board {
    fn new(width: u32, height: u32, avoid_corner: bool) -> Self {
        let points = (u64::MAX >> (64 - width * height)) & !u64::from(avoid_corner);
        let first_column = (0..height).fold(0, |column, row| column | 1 << (row * width));
        let right = points & (points & !first_column) >> 1;
        let up = points & points.unbounded_shr(width);
        Self {
            rotations: [1, width, 63, 64 - width],
            linked: [right, up, right << 1, up.unbounded_shl(width)],
            downhill: [right, up, 0, 0],
            receiving: [0; 4],
            units: [[0; 2]; 64],
        }
    }

    /// Sends a unit from `robot` to a point of `shortage`, which it returns.
    fn route(&mut self, robot: u32, shortage: u64) -> u64 {
        let mut reached = 1 << robot;
        let mut reached_by = [0; 4];
        while reached & shortage == 0 {
            let before = reached;
            for way in Direction::ALL {
                let new = self.shift(reached & self.open(way), way) & !reached;
                reached_by[way as usize] |= new;
                reached |= new;
            }
            if reached == before {
                self.lift(reached);
            }
        }
        let target = (reached & shortage).trailing_zeros();
        let mut point = target;
        while point != robot {
            let [_, up, left, down] = reached_by.map(|set| (set >> point & 1) as usize);
            let way = Direction::ALL[up + 2 * left + 3 * down];
            point = (point + self.rotations[way.opposite() as usize]) % 64;
            self.send(point, way);
        }
        1 << target
    }

    /// Raises `set` above its neighbours. No flow crosses its boundary, or it could have grown.
    fn lift(&mut self, set: u64) {
        for way in Direction::ALL {
            let outside = self.shift(set & self.linked[way as usize], way) & !set;
            self.downhill[way as usize] |= self.shift(outside, way.opposite());
            self.downhill[way.opposite() as usize] &= !outside;
        }
    }

    /// Gives one counterclockwise turn to all squares that can take it together, if there are any.
    fn turn(&mut self) -> bool {
        // A square goes by its bottom left point. For each side: the way that a turn runs along it,
        // the rotation from the square to where that starts, and where the square across it lies.
        let width = self.rotations[Up as usize];
        let sides = [(Right, 0, Down), (Up, 1, Right), (Left, width + 1, Up), (Down, width, Left)];
        let mut squares = self.linked[Right as usize] & self.linked[Up as usize];
        loop {
            let before = squares;
            for (along, start, across) in sides {
                squares &= self.open(along).rotate_right(start) | self.beside(squares, across);
            }
            if squares == 0 {
                return false;
            }
            if squares == before {
                break;
            }
        }
        for (along, start, across) in sides {
            for point in members((squares & !self.beside(squares, across)).rotate_left(start)) {
                self.send(point, along);
            }
        }
        true
    }

    #[inline]
    fn send(&mut self, point: u32, way: Direction) {
        let (axis, backward) = (way as usize % 2, way as usize >= 2);
        let keeper = (point + u32::from(backward) * self.rotations[way as usize]) % 64;
        let units = &mut self.units[keeper as usize][axis];
        *units += 1 - 2 * i8::from(backward);
        let (near, far) = (1u64 << keeper, 1u64.rotate_left(keeper + self.rotations[axis]));
        self.receiving[axis] = self.receiving[axis] & !near | (near * u64::from(*units < 0));
        self.receiving[axis + 2] = self.receiving[axis + 2] & !far | (far * u64::from(*units > 0));
    }

    /// The points that can pass a unit toward `way` and keep all flow running downhill.
    #[inline]
    fn open(&self, way: Direction) -> u64 {
        self.downhill[way as usize] | self.receiving[way as usize]
    }

    /// The points whose neighbour toward `way` is in `set`.
    #[inline]
    fn beside(&self, set: u64, way: Direction) -> u64 {
        self.shift(set, way.opposite()) & self.linked[way as usize]
    }

    #[inline]
    fn shift(&self, set: u64, way: Direction) -> u64 {
        set.rotate_left(self.rotations[way as usize])
    }
}

fn members(mut set: u64) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let member = (set != 0).then(|| set.trailing_zeros());
        set &= set.wrapping_sub(1);
        member
    })
}
