//! One thread's share of a check: a pattern at a time, in tables that it keeps.

use std::ops::ControlFlow::{Break, Continue};

use apf_grid::Point;
use apf_robot::Protocol;

use crate::budget::{Budget, STRIDE};
use crate::graph::{Graph, UNSEEN};
use crate::inquest::Inquest;
use crate::limits::Limit;
use crate::plan::Plan;
use crate::report::Report;
use crate::search::{Halt, Pulse, Search};
use crate::space::{Oracle, Pace, Space, Tables};

pub(crate) struct Worker<'a> {
    plan: &'a Plan<'a>,
    stock: Option<Stock>,
    /// The most moves that a run has been written for.
    record: Option<u64>,
}

struct Stock {
    tables: Tables,
    graph: Graph,
    budget: Budget,
    /// For each start, the number of its state; [`UNSEEN`] if it is too wide.
    roots: Vec<u32>,
}

impl<'a> Worker<'a> {
    pub(crate) fn new(plan: &'a Plan<'a>) -> Self {
        Self { plan, stock: None, record: None }
    }

    /// What is found for the pattern of this `index`. An error would recur for every pattern.
    pub(crate) fn check(
        &mut self,
        protocol: &dyn Protocol,
        (index, pattern): (usize, &[Point]),
        pulse: Pulse,
    ) -> Result<Report, Limit> {
        let plan = self.plan;
        let mut pace = if plan.short { Pace::Short } else { Pace::Full(plan.rules.time) };
        loop {
            let is_fresh = self.stock.is_none();
            let mut stock = self.stock.take().map_or_else(|| Stock::new(plan, pulse), Ok)?;
            let Stock { tables, graph, budget, roots } = &mut stock;
            if pace != Pace::Short || plan.blank.all_patterns > 1 {
                // Without the room for it, moves are only followed more slowly.
                let _ = tables.remember_moves(*budget);
            }
            let oracle = Oracle::new(protocol, pattern, &plan.rules.model, plan.reference);
            let mut space = Space::new(&plan.rules, tables, oracle, pace);
            let mut search = Search {
                graph,
                budget: *budget,
                pulse,
                max_states: plan.limits.states,
                keep_going: plan.keep_going,
                failures: Vec::new(),
                too_wide: roots.contains(&UNSEEN),
            };
            let halt = match search.explore(&mut space) {
                Break(Halt::Stale) => {
                    drop(space);
                    *budget = search.budget;
                    (pace, self.stock) = (Pace::Full(plan.rules.time), Some(stock));
                    continue;
                }
                // What earlier patterns left in the tables must not count against this one.
                Break(Halt::Limit(Limit::Memory)) if !is_fresh => continue,
                Break(halt) => Some(halt),
                Continue(()) => None,
            };
            *budget = search.budget;
            let fit_starts = search.graph.states.len() >= space.tables.starts;
            let inquest = Inquest { plan, space, search, roots, record: &mut self.record };
            let report = inquest.report(index, halt);
            match (report.limit, &report.violation) {
                (Some(Limit::Memory), None) if !fit_starts => return Err(Limit::Memory),
                (Some(Limit::Memory), _) if is_fresh => {}
                (Some(Limit::Memory), _) => continue,
                _ => self.stock = Some(stock),
            }
            return Ok(report);
        }
    }
}

impl Stock {
    fn new(plan: &Plan, pulse: Pulse) -> Result<Self, Limit> {
        let starts = plan.blank.starts as usize;
        let memory = plan.limits.memory.checked_sub((starts * size_of::<u32>()) as u64);
        let mut budget = Budget::new(memory.ok_or(Limit::Memory)?);
        let (mut tables, mut roots) = (Tables::new(&plan.rules), Vec::with_capacity(starts));
        for start in plan.instances.each_start(plan.symmetries) {
            if roots.len().is_multiple_of(STRIDE) {
                tables.hold(&mut budget)?;
                budget.settle(0)?;
                pulse(0)?;
            }
            roots.push(tables.start(&start.points, &start.lights).map_or(UNSEEN, |root| root.0));
        }
        Ok(Self { tables, graph: Graph::default(), budget, roots })
    }
}
