//! Adding cells, the darkest first, until there are exactly enough.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use apf_grid::{Point, Rect};

use super::canvas::Canvas;
use super::cells::{CORNERS, Cells, steps};
use super::symmetry::Symmetry;

/// Ink is compared in steps of one part in this many, so that rounding breaks no tie.
const SHADES: f64 = 4096.0;

/// A cell with this much ink is filled even if that closes a hole or a gap, which is then a speck.
const SOLID: f64 = 0.97;

/// Grows `cells` to `robots`, and tells how much of the symmetry that left. Each step keeps the
/// pieces and the holes, unless there are no cells to start from: then ink alone decides.
pub(super) fn grow(canvas: &Canvas<'_>, cells: &mut Cells, robots: usize) -> Symmetry {
    let careful = cells.len() > 0;
    let mut symmetry = canvas.symmetry.clone();
    while !add_orbits(canvas, cells, robots, &symmetry, careful) {
        // Single cells can always be added on the outside, so this ends.
        symmetry = symmetry.weaker().unwrap_or(symmetry);
    }
    symmetry
}

/// Whether whole orbits reached the number.
fn add_orbits(
    canvas: &Canvas<'_>,
    cells: &mut Cells,
    robots: usize,
    symmetry: &Symmetry,
    careful: bool,
) -> bool {
    let mut missing = robots - cells.len();
    if missing == 0 {
        return true;
    }
    let mut queue = Queue { canvas, symmetry, heap: BinaryHeap::new(), waiting: Cells::default() };
    cells.points().into_iter().for_each(|cell| queue.offer_around(cells, cell, 0));
    if !careful {
        let inked = canvas.cover.iter().flat_map(|cover| cover.keys());
        inked.filter(|&&cell| !cells.contains(cell)).for_each(|&cell| queue.offer(cells, cell, 0));
    }
    // The last few go where their orbits are small enough, and must not pile up there.
    let mut closing = false;
    while missing > 0
        && let Some((shade, _, cell)) = queue.heap.pop()
    {
        queue.waiting.set(cell, false);
        let orbit = symmetry.orbit(cell);
        if orbit.len() > missing {
            closing = true;
            continue;
        } else if !careful || shade as f64 >= SOLID * SHADES {
            orbit.iter().for_each(|&image| _ = cells.set(image, true));
        } else if cells.around(cell) & !CORNERS == 0 || !cells.set_keeping_topology(&orbit, true) {
            // A cell that hangs by a corner would be an ear.
            continue;
        }
        missing -= orbit.len();
        if !closing {
            queue.offer_around(cells, cell, shade);
        }
    }
    missing == 0
}

struct Queue<'a> {
    canvas: &'a Canvas<'a>,
    symmetry: &'a Symmetry,
    /// Among equals the nearest to the centre is first, so that an edge fills without gaps.
    heap: BinaryHeap<(i64, Reverse<u64>, Point)>,
    waiting: Cells,
}

impl Queue<'_> {
    fn offer_around(&mut self, cells: &Cells, cell: Point, shade: i64) {
        steps(!cells.around(cell)).for_each(|step| self.offer(cells, cell + step, shade));
    }

    /// Where there is no ink, a cell ranks below the one `beside` it, so growth goes by layers,
    /// and fills the notches of each first.
    fn offer(&mut self, cells: &Cells, cell: Point, beside: i64) {
        let cell = self.symmetry.leader(cell);
        if self.waiting.set(cell, true) {
            let shade = |ink: f64| (ink * SHADES).round() as i64;
            let bare = || {
                let is_inside =
                    Rect::at(Point::ORIGIN).including(self.canvas.corner).contains(cell);
                let notch = i64::from(cells.around(cell).count_ones()) + 8 * i64::from(is_inside);
                beside.min(0) - shade(1.0) + notch
            };
            let shade = self.canvas.ink(cell).map_or_else(bare, shade);
            self.heap.push((shade, Reverse((cell + cell).distance(self.canvas.corner)), cell));
        }
    }
}
