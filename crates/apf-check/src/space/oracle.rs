use apf_grid::{Direction, Orientation, Point};
use apf_robot::{Algorithm, Cache, PrivateFrame};
use apf_symmetry::CanonicalForm;

/// The result of a Look for each orientation of the robot's axes.
pub(super) type Steps = [Option<Direction>; 8];

/// The algorithm for one pattern, asked just as the simulator asks it.
pub(crate) struct Oracle<'a> {
    algorithm: &'a dyn Algorithm,
    cache: Option<Box<dyn Cache + 'a>>,
    pub(super) pattern: CanonicalForm,
}

impl<'a> Oracle<'a> {
    pub(crate) fn new(algorithm: &'a dyn Algorithm, reference: bool, pattern: &[Point]) -> Self {
        let cache = if reference { None } else { algorithm.cache() };
        Self { algorithm, cache, pattern: CanonicalForm::of(pattern) }
    }

    /// Turns to a configuration, and gives its phase.
    #[inline]
    pub(super) fn consider(&mut self, robots: &[Point]) -> u8 {
        let Some(cache) = &mut self.cache else { return self.algorithm.phase(robots) };
        cache.reset(robots);
        cache.phase()
    }

    #[inline]
    pub(super) fn steps(&self, robots: &[Point], slot: usize) -> Steps {
        let look = |axes| {
            PrivateFrame::new(Point::ORIGIN, axes).look(self.algorithm, robots, robots[slot])
        };
        self.cache.as_ref().map_or_else(|| Orientation::ALL.map(look), |cache| cache.steps(slot))
    }
}
