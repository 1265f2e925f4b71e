use apf_grid::{Direction, Point};

use crate::FlowError;
use crate::layout::Layout;

/// A flow in the making, with the heights that prove it shortest.
///
/// Neighbours always differ in height by exactly one, and flow runs only downhill. A unit then
/// walks as many steps as it loses height, and no route loses height faster. So once no excess is
/// left, the flow has the least length.
pub(crate) struct Network {
    pub(crate) layout: Layout,
    pub(crate) nodes: Vec<Node>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    /// The net flow to the right and upward.
    pub(crate) flow: [i32; 2],
    /// Units that still have to leave; if negative, to arrive.
    pub(crate) excess: i32,
    /// Only differences mean anything, so sums wrap.
    pub(crate) height: i32,
    /// Scratch space of the search that is running, or [`BORDER`].
    pub(crate) mark: u32,
}

/// The mark of a node that no search has reached.
pub(crate) const UNSEEN: u32 = u32::MAX;
/// The mark of a node outside the rectangle.
pub(crate) const BORDER: u32 = u32::MAX - 1;

impl Network {
    /// No flow yet: each robot is a unit of excess, and each target lacks one.
    pub(crate) fn new(
        layout: Layout,
        robots: &[Point],
        targets: &[Point],
    ) -> Result<Self, FlowError> {
        let mut network = Self::empty(layout);
        for index in robots.iter().filter_map(|&robot| layout.index(robot)) {
            if std::mem::replace(&mut network.nodes[index].excess, 1) == 1 {
                return Err(FlowError::RepeatedRobot(layout.point(index)));
            }
        }
        for index in targets.iter().filter_map(|&target| layout.index(target)) {
            let node = &mut network.nodes[index];
            if std::mem::replace(&mut node.mark, 0) == 0 {
                return Err(FlowError::RepeatedTarget(layout.point(index)));
            }
            node.excess -= 1;
        }
        Ok(network)
    }

    /// No flow and no excess, on the heights of a chessboard.
    pub(crate) fn empty(layout: Layout) -> Self {
        let border = Node { flow: [0; 2], excess: 0, height: 0, mark: BORDER };
        let mut nodes = vec![border; layout.size()];
        for row in 0..layout.height {
            for (column, node) in nodes[layout.at(0, row)..][..layout.width].iter_mut().enumerate()
            {
                node.height = ((column + row) % 2) as i32;
                node.mark = UNSEEN;
            }
        }
        Self { layout, nodes }
    }

    /// The net flow from `index` to its neighbour.
    #[inline]
    pub(crate) fn flow(&self, index: usize, direction: Direction) -> i32 {
        let (keeper, axis, sign) = self.layout.edge(index, direction);
        sign * self.nodes[keeper].flow[axis]
    }

    /// How much higher the neighbour is than `index`.
    #[inline]
    pub(crate) fn rise(&self, index: usize, direction: Direction) -> i32 {
        let neighbour = self.layout.neighbour(index, direction);
        self.nodes[neighbour].height.wrapping_sub(self.nodes[index].height)
    }

    /// Passes `amount` of excess from `index` to its neighbour.
    #[inline]
    pub(crate) fn send(&mut self, index: usize, direction: Direction, amount: i32) {
        let (keeper, axis, sign) = self.layout.edge(index, direction);
        self.nodes[keeper].flow[axis] += sign * amount;
        self.nodes[index].excess -= amount;
        self.nodes[self.layout.neighbour(index, direction)].excess += amount;
    }
}
