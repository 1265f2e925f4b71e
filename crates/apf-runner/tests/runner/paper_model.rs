//! The rules of the paper's model, one small run each.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use apf_runner::{
    Algorithm, Builtin, Decision, Direction, Event, Outcome, Point, Scenario, ScenarioError,
    Scripted, Shape, Simulation, Strategy, View, Violation,
};

use crate::{run, scenario, traced};

#[test]
fn starts_are_judged_before_the_run() {
    let check = |start, pattern, expected: &str| {
        let summary = run(&scenario(start, pattern));
        assert_eq!((summary.outcome.to_string().as_str(), summary.moves), (expected, 0));
    };
    check("5,5", "0,0", "formed");
    check("0,0 0,1 1,0 1,1", "7,7 7,8 8,7 8,8", "formed");
    let between = "the start has a mirror between grid lines, on x = 1.5";
    check("0,0 1,1 2,1 3,0", "0,0 0,1 1,0 2,0", &format!("impossible: {between}"));
    check("0,0 1,1 2,1 3,0", "0,0 0,1 1,0 1,1", &format!("unsupported: {between}"));
    // The pattern's mirror is of the right kind, but it fixes two points.
    let on_line = "the start has a mirror on the grid line x = 2";
    check("0,0 1,1 3,1 4,0", "0,0 1,0 2,0 1,1", &format!("impossible: {on_line}"));
    check("0,0 2,1 4,0", "0,0 1,0 3,0", &format!("unsupported: {on_line}"));
    check("0,0 4,0", "0,0 1,0", &format!("impossible: {on_line}"));
}

#[test]
fn parts_that_do_not_fit_are_errors() {
    let error = |scenario: &Scenario| Simulation::new(scenario).unwrap_err();
    let mut scenario = scenario("0,0 0,1 2,0", "0,0 1,0");
    assert_eq!(error(&scenario), ScenarioError::UnequalCounts { start: 3, pattern: 2 });
    (scenario.start, scenario.side) = (None, Some(0));
    assert_eq!(error(&scenario), ScenarioError::Side(0));
    scenario.fairness = u32::MAX;
    assert_eq!(error(&scenario), ScenarioError::Fairness(u32::MAX));
    (scenario.fairness, scenario.finite) = (0, Some((1, 5)));
    assert!(error(&scenario).to_string().contains("pattern reaches from (0, 0) to (1, 0)"));
}

#[test]
fn a_finite_grid_is_formed_in_place_from_a_symmetric_start() {
    // The start is congruent to the pattern, which on a finite grid is not enough.
    let mut scenario = scenario("0,0 0,1 1,0 1,1", "2,1 2,2 3,1 3,2");
    scenario.finite = Some((4, 3));
    for &scheduler in Strategy::ALL {
        scenario.scheduler = scheduler;
        let mut summary = run(&scenario);
        summary.end.sort();
        assert_eq!((summary.outcome, &*summary.end), (Outcome::Formed, &*scenario.pattern));
        assert_eq!(summary.moves, (7 + 8 + 9 + 10) - (1 + 4 + 5));
    }
}

#[test]
fn the_seed_gives_robots_frames_of_every_kind() {
    let simulation = Simulation::new(&Scenario::new(Shape::Line.build(99, 0, 0).unwrap())).unwrap();
    let frames = simulation.header().frames();
    assert_eq!(frames.iter().map(|frame| frame.axes()).collect::<BTreeSet<_>>().len(), 8);
    assert_eq!(frames.iter().map(|frame| frame.origin()).collect::<BTreeSet<_>>().len(), 99);
}

/// Steps toward the other robot if the point between them is empty.
struct Approach;

impl Algorithm for Approach {
    fn name(&self) -> &str {
        "approach"
    }

    fn decide(&self, view: &View) -> Decision {
        Direction::ALL.into_iter().find(|&d| view.is_occupied(view.me().step(d).step(d))).into()
    }
}

fn approach(script: &[usize], timed_moves: bool) -> (Outcome, String) {
    let mut scenario = scenario("0,0 2,0", "0,0 1,0");
    scenario.timed_moves = timed_moves;
    let simulation = Simulation::with_algorithm(&scenario, Approach).unwrap();
    let (summary, trace) = traced(simulation.scheduler(Scripted::new(script.to_vec())));
    (summary.outcome, trace.split_whitespace().collect())
}

#[test]
fn a_robot_moves_on_a_view_that_is_out_of_date() {
    assert_eq!(approach(&[0, 0, 1, 0], false).0, Outcome::Formed);
    let (outcome, _) = approach(&[0, 1, 0, 1], false);
    let collision = Violation::Collision { robot: 1, other: 0, at: Point::new(1, 0) };
    assert_eq!(outcome, Outcome::Violated(collision));
}

#[test]
fn a_robot_that_sees_another_on_an_edge_waits() {
    let (outcome, trace) = approach(&[0, 0, 1, 0, 1, 0], true);
    assert_eq!(outcome, Outcome::Formed);
    assert!(
        trace.contains("Look(0,Right),Depart(0),Wait(1),Move(0,(1,0)),Look(1,Stay)"),
        "{trace}"
    );
}

#[test]
fn an_epoch_is_a_round_under_fsync() {
    // One robot walks alone, so it makes one move in each round.
    let mut scenario = scenario("0,0 0,1 9,0", "0,0 0,1 2,0");
    for scheduler in [Strategy::Fsync, Strategy::RoundRobin] {
        scenario.scheduler = scheduler;
        let summary = run(&scenario);
        assert_eq!((summary.moves, summary.epochs), (7, 7));
        assert_eq!((summary.space.width(), summary.space.height()), (10, 2));
        assert_eq!(summary.least_moves(), Ok(7));
    }
}

#[test]
fn a_run_ends_at_its_limit_or_when_the_observer_says_so() {
    let scenario = scenario("0,0 0,1 9000,0", "0,0 0,1 2,0");
    let limited = |moves| Simulation::new(&scenario).unwrap().max_moves(moves).run();
    assert_eq!((limited(8997).outcome, limited(8997).moves), (Outcome::Limit, 8997));
    assert_eq!(limited(8998).outcome, Outcome::Formed);

    let mut moves = 0;
    let summary = Simulation::new(&scenario).unwrap().observe(|events| {
        moves += events.iter().filter(|event| matches!(event, Event::Move { .. })).count() as u64;
        ControlFlow::Break(())
    });
    assert_eq!((summary.outcome, summary.moves), (Outcome::Interrupted, moves));
}

#[test]
fn a_very_large_swarm_runs_as_any_other() {
    // A line with one robot out of step, and head and tail already placed for phase 4.
    let (robots, pattern) = (40_000, Shape::Line.build(40_000, 0, 0).unwrap());
    let bump = |&point: &Point| if point.x == 7 { Point::new(7, 1) } else { point };
    let start = pattern[..robots - 1].iter().map(bump).chain([Point::new(80_000, 2)]);
    let mut scenario = Scenario::new(pattern.clone());
    scenario.start = apf_runner::Configuration::new(start).ok();
    for (&algorithm, scheduler) in Builtin::ALL.iter().zip([Strategy::Async, Strategy::Stale]) {
        (scenario.algorithm, scenario.scheduler) = (algorithm, scheduler);
        let summary = Simulation::new(&scenario).unwrap().max_moves(3).run();
        assert_eq!((summary.outcome, &summary.moves_by_phase[3..5]), (Outcome::Limit, &[1, 2][..]));
    }
}
