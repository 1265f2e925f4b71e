//! Patterns that need no file: pictures of a fixed size, and shapes of any size.

use std::path::Path;

use apf_formats::Format;
use apf_runner::{Configuration, Shape};

use crate::failure::{Failure, Result};
use crate::input;

const PICTURES: [(&str, &str); 5] = [
    ("arrow", include_str!("../patterns/arrow.txt")),
    ("heart", include_str!("../patterns/heart.txt")),
    ("letters", include_str!("../patterns/letters.txt")),
    ("smiley", include_str!("../patterns/smiley.txt")),
    ("spiral", include_str!("../patterns/spiral.txt")),
];

/// The size of a shape when nothing else sets one.
pub(crate) const DEFAULT_ROBOTS: usize = 24;

/// What `--pattern` names. A file wins over a built-in pattern of the same name.
pub(crate) enum Pattern {
    Fixed(Configuration),
    Shape(Shape),
}

impl Pattern {
    pub(crate) fn load(path: &Path, format: Option<Format>) -> Result<Self> {
        match shape(path) {
            Some(shape) if !path.is_file() => Ok(Self::Shape(shape)),
            _ => input::points(path, format).map(Self::Fixed),
        }
    }

    /// The number of points, if that is not free.
    pub(crate) fn size(&self) -> Option<usize> {
        match self {
            Self::Fixed(points) => Some(points.len()),
            Self::Shape(_) => None,
        }
    }

    pub(crate) fn points(&self, robots: usize, side: u32, seed: u64) -> Result<Configuration> {
        match self {
            Self::Fixed(points) => Ok(points.clone()),
            Self::Shape(shape) => shape.build(robots, side, seed).map_err(Failure::new),
        }
    }

    /// The pattern for a given start, which must have as many points.
    pub(crate) fn for_start(
        &self,
        start: &[apf_grid::Point],
        files: [&Path; 2],
    ) -> Result<Configuration> {
        let side = apf_runner::side_for_density(start.len(), apf_runner::Scenario::DEFAULT_DENSITY);
        let points = self.points(start.len(), side, 0)?;
        equal_counts(start.len(), points.len(), files).map(|()| points)
    }
}

/// `files` are where the start and the pattern came from.
pub(crate) fn equal_counts(robots: usize, points: usize, files: [&Path; 2]) -> Result<()> {
    if robots == points {
        return Ok(());
    }
    let [start, pattern] = files.map(input::label);
    Err(Failure::new(format_args!(
        "the start ({start}) has {robots} robots but the pattern ({pattern}) has {points} points; \
         each robot needs exactly one point"
    )))
}

pub(crate) fn shape(name: &Path) -> Option<Shape> {
    Shape::ALL.iter().copied().find(|shape| name.as_os_str() == shape.name())
}

pub(crate) fn picture(name: &Path) -> Option<Configuration> {
    let (_, grid) = PICTURES.iter().find(|(known, _)| name.as_os_str() == *known)?;
    apf_formats::parse(grid.as_bytes(), Some(Format::Grid)).ok()
}

pub(crate) fn list() -> String {
    let pictures = PICTURES.map(|(name, _)| name).join(", ");
    let shapes: Vec<_> = Shape::ALL.iter().map(|shape| shape.name()).collect();
    format!("Built in are {pictures}; and as patterns of any size, {}", shapes.join(", "))
}
