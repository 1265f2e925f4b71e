//! A warm start from the same problem at half the resolution.
//!
//! The coarse flow does the long hauls, and leaves the fine grid with mostly local corrections.

use apf_grid::Direction;

use crate::layout::Layout;
use crate::network::Network;

/// One node for each block of 2 x 2, holding the block's excess.
pub(crate) fn halve(fine: &Network) -> Network {
    let Layout { corner, width, height } = fine.layout;
    let layout = Layout { corner, width: width.div_ceil(2), height: height.div_ceil(2) };
    let mut coarse = Network::empty(layout);
    for row in 0..height {
        for column in 0..width {
            coarse.nodes[layout.at(column / 2, row / 2)].excess +=
                fine.nodes[fine.layout.at(column, row)].excess;
        }
    }
    coarse
}

/// Lays the solved `coarse` flow along the even rows and columns of `fine`, with heights to match.
pub(crate) fn start_from(coarse: &Network, fine: &mut Network) {
    let layout = fine.layout;
    for row in 0..layout.height {
        for column in 0..layout.width {
            let index = layout.at(column, row);
            // Between coarse nodes the height is a mean, doubled as all distances are.
            fine.nodes[index].height = height(coarse, column.div_ceil(2), row / 2)
                .wrapping_add(height(coarse, column / 2, row.div_ceil(2)));
            let [right, up] = coarse.nodes[coarse.layout.at(column / 2, row / 2)].flow;
            if row % 2 == 0 {
                fine.send(index, Direction::Right, right);
            }
            if column % 2 == 0 {
                fine.send(index, Direction::Up, up);
            }
        }
    }
}

/// A coarse height, continued as a slope past the last row and column.
fn height(coarse: &Network, column: usize, row: usize) -> i32 {
    let layout = coarse.layout;
    let index = layout.at(column.min(layout.width - 1), row.min(layout.height - 1));
    let beyond = column == layout.width || row == layout.height;
    coarse.nodes[index].height.wrapping_add(i32::from(beyond))
}
