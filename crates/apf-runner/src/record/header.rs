use apf_grid::{Configuration, Point, Rect};
use apf_path::Coil;
use apf_robot::{Goal, Model, PrivateFrame};

use crate::Builtin;

/// All that is fixed before the first event of a run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Header {
    pub(crate) name: String,
    pub(crate) algorithm: String,
    pub(crate) scheduler: String,
    pub(crate) seed: u64,
    pub(crate) timed_moves: bool,
    pub(crate) finite: Option<(u32, u32)>,
    pub(crate) model: Model,
    pub(crate) goal: Goal,
    pub(crate) rounds: bool,
    pub(crate) pattern: Configuration,
    /// Distinct, in range, and as many as the pattern has points and as there are frames and lights.
    pub(crate) start: Vec<Point>,
    pub(crate) frames: Vec<PrivateFrame>,
    pub(crate) lights: Vec<u8>,
}

impl Header {
    /// The scenario's name. It is a user's text, and may be empty.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The algorithm's name.
    pub fn algorithm(&self) -> &str {
        &self.algorithm
    }

    /// The algorithm, if it is one of the phase machines that come with apf.
    pub fn builtin(&self) -> Option<Builtin> {
        Builtin::named(&self.algorithm).filter(|_| self.finite.is_none())
    }

    /// The scheduler's name.
    pub fn scheduler(&self) -> &str {
        &self.scheduler
    }

    /// The seed of the scheduler, the frames, the coins and a scattered start.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// Whether moves take time, so that a robot can be seen on an edge.
    pub fn timed_moves(&self) -> bool {
        self.timed_moves
    }

    /// The width and height of the grid, if it is finite. Robots then share the world's coordinates,
    /// and must form the pattern where it stands.
    pub fn finite(&self) -> Option<(u32, u32)> {
        self.finite
    }

    /// The points of the grid, if it is [finite](Self::finite).
    pub fn finite_grid(&self) -> Option<Rect> {
        let (width, height) = self.finite?;
        let far = Point::new(width.cast_signed(), height.cast_signed()) - Point::new(1, 1);
        Some(Rect::at(Point::ORIGIN).including(far))
    }

    /// What the robots can see and do.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// What they are to reach.
    pub fn goal(&self) -> &Goal {
        &self.goal
    }

    /// Whether the events are simultaneous rounds: Looks, then all the Lights and Moves that those
    /// decided on. A round is judged at its last event; until then two robots may seem to share a
    /// point.
    ///
    /// An algorithm that comes with apf is right under every asynchronous schedule, so its rounds
    /// mean the same one move after another, and this is `false` for it.
    pub fn has_rounds(&self) -> bool {
        self.rounds
    }

    /// The pattern, as it was given. If the [goal](Self::goal) is another, these are the points of
    /// the start.
    pub fn pattern(&self) -> &Configuration {
        &self.pattern
    }

    /// Where each robot starts.
    pub fn start(&self) -> &[Point] {
        &self.start
    }

    /// Each robot's colour at the start.
    pub fn lights(&self) -> &[u8] {
        &self.lights
    }

    /// Each robot's private frame.
    pub fn frames(&self) -> &[PrivateFrame] {
        &self.frames
    }

    pub(crate) fn coil(&self) -> Option<Coil> {
        self.finite.map(|(width, height)| Coil::new(width, height))
    }
}
