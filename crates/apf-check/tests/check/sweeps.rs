//! Sweeps of the built-in algorithms.

use apf_check::{
    Checker, Instances, Limit, MergeError, Report, Shard, Starts, Time, Verdict, merge,
};
use apf_phases::PhaseMachine;
use apf_robot::{Algorithm, Cache};
use apf_symmetry::Frames;

use crate::{pair, peer, sweep, uncached};

#[test]
fn the_instances_are_those_of_an_independent_program() {
    let counts = [
        (3, 4, 21, 33),
        (3, 6, 153, 187),
        (4, 4, 99, 147),
        (5, 4, 339, 390),
        (6, 4, 730, 837),
        (4, 6, 1974, 2239),
        (7, 4, 1195, 1279),
        (1, 3, 1, 1),
        (16, 4, 0, 1),
    ];
    for (robots, side, starts, patterns) in counts {
        let instances = Instances::in_box(robots, side).unwrap();
        assert_eq!((instances.starts().len(), instances.patterns().len()), (starts, patterns));
    }
    for (robots, side) in [(0, 3), (10, 3), (1, 0), (20, 20), (1, u32::MAX), (usize::MAX, u32::MAX)]
    {
        assert!(Instances::in_box(robots, side).is_err());
    }
}

#[test]
fn both_algorithms_are_verified_with_the_known_transitions() {
    for build in [PhaseMachine::paper, PhaseMachine::flow] {
        let report = sweep(4, 4).run(build);
        let edges: Vec<_> =
            report.transitions.iter().map(|(from, to)| format!("{from}>{to}")).collect();
        assert_eq!((report.verdict, report.pairs), (Verdict::Verified, 14_553));
        assert_eq!(edges.join(" "), "1>2 1>3 1>4 1>5 1>6 2>3 2>5 3>1 3>4 4>5 5>6 5>7 6>7 7>0");
        assert_eq!(sweep(3, 6).run(build).verdict, Verdict::Verified);
    }
}

#[test]
fn reduction_by_symmetry_changes_only_the_number_of_states() {
    let mut checker = sweep(4, 4);
    let reduced = checker.run(PhaseMachine::paper);
    checker.reduce = false;
    let plain = checker.run(PhaseMachine::paper);
    assert_eq!((plain.verdict, &plain.transitions), (reduced.verdict, &reduced.transitions));
    assert!(reduced.states < plain.states);
}

#[test]
fn stateright_finds_as_many_states_from_scratch() {
    for (robots, side, reduce) in [(3, 4, true), (3, 4, false), (4, 3, true), (5, 3, false)] {
        let mut checker = sweep(robots, side);
        (checker.reduce, checker.full) = (reduce, true);
        let (starts, patterns) = (checker.instances.starts(), checker.instances.patterns());
        let expected = patterns.iter().map(|p| peer::states(uncached(p), p, starts, reduce)).sum();
        assert_eq!(Some(checker.run(PhaseMachine::paper).states), expected);
        assert_eq!(Some(checker.run(uncached).states), expected);
    }
}

#[test]
fn threads_and_shards_do_not_change_the_report() {
    let mut checker = sweep(4, 3);
    checker.threads = 1.try_into().ok();
    let whole = checker.run(PhaseMachine::paper);
    checker.threads = 5.try_into().ok();
    assert_eq!(checker.run(PhaseMachine::paper), whole);
    assert_eq!(merge(&[3, 1, 2].map(|index| shard(&checker, index, 3))), Ok(whole.clone()));
    let mostly_empty: Vec<_> = (1..=50).map(|index| shard(&checker, index, 50)).collect();
    assert_eq!(merge(&mostly_empty), Ok(whole));
}

fn shard(checker: &Checker, index: u32, count: u32) -> Report {
    let mut checker = checker.clone();
    checker.shard = Shard::new(index, count).unwrap();
    checker.run(PhaseMachine::paper)
}

#[test]
fn a_merge_refuses_what_is_not_one_whole_sweep() {
    let mut checker = sweep(3, 3);
    let [first, second] = [1, 2].map(|index| shard(&checker, index, 2));
    let with = |other: &Report| merge(&[first.clone(), other.clone()]);
    let mismatched = |what| Err(MergeError::Mismatched { report: 1, what });
    assert_eq!(merge(std::slice::from_ref(&first)), Err(MergeError::Missing(second.shard)));
    assert_eq!(with(&first), Err(MergeError::Repeated { report: 1, shard: first.shard }));
    assert_eq!(with(&shard(&checker, 2, 3)), mismatched("number of shards"));
    assert_eq!(with(&shard(&sweep(3, 4), 2, 2)), mismatched("box"));
    checker.shard = second.shard;
    assert_eq!(with(&checker.run(PhaseMachine::flow)), mismatched("algorithm"));

    type Setting = fn(&mut Checker);
    let settings: [(Setting, _); 5] = [
        (|checker| checker.scheduler = Time::Fsync, "scheduler"),
        (|checker| checker.reference = true, "use of the cache"),
        (|checker| checker.full = true, "use of the full search"),
        (|checker| checker.keep_going = true, "choice to keep going"),
        (
            |checker| checker.instances = Instances::sweep(3, 3, Starts::All).unwrap(),
            "kind of starts",
        ),
    ];
    for (set, what) in settings {
        let mut other = checker.clone();
        set(&mut other);
        assert_eq!(with(&other.run(PhaseMachine::paper)), mismatched(what));
    }
    let edited = |edit: fn(&mut Report)| {
        let mut report = second.clone();
        edit(&mut report);
        with(&report)
    };
    assert!(second.build.is_some() || !cfg!(target_os = "linux"));
    assert_eq!(
        edited(|report| report.build = Some("another".into())),
        mismatched("build of apf or of the algorithm")
    );
    let edits: [fn(&mut Report); 5] = [
        |report| report.pairs += 1,
        |report| report.patterns -= 1,
        |report| report.pairs_checked -= 1,
        |report| report.states = 0,
        |report| report.verdict = Verdict::Violated,
    ];
    for edit in edits {
        assert_eq!(edited(edit), Err(MergeError::Inconsistent { report: 1 }));
    }

    checker.limits.states = 3;
    let mut cut_short = checker.run(PhaseMachine::paper);
    assert_eq!(with(&cut_short).unwrap().verdict, Verdict::Incomplete);
    cut_short.limit = None;
    assert_eq!(with(&cut_short), Err(MergeError::Inconsistent { report: 1 }));
}

#[test]
fn a_limit_is_never_a_proof() {
    let limited = |set: &dyn Fn(&mut Checker)| {
        let mut checker = pair("0,0 0,2 1,1 3,0", "0,0 0,1 0,2 2,0");
        set(&mut checker);
        let report = checker.run(PhaseMachine::paper);
        assert_eq!(report.verdict == Verdict::Incomplete, report.limit.is_some());
        (report.limit, report.states)
    };
    let (limit, states) = limited(&|_| ());
    assert_eq!(limit, None);
    assert_eq!(limited(&|checker| checker.limits.states = states).0, None);
    assert_eq!(limited(&|checker| checker.limits.states = states - 1).0, Some(Limit::States));
    assert_eq!(limited(&|checker| checker.limits.memory = 10).0, Some(Limit::Memory));
    assert_eq!(limited(&|checker| checker.limits.extent = Some(5)).0, Some(Limit::Extent));
    assert_eq!(limited(&|checker| checker.limits.extent = Some(2)).0, Some(Limit::Extent));

    let mut checker = sweep(3, 4);
    checker.threads = 1.try_into().ok();
    let stopped = checker.observe(PhaseMachine::paper, || std::ops::ControlFlow::Break(()));
    assert_eq!((stopped.verdict, stopped.limit), (Verdict::Incomplete, Some(Limit::Stopped)));

    let row = |robots| (0..robots).map(|x| format!("{x},0 ")).collect::<String>();
    let check = |robots| pair(&(row(robots - 1) + "40,1"), &row(robots)).run(PhaseMachine::paper);
    assert_eq!((check(32).verdict, check(33).limit), (Verdict::Verified, Some(Limit::Robots)));
}

#[test]
fn a_cache_that_is_told_of_canonical_points_answers_as_one_that_is_not() {
    let (wide, small) = (Instances::in_box(4, 6).unwrap(), Instances::in_box(4, 3).unwrap());
    let mut phases = std::collections::BTreeSet::new();
    for machine in small.patterns().iter().map(|pattern| PhaseMachine::paper(pattern)) {
        let [mut told, mut plain] = [(); 2].map(|()| machine.cache().unwrap());
        for points in wide.patterns().iter().filter(|points| Frames::of(points).is_unique()) {
            let going = told.reset_canonical(points);
            plain.reset(points);
            let goes = |way, robot| u32::from(plain.steps(robot) == [Some(way); 8]) << robot;
            let all = apf_grid::Direction::ALL.map(|way| (0..4).map(|r| goes(way, r)).sum());
            assert_eq!(going, Some(all), "{points}");
            let answers = |cache: &dyn Cache| (cache.phase(), [0, 1, 2, 3].map(|r| cache.steps(r)));
            assert_eq!(answers(&*told), answers(&*plain), "{points}");
            phases.insert(told.phase());
        }
    }
    assert_eq!(phases.len(), 8);
}
