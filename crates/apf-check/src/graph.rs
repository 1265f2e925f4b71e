//! The states that a search has reached, and the steps between them.

use std::collections::VecDeque;
use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::budget::Budget;
use crate::limits::Limit;
use crate::space::{MAX_CELLS, State};

/// No state.
pub(crate) const UNSEEN: u32 = u32::MAX;

/// States are numbered in the order found, so a lower number is never further from the starts.
#[derive(Default)]
pub(crate) struct Graph {
    pub(crate) states: Vec<State>,
    /// A state's number is in one of these: by its cell if it has one.
    by_cell: Vec<u32>,
    by_hash: HashTable<u32>,
    /// The steps of each state that was expanded, one run after another.
    targets: Vec<u32>,
    moves: Vec<u8>,
    ends: Vec<u32>,
}

impl Graph {
    pub(crate) fn clear(&mut self) {
        self.states.clear();
        self.by_cell.clear();
        self.by_hash.clear();
        self.targets.clear();
        self.moves.clear();
        self.ends.clear();
    }

    /// Counts the tables, and gives the bytes that a pass over the graph takes beside them.
    #[inline]
    pub(crate) fn hold(&mut self, budget: &mut Budget) -> Result<usize, Limit> {
        // States and steps are numbered in 32 bits.
        if self.states.len().max(self.targets.len()) > u32::MAX as usize - 1024 {
            return Err(Limit::States);
        }
        budget.hold(&mut self.states, 1)?;
        budget.hold(&mut self.by_cell, MAX_CELLS + 1)?;
        budget.hold(&mut self.targets, 1)?;
        budget.hold(&mut self.moves, 1)?;
        budget.hold(&mut self.ends, 1)?;
        budget.hold_index(&mut self.by_hash, hasher(&self.states))?;
        Ok(self.states.len() * 3 * size_of::<u32>())
    }

    pub(crate) fn find(&self, state: State, cell: Option<usize>) -> Option<u32> {
        let same = |&number: &u32| self.states[number as usize] == state;
        match cell {
            Some(cell) => self.by_cell.get(cell).copied().filter(|&number| number != UNSEEN),
            None => self.by_hash.find(FxBuildHasher.hash_one(state), same).copied(),
        }
    }

    #[inline(always)]
    pub(crate) fn intern(&mut self, state: State, cell: Option<usize>) -> u32 {
        let Some(cell) = cell else { return self.intern_by_hash(state) };
        if cell >= self.by_cell.len() {
            self.by_cell.resize(cell + 64, UNSEEN);
        }
        if self.by_cell[cell] == UNSEEN {
            self.by_cell[cell] = self.states.len() as u32;
            self.states.push(state);
        }
        self.by_cell[cell]
    }

    #[inline(never)]
    fn intern_by_hash(&mut self, state: State) -> u32 {
        self.find(state, None).unwrap_or_else(|| {
            let number = self.states.len() as u32;
            self.states.push(state);
            self.by_hash.insert_unique(FxBuildHasher.hash_one(state), number, hasher(&self.states));
            number
        })
    }

    /// The state whose steps are being added.
    #[inline]
    pub(crate) fn frontier(&self) -> Option<(u32, State)> {
        Some((self.ends.len() as u32, *self.states.get(self.ends.len())?))
    }

    #[inline(always)]
    pub(crate) fn add_step(&mut self, target: u32, moves: u8) {
        self.targets.push(target);
        self.moves.push(moves);
    }

    /// Goes on to the next state.
    #[inline]
    pub(crate) fn advance(&mut self) {
        self.ends.push(self.targets.len() as u32);
    }

    #[inline]
    fn range(&self, state: u32) -> Range<usize> {
        let Some(&end) = self.ends.get(state as usize) else { return 0..0 };
        state.checked_sub(1).map_or(0, |before| self.ends[before as usize]) as usize..end as usize
    }

    /// The successors of a state; none if it was not expanded.
    #[inline]
    pub(crate) fn successors(&self, state: u32) -> &[u32] {
        &self.targets[self.range(state)]
    }

    /// The successors, each with the number of moves that lead to it.
    #[inline]
    pub(crate) fn steps(&self, state: u32) -> impl Iterator<Item = (u32, u8)> {
        let range = self.range(state);
        self.targets[range.clone()].iter().copied().zip(self.moves[range].iter().copied())
    }

    /// The most moves on any path, unless there is a cycle. It peels off states that nothing leads
    /// to, which is all that most correct algorithms pay for.
    pub(crate) fn longest_if_acyclic(&self) -> Option<u32> {
        // For each state, the steps into it that are left, and the most moves on the way to it.
        let mut tally = vec![(0u32, 0u32); self.states.len()];
        self.targets.iter().for_each(|&target| tally[target as usize].0 += 1);
        // One spare place lets a state be queued with no branch.
        let mut queue = vec![0u32; tally.len() + 1];
        let (mut done, mut queued, mut longest) = (0, 0, 0);
        for (state, &(entries, _)) in tally.iter().enumerate() {
            queue[queued] = state as u32;
            queued += usize::from(entries == 0);
        }
        while done < queued {
            let so_far = tally[queue[done] as usize].1;
            longest = longest.max(so_far);
            for (target, moves) in self.steps(queue[done]) {
                let (entries, most) = &mut tally[target as usize];
                (*entries, *most) =
                    (*entries - 1, (*most).max(so_far.saturating_add(moves.into())));
                queue[queued] = target;
                queued += usize::from(*entries == 0);
            }
            done += 1;
        }
        (done == tally.len()).then_some(longest)
    }

    /// The states of a shortest path from one of `roots` to a `goal`, by steps that are `usable`.
    pub(crate) fn path(
        &self,
        roots: impl Iterator<Item = u32>,
        usable: impl Fn(u32, (u32, u8)) -> bool,
        goal: impl Fn(u32) -> bool,
    ) -> Option<Vec<u32>> {
        let (mut parents, mut queue) = (vec![UNSEEN; self.states.len()], VecDeque::new());
        let mut reach = |state: u32, parent, queue: &mut VecDeque<u32>| {
            if parents[state as usize] == UNSEEN {
                parents[state as usize] = parent;
                queue.push_back(state);
            }
        };
        roots.for_each(|root| reach(root, root, &mut queue));
        let end = loop {
            let state = queue.pop_front()?;
            if goal(state) {
                break state;
            }
            let steps = self.steps(state).filter(|&step| usable(state, step));
            steps.for_each(|(target, _)| reach(target, state, &mut queue));
        };
        let parent = |&state: &u32| Some(parents[state as usize]).filter(|&parent| parent != state);
        let mut path: Vec<u32> = std::iter::successors(Some(end), parent).collect();
        path.reverse();
        Some(path)
    }
}

fn hasher(states: &[State]) -> impl Fn(&u32) -> u64 {
    |&number| FxBuildHasher.hash_one(states[number as usize])
}
