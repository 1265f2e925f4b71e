use apf_grid::Point;

/// The most grid points in the rectangle around the robots and targets.
///
/// Time and memory grow with that area, however few the robots are.
pub const MAX_AREA: u64 = 1 << 22;

/// Why two point sets have no flow.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FlowError {
    /// There must be one target for each robot.
    #[error("the number of robots ({robots}) differs from the number of targets ({targets})")]
    UnequalCounts {
        /// The number of robots.
        robots: usize,
        /// The number of targets.
        targets: usize,
    },
    /// Two robots stand on this point.
    #[error("two robots stand at {0}")]
    RepeatedRobot(Point),
    /// This target is listed twice.
    #[error("the target {0} is listed twice")]
    RepeatedTarget(Point),
    /// The rectangle around the robots and targets has more than [`MAX_AREA`] points.
    #[error(
        "the robots and targets span {width} x {height} grid points, \
         and a flow can cover at most {MAX_AREA}"
    )]
    AreaTooLarge {
        /// The rectangle's number of columns.
        width: u64,
        /// The rectangle's number of rows.
        height: u64,
    },
    /// [`Flow::phase4`](crate::Flow::phase4) was given the origin or a negative coordinate.
    #[error("{0} is not an interior point: it is the origin or has a negative coordinate")]
    NotInterior(Point),
}
