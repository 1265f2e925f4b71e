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

/// What a run from an impossible start shows, if anything.
pub(crate) fn lesson(header: &Header, outcome: &Outcome) -> Option<&'static str> {
    let is_plain = *header.model() == Model::default() && *header.goal() == Goal::Pattern;
    let judgement =
        (is_plain && header.finite().is_none()).then(|| judge(header.start(), header.pattern()));
    let Some(Judgement::Impossible(symmetry)) = judgement else { return None };
    if *outcome == Outcome::Formed {
        return Some(
            "This run is lucky: with matching axes and fsync, an adversary keeps the start's \
             symmetry for ever. Check schedules under async for a run that fails.",
        );
    }
    let is_together = header.scheduler() == Strategy::Fsync.name();
    (is_together && header.frames() == frames(header, symmetry)).then_some(
        "The adversary gave paired robots matching axes, and activates all together. They act \
         alike, so the symmetry lasts for ever.",
    )
}
