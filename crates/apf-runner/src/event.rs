use apf_grid::{Direction, Point};

/// One line of a run, in world coordinates. A robot is its index in [`Header::start`], which only
/// observers know.
///
/// [`Header::start`]: crate::Header::start
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// A robot Looks and Computes.
    Look {
        /// Who.
        robot: u32,
        /// Where it decides to go. With `None` it stays, and its cycle is over.
        step: Option<Direction>,
    },
    /// A robot Looks, sees another on an edge, and so stays. Only when moves take time.
    Wait {
        /// Who.
        robot: u32,
    },
    /// A robot leaves its point for the edge. Only when moves take time.
    Depart {
        /// Who.
        robot: u32,
    },
    /// A robot arrives on the next point, and its cycle is over.
    Move {
        /// Who.
        robot: u32,
        /// Where it now stands.
        to: Point,
    },
    /// The configuration has entered this phase; 0 is none, or formed. A run starts in phase 0.
    Phase(u8),
    /// The events from here to the end can be repeated for ever. It marks a livelock.
    Cycle,
}

impl Event {
    /// The robot that acts, if any does.
    #[inline]
    pub fn robot(self) -> Option<usize> {
        match self {
            Self::Look { robot, .. }
            | Self::Wait { robot }
            | Self::Depart { robot }
            | Self::Move { robot, .. } => Some(robot as usize),
            Self::Phase(_) | Self::Cycle => None,
        }
    }
}
