use apf_grid::{Direction, Point};

use crate::View;

/// The program that every robot runs. It is built from the pattern and holds nothing else.
pub trait Algorithm {
    /// A short name, for traces and reports.
    fn name(&self) -> &str;

    /// The Compute step. It must be a pure function of `view`: no memory, clock or randomness.
    fn decide(&self, view: &View) -> Decision;

    /// A number from 1 that labels this configuration in summaries and reports; 0 once the pattern
    /// is formed, or if the algorithm has no phases. No robot sees it. It must not change when
    /// `robots` are turned, mirrored, shifted or reordered.
    fn phase(&self, robots: &[Point]) -> u8 {
        let _ = robots;
        0
    }

    /// An optional short cut that serves all robots from one analysis.
    fn cache(&self) -> Option<Box<dyn Cache + '_>> {
        None
    }
}

macro_rules! forward {
    ($pointer:ty) => {
        impl<A: Algorithm + ?Sized> Algorithm for $pointer {
            fn name(&self) -> &str {
                (**self).name()
            }

            fn decide(&self, view: &View) -> Decision {
                (**self).decide(view)
            }

            fn phase(&self, robots: &[Point]) -> u8 {
                (**self).phase(robots)
            }

            fn cache(&self) -> Option<Box<dyn Cache + '_>> {
                (**self).cache()
            }
        }
    };
}

forward!(&A);
forward!(Box<A>);

/// What a robot does after a Look, in its own axes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Decision {
    /// Stay put.
    Stay,
    /// Step to the neighbouring point.
    Move(Direction),
}

impl Decision {
    /// The direction of the move, if there is one.
    pub fn direction(self) -> Option<Direction> {
        match self {
            Self::Stay => None,
            Self::Move(direction) => Some(direction),
        }
    }
}

impl From<Option<Direction>> for Decision {
    fn from(direction: Option<Direction>) -> Self {
        direction.map_or(Self::Stay, Self::Move)
    }
}

/// The answers of an [`Algorithm`] for one configuration, kept up to date as robots move.
///
/// A cache works in world coordinates, and must give exactly what [`PrivateFrame::look`] and
/// [`Algorithm::phase`] give. The simulator and the checker trust it, unless `reference` is set.
///
/// [`PrivateFrame::look`]: crate::PrivateFrame::look
pub trait Cache {
    /// Starts over. A robot is its index in `robots`. This is called before any other method.
    fn reset(&mut self, robots: &[Point]);

    /// `robot` has stepped in `direction`, which leaves the robots at `robots`.
    fn moved(&mut self, robots: &[Point], robot: usize, direction: Direction) {
        let _ = (robot, direction);
        self.reset(robots);
    }

    /// Where a Look now sends `robot`, for each way its private axes could lie, by
    /// [`Orientation::index`](apf_grid::Orientation::index).
    fn steps(&self, robot: usize) -> [Option<Direction>; 8];

    /// The phase now.
    fn phase(&self) -> u8;

    /// A hint for large swarms: these robots will soon Look, and those Move. Reading their data now,
    /// in a tight loop, lets the waits for memory overlap.
    #[doc(hidden)] // Tuning between apf's own crates, and no part of the stable API.
    fn prefetch(&self, looking: &[usize], moving: &[usize]) {
        let _ = (looking, moving);
    }
}
