use apf_grid::{Direction, Point, Rect};

use crate::layout::Layout;
use crate::network::Network;
use crate::{FlowError, shortest};

/// With more points than this to mend, solving afresh is about as quick.
const FEW_CHANGES: usize = 16;

/// Some flow of least length, with the heights that prove it. For apf-direct; not a stable API.
///
/// Its methods take points of [`rect`](Self::rect).
pub struct Survey {
    network: Network,
    /// The robots and the targets.
    ends: [Vec<Point>; 2],
    length: u64,
}

impl Survey {
    /// Solves, but may stop once the length is known to exceed `ceiling`. If `earlier` is of nearly
    /// the same sets, it is mended instead.
    pub fn new(
        robots: &[Point],
        targets: &[Point],
        ceiling: u64,
        earlier: Option<Self>,
    ) -> Result<Self, FlowError> {
        let mut network = match earlier.and_then(|earlier| earlier.changed(robots, targets)) {
            Some(network) => network,
            None => {
                let mut network = Network::new(Layout::around(robots, targets)?, robots, targets)?;
                shortest::start(&mut network);
                network
            }
        };
        // No matching is shorter than the height that it loses.
        let descent = |network: &Network| {
            let height = |point| network.nodes[index(network, point)].height;
            let pairs = robots.iter().zip(targets);
            let drops = pairs.map(|(&from, &to)| i64::from(height(from).wrapping_sub(height(to))));
            u64::try_from(drops.sum::<i64>()).unwrap_or(0)
        };
        shortest::finish(&mut network, &|network| descent(network) > ceiling);
        Ok(Self { length: descent(&network), network, ends: [robots.to_vec(), targets.to_vec()] })
    }

    /// The same flow and heights, with the excess that other sets leave, if that is little.
    fn changed(self, robots: &[Point], targets: &[Point]) -> Option<Network> {
        let Self { mut network, ends: [old_robots, old_targets], .. } = self;
        let changes = [(robots, 1), (targets, -1), (&old_robots, -1), (&old_targets, 1)];
        for (points, supply) in changes {
            for &point in points {
                network.nodes[network.layout.index(point)?].excess += supply;
            }
        }
        let changed = network.nodes.iter().filter(|node| node.excess != 0).count();
        (changed <= FEW_CHANGES).then_some(network)
    }

    /// A rectangle around the robots and targets.
    pub fn rect(&self) -> Rect {
        let Layout { corner, width, height } = self.network.layout;
        Rect::at(corner).including(corner + Point::new(width as i32 - 1, height as i32 - 1))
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
