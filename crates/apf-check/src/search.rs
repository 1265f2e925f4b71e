//! The breadth-first search of one pattern's states, from all starts at once.

use apf_grid::Configuration;
use apf_robot::Algorithm;
use rustc_hash::FxHashMap;

use crate::counterexample::{Ending, Witness};
use crate::cycles::fair_cycle;
use crate::report::Findings;
use crate::space::{Action, Bounds, Fault, Oracle, Relabelling, Space, State};
use crate::{Limit, Limits};

const UNSEEN: u32 = u32::MAX;

/// States and steps are numbered in 32 bits, and one state adds at most 160 of either.
const MAX_NUMBER: usize = u32::MAX as usize - 1024;

/// One thread's tables. They are kept from pattern to pattern, so that the search seldom allocates.
pub(crate) struct Search {
    limits: Limits,
    pub(crate) space: Space,
    pub(crate) graph: Graph,
}

/// States are numbered in the order found, so a lower number is never further from the starts.
#[derive(Default)]
pub(crate) struct Graph {
    pub(crate) states: Vec<State>,
    /// A state's number is in one of these: by its [cell](Space::cell) if it has one.
    by_cell: Vec<u32>,
    by_hash: FxHashMap<State, u32>,
    /// The successors of each state that was expanded, one run after another.
    targets: Vec<u32>,
    ends: Vec<u32>,
}

/// An action with its result.
#[derive(Clone, Copy)]
pub(crate) struct Transition {
    pub(crate) action: Action,
    pub(crate) to: u32,
    pub(crate) relabelling: Relabelling,
}

impl Search {
    pub(crate) fn new(bounds: Bounds, limits: Limits) -> Self {
        Self { limits, space: Space::new(bounds), graph: Graph::default() }
    }

    pub(crate) fn check(
        &mut self,
        algorithm: &dyn Algorithm,
        reference: bool,
        pattern: &Configuration,
        starts: &[Configuration],
    ) -> Findings {
        self.space.clear();
        self.graph.clear();
        let oracle = &mut Oracle::new(algorithm, reference, pattern);
        let mut limit = None;
        for start in starts {
            match self.space.root(oracle, start) {
                Ok(state) => drop(self.graph.intern(&self.space, state)),
                Err(_) => limit = Some(Limit::Extent),
            }
        }
        let roots = self.graph.states.len() as u32;
        let failure = self.explore(oracle, &mut limit).or_else(|| {
            fair_cycle(self, oracle).map(|(state, cycle)| (state, Ending::Cycle(cycle)))
        });
        let (states, transitions) =
            (self.graph.states.len() as u64, self.space.transitions().collect());
        let violation = failure.map(|(state, ending)| {
            Witness::find(self, oracle, starts, roots, state, ending).play(algorithm, pattern)
        });
        Findings { states, transitions, limit, violation }
    }

    /// Expands states until none is left, a limit stops it, or one is at fault.
    fn explore(&mut self, oracle: &mut Oracle, limit: &mut Option<Limit>) -> Option<(u32, Ending)> {
        while let Some(&state) = self.graph.states.get(self.graph.ends.len()) {
            let number = self.graph.ends.len() as u32;
            if let Some(hit) = self.limit_hit(number) {
                *limit = Some(hit);
                return None;
            }
            let (mut stuck, mut culprit) = (true, None);
            self.space.successors(oracle, state, |space, next| {
                stuck = false;
                match next {
                    Ok(next) => {
                        let target = self.graph.intern(space, next);
                        self.graph.targets.push(target);
                    }
                    Err(Fault::TooWide) => *limit = Some(Limit::Extent),
                    Err(Fault::Violation(slot)) => culprit = Some(slot),
                }
            });
            self.graph.ends.push(self.graph.targets.len() as u32);
            if let Some(slot) = culprit {
                return Some((number, Ending::Move(slot)));
            } else if stuck && !self.space.is_formed(state) {
                return Some((number, Ending::Deadlock));
            }
        }
        None
    }

    #[inline]
    fn limit_hit(&self, expanded: u32) -> Option<Limit> {
        let (states, steps) = (self.graph.states.len(), self.graph.targets.len());
        if states as u64 > self.limits.states || states.max(steps) > MAX_NUMBER {
            return Some(Limit::States);
        }
        let full = expanded.is_multiple_of(64)
            && (self.space.bytes() + self.graph.bytes()) as u64 > self.limits.memory;
        full.then_some(Limit::Memory)
    }

    /// Every legal action in a state that was expanded, Looks that change nothing included.
    pub(crate) fn transitions(&mut self, oracle: &mut Oracle, from: u32) -> Vec<Transition> {
        let state = self.graph.states[from as usize];
        let mut found = Vec::new();
        for slot in 0..self.space.robots() {
            for action in self.space.actions(state, slot) {
                let Ok((next, relabelling)) = self.space.apply(oracle, state, action) else {
                    continue;
                };
                found.push(Transition {
                    action,
                    to: self.graph.intern(&self.space, next),
                    relabelling,
                });
            }
        }
        found
    }
}

impl Graph {
    /// The successors of a state; none if it was not expanded.
    #[inline]
    pub(crate) fn successors(&self, state: u32) -> &[u32] {
        let Some(&end) = self.ends.get(state as usize) else { return &[] };
        let start = state.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.targets[start as usize..end as usize]
    }

    /// The target of every step.
    pub(crate) fn targets(&self) -> &[u32] {
        &self.targets
    }

    #[inline]
    fn intern(&mut self, space: &Space, state: State) -> u32 {
        let number = match space.cell(state) {
            Some(cell) => {
                if cell >= self.by_cell.len() {
                    self.by_cell.resize(cell + 256, UNSEEN);
                }
                &mut self.by_cell[cell]
            }
            None => self.by_hash.entry(state).or_insert(UNSEEN),
        };
        if *number == UNSEEN {
            *number = self.states.len() as u32;
            self.states.push(state);
        }
        *number
    }

    fn clear(&mut self) {
        self.states.clear();
        self.by_cell.clear();
        self.by_hash.clear();
        self.targets.clear();
        self.ends.clear();
    }

    /// Each state also takes its end of `targets`, and two numbers in the search for cycles.
    fn bytes(&self) -> usize {
        self.states.len() * (size_of::<State>() + 3 * size_of::<u32>())
            + self.by_hash.len() * 2 * size_of::<(State, u32)>()
            + (self.by_cell.len() + self.targets.len()) * size_of::<u32>()
    }
}
