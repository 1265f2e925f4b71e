use std::sync::Arc;

use apf_grid::{Direction, Point};
use apf_robot::{Cache, Choice, Profile, Protocol, Refusal, Scene, Sentry, Sequel, View};
use apf_symmetry::CanonicalForm;

use crate::analysis::Analysis;
use crate::lookahead::{Leg, Lookahead};
use crate::pattern::Pattern;
use crate::placements::Finder;
use crate::scene::{self, Unchanging};
use crate::steps::{Mover, Ties};
use crate::together::Together;

/// The algorithm `direct`: robots in the paper's model form the pattern where it is cheapest.
///
/// It nearly always takes the [`Optimum`](crate::Optimum), and never more than 8 moves over it.
/// [`admit`](Protocol::admit) says whether it takes a start, symmetric or not. From any other the
/// robots come to a halt.
///
/// ```
/// use apf_direct::Direct;
/// use apf_grid::Configuration;
/// use apf_robot::Protocol;
///
/// let points = |text: &str| text.parse::<Configuration>().unwrap();
/// let direct = Direct::new(&points("0,0 1,0 2,0 3,0"));
/// assert!(direct.admit(&points("0,0 1,0 2,0 1,1")).is_ok());
/// assert!(direct.admit(&points("0,0 1,0 0,1 1,1")).is_err());
/// ```
#[derive(Clone, Debug)]
pub struct Direct {
    pattern: Arc<Pattern>,
}

const NAME: &str = "direct";

impl Direct {
    /// The algorithm for a pattern, which may be in any coordinates.
    pub fn new(pattern: &[Point]) -> Self {
        Self { pattern: Arc::new(Pattern::new(pattern)) }
    }

    /// Whether no robot is alone, and so none could ever step. This needs no flow.
    fn is_hopeless(&self, start: &[Point]) -> bool {
        let (mut ties, targets) = (Ties::default(), &self.pattern.targets);
        ties.set(start);
        start.len() == targets.len()
            && !start.iter().any(|&robot| ties.is_alone(robot))
            && CanonicalForm::of(start).points() != targets
    }

    fn lookahead(&self) -> Lookahead {
        Lookahead::new(Arc::clone(&self.pattern))
    }

    fn plan(&self, robots: &[Point]) -> Plan {
        let mut plan = Plan::new(self.lookahead());
        plan.reset(robots);
        plan
    }
}

impl Protocol for Direct {
    fn profile(&self) -> Profile {
        Profile::new(NAME)
            .with_about("Forms the pattern where it is cheapest, nearly always in the fewest moves possible.")
            .with_phase(scene::TOGETHER.0, scene::TOGETHER.1)
            .with_phase(
                "One steps",
                "One robot at a time steps, to break a tie between trips or to bring the sleeper home.",
            )
    }

    fn act(&self, view: &View) -> Choice {
        let me = view.robots().binary_search(&view.me()).ok();
        me.and_then(|me| self.plan(view.robots()).steps(me)[0]).into()
    }

    fn admit(&self, start: &[Point]) -> Result<(), Refusal> {
        if self.is_hopeless(start) {
            return Err(Refusal::Symmetric);
        }
        let mut lookahead = self.lookahead();
        lookahead.start(start).map_err(|error| error.refusal(NAME))?;
        match lookahead.find_way() {
            true => Ok(()),
            false if !apf_symmetry::symmetries(start).is_empty() => Err(Refusal::Symmetric),
            false => Err(Refusal::Other(
                "`direct` finds no way from this start that keeps out of symmetry; \
                 the algorithms `paper` and `lottery` both run it"
                    .into(),
            )),
        }
    }

    fn phase_of(&self, robots: &[Point], _: &[u8]) -> u8 {
        match self.lookahead().start(robots) {
            Ok(analysis) if analysis.optimum() == 0 => 0,
            Ok(analysis) if analysis.sleeper().is_some() => 1,
            _ => 2,
        }
    }

    fn scene(&self, robots: &[Point], _: &[u8]) -> Scene {
        self.plan(robots).scene(robots)
    }

    fn sentry(&self, robots: &[Point], scene: &Scene) -> Option<Box<dyn Sentry>> {
        Some(if scene::is_together(scene) {
            Box::new(Unchanging)
        } else {
            Box::new(self.plan(robots))
        })
    }

    fn short_cut(&self) -> Option<Box<dyn Cache + '_>> {
        Some(Box::new(Plan::new(self.lookahead())))
    }
}

/// What every robot does now. It follows the way that the search found for as long as a new search
/// would find the same.
struct Plan {
    lookahead: Lookahead,
    /// Whether the robots stand where the search began.
    at_start: bool,
    /// The place of the next leg in the way.
    next: usize,
    state: State,
}

enum State {
    Formed,
    Stuck,
    Together(Together),
    /// The robot's index, and the direction that the way takes.
    Step(usize, Mover, Direction),
}

impl Cache for Plan {
    fn reset(&mut self, robots: &[Point]) {
        (self.at_start, self.next) = (true, 0);
        let Ok(analysis) = self.lookahead.start(robots) else {
            (self.state, self.at_start) = (State::Stuck, false);
            return;
        };
        if let Some(sleeper) = analysis.sleeper() {
            self.state = State::Together(Together::new(&self.lookahead.pattern, robots, sleeper));
        } else if self.lookahead.find_way() {
            self.take_next_leg(robots);
        } else {
            self.state = State::Stuck;
        }
    }

    fn moved(&mut self, robots: &[Point], robot: usize, direction: Direction) {
        self.at_start = false;
        let on_the_way = match &mut self.state {
            State::Together(together) => match together.advance(robot, direction) {
                true if together.moves_left() > 0 => return,
                arrived => arrived,
            },
            State::Step(mover, _, planned) => (*mover, *planned) == (robot, direction),
            State::Formed | State::Stuck => false,
        };
        let rest_stands = match self.lookahead.way.get(self.next) {
            Some(Leg::Together(..)) => true,
            Some(&Leg::Step { settled, .. }) => settled,
            None => false,
        };
        if on_the_way && rest_stands {
            self.take_next_leg(robots);
        } else {
            self.reset(robots);
        }
    }

    #[inline]
    fn steps(&self, robot: usize) -> [Option<Direction>; 8] {
        match &self.state {
            State::Together(together) => [together.step(robot); 8],
            State::Step(index, mover, _) if *index == robot => mover.directions.map(Some),
            _ => [None; 8],
        }
    }

    fn phase(&self) -> u8 {
        match self.state {
            State::Formed => 0,
            State::Together(_) => 1,
            State::Step(..) | State::Stuck => 2,
        }
    }
}

impl Sentry for Plan {
    fn after(&mut self, robots: &[Point], robot: usize, from: Point) -> Sequel {
        let Some(direction) = Direction::between(from, robots[robot]) else {
            return Sequel::Unknown;
        };
        self.moved(robots, robot, direction);
        Sequel::Becomes(Box::new(self.scene(robots)))
    }
}

impl Plan {
    fn new(lookahead: Lookahead) -> Self {
        Self { lookahead, at_start: false, next: 0, state: State::Stuck }
    }

    fn take_next_leg(&mut self, robots: &[Point]) {
        self.state = match self.lookahead.way.get(self.next) {
            None => State::Formed,
            Some(&Leg::Together(sleeper, _)) => {
                State::Together(Together::new(&self.lookahead.pattern, robots, sleeper))
            }
            Some(&Leg::Step { mover, direction, .. }) => {
                let robot = robots.iter().position(|&robot| robot == mover.from);
                robot.map_or(State::Stuck, |robot| State::Step(robot, mover, direction))
            }
        };
        self.next += 1;
    }

    fn scene(&mut self, robots: &[Point]) -> Scene {
        if self.at_start && self.next == 0 && self.lookahead.find_way() {
            // Robots that move together had no need of the search.
            self.next = 1;
        }
        let Lookahead { pattern, way, .. } = &self.lookahead;
        let (mut fresh, mut finder) = (Analysis::default(), Finder::default());
        if !self.at_start && fresh.set((pattern, &mut finder), robots).is_err() {
            return Scene::default();
        }
        let analysis = if self.at_start { self.lookahead.root() } else { &fresh };
        let step = match self.state {
            State::Step(_, mover, direction) => Some((mover.from, direction)),
            _ => None,
        };
        let mut scene = scene::of((pattern, &mut finder), analysis, robots, step);
        if let Some(rest) = self.next.checked_sub(1).and_then(|current| way.get(current..)) {
            let steps = rest.iter().take_while(|leg| matches!(leg, Leg::Step { .. })).count();
            scene.moves_left = scene.moves_left.or((steps > 0).then_some(steps as u64));
            scene.moves_to_goal = Some(rest.iter().map(Leg::moves).sum());
        }
        scene
    }
}
