//! The state of a swarm, and what a robot's next step does to it.

use std::hint::select_unpredictable;

use apf_grid::{Direction, Point};
use apf_robot::{Algorithm, Cache, View};
use apf_scheduler::Activity;

use crate::{Event, Header};

pub(crate) struct World<'a> {
    header: &'a Header,
    algorithm: &'a dyn Algorithm,
    cache: Option<Box<dyn Cache + 'a>>,
    positions: Vec<Point>,
    activities: Vec<Activity>,
    /// The index of each robot's axes, apart from its frame so that a Look reads little memory.
    axes: Vec<u8>,
    /// What each robot that is not idle has decided.
    decided: Vec<Direction>,
    on_edges: usize,
}

impl<'a> World<'a> {
    /// With `reference`, every Look is computed from scratch.
    pub(crate) fn new(header: &'a Header, algorithm: &'a dyn Algorithm, reference: bool) -> Self {
        let mut cache = if reference { None } else { algorithm.cache() };
        if let Some(cache) = &mut cache {
            cache.reset(&header.start);
        }
        Self {
            header,
            algorithm,
            cache,
            positions: header.start.clone(),
            activities: vec![Activity::Idle; header.start.len()],
            axes: header.frames.iter().map(|frame| frame.axes().index() as u8).collect(),
            decided: vec![Direction::Right; header.start.len()],
            on_edges: 0,
        }
    }

    #[inline]
    pub(crate) fn activities(&self) -> &[Activity] {
        &self.activities
    }

    pub(crate) fn is_cached(&self) -> bool {
        self.cache.is_some()
    }

    /// Takes the next step of a robot, and hands the event to `then`. That is inlined once for each
    /// kind of event, which spares it from matching on the kind again. A Move that proves legal
    /// must be followed by [`accept_move`](Self::accept_move): no algorithm is shown a collision.
    #[inline(always)]
    pub(crate) fn step<T>(
        &mut self,
        index: usize,
        mut then: impl FnMut(&mut Self, Event) -> T,
    ) -> T {
        let robot = index as u32;
        match self.activities[index] {
            Activity::Idle if self.on_edges > 0 => then(self, Event::Wait { robot }),
            Activity::Idle => {
                let step = self.look(index);
                // No branch, as the processor cannot guess who stays.
                self.activities[index] =
                    select_unpredictable(step.is_some(), Activity::Decided, Activity::Idle);
                self.decided[index] = step.unwrap_or(Direction::Right);
                then(self, Event::Look { robot, step })
            }
            Activity::Decided if self.header.timed_moves => {
                self.activities[index] = Activity::Moving;
                self.on_edges += 1;
                then(self, Event::Depart { robot })
            }
            activity => {
                self.on_edges -= usize::from(activity == Activity::Moving);
                self.activities[index] = Activity::Idle;
                let to = self.positions[index].step(self.decided[index]);
                self.positions[index] = to;
                then(self, Event::Move { robot, to })
            }
        }
    }

    /// Tells the cache of the move that `robot` has just made.
    #[inline]
    pub(crate) fn accept_move(&mut self, robot: usize) {
        if let Some(cache) = &mut self.cache {
            cache.moved(&self.positions, robot, self.decided[robot]);
        }
    }

    #[inline]
    pub(crate) fn phase(&self) -> u8 {
        match &self.cache {
            Some(cache) => cache.phase(),
            None => self.algorithm.phase(&self.positions),
        }
    }

    #[inline(always)]
    fn look(&self, robot: usize) -> Option<Direction> {
        match &self.cache {
            Some(cache) => cache.steps(robot)[usize::from(self.axes[robot]) % 8],
            None => self.look_from_scratch(robot),
        }
    }

    #[inline(never)]
    fn look_from_scratch(&self, robot: usize) -> Option<Direction> {
        let (robots, me) = (&self.positions, self.positions[robot]);
        match self.header.finite {
            Some(_) => self.algorithm.decide(&View::new(robots.iter().copied(), me)).direction(),
            None => self.header.frames[robot].look(self.algorithm, robots, me),
        }
    }
}
