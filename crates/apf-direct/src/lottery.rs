use apf_grid::{Direction, Orientation, Point};
use apf_robot::{Act, Cache, Choice, Model, Profile, Protocol, Refusal, Scene, Sentry, View};

use crate::analysis::Analysis;
use crate::pattern::Pattern;
use crate::placements::Finder;
use crate::scene::{self, Unchanging};
use crate::steps::{Mover, Ties};
use crate::together::Together;

/// The algorithm `lottery`: every pattern from every start, in exactly the
/// [`Optimum`](crate::Optimum), with probability 1.
///
/// It needs a light of four colours and a coin, which the paper's robots lack. They serve only to
/// single out a robot where symmetry leaves none.
///
/// ```
/// use apf_direct::Lottery;
/// use apf_grid::Point;
/// use apf_robot::{Protocol, View};
///
/// let lottery = Lottery::new(&[Point::new(0, 0), Point::new(1, 0)]);
/// let view = View::with_lights([(Point::new(3, 0), 0)], 0);
/// assert_eq!(lottery.act(&view).options().len(), 2, "heads or tails");
/// ```
#[derive(Clone, Debug)]
pub struct Lottery {
    pattern: Pattern,
}

const NAME: &str = "lottery";

const OFF: u8 = 0;
const HEADS: u8 = 1;
const TAILS: u8 = 2;
const AGAIN: u8 = 3;

impl Lottery {
    /// The algorithm for a pattern, which may be in any coordinates.
    pub fn new(pattern: &[Point]) -> Self {
        Self { pattern: Pattern::new(pattern) }
    }

    fn draw(&self, robots: &[Point], lights: &[u8]) -> Draw<'_> {
        let mut draw = Draw::new(&self.pattern);
        draw.reset_lit(robots, lights);
        draw
    }
}

impl Protocol for Lottery {
    fn profile(&self) -> Profile {
        Profile::new(NAME)
            .with_about("Forms the pattern from any start in the fewest moves possible, with a light and a coin.")
            .with_model(Model::default().with_lights(["off", "heads", "tails", "again"]).with_coins())
            .with_phase(scene::TOGETHER.0, scene::TOGETHER.1)
            .with_phase(
                "One steps",
                "A robot that no symmetry exchanges with another takes a step that lowers the optimum.",
            )
            .with_phase("Toss", "Symmetry leaves no robot to step, so each tosses a coin and shows heads or tails.")
            .with_phase("The winner steps", "The lights single out a robot, which takes a step that lowers the optimum.")
            .with_phase("Again", "The toss singled out no robot that can step, so all show again and then turn off.")
            .with_phase("Lights out", "The lights are no longer needed, and all turn off before anybody moves.")
    }

    fn act(&self, view: &View) -> Choice {
        let (robots, lights): (Vec<_>, Vec<_>) =
            [(view.me(), view.light())].into_iter().chain(view.others()).unzip();
        self.draw(&robots, &lights).choice(0, Orientation::IDENTITY)
    }

    fn admit(&self, start: &[Point]) -> Result<(), Refusal> {
        let analysed = Analysis::default().set((&self.pattern, &mut Finder::default()), start);
        analysed.map_err(|error| error.refusal(NAME))
    }

    fn phase_of(&self, robots: &[Point], lights: &[u8]) -> u8 {
        self.draw(robots, lights).phase()
    }

    fn scene(&self, robots: &[Point], lights: &[u8]) -> Scene {
        let mut draw = self.draw(robots, lights);
        let step = match (&draw.ground, draw.row) {
            (Ground::Unsolved, _) => return Scene::default(),
            (_, Row::Step(_, mover) | Row::Winner(_, mover)) => {
                Some((mover.from, mover.directions[0]))
            }
            _ => None,
        };
        let mut scene = scene::of((&self.pattern, &mut draw.finder), &draw.analysis, robots, step);
        scene.moves_to_goal = Some(draw.analysis.optimum());
        scene.moves_left = scene.moves_left.filter(|_| matches!(draw.row, Row::Together));
        scene
    }

    fn sentry(&self, _: &[Point], scene: &Scene) -> Option<Box<dyn Sentry>> {
        scene::is_together(scene).then(|| Box::new(Unchanging) as _)
    }

    fn short_cut(&self) -> Option<Box<dyn Cache + '_>> {
        Some(Box::new(Draw::new(&self.pattern)))
    }
}

/// What every robot does now. Only a move outside [`Ground::Together`] needs a new analysis.
struct Draw<'a> {
    pattern: &'a Pattern,
    finder: Finder,
    /// As of the last move that was not made together.
    analysis: Analysis,
    spare: Analysis,
    robots: Vec<Point>,
    lights: Vec<u8>,
    /// How many robots show each colour.
    showing: [usize; 4],
    ties: Ties,
    lit_ties: Ties,
    ground: Ground,
    row: Row,
}

/// What the points alone allow.
enum Ground {
    Unsolved,
    Formed,
    Together(Together),
    Alone(usize, Mover),
    Symmetric,
}

/// The row of the rule that applies.
#[derive(Clone, Copy)]
enum Row {
    Rest,
    LightsOut,
    Together,
    Step(usize, Mover),
    /// Heads and tails turn to again.
    Again,
    /// Those that show again turn off.
    Clear,
    Toss,
    Winner(usize, Mover),
}

impl Cache for Draw<'_> {
    fn reset(&mut self, robots: &[Point]) {
        self.reset_lit(robots, &[]);
    }

    fn reset_lit(&mut self, robots: &[Point], lights: &[u8]) {
        self.lights.clear();
        self.lights.extend(lights.iter().map(|&colour| colour.min(AGAIN)));
        self.lights.resize(robots.len(), OFF);
        self.showing = [0; 4];
        self.lights.iter().for_each(|&colour| self.showing[usize::from(colour)] += 1);
        // A checker asks for the same points under one colouring after another.
        if self.robots != robots || matches!(self.ground, Ground::Unsolved) {
            robots.clone_into(&mut self.robots);
            let solved = self.analysis.set((self.pattern, &mut self.finder), robots).is_ok();
            self.survey(solved);
        }
        self.row = self.row();
    }

    fn moved(&mut self, robots: &[Point], robot: usize, direction: Direction) {
        let from = std::mem::replace(&mut self.robots[robot], robots[robot]);
        let tools = (self.pattern, &mut self.finder);
        let solved = match &mut self.ground {
            Ground::Together(together) => match together.advance(robot, direction) {
                true if together.moves_left() > 0 => return,
                _ => self.analysis.set(tools, robots).is_ok(),
            },
            Ground::Alone(..) | Ground::Symmetric
                if !self.analysis.robots.contains(&robots[robot]) =>
            {
                let place = self.analysis.robots.partition_point(|&other| other < from) as u32;
                std::mem::swap(&mut self.analysis, &mut self.spare);
                self.analysis.set_after_step(tools, &self.spare, (place, direction), u64::MAX)
            }
            _ => self.analysis.set(tools, robots).is_ok(),
        };
        self.survey(solved);
        self.row = self.row();
    }

    fn lit(&mut self, robot: usize, colour: u8) {
        let colour = colour.min(AGAIN);
        self.showing[usize::from(std::mem::replace(&mut self.lights[robot], colour))] -= 1;
        self.showing[usize::from(colour)] += 1;
        self.row = self.row();
    }

    #[inline]
    fn choice(&self, robot: usize, axes: Orientation) -> Choice {
        let show = |colour| Act::new(None, colour);
        match (self.row, self.lights[robot], &self.ground) {
            (Row::Together, _, Ground::Together(together)) => together.step(robot).into(),
            (Row::Step(index, mover) | Row::Winner(index, mover), ..) if index == robot => {
                mover.directions[axes.index()].into()
            }
            (Row::LightsOut, HEADS | TAILS | AGAIN, _) | (Row::Clear, AGAIN, _) => show(OFF).into(),
            (Row::Again, HEADS | TAILS, _) => show(AGAIN).into(),
            (Row::Toss, OFF, _) => [show(HEADS), show(TAILS)].into_iter().collect(),
            _ => Choice::REST,
        }
    }

    fn steps(&self, robot: usize) -> [Option<Direction>; 8] {
        Orientation::ALL.map(|axes| self.choice(robot, axes).options()[0].step)
    }

    fn phase(&self) -> u8 {
        match self.row {
            _ if matches!(self.ground, Ground::Formed) => 0,
            Row::Together => 1,
            Row::Step(..) | Row::Rest => 2,
            Row::Toss => 3,
            Row::Winner(..) => 4,
            Row::Again | Row::Clear => 5,
            Row::LightsOut => 6,
        }
    }
}

impl<'a> Draw<'a> {
    fn new(pattern: &'a Pattern) -> Self {
        Self {
            pattern,
            finder: Finder::default(),
            analysis: Analysis::default(),
            spare: Analysis::default(),
            robots: Vec::new(),
            lights: Vec::new(),
            showing: [0; 4],
            ties: Ties::default(),
            lit_ties: Ties::default(),
            ground: Ground::Unsolved,
            row: Row::Rest,
        }
    }

    /// Sets the ground from a new analysis.
    fn survey(&mut self, solved: bool) {
        self.ground = if !solved {
            Ground::Unsolved
        } else if self.analysis.optimum() == 0 {
            Ground::Formed
        } else if let Some(sleeper) = self.analysis.sleeper() {
            Ground::Together(Together::new(self.pattern, &self.robots, sleeper))
        } else {
            self.ties.set(&self.robots);
            let alone = self.first_gain(&self.ties);
            alone.map_or(Ground::Symmetric, |(robot, mover)| Ground::Alone(robot, mover))
        };
    }

    /// O(1), except once in each toss, when the last coin has fallen.
    fn row(&mut self) -> Row {
        let [off, heads, tails, again] = self.showing;
        match self.ground {
            Ground::Unsolved => Row::Rest,
            Ground::Symmetric if again > 0 && heads + tails > 0 => Row::Again,
            Ground::Symmetric if again > 0 => Row::Clear,
            Ground::Symmetric if off > 0 => Row::Toss,
            Ground::Symmetric => {
                self.lit_ties.set_lit(&self.ties, &self.robots, &self.lights);
                let winner = self.first_gain(&self.lit_ties);
                winner.map_or(Row::Again, |(robot, mover)| Row::Winner(robot, mover))
            }
            _ if off < self.lights.len() => Row::LightsOut,
            Ground::Formed => Row::Rest,
            Ground::Together(_) => Row::Together,
            Ground::Alone(robot, mover) => Row::Step(robot, mover),
        }
    }

    fn first_gain(&self, ties: &Ties) -> Option<(usize, Mover)> {
        let mover = ties.mover(&self.analysis, ties.first_gain(&self.analysis)?);
        Some((self.robots.iter().position(|&robot| robot == mover.from)?, mover))
    }
}
