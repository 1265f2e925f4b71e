use apf_grid::{Direction, Point};

use crate::layout::Layout;
use crate::network::Network;
use crate::{FlowError, shortest};

/// Some flow of least length, with the heights that prove it. For apf-direct; not a stable API.
///
/// Its methods take points of the rectangle around the robots and targets.
pub struct Survey {
    network: Network,
    length: u64,
}

impl Survey {
    /// Solves, but may stop once the length is known to exceed `ceiling`.
    pub fn new(robots: &[Point], targets: &[Point], ceiling: u64) -> Result<Self, FlowError> {
        let mut network = Network::new(Layout::around(robots, targets)?, robots, targets)?;
        // No matching is shorter than the height that it loses.
        let descent = |network: &Network| {
            let height = |point| network.nodes[index(network, point)].height;
            let pairs = robots.iter().zip(targets);
            let drops = pairs.map(|(&from, &to)| i64::from(height(from).wrapping_sub(height(to))));
            u64::try_from(drops.sum::<i64>()).unwrap_or(0)
        };
        shortest::solve_unless(&mut network, &|network| descent(network) > ceiling);
        Ok(Self { length: descent(&network), network })
    }

    /// The least length, or a lower bound on it that exceeds the ceiling.
    pub fn length(&self) -> u64 {
        self.length
    }

    /// Neighbours differ in height by one, and flow runs downhill. Heights wrap.
    #[inline]
    pub fn height(&self, point: Point) -> i32 {
        self.network.nodes[index(&self.network, point)].height
    }

    /// Whether flow crosses the edge from `point`, either way.
    #[inline]
    pub fn carries(&self, point: Point, direction: Direction) -> bool {
        self.network.flow(index(&self.network, point), direction) != 0
    }
}

impl std::fmt::Debug for Survey {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Survey").field("length", &self.length).finish_non_exhaustive()
    }
}

#[inline]
fn index(network: &Network, point: Point) -> usize {
    let offset = point - network.layout.corner;
    network.layout.at(offset.x as usize, offset.y as usize)
}
