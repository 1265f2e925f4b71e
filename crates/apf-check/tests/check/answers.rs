//! What a report tells beside its verdict, and how a check ends early.

use std::collections::BTreeMap;
use std::ops::ControlFlow::{Break, Continue};

use apf_check::{
    Checker, Counterexample, Instances, Limit, Report, Shard, Starts, Time, Verdict, merge,
};
use apf_phases::PhaseMachine;
use apf_robot::{Decision, View};
use apf_runner::{Outcome, Replay, Scenario, Simulation};

use crate::{Rule, pair, sweep};

/// Its search takes 21,836,567 states in full.
fn twelve_to_a_block() -> Checker {
    let block: String = (0..12).map(|cell| format!("{},{} ", cell / 3, cell % 3)).collect();
    pair("4,2 2,3 6,0 4,5 6,4 3,1 1,2 3,3 0,0 3,2 6,6 6,5", &block)
}

#[test]
fn configurations_alone_give_the_same_report_from_fewer_states() {
    for build in [PhaseMachine::paper, PhaseMachine::flow] {
        let mut checker = sweep(4, 4);
        let short = checker.run(build);
        checker.full = true;
        let full = checker.run(build);
        let answers = |r: &Report| (r.verdict, r.transitions.clone(), r.worst_moves, r.cycles);
        assert_eq!(answers(&short), answers(&full));
        assert_eq!((short.short_searches, full.short_searches), (147, 0));
        assert!(2 * short.states < full.states && short.cycles == Some(false));
    }
}

#[test]
fn the_worst_case_is_a_run_that_no_pair_outdoes() {
    let mut checker = sweep(3, 4);
    checker.worst = true;
    let mut most = 0;
    for (start, pattern) in pairs(&checker.instances) {
        let mut scenario = Scenario::new(pattern);
        scenario.start = Some(start);
        most = most.max(Simulation::new(&scenario).unwrap().run().moves);
    }
    for &scheduler in Time::ALL {
        checker.scheduler = scheduler;
        let [report, other] = [1, 3].map(|threads| {
            checker.threads = threads.try_into().ok();
            checker.run(PhaseMachine::paper)
        });
        assert_eq!(report, other);
        let run = Replay::open(report.worst.unwrap().as_bytes()).unwrap().run().unwrap();
        assert_eq!((run.outcome, run.moves, run.fits_scheduler), (Outcome::Formed, most, true));
        assert_eq!(report.worst_moves, Some(most));
    }
}

fn pairs(
    instances: &Instances,
) -> impl Iterator<Item = (apf_grid::Configuration, apf_grid::Configuration)> {
    let with = |start| instances.patterns().iter().map(move |p| (Clone::clone(start), p.clone()));
    instances.starts().iter().flat_map(with)
}

#[test]
fn keeping_going_counts_what_each_pair_gives_alone() {
    let mut checker = Checker::new(Instances::sweep(4, 3, Starts::All).unwrap());
    (checker.keep_going, checker.spot_checks) = (true, 0);
    let report = checker.run(PhaseMachine::paper);
    let steps = |found: &Counterexample| {
        found.trace.matches("Look(").count() + found.trace.matches("Move(").count()
    };
    let (mut counts, mut shortest) = (BTreeMap::new(), BTreeMap::new());
    for (start, pattern) in pairs(&checker.instances) {
        let mut alone = checker.clone();
        (alone.instances, alone.keep_going) = (Instances::pair(start, pattern).unwrap(), false);
        if let Some(found) = alone.run(PhaseMachine::paper).violation {
            *counts.entry(found.kind.clone()).or_insert(0) += 1;
            let least = shortest.entry(found.kind.clone()).or_insert(usize::MAX);
            *least = steps(&found).min(*least);
        }
    }
    assert!(counts.len() > 1 && report.failures == Some(counts));
    assert_eq!(report.pairs_checked, report.pairs);
    for (kind, found) in &report.smallest {
        assert_eq!((kind, steps(found)), (&found.kind, shortest[kind]));
    }
    let shards = [2, 1].map(|index| {
        checker.shard = Shard::new(index, 2).unwrap();
        checker.run(PhaseMachine::paper)
    });
    let merged = merge(&shards).unwrap();
    assert_eq!((merged.failures, merged.smallest), (report.failures, report.smallest));
}

#[test]
fn a_watcher_stops_a_check_within_one_pattern() {
    let (mut checker, here) = (twelve_to_a_block(), std::thread::current().id());
    checker.full = true;
    let watcher = |progress: apf_check::Progress| {
        assert_eq!((std::thread::current().id(), progress.patterns_done), (here, 0));
        if progress.states > 0 { Break(()) } else { Continue(()) }
    };
    let report = checker.watch(PhaseMachine::paper, watcher).unwrap();
    assert_eq!((report.verdict, report.limit), (Verdict::Incomplete, Some(Limit::Stopped)));
    assert_eq!((report.pairs_checked, report.worst_moves, report.cycles), (0, None, None));
    assert!((1..21_836_567).contains(&report.states));
}

#[test]
fn the_limit_on_memory_bounds_what_is_allocated() {
    const LIMIT: u64 = 4 << 20;
    // One round of these robots has 2³² ways to go.
    let row: String = (0..32).map(|x| format!("{},{} ", 2 * x, x % 3)).collect();
    let mut wide = pair(&row, &row.replace("0,0 2,1", "0,9 2,1"));
    (wide.scheduler, wide.full) = (Time::Ssync, true);
    let mut roomy = sweep(5, 7);
    roomy.threads = 1.try_into().ok();
    let restless = Rule(|_: &View| Decision::Move(apf_grid::Direction::Up));
    for (mut checker, is_paper) in [(twelve_to_a_block(), true), (roomy, true), (wide, false)] {
        checker.limits.memory = LIMIT;
        let mut limit = None;
        let allocated = allocation_counter::measure(|| {
            let report =
                if is_paper { checker.run(PhaseMachine::paper) } else { checker.run(|_| restless) };
            limit = report.limit;
        });
        assert_eq!(limit, Some(Limit::Memory));
        assert!((LIMIT / 2..LIMIT).contains(&allocated.bytes_max), "{}", allocated.bytes_max);
    }
}

#[test]
fn a_panic_in_an_algorithm_reaches_the_caller_unchanged() {
    let (mut checker, here) = (sweep(4, 5), std::thread::current().id());
    checker.threads = 3.try_into().ok();
    let build = |pattern: &[_]| match std::thread::current().id() == here {
        true => crate::uncached(pattern),
        false => std::panic::resume_unwind(Box::new(7u8)),
    };
    let payload = std::panic::catch_unwind(|| checker.run(build)).unwrap_err();
    assert_eq!(payload.downcast_ref(), Some(&7u8));
}
