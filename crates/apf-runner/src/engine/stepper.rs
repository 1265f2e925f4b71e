use std::ops::ControlFlow::{self, Break, Continue};

use apf_grid::Point;
use apf_robot::{Choice, Protocol, View};
use apf_scheduler::{Activity, Dice, Scheduler};

use super::referee::Referee;
use super::world::World;
use crate::catalogue::shapes::Stream;
use crate::{Event, Header, Outcome, Summary, Violation};

/// A run is ended once lights have changed this often with no move between, and [`BLINKS_EACH`]
/// more times for each robot. The limit on moves would never end it.
const BLINKS: u64 = 100_000;
const BLINKS_EACH: u64 = 1000;

/// A running swarm, taken one step at a time. The validator checks every step.
///
/// A robot's steps are a Look; a change of its light, if it decided on one; and a Move, if it
/// decided on one. [`Simulation::stepper`](crate::Simulation::stepper) makes one.
///
/// ```
/// use apf_runner::{Activity, Scenario, Simulation};
///
/// let mut scenario = Scenario::new("0,0 0,1 2,0".parse()?);
/// scenario.start = Some("0,0 0,1 3,0".parse()?);
/// let simulation = Simulation::new(&scenario)?;
///
/// let mut stepper = simulation.stepper();
/// stepper.step(2); // the tail Looks
/// assert_eq!(stepper.activities()[2], Activity::Decided);
/// stepper.step(2); // and Moves
/// stepper.run(&mut *scenario.build_scheduler(), 1000);
/// assert_eq!((stepper.outcome().unwrap().name(), stepper.moves()), ("formed", 1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Stepper<'a> {
    header: &'a Header,
    /// `None` if no algorithm runs: its start was refused, or a replay does not know it.
    world: Option<World<'a>>,
    log: Log,
    coins: Dice,
    max_moves: u64,
    outcome: Option<Outcome>,
}

/// Where the world's events go.
struct Log {
    referee: Referee,
    events: Vec<Event>,
    rounds: bool,
}

impl<'a> Stepper<'a> {
    /// The next step of `robot`. A coin is tossed from the seed. Nothing happens once the run has
    /// ended, or if there is no such robot.
    pub fn step(&mut self, robot: usize) {
        self.take(robot, None);
    }

    /// As [`step`](Self::step), and if a coin is tossed, it picks this option, or else the last.
    pub fn step_with(&mut self, robot: usize, option: u8) {
        self.take(robot, Some(option));
    }

    /// Takes up to `steps` steps, of the robots that `scheduler` names. If it names none, the run
    /// ends as [`Outcome::Interrupted`].
    #[inline(never)]
    pub fn run(&mut self, scheduler: &mut dyn Scheduler, steps: usize) {
        let (Some(world), None) = (&mut self.world, &self.outcome) else { return };
        let mut all = || {
            for _ in 0..steps {
                let activities = world.activities();
                let Some(robot) = scheduler.next(activities).filter(|&r| r < activities.len())
                else {
                    return Break(Outcome::Interrupted);
                };
                let coin = |options| toss(&mut self.coins, options);
                self.log.step(world, robot, coin, self.max_moves)?;
            }
            Continue(())
        };
        self.outcome = all().break_value();
    }

    /// Adds [`Event::Cycle`]: the steps from here on are claimed to be repeatable for ever.
    /// [`finish`](Self::finish) judges that claim.
    pub fn mark_cycle(&mut self) {
        if self.outcome.is_none() {
            self.log.events.push(Event::Cycle);
            self.outcome = self.log.referee.see(Event::Cycle).err().map(Outcome::Violated);
        }
    }

    /// The events since the start, or since [`clear_events`](Self::clear_events).
    pub fn events(&self) -> &[Event] {
        &self.log.events
    }

    /// Forgets the events so far, so that a long run needs no more memory than a short one.
    pub fn clear_events(&mut self) {
        self.log.events.clear();
    }

    /// How the run has ended, if it has.
    pub fn outcome(&self) -> Option<&Outcome> {
        self.outcome.as_ref()
    }

    /// Where each robot stands.
    pub fn positions(&self) -> &[Point] {
        self.log.referee.validator.positions()
    }

    /// Each robot's colour.
    pub fn lights(&self) -> &[u8] {
        self.log.referee.validator.lights()
    }

    /// Where each robot is in its cycle; empty if the start was refused.
    pub fn activities(&self) -> &[Activity] {
        self.world.as_ref().map_or(&[], World::activities)
    }

    /// The phase now.
    pub fn phase(&self) -> u8 {
        self.log.referee.phase()
    }

    /// The number of moves so far.
    pub fn moves(&self) -> u64 {
        self.log.referee.moves()
    }

    /// What `robot` would see now; `None` if it cannot Look, as in the middle of a round or after
    /// the end.
    pub fn view(&self, robot: usize) -> Option<View> {
        self.world_for(robot).map(|world| world.view(robot))
    }

    /// What a Look at that [`view`](Self::view) would give, in the world's directions.
    pub fn choice(&self, robot: usize) -> Option<Choice> {
        self.world_for(robot).map(|world| world.choice(robot))
    }

    /// Sums up. A run that has not ended is [`Outcome::Interrupted`], unless a cycle is marked.
    pub fn finish(self) -> Summary {
        let outcome = self.outcome.or_else(|| self.log.referee.outcome());
        self.log.referee.summary(self.header, outcome.unwrap_or(Outcome::Interrupted))
    }

    /// A swarm at its start, with no event yet, not even that of its first phase.
    pub(super) fn new(
        header: &'a Header,
        algorithm: Option<&'a dyn Protocol>,
        reference: bool,
    ) -> Self {
        Self {
            header,
            world: algorithm.map(|algorithm| World::new(header, algorithm, reference)),
            log: Log { referee: Referee::new(header), events: Vec::new(), rounds: header.rounds },
            coins: Stream::Coins.dice(header.seed),
            max_moves: u64::MAX,
            outcome: None,
        }
    }

    /// Makes it a live run, which announces its own phases.
    pub(super) fn begin(mut self, max_moves: u64) -> Self {
        self.max_moves = max_moves;
        self.world.iter().for_each(|world| self.log.note_phase(world));
        self
    }

    /// Ends the run so, unless it has ended.
    pub(super) fn end(&mut self, outcome: Outcome) {
        self.outcome.get_or_insert(outcome);
    }

    pub(super) fn is_cached(&self) -> bool {
        self.world.as_ref().is_some_and(World::is_cached)
    }

    /// What the events so far prove, if they end here.
    pub(super) fn proved(&self) -> Option<Outcome> {
        self.log.referee.outcome()
    }

    /// Takes an event from a trace. If an algorithm runs, it must do the same.
    pub(super) fn follow(&mut self, event: Event) -> Result<(), Violation> {
        let before = self.phase();
        self.log.referee.see(event)?;
        let Some(world) = &mut self.world else { return Ok(()) };
        let (phase, stated) = (world.phase(), self.log.referee.phase());
        if phase != stated {
            return Err(Violation::Illegal(format!("the phase is {phase}, not {stated}")));
        } else if event == Event::Phase(before) {
            return Err(Violation::Illegal(format!("phase {before} has begun already")));
        }
        let Some(robot) = event.robot() else { return Ok(()) };
        let coin = |_| if let Event::Choose { option, .. } = event { option } else { 0 };
        let own = world.step(robot, coin, |_, own| own);
        if own != event {
            let own = own.spelled();
            return Err(Violation::Illegal(format!("robot {robot} would decide otherwise: {own}")));
        }
        if let Event::Move { .. } | Event::Light { .. } = event {
            self.log.accept(world, event);
        }
        Ok(())
    }

    fn take(&mut self, robot: usize, option: Option<u8>) {
        let exists = robot < self.header.start.len();
        if let (Some(world), None, true) = (&mut self.world, &self.outcome, exists) {
            let coin = |options| option.unwrap_or_else(|| toss(&mut self.coins, options));
            self.outcome = self.log.step(world, robot, coin, self.max_moves).break_value();
        }
    }

    fn world_for(&self, robot: usize) -> Option<&World<'a>> {
        let is_whole = self.outcome.is_none() && !self.log.referee.validator.is_mid_round();
        self.world.as_ref().filter(|_| is_whole && robot < self.header.start.len())
    }
}

impl std::fmt::Debug for Stepper<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Stepper").field("moves", &self.moves()).finish_non_exhaustive()
    }
}

fn toss(coins: &mut Dice, options: u8) -> u8 {
    coins.below(options.into()) as u8
}

impl Log {
    #[inline(always)]
    fn step(
        &mut self,
        world: &mut World,
        robot: usize,
        coin: impl FnOnce(u8) -> u8,
        max_moves: u64,
    ) -> ControlFlow<Outcome> {
        // A round is made whole or not at all.
        let due = self.referee.validator.moves_due_in_round().max(1);
        if self.referee.moves() + due > max_moves && world.will_move(robot) {
            return Break(Outcome::Limit);
        }
        world.step(
            robot,
            coin,
            #[inline(always)]
            |world, event| self.record(world, event),
        )
    }

    #[inline(always)]
    fn record(&mut self, world: &mut World, event: Event) -> ControlFlow<Outcome> {
        self.events.push(event);
        if let Err(violation) = self.referee.see(event) {
            return Break(Outcome::Violated(violation));
        }
        if let Event::Move { .. } | Event::Light { .. } = event {
            self.accept(world, event);
            self.note_phase(world);
            let robots = world.activities().len() as u64;
            if let Event::Light { .. } = event
                && self.referee.blinks() > BLINKS + BLINKS_EACH * robots
                && !self.referee.validator.is_mid_round()
            {
                return Break(Outcome::Limit);
            }
        } else if self.referee.validator.is_settled()
            && let Some(outcome) = self.referee.outcome()
        {
            return Break(outcome);
        }
        Continue(())
    }

    #[inline(always)]
    fn accept(&self, world: &mut World, change: Event) {
        if !self.rounds {
            world.accept(change);
        } else if !self.referee.validator.is_mid_round() {
            world.accept_all();
        }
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
