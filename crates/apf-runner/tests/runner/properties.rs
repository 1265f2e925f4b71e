//! What holds for any start and pattern.

use apf_grid::{Isometry, Orientation};
use apf_runner::{
    Builtin, Configuration, Outcome, Point, PrivateFrame, Replay, Scenario, Shape, Simulation,
};
use pathfinding::prelude::{Matrix, kuhn_munkres_min};
use proptest::prelude::*;
use proptest::sample::select;

use crate::{run, seeded, traced};

/// Asymmetric starts of up to 14 robots, some on one line or diagonal, with every kind of rule.
fn scenarios() -> impl Strategy<Value = Scenario> {
    let rules = (select(Builtin::ALL), select(apf_runner::Strategy::ALL), any::<bool>());
    let sizes = (3..15usize, 4..9u32, 5..9u32);
    (sizes, select(Shape::ALL), any::<u64>(), 0..8, rules).prop_map(
        |((robots, pattern_side, side), shape, seed, slope, rules)| {
            let mut scenario = Scenario::new(shape.build(robots, pattern_side, seed).unwrap());
            (scenario.algorithm, scenario.scheduler, scenario.timed_moves) = rules;
            (scenario.seed, scenario.side) = (seed, Some(side));
            let scattered = Simulation::new(&scenario).unwrap().header().start().to_vec();
            let line = (1..robots as i32).chain([-1]).map(|i| Point::new(i, i * slope)).collect();
            scenario.start = Configuration::new(if slope < 2 { line } else { scattered }).ok();
            scenario
        },
    )
}

fn motions() -> impl Strategy<Value = Isometry> {
    (select(&Orientation::ALL), (-9999..9999, -9999..9999))
        .prop_map(|(orientation, shift)| Isometry::new(orientation, shift.into()))
}

fn moved(points: &[Point], motion: Isometry) -> Configuration {
    Configuration::new(points.iter().map(|&point| motion.apply(point))).unwrap()
}

proptest! {
    #![proptest_config(seeded(200))]

    /// On the reference path, where each robot really computes in its own frame.
    #[test]
    fn moving_the_start_the_pattern_or_any_frame_changes_no_count(
        mut scenario in scenarios(),
        (of_start, of_pattern) in (motions(), motions()),
        frames in prop::collection::vec(motions(), 14),
    ) {
        let before = run(&scenario);
        scenario.start = Some(moved(&before.start, of_start));
        scenario.pattern = moved(&scenario.pattern, of_pattern);
        let frames = frames.iter().map(|frame| PrivateFrame::new(frame.shift, frame.orientation));
        let after = Simulation::new(&scenario).unwrap().frames(frames).reference(true).run();
        prop_assert_eq!(after.outcome, Outcome::Formed);
        prop_assert_eq!(after.moves_by_phase, before.moves_by_phase);
    }

    #[test]
    fn the_cache_gives_the_trace_that_looking_afresh_gives(mut scenario in scenarios(), finite in 0..5) {
        if finite == 0 {
            (scenario.finite, scenario.start) = (Some((15, 8)), None);
            scenario.algorithm = Builtin::Paper;
        }
        let (summary, trace) = traced(Simulation::new(&scenario).unwrap());
        let (_, reference) = traced(Simulation::new(&scenario).unwrap().reference(true));
        prop_assert_eq!(&summary.outcome, &Outcome::Formed);
        prop_assert!(trace == reference);
        prop_assert_eq!(Replay::open(trace.as_bytes()).unwrap().run().unwrap(), summary);
    }

    #[test]
    fn flow_spends_an_optimal_assignment_in_phase_4(mut scenario in scenarios()) {
        scenario.algorithm = Builtin::Flow;
        let summary = run(&scenario);
        let optimum = |from: &[Point], to: &[Point]| {
            let distance = |(a, b): (usize, usize)| from[a].distance(to[b]) as i64;
            kuhn_munkres_min(&Matrix::from_fn(from.len(), to.len(), distance)).0 as u64
        };
        let machine = Builtin::Flow.build(&scenario.pattern);
        let start = machine.analyse(&summary.start);
        let least = optimum(start.form().interior(), machine.target().interior());
        prop_assert_eq!(summary.moves_by_phase[3], least);
        prop_assert_eq!(summary.least_moves(), Ok(optimum(&summary.start, &summary.end)));
    }
}
