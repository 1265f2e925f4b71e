//! A plain, slow checker that shares nothing with the real one, not even the meaning of a Look.
//! Robots have names, every choice of frames is a search of its own, and only shifts are ignored.

use std::collections::BTreeSet;

use apf_check::Time;
use apf_grid::{Direction, Orientation, Point, Rect};
use apf_robot::{Act, Audience, Axes, Goal, Model, Protocol, Stacking, View};
use rustc_hash::FxHashMap;

pub(crate) struct Plain<'a> {
    pub(crate) protocol: &'a dyn Protocol,
    pub(crate) model: &'a Model,
    pub(crate) goal: &'a Goal,
    pub(crate) pattern: &'a [Point],
    pub(crate) time: Time,
    pub(crate) extent: u64,
    pub(crate) patience: usize,
}

#[derive(Debug, Default)]
pub(crate) struct Found {
    /// Livelocks are looked for only while there is nothing else.
    pub(crate) failures: BTreeSet<&'static str>,
    pub(crate) too_wide: bool,
    /// [`UNBOUNDED`] if moves can be repeated.
    pub(crate) most_moves: usize,
    /// The steps taken so far.
    effort: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Robot {
    at: Point,
    light: u8,
    decided: Act,
}

/// What the scheduler can pick: who acts, and for each toss the next state, if any, and the moves.
struct Action {
    actors: u32,
    tosses: Vec<Option<(usize, usize)>>,
    changes: bool,
}

pub(crate) const UNBOUNDED: usize = 1 << 30;

impl Plain<'_> {
    /// `None` if that takes more than `patience` steps.
    pub(crate) fn check(&self, start: &[(Point, u8)]) -> Option<Found> {
        let allowed = |axes: &Orientation| match self.model.axes {
            Axes::None => true,
            Axes::Chirality => !axes.is_mirrored(),
            Axes::One => axes.turn(Direction::Up) == Direction::Up,
            _ => *axes == Orientation::IDENTITY,
        };
        let axes: Vec<_> = Orientation::ALL.into_iter().filter(allowed).collect();
        let mut found = Found::default();
        for frames in product(&vec![axes; start.len()]) {
            self.search(start, &frames, &mut found)?;
        }
        Some(found)
    }

    fn search(
        &self,
        start: &[(Point, u8)],
        frames: &[Orientation],
        found: &mut Found,
    ) -> Option<()> {
        let first = start.iter().map(|&(at, light)| Robot { at, light, decided: Act::REST });
        let mut states = vec![shifted(first.collect())];
        let mut numbers = FxHashMap::from_iter([(states[0].clone(), 0)]);
        let mut graph: Vec<Vec<Action>> = Vec::new();
        while let Some(state) = states.get(graph.len()).cloned() {
            let robots = 0..state.len();
            let holds = self.goal.holds(&points(&state), self.pattern);
            let options = |robot: usize| match state[robot].decided {
                Act::REST => self.look(&state, robot, frames[robot]),
                decided => vec![decided],
            };
            let options: Vec<_> = robots.clone().map(options).collect();
            if !holds && options.iter().flatten().all(|&act| act == Act::REST) {
                found.failures.insert("deadlock");
            }
            let everybody = (1u32 << state.len()) - 1;
            let allowed = |&actors: &u32| match self.time {
                Time::Ssync => true,
                Time::Fsync => actors == everybody,
                _ => actors.count_ones() == 1,
            };
            let mut actions = Vec::new();
            for actors in (1..=everybody).filter(allowed) {
                let of = |robot: usize| match actors >> robot & 1 {
                    1 => options[robot].iter().copied().map(Some).collect(),
                    _ => vec![None],
                };
                let mut action = Action { actors, tosses: Vec::new(), changes: false };
                for acts in product(&robots.clone().map(of).collect::<Vec<_>>()) {
                    let next = self.next(&state, &acts);
                    action.changes |= next != state;
                    let moves = robots.clone().filter(|&r| next[r].at != state[r].at).count();
                    let is_legal = self.judge(&state, &next, holds && moves > 0, found);
                    action.tosses.push(is_legal.then(|| {
                        let number = numbers.entry(shifted(next)).or_insert_with_key(|next| {
                            states.push(next.clone());
                            states.len() - 1
                        });
                        (*number, moves)
                    }));
                }
                actions.push(action);
            }
            found.effort += actions.iter().map(|action| action.tosses.len()).sum::<usize>();
            if found.effort > self.patience {
                return None;
            }
            graph.push(actions);
        }
        if found.failures.is_empty() && has_livelock(&graph, start.len()) {
            found.failures.insert("livelock");
        } else if found.failures.is_empty() && !found.too_wide && found.most_moves < UNBOUNDED {
            found.most_moves = found.most_moves.max(most_moves(&graph, start.len()));
        }
        Some(())
    }

    /// The options of a robot, in the world.
    fn look(&self, state: &[Robot], robot: usize, axes: Orientation) -> Vec<Act> {
        let (me, model) = (state[robot], self.model);
        let hides = |between: Point, far: Point| {
            let (a, b) = (between - me.at, far - between);
            a.x * b.y == a.y * b.x && a.x * b.x + a.y * b.y > 0
        };
        let shown = |light| if model.lights_seen_by == Audience::Owner { 0 } else { light };
        let is_blind = model.lights_seen_by == Audience::Others;
        let own = if is_blind { 0 } else { me.light };
        let most = match model.stacking {
            Stacking::One => 1,
            Stacking::Several => 2,
            _ => usize::MAX,
        };
        let mut seen = vec![(Point::ORIGIN, shown(own))];
        // A robot that cannot see its own light might be of any colour on its point.
        let might_be_me = |(at, colour)| at == Point::ORIGIN && colour != shown(own) && is_blind;
        for (_, other) in state.iter().enumerate().filter(|&(index, _)| index != robot) {
            let entry = (axes.inverse().apply(other.at - me.at), shown(other.light));
            if model.sight.is_none_or(|range| other.at.distance(me.at) <= range.into())
                && !(model.opaque && state.iter().any(|third| hides(third.at, other.at)))
                && seen.iter().filter(|&&same| same == entry).count()
                    < most - usize::from(might_be_me(entry))
            {
                seen.push(entry);
            }
        }
        let choice = self.protocol.act(&View::with_lights(seen.drain(1..), own));
        let in_world = |act: &Act| Act {
            step: act.step.map(|way| axes.turn(way)),
            colour: act.colour.filter(|&colour| colour != me.light),
        };
        choice.options().iter().map(in_world).collect()
    }

    fn next(&self, state: &[Robot], acts: &[Option<Act>]) -> Vec<Robot> {
        let next = |(&robot, &act): (&Robot, &Option<Act>)| {
            let Some(act) = act else { return robot };
            let light = act.colour.unwrap_or(robot.light);
            let at = act.step.map_or(robot.at, |way| robot.at.step(way));
            match (self.time, robot.decided) {
                (Time::Async, Act::REST) => Robot { decided: act, ..robot },
                (Time::Async, Act { colour: Some(_), step }) => {
                    Robot { light, decided: step.into(), ..robot }
                }
                _ => Robot { at, light, decided: Act::REST },
            }
        };
        state.iter().zip(acts).map(next).collect()
    }

    /// Whether a step is legal, and within the extent.
    fn judge(&self, old: &[Robot], new: &[Robot], leaves_goal: bool, found: &mut Found) -> bool {
        let mut pairs = (0..old.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
        let collide = |(a, b): (usize, usize)| {
            new[a].at == new[b].at || (new[a].at == old[b].at && new[b].at == old[a].at)
        };
        if self.model.stacking == Stacking::No && pairs.any(collide) {
            found.failures.insert("collision");
        } else if leaves_goal && *self.goal == Goal::Pattern {
            found.failures.insert("move-after-formed");
        } else if Rect::enclosing(&points(new)).unwrap().longest_side() > self.extent {
            found.too_wide = true;
        } else {
            return true;
        }
        false
    }
}

/// Whether there is a set of states that the scheduler can stay in on any toss, and in which it
/// can always again come to a change, and to an action of each robot.
fn has_livelock(graph: &[Vec<Action>], robots: usize) -> bool {
    let mut inside = vec![true; graph.len()];
    loop {
        let before = inside.clone();
        let stays = |action: &&Action| action.tosses.iter().all(|t| t.is_some_and(|t| before[t.0]));
        for duty in 0..=robots {
            let serves = |action: &Action| match duty == robots {
                true => action.changes,
                false => action.actors >> duty & 1 == 1,
            };
            let mut can = vec![false; graph.len()];
            let mut grows = true;
            while std::mem::take(&mut grows) {
                for state in (0..graph.len()).rev() {
                    let leads =
                        |a: &Action| serves(a) || a.tosses.iter().flatten().any(|t| can[t.0]);
                    if !can[state] && graph[state].iter().filter(stays).any(leads) {
                        (can[state], grows) = (true, true);
                    }
                }
            }
            inside.iter_mut().zip(can).for_each(|(inside, can)| *inside &= can);
        }
        if inside == before {
            return inside.contains(&true);
        }
    }
}

fn most_moves(graph: &[Vec<Action>], robots: usize) -> usize {
    let mut ahead = vec![0; graph.len()];
    let mut grows = true;
    while std::mem::take(&mut grows) {
        for state in (0..graph.len()).rev() {
            let steps = graph[state].iter().flat_map(|action| action.tosses.iter().flatten());
            let most = steps.map(|&(next, moves)| ahead[next] + moves).max().unwrap_or(0);
            if most > graph.len() * robots {
                return UNBOUNDED;
            }
            grows |= std::mem::replace(&mut ahead[state], most) != most;
        }
    }
    ahead[0]
}

fn points(state: &[Robot]) -> Vec<Point> {
    state.iter().map(|robot| robot.at).collect()
}

fn shifted(mut state: Vec<Robot>) -> Vec<Robot> {
    let origin = state[0].at;
    state.iter_mut().for_each(|robot| robot.at = robot.at - origin);
    state
}

/// Every way to take one from each list.
fn product<T: Copy>(lists: &[Vec<T>]) -> Vec<Vec<T>> {
    lists.iter().fold(vec![Vec::new()], |heads, list| {
        heads
            .iter()
            .flat_map(|head| list.iter().map(|&last| [head, &[last][..]].concat()))
            .collect()
    })
}
