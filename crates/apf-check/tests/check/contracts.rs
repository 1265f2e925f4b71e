//! Algorithms that would fool a checker which took them at their word.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use apf_check::{Contract, Report, Verdict};
use apf_grid::{Direction, Point};
use apf_phases::PhaseMachine;
use apf_robot::{Act, Algorithm, Cache, Choice, Decision, Goal, Model, View};
use apf_runner::Replay;

use crate::models::Robots;
use crate::{Rule, pair, sweep};

const START: &str = "0,0 0,2 1,1 3,0";
const PATTERN: &str = "0,0 0,1 0,2 2,0";

#[track_caller]
fn broken(report: Report, contract: Contract, words: &str) -> String {
    assert_eq!(report.verdict, Verdict::Violated);
    let found = report.violation.unwrap();
    assert_eq!(
        (&*found.kind, found.contract),
        ("illegal", Some(contract)),
        "{}",
        found.description
    );
    assert!(found.description.contains(words), "{}", found.description);
    Replay::open(found.trace.as_bytes()).unwrap().run().unwrap().outcome.to_string()
}

/// A rule of its own, with the paper's cache.
struct Borrower<F>(PhaseMachine, F);

impl<F: Fn(&PhaseMachine, &View) -> Decision> Algorithm for Borrower<F> {
    fn name(&self) -> &str {
        "borrower"
    }

    fn decide(&self, view: &View) -> Decision {
        self.1(&self.0, view)
    }

    fn cache(&self) -> Option<Box<dyn Cache + '_>> {
        self.0.cache()
    }
}

#[test]
fn an_idle_algorithm_with_the_papers_cache_is_caught() {
    let idle =
        |pattern: &[Point]| Borrower(PhaseMachine::paper(pattern), |_: &_, _: &_| Decision::Stay);
    for mut checker in [sweep(3, 3), sweep(4, 4), pair(START, PATTERN)] {
        let report = checker.run(idle);
        assert!(report.cache_trusted);
        broken(report, Contract::Cache, "decides to stay, but by the cache to step");

        // The reference trusts the cache neither in the search nor in the replay.
        checker.reference = true;
        let report = checker.run(idle);
        assert_eq!((report.cache_trusted, &*report.violation.unwrap().kind), (false, "deadlock"));
    }
}

#[test]
fn a_step_at_random_once_in_200_looks_is_caught_every_time() {
    for seed in 0..20 {
        let noise = AtomicU64::new(seed);
        let decide = |machine: &PhaseMachine, view: &View| {
            let next = noise.load(Relaxed).wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            noise.store(next, Relaxed);
            match Direction::ALL.get((next >> 33) as usize % 800) {
                Some(&direction) => Decision::Move(direction),
                None => machine.decide(view),
            }
        };
        let checker = pair("0,0 0,1 3,0", "0,0 0,1 2,0");
        let uncached = |pattern: &[Point]| {
            let machine = PhaseMachine::paper(pattern);
            Rule(move |view: &View| decide(&machine, view))
        };
        broken(checker.run(uncached), Contract::Purity, "no pure function");
        let cached = checker.run(|pattern| Borrower(PhaseMachine::paper(pattern), decide));
        broken(cached, Contract::Purity, "no pure function");
    }
}

#[test]
fn a_failure_that_only_the_cache_has_is_blamed_on_the_cache() {
    let mut checker = pair(START, PATTERN);
    checker.spot_checks = 0;
    let right = PhaseMachine::paper(&checker.instances.patterns()[0]);
    let other = PhaseMachine::paper(&checker.instances.starts()[0]);
    let report = checker.run(|_| Borrower(other.clone(), |_: &_, view: &_| right.decide(view)));
    broken(report, Contract::Cache, "but by the cache to stay");
}

#[test]
fn a_colour_or_a_coin_that_the_model_lacks_is_named() {
    let lit = Model::default().with_lights(["off", "on"]);
    let toss = |options: usize| (0..options).map(|index| Direction::ALL[index % 4]).collect();
    let cases: [(Model, Choice, &str); 4] = [
        (Model::default(), Act::new(None, 1).into(), "colour 1, but its model has no light"),
        (lit.clone(), Act::new(None, 200).into(), "colour 200, but its model has colours 0 to 1"),
        (lit.clone(), toss(2), "2 options, but its model has no coins"),
        (lit.with_coins(), toss(256), "at most 255"),
    ];
    for (model, choice, words) in cases {
        for &time in apf_check::Time::ALL {
            let mut checker = pair("0,0 3,0", "0,0 1,0");
            (checker.scheduler, checker.keep_going) = (time, true);
            let report =
                checker.run(|_| Robots(model.clone(), Goal::Line, |_: &View| choice.clone()));
            assert!(broken(report, Contract::Model, words).contains("no true run"));
        }
    }
}
