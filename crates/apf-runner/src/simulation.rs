use std::ops::ControlFlow;

use apf_grid::{Orientation, Point};
use apf_robot::{Algorithm, PrivateFrame};
use apf_scheduler::{Activity, Dice, Scheduler, Stale, Strategy};

use crate::finite::OnFiniteGrid;
use crate::referee::Referee;
use crate::shapes::Stream;
use crate::world::World;
use crate::{Event, Header, Outcome, Scenario, ScenarioError, Summary, judge};

/// How many events an observer gets at once.
pub(crate) const BATCH: usize = 4096;

/// Private origins lie within this distance of the world's, in x and in y.
const ORIGIN_RANGE: i32 = 1000;

/// A run that is ready to go. The validator checks every event of it.
pub struct Simulation<'a> {
    header: Header,
    algorithm: Box<dyn Algorithm + 'a>,
    scheduler: Box<dyn Scheduler + 'a>,
    refusal: Option<Outcome>,
    reference: bool,
    max_moves: u64,
}

impl<'a> Simulation<'a> {
    /// The limit on moves, unless [`max_moves`](Self::max_moves) sets another.
    pub const DEFAULT_MAX_MOVES: u64 = 1_000_000_000;

    /// The scenario under its built-in algorithm. A symmetric start is [judged](judge) and not run.
    pub fn new(scenario: &Scenario) -> Result<Self, ScenarioError> {
        if let Some(coil) = scenario.coil() {
            let algorithm = OnFiniteGrid { coil, targets: scenario.pattern.clone() };
            return Self::with_algorithm(scenario, algorithm);
        }
        let machine = scenario.algorithm.build(&scenario.pattern);
        let mut simulation = Self::with_algorithm(scenario, machine.clone())?;
        simulation.refusal = judge(&simulation.header.start, &scenario.pattern).refusal();
        if simulation.refusal.is_none() {
            machine.admits(&simulation.header.start)?;
        }
        Ok(simulation)
    }

    /// The scenario under an algorithm of your own, which may try any start.
    pub fn with_algorithm(
        scenario: &Scenario,
        algorithm: impl Algorithm + 'a,
    ) -> Result<Self, ScenarioError> {
        let start = scenario.checked_start()?;
        let scheduler = match scenario.scheduler {
            Strategy::Stale => Box::new(Stale::new(scenario.seed, scenario.fairness)),
            strategy => strategy.build(scenario.seed),
        };
        let mut dice = Stream::Frames.dice(scenario.seed);
        let frame = |_| match scenario.finite {
            Some(_) => PrivateFrame::default(),
            None => draw_frame(&mut dice),
        };
        let header = Header {
            name: scenario.name.clone(),
            algorithm: algorithm.name().into(),
            scheduler: scheduler.name().into(),
            seed: scenario.seed,
            timed_moves: scenario.timed_moves,
            finite: scenario.finite,
            pattern: scenario.pattern.clone(),
            frames: start.iter().map(frame).collect(),
            start: start.into(),
        };
        let (algorithm, max_moves) = (Box::new(algorithm), Self::DEFAULT_MAX_MOVES);
        Ok(Self { header, algorithm, scheduler, refusal: None, reference: false, max_moves })
    }

    /// Uses this scheduler in place of the scenario's.
    #[must_use]
    pub fn scheduler(mut self, scheduler: impl Scheduler + 'a) -> Self {
        self.header.scheduler = scheduler.name().into();
        self.scheduler = Box::new(scheduler);
        self
    }

    /// Gives the first robots these frames, in place of those drawn from the seed. Robots are
    /// numbered by x and then y. On a finite grid, where coordinates are shared, it does nothing.
    #[must_use]
    pub fn frames(mut self, frames: impl IntoIterator<Item = PrivateFrame>) -> Self {
        if self.header.finite.is_none() {
            self.header.frames.iter_mut().zip(frames).for_each(|(slot, frame)| *slot = frame);
        }
        self
    }

    /// Whether to compute every Look from scratch, without the algorithm's cache. The events are
    /// the same either way.
    #[must_use]
    pub fn reference(mut self, reference: bool) -> Self {
        self.reference = reference;
        self
    }

    /// Ends the run with [`Outcome::Limit`] if it needs more moves than this.
    #[must_use]
    pub fn max_moves(mut self, max_moves: u64) -> Self {
        self.max_moves = max_moves;
        self
    }

    /// What is fixed before the first event.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// Runs to the end.
    pub fn run(self) -> Summary {
        self.observe(|_| ControlFlow::Continue(()))
    }

    /// Runs, and hands every event to `observer` in batches. If it breaks, the run ends after that
    /// batch. Memory follows the robots, not the events.
    pub fn observe(self, mut observer: impl FnMut(&[Event]) -> ControlFlow<()>) -> Summary {
        self.play(&mut observer)
    }

    fn play(mut self, observer: &mut dyn FnMut(&[Event]) -> ControlFlow<()>) -> Summary {
        let referee = Referee::new(&self.header);
        if let Some(refusal) = self.refusal {
            return referee.summary(&self.header, refusal);
        }
        let mut world = World::new(&self.header, &*self.algorithm, self.reference);
        // Looks from scratch are slow, and the observer must still get its turn often.
        let batch = if world.is_cached() { BATCH } else { BATCH.div_ceil(self.header.start.len()) };
        let mut run = Run { referee, events: Vec::new(), max_moves: self.max_moves };
        run.note_phase(&world);
        let outcome = loop {
            let ended = run.steps(&mut world, &mut *self.scheduler, batch).break_value();
            let stopped = observer(&run.events).is_break();
            run.events.clear();
            if let Some(outcome) = ended.or(stopped.then_some(Outcome::Interrupted)) {
                break outcome;
            }
        };
        run.referee.summary(&self.header, outcome)
    }
}

impl std::fmt::Debug for Simulation<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Simulation").field("header", &self.header).finish_non_exhaustive()
    }
}

struct Run {
    referee: Referee,
    events: Vec<Event>,
    max_moves: u64,
}

impl Run {
    /// The simulation loop. Takes `count` steps, or breaks with the outcome if the run ends.
    #[inline(never)]
    fn steps(
        &mut self,
        world: &mut World,
        scheduler: &mut dyn Scheduler,
        count: usize,
    ) -> ControlFlow<Outcome> {
        for _ in 0..count {
            let activities = world.activities();
            let Some(robot) = scheduler.next(activities).filter(|&r| r < activities.len()) else {
                return ControlFlow::Break(Outcome::Interrupted);
            };
            if self.referee.moves() >= self.max_moves && activities[robot] != Activity::Idle {
                return ControlFlow::Break(Outcome::Limit);
            }
            world.step(
                robot,
                #[inline(always)]
                |world, event| self.record(world, event),
            )?;
        }
        ControlFlow::Continue(())
    }

    #[inline(always)]
    fn record(&mut self, world: &mut World, event: Event) -> ControlFlow<Outcome> {
        self.events.push(event);
        if let Err(violation) = self.referee.see(event) {
            return ControlFlow::Break(Outcome::Violated(violation));
        }
        if let Event::Move { robot, .. } = event {
            world.accept_move(robot as usize);
            self.note_phase(world);
        } else if self.referee.validator.is_settled()
            && let Some(outcome) = self.referee.outcome()
        {
            return ControlFlow::Break(outcome);
        }
        ControlFlow::Continue(())
    }

    #[inline]
    fn note_phase(&mut self, world: &World) {
        let phase = world.phase();
        if phase != self.referee.phase() {
            self.events.push(Event::Phase(phase));
            self.referee.enter(phase);
        }
    }
}

fn draw_frame(dice: &mut Dice) -> PrivateFrame {
    let mut coordinate = || dice.below(2 * ORIGIN_RANGE as u64 + 1) as i32 - ORIGIN_RANGE;
    let origin = Point::new(coordinate(), coordinate());
    PrivateFrame::new(origin, Orientation::ALL[dice.below(8) as usize])
}
