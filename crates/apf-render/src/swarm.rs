//! The state of a run at one step.

use apf_grid::{Direction, Point};
use apf_runner::{Event, Header};

#[derive(Clone, Debug)]
pub(crate) struct Swarm {
    /// The number of moves made.
    pub(crate) step: u64,
    pub(crate) phase: u8,
    /// A robot on an edge counts at the point that it left.
    pub(crate) points: Vec<Point>,
    pub(crate) intents: Vec<Intent>,
    /// One more than the step of each robot's last Look; 0 before its first.
    pub(crate) looked: Vec<u64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Intent {
    Idle,
    Decided(Direction),
    Moving(Direction),
}

impl Swarm {
    pub(crate) fn new(header: &Header) -> Self {
        let points = header.start().to_vec();
        let (intents, looked) = (vec![Intent::Idle; points.len()], vec![0; points.len()]);
        Self { step: 0, phase: 0, points, intents, looked }
    }

    /// Whether the event is about this swarm. Only then may it be passed to [`see`](Self::see).
    pub(crate) fn knows(&self, event: Event) -> bool {
        event.robot().is_none_or(|robot| robot < self.points.len())
    }

    #[inline]
    pub(crate) fn see(&mut self, event: Event) {
        let robot = event.robot().unwrap_or(0);
        match event {
            Event::Look { step, .. } => {
                self.looked[robot] = self.step + 1;
                self.intents[robot] = step.map_or(Intent::Idle, Intent::Decided);
            }
            Event::Wait { .. } => self.looked[robot] = self.step + 1,
            Event::Depart { .. } => {
                if let Intent::Decided(direction) = self.intents[robot] {
                    self.intents[robot] = Intent::Moving(direction);
                }
            }
            Event::Move { to, .. } => {
                (self.points[robot], self.intents[robot]) = (to, Intent::Idle);
                self.step += 1;
            }
            Event::Phase(phase) => self.phase = phase,
            _ => {}
        }
    }

    /// Where to draw each robot: on its point, or halfway along its edge.
    pub(crate) fn places(&self) -> Vec<[f64; 2]> {
        let place = |(point, intent): (&Point, &Intent)| {
            let way = if let Intent::Moving(way) = intent { way.offset() } else { Point::ORIGIN };
            [
                f64::from(point.x) + f64::from(way.x) / 2.0,
                f64::from(point.y) + f64::from(way.y) / 2.0,
            ]
        };
        self.points.iter().zip(&self.intents).map(place).collect()
    }
}
