//! The picture to be scaled, with what every attempt needs to know of it.

use apf_grid::Point;

use super::cells::{CORNERS, Cells, links, steps};
use super::symmetry::Symmetry;
use super::thin;

pub(super) struct Source {
    pub(super) cells: Cells,
    pub(super) count: usize,
    /// The width and the height. The bottom left is the origin.
    pub(super) size: [i32; 2],
    pub(super) symmetry: Symmetry,
    /// The numbers of pieces and of holes.
    pub(super) topology: [usize; 2],
    /// The lowest cell and the length of each upright run.
    pub(super) runs: Vec<(Point, usize)>,
    /// The cells of the skeleton, each with the mask of its links to later ones.
    pub(super) strokes: Vec<(Point, u8)>,
}

impl Source {
    /// `points` are sorted, and fill the box from the origin to `corner`.
    pub(super) fn new(points: &[Point], corner: Point) -> Self {
        let cells: Cells = points.iter().copied().collect();
        let symmetry = Symmetry::of(points, &cells, corner);
        let skeleton = thin::skeleton(cells.clone(), &symmetry);
        let stroke = |cell| (cell, links(skeleton.around(cell)) & 0b1111);
        let runs = points.chunk_by(|&low, &high| high == low + Point::new(0, 1));
        Self {
            count: points.len(),
            size: [corner.x + 1, corner.y + 1],
            topology: cells.topology(),
            runs: runs.map(|run| (run[0], run.len())).collect(),
            strokes: skeleton.points().into_iter().map(stroke).collect(),
            cells,
            symmetry,
        }
    }

    /// How far a place is from the middle of the ink, whose edge is at 0.5, if any is near.
    ///
    /// Cells are squares, but those on a diagonal stroke are round and joined by a straight band,
    /// so that the stroke does not grow into a string of beads.
    pub(super) fn distance(&self, [x, y]: [f64; 2]) -> Option<f64> {
        let low = Point::new(x.floor() as i32, y.floor() as i32);
        let near = [(0, 0), (0, 1), (1, 0), (1, 1)].map(|step| low + step.into());
        let near = near.map(|cell| self.cells.contains(cell).then_some(cell));
        if near.iter().all(Option::is_some) {
            return Some(0.0);
        }
        let from_cell = |cell: Point| {
            let mask = links(self.cells.around(cell));
            let (x, y) = (x - f64::from(cell.x), y - f64::from(cell.y));
            let from_link = |step: Point| {
                let (dx, dy) = (f64::from(step.x), f64::from(step.y));
                let along = ((x * dx + y * dy) / (dx * dx + dy * dy).max(1.0)).clamp(0.0, 1.0);
                let (x, y) = (x - along * dx, y - along * dy);
                if mask & CORNERS == 0 { x.abs().max(y.abs()) } else { (x * x + y * y).sqrt() }
            };
            steps(mask).map(from_link).fold(from_link(Point::ORIGIN), f64::min)
        };
        near.into_iter().flatten().map(from_cell).reduce(f64::min)
    }
}
