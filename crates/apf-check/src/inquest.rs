//! What the graph of one pattern shows: cycles, the most moves, and which starts fail.

use std::collections::BTreeMap;

use crate::audit::{self, Breach};
use crate::components::{BYTES_PER_NODE, Components};
use crate::evidence::Evidence;
use crate::limits::Limit;
use crate::livelock::{Hop, fair_walk};
use crate::plan::Plan;

use crate::report::Report;
use crate::search::{Failure, Halt, Search};
use crate::space::{Pace, Space};

/// Beside the plan's, there is one spot check for this many configurations.
const SPOT_CHECK_RATE: usize = 256;

/// As a number of moves, no bound.
const ENDLESS: u32 = u32::MAX;

pub(crate) struct Inquest<'a> {
    pub(crate) plan: &'a Plan<'a>,
    pub(crate) space: Space<'a>,
    pub(crate) search: Search<'a>,
    pub(crate) roots: &'a [u32],
    /// The most moves that a run has been written for.
    pub(crate) record: &'a mut Option<u64>,
}

impl<'a> Inquest<'a> {
    /// The findings for the pattern of this `index`, whose search has ended so.
    pub(crate) fn report(mut self, index: usize, halt: Option<Halt>) -> Report {
        let mut report = Report {
            states: self.search.graph.states.len() as u64,
            transitions: self.space.transitions().collect(),
            limit: match halt {
                Some(Halt::Limit(limit)) => Some(limit),
                _ => self.search.too_wide.then_some(Limit::Extent),
            },
            short_searches: (self.space.pace == Pace::Short).into(),
            cycles: None,
            ..self.plan.blank.clone()
        };
        let breach = match report.limit {
            Some(Limit::Stopped) => Ok(None),
            _ => self.audit(index, &mut report),
        };
        let ended = breach.and_then(|breach| {
            report.violation = breach.map(|breach| self.evidence().breach(breach));
            match (&report.violation, halt) {
                (Some(_), _) | (_, Some(Halt::Failure | Halt::Limit(Limit::Stopped))) => Ok(false),
                _ => self.survey(&mut report).map(|()| true),
            }
        });
        report.limit = report.limit.or(ended.err());
        if report.violation.is_none()
            && let Some(&(state, failure)) = self.search.failures.first()
        {
            report.violation = Some(self.evidence().failure(failure, |_| true, |at| at == state));
        }
        if ended == Ok(true) && report.limit.is_none() {
            report.pairs_checked = report.starts;
        }
        report
    }

    fn audit(&mut self, index: usize, report: &mut Report) -> Result<Option<Breach>, Limit> {
        if let Some(&(state, Failure::Forbidden)) = self.search.failures.last() {
            return Ok(audit::every_look(
                &self.space,
                (state, self.search.graph.states[state as usize]),
            ));
        } else if self.plan.spot_checks > 0 && report.states > 0 {
            let more = self.space.configurations() / SPOT_CHECK_RATE;
            report.spot_checks = self.plan.spot_checks + more as u64;
        }
        audit::sample(&self.space, &mut self.search, index, report.spot_checks)
    }

    /// Studies the graph as a whole.
    fn survey(&mut self, report: &mut Report) -> Result<(), Limit> {
        if let Some(longest) = self.search.graph.longest_if_acyclic() {
            (report.cycles, report.worst_moves) = (Some(false), Some(longest.into()));
            if self.search.failures.is_empty() && !self.sets_record(report) {
                return Ok(());
            }
        }
        let graph = &*self.search.graph;
        self.search.budget.take(graph.states.len() * BYTES_PER_NODE)?;
        let components =
            Components::new(graph.states.len(), |at| graph.successors(at).iter().copied());
        let is_cyclic = |members: &&[u32]| {
            members.len() > 1 || graph.successors(members[0]).contains(&members[0])
        };
        let mut cyclic: Vec<&[u32]> = components.iter().filter(is_cyclic).collect();
        cyclic.sort_unstable();
        report.cycles = Some(!cyclic.is_empty());
        for members in cyclic {
            if let Some(walk) = self.fair_walk(members)? {
                self.search.failures.push((walk[0].0, Failure::Livelock));
                if !self.plan.keep_going {
                    report.violation = Some(self.evidence().livelock(|_| true, &walk));
                    return Ok(());
                }
            }
        }
        if self.search.failures.is_empty() {
            self.worst(&components, report);
            Ok(())
        } else {
            self.count_failures(&components, report)
        }
    }

    fn fair_walk(&mut self, members: &[u32]) -> Result<Option<Vec<Hop>>, Limit> {
        let Search { graph, budget, pulse, .. } = &mut self.search;
        fair_walk(&mut self.space, graph, members, *budget, &mut || pulse(graph.states.len()))
    }

    fn sets_record(&self, report: &Report) -> bool {
        self.plan.worst && report.limit.is_none() && report.worst_moves > *self.record
    }

    /// Finds the most moves, and if that is wanted, a run that takes them.
    fn worst(&mut self, components: &Components, report: &mut Report) {
        let graph = &*self.search.graph;
        let mut ahead = vec![0u32; graph.states.len()];
        components.spread(&mut ahead, |members, ahead| {
            let by = |(to, moves): (u32, u8)| match components.are_together(members[0], to) {
                true if moves > 0 => ENDLESS,
                _ => ahead[to as usize].saturating_add(moves.into()),
            };
            members.iter().flat_map(|&member| graph.steps(member)).map(by).max().unwrap_or(0)
        });
        let most = ahead.iter().copied().max().unwrap_or(0);
        report.worst_moves = (most != ENDLESS).then_some(most.into());
        if self.sets_record(report) {
            match self.evidence().worst_case(&ahead, most) {
                Ok(trace) => (report.worst, *self.record) = (Some(trace), report.worst_moves),
                Err(found) => report.violation = Some(*found),
            }
        }
    }

    /// Counts each start for the gravest failure that it can come to.
    fn count_failures(
        &mut self,
        components: &Components,
        report: &mut Report,
    ) -> Result<(), Limit> {
        let graph = &*self.search.graph;
        let mut own = vec![None; graph.states.len()];
        for &(state, failure) in &self.search.failures {
            own[state as usize].get_or_insert(failure);
        }
        let mut fate: Vec<Option<Failure>> = vec![None; own.len()];
        components.spread(&mut fate, |members, fate| {
            let later =
                members.iter().flat_map(|&at| graph.successors(at)).map(|&to| fate[to as usize]);
            members.iter().map(|&at| own[at as usize]).chain(later).flatten().min()
        });
        let mut counts = BTreeMap::new();
        for &failure in self.roots.iter().filter_map(|&root| fate.get(root as usize)).flatten() {
            *counts.entry(failure).or_insert(0) += 1;
        }
        for (failure, pairs) in counts {
            let from = |root: u32| fate[root as usize] == Some(failure);
            let goal = |state: u32| own[state as usize] == Some(failure);
            let found = if failure == Failure::Livelock {
                let path = self.evidence().path(from, |_, _| true, goal);
                let members =
                    components.iter().find(|members| members.contains(&path[path.len() - 1]));
                let walk = self.fair_walk(members.unwrap_or_default())?;
                self.evidence().livelock(from, &walk.unwrap_or_default())
            } else {
                self.evidence().failure(failure, from, goal)
            };
            report.failures.get_or_insert_default().insert(failure.name().into(), pairs);
            if report.violation.is_none() || found.contract.is_some() {
                report.violation = Some(found.clone());
            }
            report.smallest.insert(failure.name().into(), found);
        }
        Ok(())
    }

    fn evidence(&mut self) -> Evidence<'_, 'a> {
        let Self { plan, space, search, roots, .. } = self;
        Evidence { plan, space, graph: search.graph, roots }
    }
}
