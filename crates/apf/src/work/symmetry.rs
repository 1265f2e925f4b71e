//! Symmetries, shown to people and to scripts.

use std::collections::HashMap;

use apf_grid::{Point, Rect};
use apf_runner::Outcome;
use apf_symmetry::Symmetry;

use crate::words::indent;

/// The longest side at which a symmetry is drawn.
const MAX_SIDE: u64 = 50;

/// A symmetry as `--json` gives it.
#[derive(Debug, serde::Serialize)]
pub struct SymmetryJson {
    kind: &'static str,
    description: String,
    centre: (f64, f64),
    fixed_robots: usize,
}

impl From<&Symmetry> for SymmetryJson {
    fn from(symmetry: &Symmetry) -> Self {
        Self {
            kind: symmetry.kind().name(),
            description: symmetry.to_string(),
            centre: symmetry.centre(),
            fixed_robots: symmetry.fixed_points(),
        }
    }
}

/// Why a symmetric start is refused, and what to do; empty for any other outcome.
pub(crate) fn lesson(outcome: &Outcome, start: &[Point]) -> String {
    let (symmetry, reason) = match outcome {
        Outcome::Impossible(symmetry) => (
            symmetry,
            "Robots that the symmetry exchanges can have the very same view, so an adversary that may\n\
             wake them together can make them act alike for ever. The axis or centre then stays empty. The\n\
             pattern has no such symmetry with an empty one, so no deterministic algorithm can form it from\n\
             here against that adversary.",
        ),
        Outcome::Unsupported(symmetry) => (
            symmetry,
            "Robots that the symmetry exchanges can have the very same view, so the swarm cannot agree\n\
             on axes. Some other algorithm might succeed, but this one cannot break that symmetry.",
        ),
        _ => return String::new(),
    };
    let advice = if start.len() == 2 {
        "Two robots are symmetric\nwherever they stand, so this algorithm needs three or more."
    } else {
        "Move a robot to break the\nsymmetry, or give this shape as --pattern and leave out --start."
    };
    format!(
        "\n{}{reason}\n\nOnly the start's symmetry matters: any shape is fine as a pattern. {advice}\n",
        draw(symmetry, start)
    )
}

/// The robots, lettered so that each shares its letter with its images.
fn draw(symmetry: &Symmetry, robots: &[Point]) -> String {
    let small = |rect: &Rect| rect.longest_side() <= MAX_SIDE;
    let Some(rect) = Rect::enclosing(robots).filter(small) else { return String::new() };
    let image = |point: &Point| Some(symmetry.isometry().apply(*point));
    let mut letters = ('a'..='z').chain('A'..='Z').cycle();
    let mut glyphs = HashMap::new();
    for &robot in robots {
        if !glyphs.contains_key(&robot) {
            let glyph = if image(&robot) == Some(robot) { Some('#') } else { letters.next() };
            glyphs.extend(std::iter::successors(Some(robot), image).take(4).map(|p| (p, glyph)));
        }
    }
    let grid = rect.draw(|point| glyphs.get(&point).copied().flatten().unwrap_or('.'));
    let fixed = if symmetry.fixed_points() > 0 { "; it leaves each # in place" } else { "" };
    format!("The symmetry exchanges robots of the same letter{fixed}:\n\n{}\n", indent(&grid))
}
