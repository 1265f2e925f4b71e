//! The algorithm for one pattern, asked just as the simulator asks it.

use apf_grid::{Direction, Orientation, Point};
use apf_robot::{Act, Cache, Choice, Model, PrivateFrame, Protocol};

use super::options::Options;
use crate::rules::Turns;

pub(crate) struct Oracle<'a> {
    pub(crate) protocol: &'a dyn Protocol,
    pub(crate) pattern: &'a [Point],
    model: &'a Model,
    cache: Option<Box<dyn Cache + 'a>>,
    /// Whether every choice is a step or none, so that a cache gives all eight at once.
    bare: bool,
    pub(super) axes: Turns,
    /// A byte of ones for each of `axes`.
    axes_bytes: u64,
}

impl<'a> Oracle<'a> {
    pub(crate) fn new(
        protocol: &'a dyn Protocol,
        pattern: &'a [Point],
        model: &'a Model,
        reference: bool,
    ) -> Self {
        let cache = if reference { None } else { protocol.short_cut() };
        let (bare, axes) = (model.colours() == 1 && !model.coins, Turns::of_axes(model));
        let axes_bytes = axes.iter().map(|axes| 0xff << (8 * axes.index())).sum();
        Self { protocol, pattern, model, cache, bare, axes, axes_bytes }
    }

    pub(crate) fn has_cache(&self) -> bool {
        self.cache.is_some()
    }

    /// A Look from scratch.
    pub(crate) fn look(&self, swarm: (&[Point], &[u8]), slot: usize, axes: Orientation) -> Choice {
        PrivateFrame::new(Point::ORIGIN, axes).choose(self.protocol, self.model, swarm, slot)
    }

    /// Turns to a configuration, and gives its phase.
    #[inline]
    pub(super) fn consider(&mut self, points: &[Point], lights: &[u8]) -> u8 {
        let Some(cache) = &mut self.cache else { return self.protocol.phase_of(points, lights) };
        if self.bare {
            cache.reset(points);
        } else {
            cache.reset_lit(points, lights);
        }
        cache.phase()
    }

    /// The one step that a robot takes however its axes lie, if the cache tells that at once.
    #[inline]
    pub(super) fn sure_step(&self, slot: usize) -> Option<Option<Direction>> {
        let steps = self.cache.as_ref().filter(|_| self.bare)?.steps(slot);
        let codes = steps.map(|step| step.map_or(4, |direction| direction as u8));
        let unlike = u64::from_le_bytes(codes) ^ u64::from_le_bytes([codes[0]; 8]);
        (unlike & self.axes_bytes == 0).then_some(steps[0])
    }

    /// What a Look at the configuration last considered gives.
    pub(super) fn options(
        &self,
        swarm: (&[Point], &[u8]),
        slot: usize,
        axes: Orientation,
    ) -> Options {
        match &self.cache {
            Some(cache) if self.bare => Act::from(cache.steps(slot)[axes.index()]).into(),
            Some(cache) => Options::of(&cache.choice(slot, axes), self.model),
            None => Options::of(&self.look(swarm, slot, axes), self.model),
        }
    }
}
