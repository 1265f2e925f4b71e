//! From a faulty state back to a run of named robots with fixed frames.

use std::io;
use std::ops::ControlFlow;

use apf_grid::Configuration;
use apf_robot::{Algorithm, PrivateFrame};
use apf_runner::{Event, Outcome, Replay, Scenario, Scripted, Simulation, TraceWriter, Violation};

use crate::search::{Search, Transition};
use crate::space::{Oracle, Relabelling};

/// A failing run. The simulator made its trace, and the validator found the fault in it.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Counterexample {
    /// [`Violation::name`]: `collision`, `deadlock`, `livelock` or `move-after-formed`. It is
    /// `illegal` if the failure does not recur, because the algorithm is no pure function of the
    /// view or its cache is wrong.
    pub kind: String,
    /// The violation in words.
    pub description: String,
    /// Where the robots start.
    pub start: Configuration,
    /// The pattern.
    pub pattern: Configuration,
    /// The text of a trace file, for [`Replay`] or `apf replay`. The way to the fault is shortest.
    pub trace: String,
}

/// What is wrong with a state.
pub(crate) enum Ending {
    /// The Move of this slot is a violation.
    Move(usize),
    Deadlock,
    /// This closed walk is fair.
    Cycle(Vec<Transition>),
}

pub(crate) struct Witness {
    start: Configuration,
    frames: Vec<PrivateFrame>,
    script: Vec<usize>,
    /// The place in `script` at which the cycle begins.
    cycle: Option<usize>,
}

impl Witness {
    /// The first `roots` states are those of `starts`.
    pub(crate) fn find(
        search: &mut Search,
        oracle: &mut Oracle,
        starts: &[Configuration],
        roots: u32,
        faulty: u32,
        ending: Ending,
    ) -> Self {
        let states = shortest_path(search, roots, faulty);
        let root = search.graph.states[states[0] as usize];
        let placed = |start: &Configuration| {
            let (state, place) = search.space.start(oracle, start).ok()?;
            (state == root).then(|| (start.clone(), place))
        };
        let (start, first) = starts.iter().find_map(placed).expect("a root is a start");
        let mut run = Follower { place: first, robots: start.len(), script: Vec::new() };
        for pair in states.windows(2) {
            let steps = search.transitions(oracle, pair[0]);
            run.take(steps.iter().find(|step| step.to == pair[1]).expect("an edge has an action"));
        }

        let (end, at_fault) = (search.graph.states[faulty as usize], run.place);
        let frame = |robot: usize| {
            let axes = search.space.some_axes(end, at_fault.slots[robot].into());
            PrivateFrame::new(start[robot], axes.then(at_fault.orientation.inverse()))
        };
        let frames = (0..start.len()).map(frame).collect();
        let mut cycle = None;
        match ending {
            Ending::Move(slot) => run.activate(slot),
            Ending::Deadlock => run.script.extend(0..start.len()),
            Ending::Cycle(walk) => {
                // One round may exchange robots or turn the swarm. Repeat it until that is undone.
                cycle = Some(run.script.len());
                while cycle == Some(run.script.len()) || run.place != at_fault {
                    walk.iter().for_each(|step| run.take(step));
                }
            }
        }
        Self { start, frames, script: run.script, cycle }
    }

    pub(crate) fn play(self, algorithm: &dyn Algorithm, pattern: &Configuration) -> Counterexample {
        let trace = self.trace(algorithm, pattern).expect("a vector takes every write");
        let replayed =
            Replay::open(&trace[..]).and_then(|replay| replay.algorithm(algorithm).run());
        let violation = match replayed.map(|summary| summary.outcome) {
            Ok(Outcome::Violated(violation)) => violation,
            _ => Violation::Illegal("the failure does not recur".into()),
        };
        Counterexample {
            kind: violation.name().into(),
            description: violation.to_string(),
            start: self.start,
            pattern: pattern.clone(),
            trace: String::from_utf8_lossy(&trace).into_owned(),
        }
    }

    fn trace(&self, algorithm: &dyn Algorithm, pattern: &Configuration) -> io::Result<Vec<u8>> {
        let mut scenario = Scenario::new(pattern.clone());
        (scenario.name, scenario.start) = ("counterexample".into(), Some(self.start.clone()));
        let simulation = Simulation::with_algorithm(&scenario, algorithm)
            .map_err(io::Error::other)?
            .frames(self.frames.clone())
            .scheduler(Scripted::new(self.script.clone()))
            .reference(true);
        let mut writer = TraceWriter::new(Vec::new(), simulation.header())?;
        let mut events = Vec::new();
        simulation.observe(|batch| {
            events.extend_from_slice(batch);
            ControlFlow::Continue(())
        });
        let mut actions = (0..events.len()).filter(|&index| events[index].robot().is_some());
        if let Some(index) = self.cycle.and_then(|steps| actions.nth(steps)) {
            events.insert(index, Event::Cycle);
        }
        writer.write(&events)?;
        // A trace stores only that the run was violated. Replay finds out how.
        writer.finish(&Outcome::Violated(Violation::Deadlock))
    }
}

/// The states from a root to `goal`. The first step found into a state is on a shortest path.
fn shortest_path(search: &Search, roots: u32, goal: u32) -> Vec<u32> {
    let mut parents = vec![None; goal as usize + 1];
    for from in 0..goal {
        for &to in search.graph.successors(from).iter().filter(|&&to| (roots..=goal).contains(&to))
        {
            parents[to as usize].get_or_insert(from);
        }
    }
    let mut path: Vec<u32> = std::iter::successors(Some(goal), |&s| parents[s as usize]).collect();
    path.reverse();
    path
}

/// Follows named robots through states that know only slots.
struct Follower {
    /// From the robots and the world to the present state.
    place: Relabelling,
    robots: usize,
    script: Vec<usize>,
}

impl Follower {
    fn activate(&mut self, slot: usize) {
        self.script
            .extend((0..self.robots).find(|&robot| usize::from(self.place.slots[robot]) == slot));
    }

    fn take(&mut self, step: &Transition) {
        self.activate(step.action.slot);
        for slot in &mut self.place.slots[..self.robots] {
            *slot = step.relabelling.slots[usize::from(*slot)];
        }
        self.place.orientation = self.place.orientation.then(step.relabelling.orientation);
    }
}
