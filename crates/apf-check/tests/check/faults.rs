//! Faulty algorithms. Each is caught, by both searches, with and without reduction, and its trace replays.

use apf_check::{Checker, Counterexample, Limit, Time, Verdict};
use apf_grid::{Direction, Orientation, Point};
use apf_phases::{Analysis, Order, Phase, PhaseMachine};
use apf_robot::{Algorithm, Decision, Goal, PrivateFrame, View};
use apf_runner::{Outcome, Replay, Scenario, Simulation, Strategy};

use crate::{Rule, pair, peer, replayed, sweep};

#[track_caller]
fn caught<A: Algorithm>(
    mut checker: Checker,
    build: impl Fn(&[Point]) -> A + Sync,
    kind: &str,
) -> Counterexample {
    let ways = [(false, true), (false, false), (true, true), (true, false)];
    let [.., reduced] = ways.map(|way| {
        (checker.reduce, checker.full) = way;
        let report = checker.run(&build);
        assert_eq!(report.verdict, Verdict::Violated);
        let found = report.violation.unwrap();
        assert_eq!(found.kind, kind, "{}", found.description);
        replayed(&found, build(&found.pattern), &Goal::Pattern, Time::Async);
        found
    });
    reduced
}

/// The paper's algorithm, except where `patch` gives the robot at a canonical point a direction.
fn patched(
    pattern: &[Point],
    patch: fn(&PhaseMachine, &Analysis, Point) -> Option<Direction>,
) -> impl Algorithm + Sync + use<> {
    let machine = PhaseMachine::paper(pattern);
    Rule(move |view: &View| {
        let analysis = machine.analyse(view.robots());
        let frame = analysis.frames().first();
        match patch(&machine, &analysis, frame.apply(view.me())) {
            Some(direction) => Decision::Move(frame.orientation.inverse().turn(direction)),
            None => machine.decide(view),
        }
    })
}

fn without_c8(pattern: &[Point]) -> impl Algorithm + use<> {
    patched(pattern, |_, analysis, me| {
        let turned_down = matches!(analysis.case(), Some("2" | "1D"));
        (turned_down && analysis.form().tail() == Some(me)).then_some(Direction::Up)
    })
}

fn without_the_empty_test(pattern: &[Point]) -> impl Algorithm + Sync + use<> {
    patched(pattern, |machine, analysis, me| {
        let (coil, here) = (analysis.coil(), analysis.coil().place(me)?);
        let places = |points: &[Point]| {
            let mut places: Vec<_> = points.iter().filter_map(|&point| coil.place(point)).collect();
            places.sort_unstable();
            places
        };
        let rank = places(analysis.form().interior()).binary_search(&here).ok()?;
        let target = *places(machine.target().interior()).get(rank)?;
        let next = if target > here { here + 1 } else { here - 1 };
        let way = Direction::ALL.into_iter().find(|&d| coil.place(me.step(d)) == Some(next));
        way.filter(|_| analysis.order() == Order::Interior && target != here)
    })
}

const PATTERN: &str = "0,0 0,1 0,2 2,0";

#[test]
fn ignoring_c8_is_a_livelock() {
    let found = caught(pair("0,0 0,2 1,1 3,0", PATTERN), without_c8, "livelock");
    assert!(found.trace.lines().count() < 60, "{}", found.trace);
}

#[test]
fn stepping_without_looking_for_an_empty_point_is_a_collision() {
    let checker = pair("0,0 0,2 1,0 3,0", PATTERN);
    let (start, pattern) = (checker.instances.starts(), &checker.instances.patterns()[0]);
    assert_eq!(peer::states(without_the_empty_test(pattern), pattern, start, true), None);
    caught(checker, without_the_empty_test, "collision");
}

#[test]
fn a_sweep_reports_the_same_violation_on_any_number_of_threads() {
    let mut checker = sweep(4, 4);
    let reports = [1, 7].map(|threads| {
        checker.threads = threads.try_into().ok();
        checker.run(without_c8)
    });
    assert_eq!(reports[0], reports[1]);
    assert_eq!(reports[0].verdict, Verdict::Violated);
}

#[test]
fn stalling_in_phase_5_is_a_deadlock() {
    let stalls = |pattern: &[Point]| {
        let machine = PhaseMachine::paper(pattern);
        Rule(move |view: &View| match machine.analyse(view.robots()).phase() {
            Phase::LevelTail => Decision::Stay,
            _ => machine.decide(view),
        })
    };
    caught(sweep(3, 3), stalls, "deadlock");
}

#[test]
fn moving_on_from_the_pattern_is_caught() {
    let restless = |pattern: &[Point]| {
        patched(pattern, |_, analysis, me| {
            let formed = analysis.phase() == Phase::Formed;
            (formed && analysis.form().tail() == Some(me)).then_some(Direction::Right)
        })
    };
    caught(pair("0,0 0,2 1,1 3,0", PATTERN), restless, "move-after-formed");
}

/// The direction in which another robot stands `distance` away.
fn toward(view: &View, distance: i32) -> Option<Direction> {
    Direction::ALL.into_iter().find(|direction| {
        let way = direction.offset();
        view.is_occupied(Point::new(way.x * distance, way.y * distance))
    })
}

#[test]
fn a_swarm_that_drifts_for_ever_is_a_livelock() {
    // A caterpillar: the gaps go 1,3 > 1,4 > 2,3 > 1,3 as the front, middle and rear step ahead.
    let crawl = Rule(|view: &View| {
        let sees = |near, far| toward(view, near).zip(toward(view, far));
        let front = sees(3, 4).filter(|(a, b)| a == b).map(|(behind, _)| behind.opposite());
        let middle = sees(1, 4).filter(|(a, b)| a != b).map(|(_, ahead)| ahead);
        let rear = sees(2, 5).filter(|(a, b)| a == b).map(|(ahead, _)| ahead);
        front.or(middle).or(rear).into()
    });
    let found = caught(pair("0,0 1,0 4,0", "0,0 0,1 1,0"), |_| crawl, "livelock");
    assert!(found.description.ends_with("drifting by (1, 0) each time"), "{}", found.description);
}

#[test]
fn a_robot_that_runs_away_hits_the_limit_on_extent() {
    let flees = |pattern: &[Point]| {
        patched(pattern, |_, analysis, me| {
            (analysis.form().tail() == Some(me)).then_some(Direction::Right)
        })
    };
    let report = pair("0,0 0,1 9,0", "0,0 0,1 1,0").run(flees);
    assert_eq!((report.verdict, report.limit), (Verdict::Incomplete, Some(Limit::Extent)));
}

/// An algorithm given as a table: in this canonical configuration, this robot goes this way.
fn table(rows: &[(&str, (i32, i32), Direction)]) -> impl Algorithm + Sync + Clone + use<> {
    let parse = |text: &str| text.parse::<apf_grid::Configuration>().unwrap();
    let rows: Vec<_> =
        rows.iter().map(|&(text, me, way)| (parse(text), Point::from(me), way)).collect();
    Rule(move |view: &View| {
        let mut form = apf_symmetry::CanonicalForm::default();
        let frame = form.set(view.robots()).first();
        let row =
            rows.iter().find(|row| *row.0 == *form.points() && row.1 == frame.apply(view.me()));
        row.map(|row| frame.orientation.inverse().turn(row.2)).into()
    })
}

/// The first two robots only pin the frame. Robots A, from (3, 0), and B, from (6, 0), close in.
#[test]
fn a_rule_that_is_right_under_ssync_collides_through_a_stale_look() {
    use Direction::{Left, Right};
    let rule = table(&[
        ("0,0 0,1 3,0 6,0", (3, 0), Right),
        ("0,0 0,1 3,0 6,0", (6, 0), Left),
        ("0,0 0,1 4,0 6,0", (6, 0), Left),
        ("0,0 0,1 3,0 5,0", (5, 0), Left),
        ("0,0 0,1 4,0 5,0", (4, 0), Left),
    ]);
    let (start, pattern) = ("0,0 0,1 3,0 6,0", "0,0 0,1 3,0 4,0");
    let mut scenario = Scenario::new(pattern.parse().unwrap());
    scenario.start = start.parse().ok();
    for (scheduler, seed) in
        [Strategy::Fsync, Strategy::Ssync].into_iter().flat_map(|s| (0..200).map(move |i| (s, i)))
    {
        (scenario.scheduler, scenario.seed) = (scheduler, seed);
        assert_eq!(
            Simulation::with_algorithm(&scenario, &rule).unwrap().run().outcome,
            Outcome::Formed
        );
    }
    // B's second step makes the pattern, and A's first, decided long ago, lands on B.
    caught(pair(start, pattern), |_| rule.clone(), "collision");
}

#[test]
fn an_unfair_cycle_is_no_livelock() {
    use Direction::{Left, Right, Up};
    // The tail paces to and fro until another robot has taken its one step.
    let rule = table(&[
        ("0,0 0,1 2,0 8,0", (8, 0), Right),
        ("0,0 0,1 2,0 9,0", (9, 0), Left),
        ("0,0 0,1 2,0 8,0", (2, 0), Right),
        ("0,0 0,1 2,0 9,0", (2, 0), Right),
        ("0,0 0,1 3,0 8,0", (8, 0), Up),
        ("0,0 0,1 3,0 9,0", (9, 0), Left),
    ]);
    let checker = pair("0,0 0,1 2,0 8,0", "0,0 0,1 3,0 8,1");
    let report = checker.run(|_| rule.clone());
    assert_eq!(report.verdict, Verdict::Verified);
    // The report owns up to the cycle, which timed moves would make fair.
    assert_eq!((report.cycles, report.worst_moves), (Some(true), None));
    // If that robot may Look while it has no step to take, the pacing is fair.
    let rule = table(&[
        ("0,0 0,1 2,0 8,0", (8, 0), Right),
        ("0,0 0,1 2,0 9,0", (9, 0), Left),
        ("0,0 0,1 2,0 8,0", (2, 0), Right),
        ("0,0 0,1 3,0 8,0", (8, 0), Up),
        ("0,0 0,1 3,0 9,0", (9, 0), Left),
    ]);
    caught(checker, |_| rule.clone(), "livelock");
}

/// On a line the robots agree on forward. The tail, then the head, steps to the left of forward as
/// its own hands tell it, so the two end on one side only if they share a handedness.
#[test]
fn a_rule_that_needs_shared_handedness_is_caught() {
    let left_of = |forward| Orientation::new(Direction::Up, false).turn(forward);
    let rule = Rule(move |view: &View| {
        let forward = match (toward(view, 1), toward(view, 2), toward(view, 3)) {
            (None, Some(behind), Some(_)) => Some(behind.opposite()),
            (Some(ahead), None, None) => {
                let ahead_of =
                    |point: &Point| point.x * ahead.offset().x + point.y * ahead.offset().y;
                view.robots().iter().any(|point| ahead_of(point) == 3).then_some(ahead)
            }
            _ => None,
        };
        forward.map(left_of).into()
    });
    let (start, pattern) = ("0,0 1,0 3,0", "0,1 1,0 3,1");
    let mut scenario = Scenario::new(pattern.parse().unwrap());
    scenario.start = start.parse().ok();
    for seed in 0..64 {
        scenario.seed = seed;
        let frame = |robot: u64| {
            let x_axis = Direction::ALL[(seed >> (2 * robot)) as usize % 4];
            PrivateFrame::new(Point::ORIGIN, Orientation::new(x_axis, false))
        };
        let simulation = Simulation::with_algorithm(&scenario, rule).unwrap();
        assert_eq!(simulation.frames((0..3).map(frame)).run().outcome, Outcome::Formed);
    }
    let found = caught(pair(start, pattern), |_| rule, "deadlock");
    let replay = Replay::open(found.trace.as_bytes()).unwrap();
    let mirrored = |robot: usize| replay.header().frames()[robot].axes().is_mirrored();
    assert_ne!(mirrored(0), mirrored(2));
}

/// A robot's frame is fixed. Were it drawn anew at each Look, this one could pace for ever.
#[test]
fn a_robot_keeps_its_handedness_from_look_to_look() {
    let rule = Rule(|view: &View| {
        let others: Vec<Point> =
            view.robots().iter().copied().filter(|&p| p != view.me()).collect();
        let far = others.iter().all(|other| other.distance(view.me()) > 1);
        let behind = Direction::between(others[0], others[1]).filter(|_| far).map(|along| {
            let way = along.offset();
            if others[0].x * way.x + others[0].y * way.y > 0 { along } else { along.opposite() }
        });
        let aside = others[0].distance(view.me()).min(others[1].distance(view.me())) - 1;
        behind
            .filter(|_| aside < 5)
            .map(|way| Orientation::new(Direction::Up, false).turn(way))
            .into()
    });
    assert_eq!(pair("0,0 1,0 4,0", "0,0 1,0 4,3").run(|_| rule).verdict, Verdict::Verified);
}
