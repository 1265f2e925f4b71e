//! The same model written for stateright, apart from the checker's own code. It cross-checks the
//! counts of states, and is the peer in the benchmark. stateright looks for no cycles.

use std::cell::RefCell;

use apf_grid::{Configuration, Direction, Isometry, Orientation, Point};
use apf_robot::{Algorithm, Cache, PrivateFrame};
use apf_symmetry::{CanonicalForm, Frames};
use stateright::{Checker, Model, Property};

/// The number of states from `starts`, or `None` if one is faulty. It runs on one thread.
pub(crate) fn states(
    algorithm: impl Algorithm + Sync + 'static,
    pattern: &[Point],
    starts: &[Configuration],
    reduce: bool,
) -> Option<u64> {
    // stateright wants a model with no borrows, and a cache borrows its algorithm.
    let algorithm = Box::leak(Box::new(algorithm));
    let model =
        Swarm { algorithm, pattern: CanonicalForm::of(pattern), starts: starts.to_vec(), reduce };
    let checker = model.checker().threads(1).spawn_bfs().join();
    checker.discoveries().is_empty().then(|| checker.unique_state_count() as u64)
}

struct Swarm {
    algorithm: &'static (dyn Algorithm + Sync),
    pattern: CanonicalForm,
    starts: Vec<Configuration>,
    reduce: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Robot {
    at: Point,
    decided: Option<Direction>,
    /// A bit for each orientation that its axes may have.
    axes: u8,
}

/// A faulty state has no robots.
type State = Vec<Robot>;

#[derive(Clone, Debug, PartialEq)]
enum Action {
    Become(usize, Robot),
    Fail,
}

thread_local! {
    /// stateright starts a new thread for each model, so this always belongs to the right one.
    static CACHE: RefCell<Option<Box<dyn Cache>>> = RefCell::default();
}

impl Model for Swarm {
    type State = State;
    type Action = Action;

    fn init_states(&self) -> Vec<State> {
        let idle = |&at: &Point| Robot { at, decided: None, axes: u8::MAX };
        self.starts
            .iter()
            .map(|start| self.representative(start.iter().map(idle).collect()))
            .collect()
    }

    fn actions(&self, state: &State, actions: &mut Vec<Action>) {
        let points: Vec<Point> = state.iter().map(|robot| robot.at).collect();
        let formed = match self.reduce {
            true => points == self.pattern.points(),
            false => CanonicalForm::of(&points) == self.pattern,
        };
        CACHE.with_borrow_mut(|cache| {
            if cache.is_none() {
                *cache = self.algorithm.cache();
            }
            cache.iter_mut().for_each(|cache| cache.reset(&points));
            for (index, &robot) in state.iter().enumerate() {
                if let Some(direction) = robot.decided {
                    let moved = Robot { at: robot.at.step(direction), decided: None, ..robot };
                    let faulty = formed || points.contains(&moved.at);
                    actions.push(if faulty { Action::Fail } else { Action::Become(index, moved) });
                    continue;
                }
                let look = |axes| {
                    PrivateFrame::new(robot.at, axes).look(self.algorithm, &points, robot.at)
                };
                let steps =
                    cache.as_ref().map_or_else(|| Orientation::ALL.map(look), |c| c.steps(index));
                let mut left = robot.axes;
                while left != 0 {
                    let decided = steps[left.trailing_zeros() as usize];
                    let axes =
                        left & (0..8).fold(0, |set, i| set | u8::from(steps[i] == decided) << i);
                    left &= !axes;
                    let looked = Robot { decided, axes, ..robot };
                    actions.extend((looked != robot).then_some(Action::Become(index, looked)));
                }
            }
        });
        if actions.is_empty() && !formed {
            actions.push(Action::Fail);
        }
    }

    fn next_state(&self, state: &State, action: Action) -> Option<State> {
        let Action::Become(index, robot) = action else { return Some(State::new()) };
        let mut next = state.clone();
        next[index] = robot;
        Some(self.representative(next))
    }

    fn properties(&self) -> Vec<Property<Self>> {
        vec![Property::always("sound", |_, state: &State| !state.is_empty())]
    }
}

impl Swarm {
    fn representative(&self, mut state: State) -> State {
        let mut buffer = [Point::ORIGIN; 32];
        buffer.iter_mut().zip(&state).for_each(|(point, robot)| *point = robot.at);
        let frames = Frames::of(&buffer[..state.len()]);
        if !self.reduce {
            transform(
                &mut state,
                Isometry::new(Orientation::IDENTITY, Point::ORIGIN - frames.rect().min()),
            );
        } else if frames.is_unique() {
            transform(&mut state, frames.first());
        } else {
            let image = |frame| {
                let mut image = state.clone();
                transform(&mut image, frame);
                image
            };
            return frames.iter().map(image).min().unwrap();
        }
        state
    }
}

fn transform(state: &mut State, frame: Isometry) {
    for robot in state.iter_mut() {
        robot.at = frame.apply(robot.at);
        robot.decided = robot.decided.map(|direction| frame.orientation.turn(direction));
        if robot.axes != u8::MAX {
            let possible =
                Orientation::ALL.into_iter().filter(|a| robot.axes >> a.index() & 1 == 1);
            robot.axes = possible.map(|axes| 1 << axes.then(frame.orientation).index()).sum();
        }
    }
    state.sort_unstable();
}
