//! A finished recording, and what all its pictures share.

use apf_grid::{Orientation, Point, Rect};
use apf_runner::{Header, Outcome, Violation};

use crate::analyst::{Analyst, Reading};
use crate::recorder::{Log, Stage};
use crate::swarm::Swarm;

/// A run, ready to be drawn. A [`Recorder`](crate::Recorder) makes it.
///
/// No picture's cost follows the area that the robots cover.
#[derive(Debug)]
pub struct Recording {
    pub(crate) header: Header,
    pub(crate) outcome: Outcome,
    pub(crate) analyst: Option<Analyst>,
    pub(crate) space: Rect,
    pub(crate) log: Option<Log>,
    pub(crate) stages: Vec<Stage>,
    pub(crate) kept: Option<Swarm>,
    pub(crate) last: Swarm,
    /// The moves of a livelock's cycle.
    pub(crate) cycle: Vec<(Point, Point)>,
    pub(crate) view: Orientation,
}

impl Recording {
    /// The number of moves, which is also the last step.
    pub fn moves(&self) -> u64 {
        self.last.step
    }

    /// Turns or mirrors every picture so that a formed pattern stands as it was given.
    #[must_use]
    pub fn upright(mut self) -> Self {
        self.view = self.upright_view().unwrap_or_default();
        self
    }

    pub(crate) fn upright_view(&self) -> Option<Orientation> {
        let cornered = |points: &[Point], view: Orientation| {
            let mut image: Vec<_> = points.iter().map(|&point| view.apply(point)).collect();
            image.sort_unstable();
            let first = image[0];
            image.into_iter().map(move |point| point - first)
        };
        let pattern: Vec<_> = cornered(self.header.pattern(), Orientation::IDENTITY).collect();
        Orientation::ALL
            .into_iter()
            .find(|&view| cornered(&self.last.points, view).eq(pattern.iter().copied()))
    }

    /// Every step that was kept whole, in order.
    pub(crate) fn frames(&self) -> impl Iterator<Item = &Swarm> {
        self.stages.iter().flat_map(|stage| &stage.frames).chain([&self.last])
    }

    pub(crate) fn read(&self, swarm: &Swarm) -> Option<Reading> {
        self.analyst.as_ref().map(|analyst| analyst.read(&swarm.points))
    }

    /// What a picture of these steps must show: the robots, the targets and a finite grid.
    pub(crate) fn bounds<'a>(&self, steps: impl IntoIterator<Item = &'a Swarm>) -> Rect {
        let mut corners = Vec::from_iter(self.header.finite_grid());
        for swarm in steps {
            corners.extend(Rect::enclosing(&swarm.points));
            if let Some(analyst) = &self.analyst {
                let targets = analyst.targets_in_world(&analyst.read(&swarm.points));
                corners.extend(Rect::enclosing(&targets));
            }
        }
        corners.extend(self.cycle.iter().map(|&(from, to)| Rect::at(from).including(to)));
        corners.into_iter().reduce(union).unwrap_or(self.space)
    }

    /// What a picture of the whole run must show.
    pub(crate) fn whole_bounds(&self) -> Rect {
        let firsts = self.stages.iter().map(|stage| &stage.frames[0]);
        union(self.space, self.bounds(firsts.chain([&self.last])))
    }

    /// The robot to mark at the last step.
    pub(crate) fn culprit(&self) -> Option<usize> {
        match self.outcome {
            Outcome::Violated(
                Violation::Collision { robot, .. }
                | Violation::MoveAfterFormed { robot }
                | Violation::OffGrid { robot, .. },
            ) => Some(robot as usize).filter(|&robot| robot < self.last.points.len()),
            _ => None,
        }
    }

    pub(crate) fn is_in_cycle(&self, step: u64) -> bool {
        self.stages.iter().any(|stage| stage.in_cycle && stage.frames[0].step <= step)
    }
}

pub(crate) fn union(first: Rect, second: Rect) -> Rect {
    first.including(second.min()).including(second.max())
}
