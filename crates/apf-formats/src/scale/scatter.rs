//! Thinning out points that stand apart, and so have no strokes to keep.

use apf_grid::{Point, Rect};

use super::cells::Cells;
use super::symmetry::Symmetry;

/// Picks `robots` of the points, evenly spread, and by whole orbits as far as the number allows.
pub(super) fn thin_out(points: &[Point], robots: usize, mut symmetry: Symmetry) -> Cells {
    let mut kept = Cells::default();
    loop {
        for size in [8, 4, 2, 1].into_iter().filter(|&size| size <= symmetry.order()) {
            let is_free = |&point: &Point| {
                symmetry.leader(point) == point
                    && !kept.contains(point)
                    && symmetry.orbit(point).len() == size
            };
            let mut free: Vec<Point> = points.iter().copied().filter(is_free).collect();
            let wanted = free.len().min((robots - kept.len()) / size);
            spread(&mut free, wanted, &mut |point| {
                symmetry.images(point).for_each(|image| _ = kept.set(image, true));
            });
        }
        match symmetry.weaker() {
            Some(weaker) if kept.len() < robots => symmetry = weaker,
            _ => return kept,
        }
    }
}

/// Cuts the points across their longer side, and gives each part its share of `wanted`.
fn spread(points: &mut [Point], wanted: usize, keep: &mut impl FnMut(Point)) {
    let Some(rect) = Rect::enclosing(points).filter(|_| wanted > 0) else { return };
    let along = |p: &Point| if rect.width() >= rect.height() { (p.x, p.y) } else { (p.y, p.x) };
    if wanted == 1 {
        keep(*points.select_nth_unstable_by_key(points.len() / 2, along).1);
    } else {
        let cut = (points.len() as u64 * (wanted / 2) as u64 / wanted as u64) as usize;
        points.select_nth_unstable_by_key(cut, along);
        let (low, high) = points.split_at_mut(cut);
        spread(low, wanted / 2, keep);
        spread(high, wanted - wanted / 2, keep);
    }
}
