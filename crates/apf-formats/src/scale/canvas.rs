//! A picture laid over a grid of another size.

use apf_grid::Point;
use rustc_hash::FxHashMap;

use super::cells::{Cells, steps};
use super::source::Source;
use super::symmetry::Symmetry;
use super::thin;

pub(super) struct Canvas<'a> {
    source: &'a Source,
    pub(super) corner: Point,
    pub(super) symmetry: Symmetry,
    /// New cells to an old one, along x and y.
    pub(super) zoom: [f64; 2],
    /// When shrinking, the part of each cell that the picture covers.
    pub(super) cover: Option<FxHashMap<Point, f64>>,
}

impl<'a> Canvas<'a> {
    pub(super) fn new(source: &'a Source, size: [i32; 2]) -> Self {
        let zoom = [0, 1].map(|axis| f64::from(size[axis]) / f64::from(source.size[axis]));
        let corner = Point::new(size[0] - 1, size[1] - 1);
        let cover = (zoom[0] * zoom[1] < 1.0).then(|| cover(source, zoom));
        Self { source, corner, symmetry: source.symmetry.within(corner), zoom, cover }
    }

    /// How much a cell deserves a robot: 0.5 on the picture's edge, and 1 or more well inside.
    pub(super) fn ink(&self, cell: Point) -> Option<f64> {
        if let Some(cover) = &self.cover {
            return cover.get(&cell).copied();
        }
        let back = |at: i32, axis: usize| (f64::from(at) + 0.5) / self.zoom[axis] - 0.5;
        let distance = self.source.distance([back(cell.x, 0), back(cell.y, 1)])?;
        Some(0.5 + (0.5 - distance) * self.zoom[0].max(self.zoom[1]))
    }

    /// The skeleton of the picture, drawn one cell wide.
    pub(super) fn strokes(&self) -> Cells {
        let place = |cell: Point| {
            let forth = |at: i32, axis: usize| ((f64::from(at) + 0.5) * self.zoom[axis]) as i32;
            Point::new(forth(cell.x, 0), forth(cell.y, 1))
        };
        let mut cells = Cells::default();
        for &(cell, links) in &self.source.strokes {
            let ends = steps(links).chain([Point::ORIGIN]).map(|step| place(cell + step));
            for point in ends.flat_map(|end| line(place(cell), end)) {
                if !cells.contains(point) {
                    self.symmetry.images(point).for_each(|image| _ = cells.set(image, true));
                }
            }
        }
        // Rounding doubles a stroke here and there. The fainter cell goes.
        let spare = cells.points().into_iter().filter(|&cell| {
            thin::is_spare(&cells, cell, &self.symmetry) && self.symmetry.leader(cell) == cell
        });
        let mut spare: Vec<_> = spare.map(|cell| (self.ink(cell).unwrap_or(0.0), cell)).collect();
        spare.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (ink, cell) in spare {
            if (self.cover.is_some() && ink < 0.6) || !thin::is_stub(&cells, cell) {
                thin::remove(&mut cells, cell, &self.symmetry);
            }
        }
        cells
    }
}

fn cover(source: &Source, zoom: [f64; 2]) -> FxHashMap<Point, f64> {
    // The new cells under a stretch of old ones, and how much of each.
    let under = |start: i32, length: usize, zoom: f64| {
        let (low, high) = (f64::from(start) * zoom, (f64::from(start) + length as f64) * zoom);
        let share = move |at: i32| (at, high.min(f64::from(at + 1)) - low.max(f64::from(at)));
        (low as i32..=high as i32).map(share).filter(|&(_, share)| share > 0.0)
    };
    let mut cover = FxHashMap::default();
    for &(start, length) in &source.runs {
        for (x, width) in under(start.x, 1, zoom[0]) {
            for (y, height) in under(start.y, length, zoom[1]) {
                *cover.entry(Point::new(x, y)).or_default() += width * height;
            }
        }
    }
    cover
}

fn line(from: Point, to: Point) -> impl Iterator<Item = Point> {
    let span = to - from;
    let length = span.x.abs().max(span.y.abs());
    (0..=length).map(move |step| {
        let part = |all| (f64::from(all) * f64::from(step) / f64::from(length.max(1))).round();
        from + Point::new(part(span.x) as i32, part(span.y) as i32)
    })
}
