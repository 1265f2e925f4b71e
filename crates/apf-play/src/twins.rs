//! How an adversary keeps a symmetry: robots that it pairs get matching axes, and act together.

use std::collections::HashMap;

use apf_runner::{
    Goal, Header, Judgement, Model, Outcome, PrivateFrame, Strategy, Symmetry, judge,
};

/// Frames in which each robot sees just what its image sees. The first of each orbit keeps its axes.
pub(crate) fn frames(header: &Header, symmetry: Symmetry) -> Vec<PrivateFrame> {
    let (motion, mut axes_at) = (symmetry.isometry(), HashMap::new());
    let frame = |(&robot, own): (_, &PrivateFrame)| {
        let (mut at, mut axes) = (robot, own.axes());
        // No orbit is longer than that of a quarter turn.
        for _ in 0..4 {
            axes_at.entry(at).or_insert(axes);
            (at, axes) = (motion.apply(at), axes.then(motion.orientation));
        }
        PrivateFrame::new(robot, axes_at[&robot])
    };
    header.start().iter().zip(header.frames()).map(frame).collect()
}

/// Whether the start is impossible, and the adversary has all that it needs to win.
pub(crate) fn is_won(header: &Header) -> bool {
    header.scheduler() == Strategy::Fsync.name()
        && obstacle(header).is_some_and(|symmetry| header.frames() == frames(header, symmetry))
}

/// The symmetry that makes the start impossible, if one does.
fn obstacle(header: &Header) -> Option<Symmetry> {
    let is_plain = *header.model() == Model::default() && *header.goal() == Goal::Pattern;
    match (is_plain && header.finite().is_none()).then(|| judge(header.start(), header.pattern())) {
        Some(Judgement::Impossible(symmetry)) => Some(symmetry),
        _ => None,
    }
}

/// What a run from an impossible start shows, if anything.
pub(crate) fn lesson(header: &Header, outcome: &Outcome) -> Option<&'static str> {
    if *outcome == Outcome::Formed && obstacle(header).is_some() {
        return Some(
            "This run is lucky: with matching axes and fsync, an adversary keeps the start's \
             symmetry for ever. Check schedules under async for a run that fails.",
        );
    }
    is_won(header).then_some(
        "The adversary gave paired robots matching axes, and activates all together. They act \
         alike, so the symmetry lasts for ever.",
    )
}
