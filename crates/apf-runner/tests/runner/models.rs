//! Lights, coins, goals and the catalogue, in runs and in version 2 of the files.

use apf_runner::{
    Act, Axes, Catalogue, Choice, Direction, Event, Goal, Model, Outcome, Point, Replay, Scenario,
    ScenarioError, Simulation, Stacking, Strategy, View,
};

use crate::rule::{Rule, meet};
use crate::{read, scenario, traced};

fn with_meet() -> Catalogue {
    let mut catalogue = Catalogue::built_in();
    catalogue.add(|pattern| {
        assert!(pattern.len() < 2, "toward another goal, the start must not pass for a pattern");
        meet()
    });
    catalogue
}

fn meeting() -> Scenario {
    let mut scenario = scenario("0,0 2,1", "0,0 2,1");
    scenario.set_algorithm("rule");
    (scenario.name, scenario.scheduler, scenario.seed) = ("Two meet".into(), Strategy::Ssync, 7);
    (scenario.lights, scenario.goal) = (vec![(Point::new(2, 1), 1)], Some(Goal::Gathering));
    scenario
}

#[test]
fn the_frozen_files_of_version_2_open_whole() {
    let (catalogue, trace) = (with_meet(), read("frozen/trace-v2.ron"));
    assert_eq!(Scenario::from_ron_in(&read("frozen/scenario-v2.ron"), &catalogue), Ok(meeting()));
    let simulation = Simulation::from_catalogue(&meeting(), &catalogue).unwrap();
    let replay = Replay::open(trace.as_bytes()).unwrap().catalogue(&catalogue);
    assert!(replay.knows_algorithm());
    assert_eq!(replay.header(), simulation.header());
    let summary = replay.run().unwrap();
    assert_eq!((&summary.outcome, summary.end[0]), (&Outcome::Formed, summary.end[1]));
    assert_eq!(summary, simulation.run());
}

#[test]
fn a_file_is_written_in_the_oldest_version_that_holds_it() {
    let mut plain = Scenario::from_ron(&read("frozen/scenario-v1.ron")).unwrap();
    plain.finite = Some((5, 5));
    for (scenario, version) in [(plain, "version: 1"), (meeting(), "version: 2")] {
        let text = scenario.to_ron().unwrap();
        assert!(text.contains(version), "{text}");
        assert_eq!(Scenario::from_ron_in(&text, &with_meet()), Ok(scenario));
    }
    let mut scenario = scenario("0,0 0,1 2,0", "0,0 1,0 2,0");
    for &scheduler in Strategy::ALL {
        scenario.scheduler = scheduler;
        assert!(traced(Simulation::new(&scenario).unwrap()).1.contains("version: 1"));
    }
}

#[test]
fn a_look_a_light_and_a_move_are_three_steps() {
    let mut scenario = meeting();
    scenario.scheduler = Strategy::Async;
    let simulation = Simulation::with_algorithm(&scenario, meet()).unwrap();
    let mut stepper = simulation.stepper();
    let colour_seen =
        |stepper: &apf_runner::Stepper| stepper.view(1).unwrap().others().next().unwrap().1;
    stepper.step_with(0, 0);
    assert_eq!(colour_seen(&stepper), 0);
    stepper.step(0);
    assert_eq!((colour_seen(&stepper), stepper.moves()), (1, 0));
    stepper.step(0);
    assert!(matches!(
        stepper.events(),
        [
            Event::Choose { robot: 0, step: Some(_), colour: Some(1), option: 0, options: 2 },
            Event::Light { robot: 0, colour: 1 },
            Event::Move { robot: 0, .. },
        ]
    ));
    stepper.step(2);
    assert_eq!(stepper.events().len(), 3);
}

#[test]
fn the_seed_tosses_a_fair_coin() {
    let heads = (0..400).filter(|&seed| {
        let mut scenario = meeting();
        scenario.seed = seed;
        let simulation = Simulation::with_algorithm(&scenario, meet()).unwrap();
        let mut stepper = simulation.stepper();
        stepper.step(0);
        matches!(stepper.events(), [Event::Choose { option: 0, .. }])
    });
    assert!((170..230).contains(&heads.count()));
}

fn outcome(model: Model, goal: Goal, rule: impl Fn(&View) -> Choice) -> String {
    let simulation =
        Simulation::with_algorithm(&scenario("0,0 0,3", "0,0 0,1"), Rule(model, goal, rule));
    simulation
        .map_or_else(|error| error.to_string(), |simulation| simulation.run().outcome.to_string())
}

#[test]
fn an_algorithm_is_held_to_its_model() {
    let paper = Model::default;
    let lit = outcome(paper(), Goal::Pattern, |_| Act::new(None, 1).into());
    assert!(lit.contains("decides on colour 1, and its model's last is 0"), "{lit}");
    let tossed = outcome(paper(), Goal::Pattern, |_| Direction::ALL.into_iter().collect());
    assert!(tossed.contains("tosses a coin, and its model has none"), "{tossed}");
    let many = |_: &View| Direction::ALL.into_iter().cycle().take(256).collect();
    assert!(outcome(paper().with_coins(), Goal::Pattern, many).contains("1 to 255 options"));
}

#[test]
fn a_goal_is_met_only_at_rest() {
    let (paper, rest) = (Model::default, |_: &View| Choice::REST);
    assert_eq!(outcome(paper(), Goal::Line, rest), "formed");
    let gathered = outcome(paper().with_stacking(Stacking::One), Goal::Gathering, rest);
    assert_eq!(
        gathered,
        "violated: deadlock: every robot stays, and the goal (gathering) is not met"
    );
    // They stand in a line throughout, and a move is no violation.
    let close_up = |view: &View| (view.robots()[1].y > 1).then_some(Direction::Up).into();
    assert_eq!(outcome(paper().with_axes(Axes::Both), Goal::Line, close_up), "formed");
    let blink = |view: &View| Act::new(None, 1 - view.light()).into();
    assert!(outcome(paper().with_lights(0..2), Goal::Line, blink).starts_with("limit"));
}

#[test]
fn replay_believes_a_custom_goal_only_until_it_is_given() {
    let apart = |distance| Goal::custom(move |points| points[1].y == distance);
    for (distance, expected) in [(3, "formed"), (4, "violated")] {
        let rule = Rule(Model::default(), apart(distance), |_: &View| Choice::REST);
        let (summary, trace) =
            traced(Simulation::with_algorithm(&scenario("5,5 5,8", "0,0 0,1"), rule).unwrap());
        let open = || Replay::open(trace.as_bytes()).unwrap();
        assert!(!open().knows_goal() && open().goal(apart(0)).knows_goal());
        assert_eq!((summary.outcome.name(), open().run().unwrap()), (expected, summary.clone()));
        assert_eq!(open().goal(apart(9)).run().unwrap().outcome.name(), "violated");
    }
}

#[test]
fn what_does_not_go_together_is_refused_with_a_reason() {
    let check = |edit: fn(&mut Scenario), expected: &str| {
        let mut scenario = meeting();
        edit(&mut scenario);
        let error = Simulation::from_catalogue(&scenario, &with_meet()).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    };
    check(|s| s.timed_moves = true, "cannot be combined with limited sight");
    check(|s| s.finite = Some((9, 9)), "a finite grid runs the paper's PFonPath");
    check(|s| s.lights[0].1 = 2, "the algorithm's last colour is 1");
    check(|s| s.lights[0].0.x = 9, "no robot starts there");
    check(|s| s.lights.push(s.lights[0]), "it has another");
    check(|s| s.set_algorithm("flow"), "`flow` forms a pattern");
    check(|s| s.set_algorithm("flwo"), "there is no algorithm \"flwo\"; choose one of paper, flow");
    assert!(
        outcome(Model::default(), Goal::Gathering, |_| Choice::REST)
            .contains("only in a model with stacking")
    );
}

#[test]
fn a_faulty_file_of_version_2_names_the_place_and_the_cause() {
    let trace = read("frozen/trace-v2.ron");
    let check = |from: &str, to: &str, expected: &str| {
        assert!(trace.contains(from), "{from}");
        let edited = trace.replacen(from, to, 1);
        let replayed =
            Replay::open(edited.as_bytes()).and_then(|r| r.catalogue(&with_meet()).run());
        let said =
            replayed.map_or_else(|error| error.to_string(), |summary| summary.outcome.to_string());
        assert!(said.contains(expected), "{said}");
    };
    check("gathering", "dancing", "line 10, column 11: there is no goal \"dancing\"");
    check("chirality", "two", "\"two\" is no value of `axes`");
    check("mirrored: false", "mirrored: true", "robot 0 has axes that the model rules out");
    check("light: 1", "light: 2", "robot 1 has a light that the model rules out");
    check("Some(9)", "Some(8)", "and the algorithm's is 2 colours, sight 9");
    check("Light(", "Wait(0), Light(", "robot 0 ");
    check("(0, 2))", "(1, 2))", "would decide otherwise: Choose(");
    check("(0, 2))", "(2, 2))", "numbered from 0, and takes number 2 of 2");
    check(", (0, 2))", ")", "line 19, column 9: Expected the values of an event but found 3");

    let scenario = |fields: &str| Scenario::from_ron(&format!("(\n{fields})")).unwrap_err();
    let unknown = scenario("version: 2, algorithm: \"mine\", pattern: [(0, 0)]").to_string();
    assert!(unknown.starts_with("line 2, column 30: there is no algorithm \"mine\""), "{unknown}");
    assert!(matches!(
        scenario("version: 2, start: [(0, 0)]"),
        ScenarioError::Syntax { line: 2, .. }
    ));
    assert!(scenario("version: 1, goal: \"line\"").to_string().contains("need `version: 2`"));
}

#[test]
fn an_algorithm_is_known_in_any_case_of_letters() {
    let trace = read("traces/phase-5-case-1a.ron").replacen("\"paper\"", "\"Paper\"", 1);
    let edited = trace.replacen("Look(0, Stay)", "Look(0, Left)", 1);
    let outcome = Replay::open(edited.as_bytes()).unwrap().run().unwrap().outcome;
    assert!(outcome.to_string().contains("would decide otherwise"), "{outcome}");
}
