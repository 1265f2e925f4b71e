//! Every configuration that the search has met, with what the algorithm does there.
//!
//! Many states share a configuration, so the algorithm is asked once for all of them, and each
//! move out of it is canonicalised once. Where a move leads does not depend on the pattern, so that
//! is kept for the next patterns, until it outgrows what one of them needs.

use std::hash::Hasher;

use apf_grid::{Direction, Orientation, Point};
use apf_symmetry::{CanonicalForm, Frames};
use hashbrown::HashTable;
use rustc_hash::{FxHashMap, FxHasher};

use super::minds::Pending;
use super::oracle::{Oracle, Steps};
use super::{Bounds, MAX_ROBOTS};

/// A configuration gets cells if at most this many robots are certain to move.
const MAX_CERTAIN: u32 = 8;

/// How many times the last pattern's number of configurations may be kept.
const KEPT: usize = 3;

pub(super) struct Configurations {
    bounds: Bounds,
    numbers: HashTable<u32>,
    facts: Vec<Facts>,
    /// Counts the patterns, from 1. The rest is about the present one.
    pattern: u32,
    met: usize,
    cells: u32,
    /// These two have an entry for each slot of each configuration.
    points: Vec<Point>,
    slots: Vec<Slot>,
    /// The steps of the slots that are [`Step::ByAxes`].
    by_axes: FxHashMap<usize, Steps>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Facts {
    /// The pattern that these facts, other than `tied`, are about.
    pattern: u32,
    /// The slots whose Look may decide to move.
    pub(super) restless: u32,
    /// The moves that Looks here decide on in every frame.
    pub(super) certain: Pending,
    /// The first of the cells set aside for the subsets of `certain`, if they are few.
    pub(super) first_cell: Option<u32>,
    pub(super) phase: u8,
    pub(super) formed: bool,
    /// Whether several canonical frames tie.
    pub(super) tied: bool,
}

/// What a Look gives.
#[derive(Clone, Copy)]
pub(super) enum Step {
    Always(Option<Direction>),
    ByAxes,
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) target: u32,
    pub(super) new_slot: u8,
}

#[derive(Clone, Copy)]
struct Slot {
    step: Step,
    /// The last plain move that was followed from this slot, as a direction and an [`Edge`].
    followed: Option<Direction>,
    new_slot: u8,
    target: u32,
}

impl Configurations {
    pub(super) fn new(bounds: Bounds) -> Self {
        let (facts, points, slots) = (Vec::new(), Vec::new(), Vec::new());
        Self {
            bounds,
            numbers: HashTable::new(),
            facts,
            pattern: 0,
            met: 0,
            cells: 0,
            points,
            slots,
            by_axes: Default::default(),
        }
    }

    pub(super) fn next_pattern(&mut self) {
        if self.facts.len() > KEPT * self.met {
            self.numbers.clear();
            self.facts.clear();
            self.points.clear();
            self.slots.clear();
        }
        (self.pattern, self.met, self.cells) = (self.pattern + 1, 0, 0);
        self.by_axes.clear();
    }

    /// For the present pattern alone, so that a limit does not depend on which came before.
    pub(super) fn bytes(&self) -> usize {
        let slots = self.bounds.robots * (size_of::<Point>() + size_of::<Slot>());
        self.met * (size_of::<Facts>() + 3 * size_of::<u32>() + slots)
            + self.by_axes.len() * 4 * size_of::<Steps>()
    }

    #[inline]
    pub(super) fn facts(&self, number: u32) -> Facts {
        self.facts[number as usize]
    }

    #[inline]
    pub(super) fn points(&self, number: u32) -> &[Point] {
        &self.points[self.index(number, 0)..][..self.bounds.robots]
    }

    #[inline]
    pub(super) fn step(&self, number: u32, slot: usize) -> Step {
        self.slots[self.index(number, slot)].step
    }

    /// The result of a Look for each orientation of the robot's axes.
    pub(super) fn steps(&self, number: u32, slot: usize) -> Steps {
        match self.step(number, slot) {
            Step::Always(step) => [step; 8],
            Step::ByAxes => self.by_axes[&self.index(number, slot)],
        }
    }

    /// Where a move leads, if it is legal and the new canonical frame is unique and not turned.
    #[inline]
    pub(super) fn plain_edge(
        &mut self,
        oracle: &mut Oracle,
        number: u32,
        slot: usize,
        direction: Direction,
    ) -> Option<Edge> {
        let index = self.index(number, slot);
        if self.slots[index].followed != Some(direction) {
            let Edge { target, new_slot } = self.follow(number, slot, direction)?;
            self.slots[index] =
                Slot { followed: Some(direction), new_slot, target, ..self.slots[index] };
        }
        let Slot { target, new_slot, .. } = self.slots[index];
        self.meet(oracle, target);
        Some(Edge { target, new_slot })
    }

    #[inline(never)]
    fn follow(&mut self, number: u32, slot: usize, direction: Direction) -> Option<Edge> {
        let mut buffer = [Point::ORIGIN; MAX_ROBOTS];
        let points = &mut buffer[..self.bounds.robots];
        points.copy_from_slice(self.points(number));
        let (to, mut new_slot) = (points[slot].step(direction), slot);
        while new_slot > 0 && points[new_slot - 1] >= to {
            points[new_slot] = points[new_slot - 1];
            new_slot -= 1;
        }
        while points.get(new_slot + 1).is_some_and(|&next| next < to) {
            points[new_slot] = points[new_slot + 1];
            new_slot += 1;
        }
        points[new_slot] = to;
        if points.get(new_slot + 1) == Some(&to) {
            return None;
        }
        // A configuration that is known is canonical, which spares most moves the search for frames.
        let target = match self.find(points) {
            Some(known) => known,
            None => {
                let frames = Frames::of(points);
                let upright =
                    frames.is_unique() && frames.first().orientation == Orientation::IDENTITY;
                let plain = (upright || !self.bounds.reduce) && self.bounds.admits(frames.rect());
                match frames.rect().min() {
                    _ if !plain => return None,
                    Point::ORIGIN => self.add(points, false),
                    corner => {
                        points.iter_mut().for_each(|point| *point = *point - corner);
                        self.find(points).unwrap_or_else(|| self.add(points, false))
                    }
                }
            }
        };
        (!self.facts(target).tied).then_some(Edge { target, new_slot: new_slot as u8 })
    }

    /// The number of the sorted, canonical `points`.
    pub(super) fn intern(&mut self, oracle: &mut Oracle, points: &[Point], tied: bool) -> u32 {
        let number = self.find(points).unwrap_or_else(|| self.add(points, tied));
        self.meet(oracle, number);
        number
    }

    #[inline]
    pub(super) fn find(&self, points: &[Point]) -> Option<u32> {
        self.numbers.find(hash(points), |&number| self.points(number) == points).copied()
    }

    fn add(&mut self, points: &[Point], tied: bool) -> u32 {
        let number = self.facts.len() as u32;
        let (all, robots) = (&self.points, self.bounds.robots);
        let rehash = |&number: &u32| hash(&all[number as usize * robots..][..robots]);
        self.numbers.insert_unique(hash(points), number, rehash);
        self.points.extend_from_slice(points);
        let blank = Slot { step: Step::ByAxes, followed: None, new_slot: 0, target: 0 };
        self.slots.resize(self.points.len(), blank);
        self.facts.push(Facts { tied, ..Facts::default() });
        number
    }

    /// Brings a configuration's facts and steps up to the present pattern.
    #[inline]
    pub(super) fn meet(&mut self, oracle: &mut Oracle, number: u32) {
        if self.facts(number).pattern != self.pattern {
            self.ask(oracle, number);
        }
    }

    #[inline(never)]
    fn ask(&mut self, oracle: &mut Oracle, number: u32) {
        let range = self.index(number, 0)..self.index(number + 1, 0);
        let (points, slots) = (&self.points[range.clone()], &mut self.slots[range.clone()]);
        let formed = match self.bounds.reduce {
            true => points == oracle.pattern.points(),
            false => CanonicalForm::of(points) == oracle.pattern,
        };
        let (phase, mut uncertain, mut certain) = (oracle.consider(points), 0, Pending::NONE);
        for (slot, entry) in slots.iter_mut().enumerate() {
            let steps = oracle.steps(points, slot);
            let codes = steps.map(|step| step.map_or(4, |direction| direction as u8));
            entry.step = if codes == [4; 8] {
                Step::Always(None)
            } else if codes == [codes[0]; 8] {
                certain = certain.with(slot, steps[0]);
                Step::Always(steps[0])
            } else {
                self.by_axes.insert(range.start + slot, steps);
                uncertain |= 1 << slot;
                Step::ByAxes
            };
        }
        let (restless, count) = (certain.slots() | uncertain, certain.slots().count_ones());
        let end = (count <= MAX_CERTAIN).then(|| self.cells.checked_add(1 << count)).flatten();
        let first_cell = end.map(|end| std::mem::replace(&mut self.cells, end));
        let facts = &mut self.facts[number as usize];
        *facts =
            Facts { pattern: self.pattern, restless, certain, first_cell, phase, formed, ..*facts };
        self.met += 1;
    }

    #[inline]
    fn index(&self, number: u32, slot: usize) -> usize {
        number as usize * self.bounds.robots + slot
    }
}

#[inline]
fn hash(points: &[Point]) -> u64 {
    let mut hasher = FxHasher::default();
    for point in points {
        hasher.write_u64(
            u64::from(point.x.cast_unsigned()) | u64::from(point.y.cast_unsigned()) << 32,
        );
    }
    hasher.finish()
}
