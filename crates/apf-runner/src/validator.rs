//! Checks a run against the model. It knows no algorithm, and shares no state with the world.

use std::hint::select_unpredictable;

use apf_grid::{Direction, Point};
use apf_path::Coil;
use rustc_hash::FxHashMap;

use crate::{Event, Header, Violation};

mod goal;
mod occupancy;

use goal::Goal;
use occupancy::Occupancy;

pub(crate) struct Validator {
    timed_moves: bool,
    grid: Option<Coil>,
    goal: Goal,
    formed: bool,
    positions: Vec<Point>,
    robots: Vec<Robot>,
    points: Occupancy,
    /// The robots in transit, by the ends of their edge in order.
    edges: FxHashMap<(Point, Point), u32>,
    /// Grows with each move, and is never 0 in its low 16 bits.
    age: u64,
    /// How many robots have not yet Looked at this configuration and stayed.
    unheard: usize,
    cycle: Option<Cycle>,
}

#[derive(Clone, Copy)]
struct Robot {
    stage: Stage,
    /// The low bits of the age at which it last stayed, or 0 if that is too long ago to tell.
    stayed_at: u16,
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Stage {
    decided: Option<Direction>,
    departed: bool,
}

/// The state at a [`Event::Cycle`] mark, and who has acted since.
struct Cycle {
    state: Vec<(Point, Stage)>,
    age: u64,
    acted: Vec<bool>,
}

impl Validator {
    pub(crate) fn new(header: &Header) -> Self {
        let goal = Goal::new(header);
        Self {
            timed_moves: header.timed_moves,
            grid: header.coil(),
            formed: goal.is_met(&header.start),
            goal,
            positions: header.start.clone(),
            robots: vec![Robot { stage: Stage::default(), stayed_at: 0 }; header.start.len()],
            points: Occupancy::new(header),
            edges: FxHashMap::default(),
            age: 1,
            unheard: header.start.len(),
            cycle: None,
        }
    }

    pub(crate) fn positions(&self) -> &[Point] {
        &self.positions
    }

    /// Checks one event, in constant time.
    #[inline(always)]
    pub(crate) fn check(&mut self, event: Event) -> Result<(), Violation> {
        if let Some(robot) = event.robot() {
            if robot >= self.robots.len() {
                return Err(illegal(robot as u32, "does not exist"));
            }
            if let Some(cycle) = &mut self.cycle {
                cycle.acted[robot] = true;
            }
        }
        match event {
            Event::Look { robot, step } => self.look(robot, step),
            Event::Wait { robot } => self.may_look(robot, true),
            Event::Depart { robot } => self.depart(robot),
            Event::Move { robot, to } => self.arrive(robot, to),
            Event::Phase(_) => Ok(()),
            Event::Cycle => self.mark_cycle(),
        }
    }

    /// Whether every robot has Looked at this configuration and stayed, so nothing more can happen.
    #[inline]
    pub(crate) fn is_settled(&self) -> bool {
        self.unheard == 0
    }

    /// What the events so far prove, if they end here: the pattern formed, or a violation.
    pub(crate) fn verdict(&self) -> Option<Result<(), Violation>> {
        match &self.cycle {
            Some(cycle) => Some(Err(self.judge_cycle(cycle))),
            None if !self.is_settled() => None,
            None => Some(if self.formed { Ok(()) } else { Err(Violation::Deadlock) }),
        }
    }

    #[inline(always)]
    fn may_look(&self, robot: u32, waits: bool) -> Result<(), Violation> {
        if self.robots[robot as usize].stage.decided.is_some() {
            Err(illegal(robot, "Looks before it has made its last move"))
        } else if waits && self.edges.is_empty() {
            Err(illegal(robot, "waits although nobody is on an edge"))
        } else if !waits && !self.edges.is_empty() {
            Err(illegal(robot, "does not wait although a robot is on an edge"))
        } else {
            Ok(())
        }
    }

    #[inline(always)]
    fn look(&mut self, robot: u32, step: Option<Direction>) -> Result<(), Violation> {
        self.may_look(robot, false)?;
        let state = &mut self.robots[robot as usize];
        let heard = state.stayed_at == self.age as u16;
        // Whether a robot stays is a coin toss to the processor, so nothing branches on it.
        if heard & step.is_some() {
            return Err(illegal(robot, "decides anew on an unchanged view"));
        }
        self.unheard -= usize::from(!heard & step.is_none());
        state.stayed_at = select_unpredictable(step.is_none(), self.age as u16, state.stayed_at);
        state.stage.decided = step;
        Ok(())
    }

    fn depart(&mut self, robot: u32) -> Result<(), Violation> {
        let Stage { decided: Some(direction), departed: false } = self.robots[robot as usize].stage
        else {
            return Err(illegal(robot, "departs without a Look that decided on it"));
        };
        if !self.timed_moves {
            return Err(illegal(robot, "departs, but moves take no time in this run"));
        }
        if self.formed {
            return Err(Violation::MoveAfterFormed { robot });
        }
        self.robots[robot as usize].stage.departed = true;
        let from = self.positions[robot as usize];
        let at = from.step(direction);
        self.points.toggle(from);
        match self.edges.insert((from.min(at), from.max(at)), robot) {
            Some(other) => Err(Violation::Collision { robot, other, at }),
            None => Ok(()),
        }
    }

    #[inline]
    fn arrive(&mut self, robot: u32, to: Point) -> Result<(), Violation> {
        let from = self.positions[robot as usize];
        let Stage { decided, departed } = std::mem::take(&mut self.robots[robot as usize].stage);
        if decided.is_none_or(|way| from.step(way) != to) || departed != self.timed_moves {
            return Err(illegal_move(robot, from, to, decided));
        } else if departed {
            self.edges.remove(&(from.min(to), from.max(to)));
        } else {
            self.points.toggle(from);
        }
        self.positions[robot as usize] = to;
        self.age += 1;
        if self.age as u16 == 0 {
            self.robots.iter_mut().for_each(|robot| robot.stayed_at = 0);
            self.age += 1;
        }
        self.unheard = self.robots.len();
        if self.points.toggle(to) {
            return Err(self.collision(robot, to));
        }
        if self.formed {
            return Err(Violation::MoveAfterFormed { robot });
        }
        if self.grid.is_some_and(|grid| grid.place(to).is_none()) {
            return Err(Violation::OffGrid { robot, to });
        }
        self.goal.moved(from, to);
        self.formed = self.edges.is_empty() && self.goal.is_met(&self.positions);
        Ok(())
    }

    #[cold]
    fn collision(&self, robot: u32, at: Point) -> Violation {
        let is_there = |&(other, (point, stage)): &(u32, (Point, Stage))| {
            other != robot && point == at && !stage.departed
        };
        let (other, _) = (0..).zip(self.state()).find(is_there).expect("a full point has a robot");
        Violation::Collision { robot, other, at }
    }

    fn state(&self) -> impl Iterator<Item = (Point, Stage)> {
        self.positions.iter().zip(&self.robots).map(|(&point, robot)| (point, robot.stage))
    }

    fn mark_cycle(&mut self) -> Result<(), Violation> {
        let acted = vec![false; self.robots.len()];
        match self.cycle.replace(Cycle { state: self.state().collect(), age: self.age, acted }) {
            Some(_) => Err(Violation::Illegal("two cycles are marked".into())),
            None => Ok(()),
        }
    }

    /// Robots have no memory, so a stretch that restores every robot's place and decision, up to
    /// one shift of the whole swarm, can be repeated. It is fair if every robot acts in it.
    fn judge_cycle(&self, cycle: &Cycle) -> Violation {
        let drift = self.positions[0] - cycle.state[0].0;
        let shifted = cycle.state.iter().map(|&(point, stage)| (point + drift, stage));
        let repeats = shifted.eq(self.state()) && (self.grid.is_none() || drift == Point::ORIGIN);
        if let Some(robot) = cycle.acted.iter().position(|&acted| !acted) {
            illegal(robot as u32, "never acts in the marked cycle, which is therefore unfair")
        } else if !repeats || cycle.age == self.age {
            Violation::Illegal("the marked cycle does not move and come back to its start".into())
        } else {
            Violation::Livelock { drift }
        }
    }
}

#[cold]
fn illegal_move(robot: u32, from: Point, to: Point, decided: Option<Direction>) -> Violation {
    let deed = match decided {
        _ if from.distance(to) != 1 => format!("goes from {from} to {to}, not one step"),
        None => "moves without a Look that decided on it".into(),
        Some(way) if from.step(way) != to => format!("decided to go {way}, but goes to {to}"),
        Some(_) => "arrives without departing".into(),
    };
    illegal(robot, &deed)
}

#[cold]
fn illegal(robot: u32, deed: &str) -> Violation {
    Violation::Illegal(format!("robot {robot} {deed}"))
}
