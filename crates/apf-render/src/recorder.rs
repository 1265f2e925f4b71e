//! Keeps as much of a run as fits in bounded memory.

use std::collections::BTreeSet;

use apf_grid::{Orientation, Point, Rect};
use apf_runner::{Event, Header, Outcome};

use crate::Recording;
use crate::analyst::Analyst;
use crate::swarm::Swarm;

/// Past this many events, the log leaves out the Looks after which a robot stays.
const MAX_EVENTS_WITH_STAYS: usize = 1_000_000;
/// Past this many other events there is no log, only frames.
const MAX_EVENTS: usize = 3_400_000;
/// The frames hold about this many robots in all.
const FRAME_BUDGET: usize = 600_000;
/// Later changes of phase share one stage. The paper's algorithm needs at most nine.
const MAX_STAGES: usize = 32;
const MAX_CYCLE_EDGES: usize = 10_000;

/// Makes a [`Recording`] from the events of a run. See the [crate] for an example.
///
/// Its memory follows the number of robots, and does not grow past a bound however long the run.
#[derive(Debug)]
pub struct Recorder {
    header: Header,
    swarm: Swarm,
    space: Rect,
    log: Option<Log>,
    stages: Vec<Stage>,
    frames_left: usize,
    wanted: Option<u64>,
    kept: Option<Swarm>,
    cycle: Option<BTreeSet<(Point, Point)>>,
}

/// Every move, and every Look that led to one.
#[derive(Debug)]
pub(crate) struct Log {
    pub(crate) events: Vec<Event>,
    /// Whether the other Looks are there too.
    pub(crate) has_stays: bool,
}

/// An unbroken run of moves in one phase. Each is thinned by itself, so short phases are not lost.
#[derive(Debug)]
pub(crate) struct Stage {
    /// `None` if it spans several, because the run has too many changes of phase.
    pub(crate) phase: Option<u8>,
    pub(crate) in_cycle: bool,
    pub(crate) moves: u64,
    /// Its first step, and every `stride`th after it.
    pub(crate) frames: Vec<Swarm>,
    stride: u64,
}

impl Recorder {
    /// Starts before the first event.
    pub fn new(header: &Header) -> Self {
        Self {
            header: header.clone(),
            swarm: Swarm::new(header),
            space: Rect::enclosing(header.start()).expect("a start is not empty"),
            log: Some(Log { events: Vec::new(), has_stays: true }),
            stages: Vec::new(),
            frames_left: (FRAME_BUDGET / header.start().len()).clamp(8, 2048),
            wanted: None,
            kept: None,
            cycle: None,
        }
    }

    /// Makes sure that [`Recording::figure`] can draw this step, however long the run.
    #[must_use]
    pub fn keep_step(mut self, step: u64) -> Self {
        self.wanted = Some(step);
        self
    }

    /// Takes the next events. Those of robots that the header does not have are ignored.
    pub fn record(&mut self, events: &[Event]) {
        for &event in events {
            match event {
                _ if !self.swarm.knows(event) => continue,
                Event::Move { robot, to } => {
                    self.leave_step();
                    self.space = self.space.including(to);
                    if let Some(edges) = self.cycle.as_mut().filter(|e| e.len() < MAX_CYCLE_EDGES) {
                        edges.insert((self.swarm.points[robot as usize], to));
                    }
                }
                Event::Cycle => self.cycle = Some(BTreeSet::new()),
                _ => {}
            }
            self.swarm.see(event);
            self.log.take_if(|log| !log.push(event));
        }
    }

    /// Ends the recording with the outcome that the simulation or the replay gave.
    pub fn finish(self, outcome: &Outcome) -> Recording {
        let refused = matches!(outcome, Outcome::Impossible(_) | Outcome::Unsupported(_));
        Recording {
            analyst: Analyst::new(&self.header).filter(|_| !refused),
            header: self.header,
            outcome: outcome.clone(),
            space: self.space,
            log: self.log,
            stages: self.stages,
            kept: self.kept,
            last: self.swarm,
            cycle: self.cycle.into_iter().flatten().collect(),
            view: Orientation::IDENTITY,
        }
    }

    /// A move is about to be made, so the present step is complete.
    fn leave_step(&mut self) {
        if self.wanted == Some(self.swarm.step) {
            self.kept = Some(self.swarm.clone());
        }
        let (phase, in_cycle) = (Some(self.swarm.phase), self.cycle.is_some());
        let is_full = self.stages.len() >= MAX_STAGES;
        match self.stages.last_mut().filter(|stage| stage.in_cycle == in_cycle) {
            Some(stage) if stage.phase == phase || is_full => {
                stage.phase.take_if(|own| Some(*own) != phase);
                let is_due = stage.moves.is_multiple_of(stage.stride);
                stage.moves += 1;
                if is_due {
                    stage.frames.push(self.swarm.clone());
                    self.pay_for_frame();
                }
            }
            _ => {
                let frames = vec![self.swarm.clone()];
                self.stages.push(Stage { phase, in_cycle, moves: 1, frames, stride: 1 });
            }
        }
    }

    /// When the budget is spent, halves the stage that plays the most frames a second.
    fn pay_for_frame(&mut self) {
        let rate = |stage: &Stage| (stage.frames.len() - 1) as f64 / stage.seconds();
        if self.frames_left == 0
            && let Some(stage) = self.stages.iter_mut().max_by(|a, b| rate(a).total_cmp(&rate(b)))
        {
            self.frames_left = stage.frames.len() / 2;
            stage.stride *= 2;
            let first = stage.frames[0].step;
            stage.frames.retain(|frame| (frame.step - first).is_multiple_of(stage.stride));
        }
        self.frames_left -= 1;
    }
}

impl Log {
    /// Returns whether the log is still within its limit.
    #[inline]
    fn push(&mut self, event: Event) -> bool {
        let is_stay = |event| matches!(event, Event::Look { step: None, .. } | Event::Wait { .. });
        if self.has_stays && self.events.len() == MAX_EVENTS_WITH_STAYS {
            self.has_stays = false;
            self.events.retain(|&event| !is_stay(event));
        }
        if self.has_stays || !is_stay(event) {
            self.events.push(event);
        }
        self.events.len() <= MAX_EVENTS
    }
}

impl Stage {
    /// How long it plays. The root lets a phase of one move be seen beside one of a million.
    pub(crate) fn seconds(&self) -> f64 {
        (self.moves as f64).sqrt().min(40.0)
    }
}

#[cfg(test)]
mod tests {
    use apf_grid::Direction;
    use apf_runner::{Scenario, Simulation};

    use super::*;

    #[test]
    fn memory_is_bounded_even_if_every_move_changes_the_phase() {
        let simulation = Simulation::new(&Scenario::new("0,0".parse().unwrap())).unwrap();
        let mut recorder = Recorder::new(simulation.header());
        let look = Event::Look { robot: 0, step: Some(Direction::Right) };
        for x in 0..MAX_EVENTS as i32 / 2 {
            let step = Event::Move { robot: 0, to: Point::new(x, 0) };
            recorder.record(&[Event::Phase(x as u8), look, step]);
        }
        let recording = recorder.finish(&Outcome::Limit);
        assert!(recording.log.is_none());
        assert_eq!(recording.stages.len(), MAX_STAGES);
        assert_eq!(recording.stages[MAX_STAGES - 1].phase, None);
        assert!((1024..=2049 + MAX_STAGES).contains(&recording.frames().count()));
    }
}
