//! The states of a swarm up to the grid's symmetries, and the steps between them.
//!
//! A state is a configuration, each robot's decided move, and for each robot the set of private
//! axes that fit all it has decided so far. The adversary thus fixes a robot's frame only as far as
//! that has mattered. Robots are anonymous, so they are known by *slot*: their rank in the
//! configuration.
//!
//! [`Space::apply`] defines every step. [`Space::successors`] takes short cuts for the common ones.

mod configurations;
mod minds;
mod oracle;

use apf_grid::{Direction, Isometry, Orientation, Point, Rect};
use apf_symmetry::Frames;

use configurations::{Configurations, Edge, Step};
pub(crate) use minds::MAX_ROBOTS;
use minds::{AxesTable, Minds, Pending};
pub(crate) use oracle::Oracle;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct State {
    pending: Pending,
    configuration: u32,
    /// An entry of the [`AxesTable`].
    axes: u32,
}

/// A robot's next step: its Move if it has decided, else a Look with this result.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Action {
    pub(crate) slot: usize,
    pub(crate) step: Option<Direction>,
}

/// How the robots and coordinates of one state appear in the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Relabelling {
    pub(crate) slots: [u8; MAX_ROBOTS],
    pub(crate) orientation: Orientation,
}

/// Why a step leads to no state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    /// The robot in this slot collides, or moves after the pattern is formed.
    Violation(usize),
    TooWide,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub(crate) robots: usize,
    pub(crate) extent: u64,
    pub(crate) reduce: bool,
}

pub(crate) struct Space {
    bounds: Bounds,
    configurations: Configurations,
    axes: AxesTable,
    /// A bit for each change of phase seen, by the phase it leaves.
    transitions: Box<[[u64; 4]; 256]>,
}

impl Space {
    pub(crate) fn new(bounds: Bounds) -> Self {
        let (configurations, axes) = (Configurations::new(bounds), AxesTable::default());
        Self { bounds, configurations, axes, transitions: Box::new([[0; 4]; 256]) }
    }

    /// Forgets every state, and keeps the memory.
    pub(crate) fn clear(&mut self) {
        self.configurations.next_pattern();
        self.axes = AxesTable::default();
        self.transitions.fill([0; 4]);
    }

    pub(crate) fn robots(&self) -> usize {
        self.bounds.robots
    }

    pub(crate) fn bytes(&self) -> usize {
        self.configurations.bytes() + self.axes.bytes()
    }

    pub(crate) fn transitions(&self) -> impl Iterator<Item = (u8, u8)> {
        let rows = (0..=u8::MAX).zip(self.transitions.iter()).filter(|(_, row)| **row != [0; 4]);
        rows.flat_map(|(from, row)| {
            let seen =
                move |&to: &u8| to != from && row[usize::from(to / 64)] >> (to % 64) & 1 == 1;
            (0..=u8::MAX).filter(seen).map(move |to| (from, to))
        })
    }

    pub(crate) fn is_formed(&self, state: State) -> bool {
        self.configurations.facts(state.configuration).formed
    }

    /// A small number that no other state has, for the common states: those in which no decision
    /// is out of date and no frame has mattered. The search looks these up without hashing.
    #[inline]
    pub(crate) fn cell(&self, state: State) -> Option<usize> {
        let facts = self.configurations.facts(state.configuration);
        let first = facts.first_cell.filter(|_| state.axes == AxesTable::FREE)?;
        Some((first + state.pending.subset_of(facts.certain)?) as usize)
    }

    /// Private axes that fit all that the robot in `slot` has decided.
    pub(crate) fn some_axes(&self, state: State, slot: usize) -> Orientation {
        Orientation::ALL[self.axes.get(state.axes)[slot].trailing_zeros() as usize]
    }

    /// The state of [`start`](Self::start), at once if `points` are a known configuration.
    pub(crate) fn root(&mut self, oracle: &mut Oracle, points: &[Point]) -> Result<State, Fault> {
        let Some(configuration) = self.configurations.find(points) else {
            return self.start(oracle, points).map(|(state, _)| state);
        };
        self.configurations.meet(oracle, configuration);
        Ok(State { pending: Pending::NONE, configuration, axes: AxesTable::FREE })
    }

    /// The state of idle robots at `points`.
    pub(crate) fn start(
        &mut self,
        oracle: &mut Oracle,
        points: &[Point],
    ) -> Result<(State, Relabelling), Fault> {
        self.normalise(oracle, points, &Minds::FRESH)
    }

    /// Calls `visit` for every step out of `state`, except Looks that change nothing.
    #[inline]
    pub(crate) fn successors(
        &mut self,
        oracle: &mut Oracle,
        state: State,
        mut visit: impl FnMut(&Self, Result<State, Fault>),
    ) {
        let facts = self.configurations.facts(state.configuration);
        let mut busy = facts.restless | state.pending.slots();
        while busy != 0 {
            let slot = busy.trailing_zeros() as usize;
            busy &= busy - 1;
            let plain = match state.pending.get(slot) {
                _ if facts.tied || facts.formed => None,
                Some(direction) if state.axes == AxesTable::FREE => {
                    self.plain_move(oracle, state, slot, direction)
                }
                Some(_) => None,
                None => match self.configurations.step(state.configuration, slot) {
                    Step::Always(step) => {
                        Some(State { pending: state.pending.with(slot, step), ..state })
                    }
                    Step::ByAxes => None,
                },
            };
            match plain {
                Some(next) => visit(self, Ok(next)),
                None => self.successors_in_general(oracle, state, slot, &mut visit),
            }
        }
    }

    #[cold]
    fn successors_in_general(
        &mut self,
        oracle: &mut Oracle,
        state: State,
        slot: usize,
        visit: &mut dyn FnMut(&Self, Result<State, Fault>),
    ) {
        for action in self.actions(state, slot) {
            let next = self.apply(oracle, state, action).map(|(next, _)| next);
            if next != Ok(state) {
                visit(self, next);
            }
        }
    }

    /// A legal Move that keeps the axes of the canonical frame only moves one slot past others.
    #[inline]
    fn plain_move(
        &mut self,
        oracle: &mut Oracle,
        state: State,
        slot: usize,
        direction: Direction,
    ) -> Option<State> {
        let Edge { target, new_slot } =
            self.configurations.plain_edge(oracle, state.configuration, slot, direction)?;
        self.note_move(state.configuration, target);
        let pending = state.pending.after_move(slot, usize::from(new_slot));
        Some(State { pending, configuration: target, axes: AxesTable::FREE })
    }

    /// What the robot in `slot` can do next.
    pub(crate) fn actions(
        &self,
        state: State,
        slot: usize,
    ) -> impl Iterator<Item = Action> + use<> {
        let possible = move |step| match state.pending.get(slot) {
            Some(decided) => step == Some(decided),
            None => self.axes_that_choose(state, slot, step) != 0,
        };
        let [right, up, left, down] = Direction::ALL.map(Some);
        let steps = [None, right, up, left, down].map(|step| possible(step).then_some(step));
        steps.into_iter().flatten().map(move |step| Action { slot, step })
    }

    /// The state after one of [`actions`](Self::actions).
    pub(crate) fn apply(
        &mut self,
        oracle: &mut Oracle,
        state: State,
        Action { slot, step }: Action,
    ) -> Result<(State, Relabelling), Fault> {
        let mut buffer = [Point::ORIGIN; MAX_ROBOTS];
        let points = &mut buffer[..self.bounds.robots];
        points.copy_from_slice(self.configurations.points(state.configuration));
        let mut minds = Minds { pending: state.pending, axes: *self.axes.get(state.axes) };
        if let Some(direction) = state.pending.get(slot) {
            let to = points[slot].step(direction);
            if points.contains(&to) || self.is_formed(state) {
                return Err(Fault::Violation(slot));
            }
            points[slot] = to;
            minds.pending = minds.pending.with(slot, None);
        } else {
            minds.axes[slot] = self.axes_that_choose(state, slot, step);
            minds.pending = minds.pending.with(slot, step);
        }
        let (next, relabelling) = self.normalise(oracle, points, &minds)?;
        self.note_move(state.configuration, next.configuration);
        Ok((next, relabelling))
    }

    /// Of the axes that the robot may still have, those in which a Look now gives `step`.
    fn axes_that_choose(&self, state: State, slot: usize, step: Option<Direction>) -> u8 {
        let steps = self.configurations.steps(state.configuration, slot);
        let choosing =
            steps.iter().rev().fold(0, |set, &other| (set << 1) | u8::from(other == step));
        choosing & self.axes.get(state.axes)[slot]
    }

    /// The representative of a state: canonical coordinates, and where frames tie, the least minds.
    fn normalise(
        &mut self,
        oracle: &mut Oracle,
        points: &[Point],
        minds: &Minds,
    ) -> Result<(State, Relabelling), Fault> {
        let frames = Frames::of(points);
        if !self.bounds.admits(frames.rect()) {
            return Err(Fault::TooWide);
        }
        let seen_from = |frame: Isometry| {
            let mut slots = [0; MAX_ROBOTS];
            for (slot, &point) in slots.iter_mut().zip(points) {
                let image = frame.apply(point);
                *slot = points.iter().filter(|&&other| frame.apply(other) < image).count() as u8;
            }
            let relabelling = Relabelling { slots, orientation: frame.orientation };
            (minds.relabelled(&relabelling, points.len()), relabelling, frame)
        };
        let (minds, relabelling, frame) = if self.bounds.reduce {
            frames.iter().map(seen_from).min_by_key(|seen| seen.0).expect("some frame leads")
        } else {
            seen_from(Isometry::new(Orientation::IDENTITY, Point::ORIGIN - frames.rect().min()))
        };
        let mut sorted = [Point::ORIGIN; MAX_ROBOTS];
        for (&slot, &point) in relabelling.slots.iter().zip(points) {
            sorted[usize::from(slot)] = frame.apply(point);
        }
        let tied = self.bounds.reduce && !frames.is_unique();
        let configuration = self.configurations.intern(oracle, &sorted[..points.len()], tied);
        let axes = self.axes.intern(minds.axes);
        Ok((State { pending: minds.pending, configuration, axes }, relabelling))
    }

    #[inline]
    fn note_move(&mut self, from: u32, to: u32) {
        let [from, to] = [from, to].map(|id| usize::from(self.configurations.facts(id).phase));
        self.transitions[from][to / 64] |= 1 << (to % 64);
    }
}

impl Bounds {
    #[inline]
    fn admits(self, rect: Rect) -> bool {
        rect.longest_side() <= self.extent
    }
}
