//! How `direct` keeps out of symmetries that it could not leave: it searches for a whole way to the
//! pattern before it takes one step.

use std::sync::Arc;

use apf_grid::{Direction, Point};

use crate::analysis::{Analysis, Trip};
use crate::error::OptimumError;
use crate::pattern::Pattern;
use crate::placements::Finder;
use crate::steps::{Mover, Step, Ties};

/// The most moves that a way may take over the optimum.
const MAX_DETOUR: u64 = 8;
/// A search fails when it has to back out of more configurations than this.
const MAX_DEAD_ENDS: usize = 64;
/// So it never returns to any but this many of the last configurations on its way.
const WINDOW: usize = MAX_DEAD_ENDS + 2;

/// A part of a way.
#[derive(Clone, Copy)]
pub(super) enum Leg {
    /// All but this sleeper go to their targets, in so many moves.
    Together(Trip, u64),
    Step {
        mover: Mover,
        /// The one of its directions that the rest of the way follows from.
        direction: Direction,
        /// Whether the budget was the optimum. No search from here has a smaller one, so it would
        /// find the rest of this way again.
        settled: bool,
    },
}

impl Leg {
    pub(super) fn moves(&self) -> u64 {
        match self {
            Self::Together(_, moves) => *moves,
            Self::Step { .. } => 1,
        }
    }
}

pub(super) struct Lookahead {
    pub(super) pattern: Arc<Pattern>,
    finder: Finder,
    /// The start, and then a ring of the last configurations on the way.
    levels: Vec<Level>,
    /// What the last search found.
    pub(super) way: Vec<Leg>,
}

#[derive(Default)]
struct Level {
    analysis: Analysis,
    budget: u64,
    ties: Ties,
    steps: Vec<Step>,
    tried: usize,
}

impl Lookahead {
    pub(super) fn new(pattern: Arc<Pattern>) -> Self {
        Self { pattern, finder: Finder::default(), levels: vec![Level::default()], way: Vec::new() }
    }

    /// Analyses a new start.
    pub(super) fn start(&mut self, robots: &[Point]) -> Result<&Analysis, OptimumError> {
        self.way.clear();
        self.levels[0].analysis.set((&*self.pattern, &mut self.finder), robots)?;
        Ok(self.root())
    }

    fn root(&self) -> &Analysis {
        &self.levels[0].analysis
    }

    /// Finds the way with the least budget from the start, and returns whether there is one.
    pub(super) fn find_way(&mut self) -> bool {
        let optimum = self.root().optimum();
        let found =
            optimum == 0 || (optimum..=optimum + MAX_DETOUR).any(|budget| self.search(budget));
        if !found {
            self.way.clear();
        }
        found
    }

    /// Depth first. Nothing is remembered between branches.
    fn search(&mut self, budget: u64) -> bool {
        let place = |depth: usize| if depth == 0 { 0 } else { 1 + (depth - 1) % WINDOW };
        self.way.clear();
        self.levels[0].enter(budget);
        let mut dead_ends = 0;
        loop {
            let places = [place(self.way.len()), place(self.way.len() + 1)];
            if self.levels.len() == places[1] {
                self.levels.push(Level::default());
            }
            let [level, next] = self.levels.get_disjoint_mut(places).expect("the places differ");
            let Level { analysis, ties, .. } = &*level;
            let tools = (&*self.pattern, &mut self.finder);
            let (within, moves) = match (analysis.sleeper(), level.steps.get(level.tried)) {
                (Some(sleeper), _) if level.tried == 0 => {
                    let moves = analysis.optimum() - sleeper.length();
                    self.way.push(Leg::Together(sleeper, moves));
                    (next.analysis.set_after_together(tools, analysis, sleeper), moves)
                }
                (_, Some(&step)) => {
                    let (mover, direction) = (ties.mover(analysis, step), step.taken.1);
                    let settled = level.budget == analysis.optimum();
                    self.way.push(Leg::Step { mover, direction, settled });
                    if level.budget == 1 {
                        return true;
                    }
                    (next.analysis.set_after_step(tools, analysis, step.taken, level.budget - 1), 1)
                }
                _ => {
                    dead_ends += 1;
                    if self.way.pop().is_none() || dead_ends > MAX_DEAD_ENDS {
                        return false;
                    }
                    continue;
                }
            };
            level.tried += 1;
            if !within {
                self.way.pop();
            } else if next.analysis.optimum() == 0 {
                return true;
            } else {
                next.enter(level.budget - moves);
            }
        }
    }
}

impl Level {
    fn enter(&mut self, budget: u64) {
        (self.budget, self.tried) = (budget, 0);
        self.steps.clear();
        if self.analysis.sleeper().is_none() {
            self.ties.set(&self.analysis.robots);
            self.ties.list(&self.analysis, budget > self.analysis.optimum(), &mut self.steps);
        }
    }
}
