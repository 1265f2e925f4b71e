use apf_grid::Point;
use apf_robot::{Goal, Model};
use apf_symmetry::{CanonicalForm, Symmetry, symmetries};

use crate::{Header, Outcome};

/// What the paper says of a start before any robot moves. O(k log k).
///
/// ```
/// use apf_runner::{Configuration, Judgement, judge};
///
/// let square: Configuration = "0,0 0,1 1,0 1,1".parse()?;
/// let hook: Configuration = "0,0 0,1 1,0 2,0".parse()?;
/// assert_eq!(judge(&hook, &square), Judgement::Runnable);
/// assert!(matches!(judge(&square, &hook), Judgement::Impossible(_)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn judge(start: &[Point], pattern: &[Point]) -> Judgement {
    if CanonicalForm::of(start) == CanonicalForm::of(pattern) {
        return Judgement::Formed;
    }
    let of_start = symmetries(start);
    let Some(&first) = of_start.first() else { return Judgement::Runnable };
    // With no robot on the axis or centre, an adversary can make each robot and its image act alike.
    let unbreakable = |symmetry: &Symmetry| symmetry.fixed_points() == 0;
    let allowed: Vec<_> =
        symmetries(pattern).into_iter().filter(unbreakable).map(|s| s.kind()).collect();
    match of_start.into_iter().filter(unbreakable).find(|s| !allowed.contains(&s.kind())) {
        Some(symmetry) => Judgement::Impossible(symmetry),
        None => Judgement::Unsupported(first),
    }
}

/// The outcome of a run whose algorithm refuses the start as symmetric, if it is so. What is
/// impossible is known only for a pattern in the paper's model.
pub(crate) fn refusal(header: &Header) -> Option<Outcome> {
    if header.model == Model::default() && header.goal == Goal::Pattern {
        judge(&header.start, &header.pattern).refusal()
    } else {
        symmetries(&header.start).first().copied().map(Outcome::Unsupported)
    }
}

/// The four kinds of start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Judgement {
    /// It is congruent to the pattern already.
    Formed,
    /// It is asymmetric, so the paper's theorem applies.
    Runnable,
    /// No deterministic algorithm can break this symmetry, and the pattern has none like it.
    Impossible(Symmetry),
    /// It has this symmetry, which puts it outside the theorem.
    Unsupported(Symmetry),
}

impl Judgement {
    /// The outcome of a run that is refused.
    pub fn refusal(self) -> Option<Outcome> {
        match self {
            Self::Formed | Self::Runnable => None,
            Self::Impossible(symmetry) => Some(Outcome::Impossible(symmetry)),
            Self::Unsupported(symmetry) => Some(Outcome::Unsupported(symmetry)),
        }
    }
}
