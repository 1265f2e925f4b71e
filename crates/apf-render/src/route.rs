//! A scene's path in the form in which it is drawn.

use apf_grid::Point;
use apf_robot::Path;

/// So many `copies` of `unit`, each beginning where the last ended, and then `rest`.
pub(crate) struct Route {
    pub(crate) unit: Vec<[i64; 2]>,
    pub(crate) copies: i64,
    pub(crate) rest: Vec<[i64; 2]>,
}

impl Route {
    pub(crate) fn of(path: &Path) -> Self {
        let wide = |point: &Point| [point.x, point.y].map(i64::from);
        let corners: Vec<_> = path.corners.iter().map(wide).collect();
        let legs = || path.corners.windows(2).map(|leg| leg[0].distance(leg[1]).cast_signed());
        let period: i64 = legs().sum();
        // No leg is shorter than the shift that it makes, so nothing below overflows.
        let length = path.length.map(|length| length.min(1 << 60).cast_signed());
        let Some(length) = length.filter(|_| period > 0) else {
            return Self { unit: Vec::new(), copies: 0, rest: corners };
        };
        let mut route = Self { unit: corners, copies: length / period, rest: Vec::new() };
        let last: Vec<_> = route.copy(route.copies).collect();
        let mut left = length % period;
        route.rest.push(last[0]);
        for (ends, leg) in last.windows(2).zip(legs()).filter(|&(_, leg)| leg > 0) {
            let part = |axis: usize| (ends[1][axis] - ends[0][axis]) * left.min(leg) / leg;
            route.rest.extend((left > 0).then(|| [ends[0][0] + part(0), ends[0][1] + part(1)]));
            left = (left - leg).max(0);
        }
        route
    }

    /// The corners of one copy.
    pub(crate) fn copy(&self, index: i64) -> impl Iterator<Item = [i64; 2]> {
        let shift = move |axis: usize| self.unit[self.unit.len() - 1][axis] - self.unit[0][axis];
        self.unit.iter().map(move |at| [0, 1].map(|axis| at[axis] + index * shift(axis)))
    }
}

#[cfg(test)]
mod tests {
    use apf_grid::Isometry;

    use super::*;

    #[test]
    fn a_coil_ends_with_its_last_column() {
        let route = |columns| Route::of(&Path::coil(Isometry::default(), columns, 4));
        assert_eq!((route(3).copies, route(3).rest), (1, vec![[2, 0], [2, 3]]));
        assert_eq!(route(4).rest, [[2, 0], [2, 3], [3, 3], [3, 0]]);
    }
}
