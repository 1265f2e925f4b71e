//! The validator, on traces that are wrong in one way each.

use apf_runner::Replay;

use crate::read;

/// Robots at (0, 0) and (2, 0) must become neighbours, under an algorithm that replay does not know.
fn verdict(rules: &str, events: &str, end: &str) -> String {
    let robot = |x| format!("(at: ({x}, 0), origin: (0, 0), x_axis: Right, mirrored: false)");
    let trace = format!(
        r#"Trace(version: 1, name: "", algorithm: "any", scheduler: "", seed: 0, {rules},
        pattern: [(0, 0), (0, 1)], robots: [{}, {}], events: [{events}], end: {end})"#,
        robot(0),
        robot(2),
    );
    Replay::open(trace.as_bytes()).unwrap().run().unwrap().outcome.to_string()
}

const INSTANT: &str = "timed_moves: false, finite: None";
const TIMED: &str = "timed_moves: true, finite: None";
const FINITE: &str = "timed_moves: false, finite: Some((3, 2))";
const CLOSE_UP: &str = "Look(0, Right), Move(0, (1, 0))";

#[track_caller]
fn check(rules: &str, events: &str, expected: &str) {
    let verdict = verdict(rules, events, "Formed");
    assert!(verdict.starts_with("violated") && verdict.contains(expected), "{verdict}");
}

#[test]
fn a_right_trace_passes() {
    let events = format!("{CLOSE_UP}, Look(1, Stay), Look(0, Stay)");
    assert_eq!(verdict(INSTANT, &events, "Formed"), "formed");
    assert!(verdict(INSTANT, &events, "Violated").contains("ends in `Violated`"));
}

#[test]
fn moves_are_unit_steps_that_a_look_decided() {
    check(
        INSTANT,
        "Look(0, Up), Move(0, (0, 2))",
        "at event 2, robot 0 goes from (0, 0) to (0, 2)",
    );
    check(INSTANT, "Look(0, Up), Move(0, (1, 1))", "not one step");
    check(INSTANT, "Move(0, (1, 0))", "moves without a Look");
    check(INSTANT, "Look(0, Stay), Move(0, (1, 0))", "moves without a Look");
    check(INSTANT, "Look(0, Up), Move(0, (1, 0))", "decided to go up");
    check(INSTANT, "Look(0, Up), Look(0, Up)", "Looks before it has made its last move");
    check(INSTANT, "Look(0, Stay), Look(0, Up)", "decides anew on an unchanged view");
    check(INSTANT, "Look(2, Stay)", "robot 2 does not exist");
    check(FINITE, "Look(0, Down), Move(0, (0, -1))", "leaves the grid");
}

#[test]
fn collisions_are_found() {
    let events = format!("Look(1, Left), {CLOSE_UP}, Move(1, (1, 0))");
    check(INSTANT, &events, "robot 1 runs into robot 0 at (1, 0)");
    let head_on = "Look(0, Right), Look(1, Left), Depart(0), Depart(1), Move(0, (1, 0)), \
                   Move(1, (1, 0))";
    check(TIMED, head_on, "robot 1 runs into robot 0");
    let swap = "Look(0, Right), Depart(0), Move(0, (1, 0)), Look(0, Right), Look(1, Left), \
                Depart(0), Depart(1)";
    check("timed_moves: true, finite: Some((3, 2))", swap, "robot 1 runs into robot 0");
}

#[test]
fn the_end_must_be_the_pattern_and_stay_so() {
    check(INSTANT, "Look(0, Stay), Look(1, Stay)", "deadlock");
    check(FINITE, &format!("{CLOSE_UP}, Look(0, Stay), Look(1, Stay)"), "deadlock");
    check(INSTANT, &format!("{CLOSE_UP}, Look(0, Stay)"), "its events do not show");
    let late = format!("Look(1, Right), {CLOSE_UP}, Move(1, (3, 0))");
    check(INSTANT, &late, "robot 1 moves after the pattern is formed");
    assert!(verdict(INSTANT, "", "Impossible").starts_with("impossible"));
    assert!(verdict(INSTANT, CLOSE_UP, "Impossible").contains("its events do not show"));
    assert!(verdict(INSTANT, "", "Limit").starts_with("limit"));
}

#[test]
fn timed_moves_keep_their_rules() {
    check(TIMED, CLOSE_UP, "arrives without departing");
    check(TIMED, "Depart(0)", "departs without a Look");
    check(TIMED, "Look(0, Up), Depart(0), Look(1, Stay)", "does not wait");
    check(TIMED, "Wait(0)", "waits although nobody is on an edge");
    check(INSTANT, "Look(0, Up), Depart(0)", "moves take no time");
}

#[test]
fn a_marked_cycle_must_be_real_and_fair() {
    let away = "Cycle, Look(0, Up), Move(0, (0, 1))";
    let back = "Look(0, Down), Move(0, (0, 0))";
    check(INSTANT, &format!("{away}, Look(1, Stay), {back}"), "livelock");
    check(INSTANT, &format!("{away}, Look(1, Up), Move(1, (2, 1))"), "drifting by (0, 1)");
    check(INSTANT, &format!("{away}, {back}"), "robot 1 never acts");
    check(INSTANT, &format!("{away}, Look(1, Stay)"), "does not move and come back");
    check(INSTANT, &format!("{away}, Look(1, Up), {back}"), "does not move and come back");
    check(INSTANT, "Cycle, Cycle", "two cycles");
}

#[test]
fn a_trace_that_names_a_known_algorithm_is_held_to_it() {
    let trace = read("traces/phase-5-case-1a.ron");
    let verdict = |from, to| {
        let edited = trace.replacen(from, to, 1);
        Replay::open(edited.as_bytes()).unwrap().run().unwrap().outcome.to_string()
    };
    assert!(verdict("Look(0, Stay)", "Look(0, Left)").contains("robot 0 would decide otherwise"));
    assert!(verdict("Phase(5),", "Phase(4), Phase(5),").contains("the phase is 5, not 4"));
    assert!(verdict("Phase(0),", "Phase(0), Phase(0),").contains("phase 0 has begun already"));
    assert!(verdict("Phase(7)", "Phase(6)").contains("the phase is 7, not 6"));
}
