//! The order of a robot's steps, and of a round's.

use std::hint::select_unpredictable;

use apf_grid::{Direction, Point};
use apf_robot::{Act, MAX_OPTIONS};

use super::cycle::Cycle;
use super::floor::{Floor, Stride};
use crate::{Event, Header, Violation};

pub(crate) struct Validator {
    timed_moves: bool,
    colours: usize,
    coins: bool,
    floor: Floor,
    robots: Vec<Robot>,
    lights: Vec<u8>,
    /// The colour that each robot has decided on and does not yet show; empty without lights.
    next_lights: Vec<Option<u8>>,
    /// Grows with each change, and is never 0 in its low 16 bits.
    age: u64,
    /// How many robots have not yet Looked at this configuration and stayed.
    unheard: usize,
    /// `None` unless the run has simultaneous rounds.
    round: Option<Round>,
    cycle: Option<Cycle<Mind>>,
}

#[derive(Clone, Copy)]
struct Robot {
    errand: Errand,
    /// The low bits of the age at which it last stayed, or 0 if that is too long ago to tell.
    stayed_at: u16,
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Errand {
    decided: Option<Direction>,
    departed: bool,
}

/// A robot's errand, light and next light.
type Mind = (Errand, u8, Option<u8>);

/// The round now running: Looks, and then all that they decided.
#[derive(Default)]
struct Round {
    moves_due: u64,
    lights_due: u64,
    /// Whether the Looks are over.
    acting: bool,
    strides: Vec<Stride>,
}

impl Validator {
    pub(crate) fn new(header: &Header) -> Self {
        let (robots, colours) = (header.start.len(), header.model.colours());
        Self {
            timed_moves: header.timed_moves,
            colours,
            coins: header.model.coins,
            floor: Floor::new(header),
            robots: vec![Robot { errand: Errand::default(), stayed_at: 0 }; robots],
            lights: header.lights.clone(),
            next_lights: vec![None; if colours > 1 { robots } else { 0 }],
            age: 1,
            unheard: robots,
            round: header.rounds.then(Round::default),
            cycle: None,
        }
    }

    pub(crate) fn positions(&self) -> &[Point] {
        &self.floor.positions
    }

    pub(crate) fn lights(&self) -> &[u8] {
        &self.lights
    }

    /// Checks one event, in amortised constant time.
    #[inline(always)]
    pub(crate) fn check(&mut self, event: Event) -> Result<(), Violation> {
        if let Some(robot) = event.robot() {
            if robot >= self.robots.len() {
                return Err(illegal(robot as u32, "does not exist"));
            }
            if let Some(cycle) = &mut self.cycle {
                cycle.acts(robot);
            }
        }
        match event {
            Event::Look { robot, step } => self.look(robot, step.into(), false),
            Event::Choose { robot, step, colour, option, options } => {
                self.choose(robot, Act { step, colour }, option, options)
            }
            Event::Wait { robot } => self.may_look(robot, true),
            Event::Light { robot, colour } => self.light(robot, colour),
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

    /// Whether some of a round's changes have been listed, and others not.
    #[inline]
    pub(crate) fn is_mid_round(&self) -> bool {
        self.round.as_ref().is_some_and(|round| round.acting)
    }

    #[inline]
    pub(crate) fn moves_due_in_round(&self) -> u64 {
        self.round.as_ref().map_or(0, |round| round.moves_due)
    }

    /// Whether this robot has decided on a move that it has not finished.
    pub(crate) fn will_move(&self, robot: u32) -> bool {
        self.robots.get(robot as usize).is_some_and(|robot| robot.errand.decided.is_some())
    }

    /// What the events so far prove, if they end here: the goal met, or a violation.
    pub(crate) fn verdict(&self) -> Option<Result<(), Violation>> {
        match &self.cycle {
            Some(_) if self.is_mid_round() => Some(Err(half_a_round())),
            Some(cycle) => Some(Err(cycle.judge(&self.state(), self.age, !self.floor.is_finite()))),
            None => self.is_settled().then(|| self.floor.progress.at_rest(self.positions())),
        }
    }

    #[inline(always)]
    fn owes_light(&self, robot: u32) -> bool {
        self.next_lights.get(robot as usize).is_some_and(Option::is_some)
    }

    #[inline(always)]
    fn may_look(&self, robot: u32, waits: bool) -> Result<(), Violation> {
        if self.robots[robot as usize].errand.decided.is_some() {
            Err(illegal(robot, "Looks before it has made its last move"))
        } else if self.owes_light(robot) {
            Err(illegal(robot, "Looks before its light has changed"))
        } else if self.is_mid_round() {
            Err(illegal(robot, "Looks in the middle of a round"))
        } else if waits && !self.floor.has_robot_on_edge() {
            Err(illegal(robot, "waits although nobody is on an edge"))
        } else if !waits && self.floor.has_robot_on_edge() {
            Err(illegal(robot, "does not wait although a robot is on an edge"))
        } else {
            Ok(())
        }
    }

    #[inline(always)]
    fn look(&mut self, robot: u32, act: Act, tossed: bool) -> Result<(), Violation> {
        self.may_look(robot, false)?;
        let state = &mut self.robots[robot as usize];
        let heard = state.stayed_at == self.age as u16;
        // Whether a robot stays is a coin toss to the processor, so nothing branches on it.
        let stays = act.step.is_none() & act.colour.is_none() & !tossed;
        if heard & !stays {
            return Err(illegal(robot, "decides anew on an unchanged view"));
        }
        self.unheard -= usize::from(!heard & stays);
        state.stayed_at = select_unpredictable(stays, self.age as u16, state.stayed_at);
        state.errand.decided = act.step;
        if act.colour.is_some() {
            self.next_lights[robot as usize] = act.colour;
        }
        if let Some(round) = &mut self.round {
            round.moves_due += u64::from(act.step.is_some());
            round.lights_due += u64::from(act.colour.is_some());
        }
        Ok(())
    }

    #[inline(never)]
    fn choose(&mut self, robot: u32, act: Act, option: u8, options: u8) -> Result<(), Violation> {
        let fault = match act.colour {
            _ if option >= options => format!(
                "must take one of 1 to {MAX_OPTIONS} options, numbered from 0, and takes number \
                 {option} of {options}"
            ),
            _ if options > 1 && !self.coins => "tosses a coin, and its model has none".into(),
            Some(colour) if usize::from(colour) >= self.colours => {
                format!("decides on colour {colour}, and its model's last is {}", self.colours - 1)
            }
            Some(colour) if colour == self.lights[robot as usize] => {
                format!("changes to colour {colour}, which it shows already")
            }
            _ => return self.look(robot, act, options > 1),
        };
        Err(illegal(robot, &fault))
    }

    #[inline(never)]
    fn light(&mut self, robot: u32, colour: u8) -> Result<(), Violation> {
        let decided = self.next_lights.get_mut(robot as usize).and_then(Option::take);
        if decided != Some(colour) {
            let fault = match decided {
                Some(other) => format!("shows colour {colour}, but decided on colour {other}"),
                None => "changes its light without a Look that decided on it".into(),
            };
            return Err(illegal(robot, &fault));
        }
        self.lights[robot as usize] = colour;
        self.grow_older();
        self.go_on_with_round(|round| round.lights_due -= 1)
    }

    fn depart(&mut self, robot: u32) -> Result<(), Violation> {
        let Errand { decided: Some(way), departed: false } = self.robots[robot as usize].errand
        else {
            return Err(illegal(robot, "departs without a Look that decided on it"));
        };
        if !self.timed_moves {
            return Err(illegal(robot, "departs, but moves take no time in this run"));
        } else if self.owes_light(robot) {
            return Err(illegal(robot, "departs before its light has changed"));
        }
        self.robots[robot as usize].errand.departed = true;
        let from = self.positions()[robot as usize];
        match self.round {
            // Nobody Looks before the round is over, so the edges do not matter.
            Some(_) => self.go_on_with_round(|_| {}),
            None => self.floor.depart(Stride { robot, from, to: from.step(way) }),
        }
    }

    #[inline(always)]
    fn arrive(&mut self, robot: u32, to: Point) -> Result<(), Violation> {
        let from = self.positions()[robot as usize];
        let Errand { decided, departed } = std::mem::take(&mut self.robots[robot as usize].errand);
        if decided.is_none_or(|way| from.step(way) != to) || departed != self.timed_moves {
            return Err(illegal_move(robot, from, to, decided));
        } else if self.owes_light(robot) {
            return Err(illegal(robot, "moves before its light has changed"));
        }
        self.floor.positions[robot as usize] = to;
        self.grow_older();
        let stride = Stride { robot, from, to };
        if self.round.is_none() {
            return self.floor.land(&[stride], departed);
        }
        self.go_on_with_round(|round| {
            round.moves_due -= 1;
            round.strides.push(stride);
        })
    }

    /// Notes a change in the round, if there are rounds. After the last, all its moves are judged.
    #[inline(never)]
    fn go_on_with_round(&mut self, note: impl FnOnce(&mut Round)) -> Result<(), Violation> {
        let Some(round) = &mut self.round else { return Ok(()) };
        note(round);
        round.acting = round.moves_due + round.lights_due > 0;
        if !round.acting {
            self.floor.land(&round.strides, false)?;
            round.strides.clear();
        }
        Ok(())
    }

    #[inline(always)]
    fn grow_older(&mut self) {
        self.age += 1;
        if self.age as u16 == 0 {
            self.robots.iter_mut().for_each(|robot| robot.stayed_at = 0);
            self.age += 1;
        }
        self.unheard = self.robots.len();
    }

    fn state(&self) -> Vec<(Point, Mind)> {
        let next_light = |robot| self.next_lights.get(robot).copied().flatten();
        let mind =
            |robot: usize| (self.robots[robot].errand, self.lights[robot], next_light(robot));
        self.positions().iter().enumerate().map(|(robot, &point)| (point, mind(robot))).collect()
    }

    fn mark_cycle(&mut self) -> Result<(), Violation> {
        if self.is_mid_round() {
            return Err(half_a_round());
        }
        match self.cycle.replace(Cycle::new(self.state(), self.age)) {
            Some(_) => Err(Violation::Illegal("two cycles are marked".into())),
            None => Ok(()),
        }
    }
}

fn half_a_round() -> Violation {
    Violation::Illegal("the marked cycle begins or ends in the middle of a round".into())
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
