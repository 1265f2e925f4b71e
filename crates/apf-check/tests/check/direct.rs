//! `direct` and `lottery` under every schedule, and two faulty lotteries.

use apf_check::{Checker, Instances, Report, Starts, Verdict};
use apf_direct::{Direct, Lottery, Optimum};
use apf_grid::{Configuration, Point};
use apf_robot::{Act, Choice, Profile, Protocol, View};
use apf_runner::Replay;
use apf_symmetry::symmetries;

use crate::{pair, sweep};

fn every_start(robots: usize, side: u32) -> Checker {
    Checker::new(Instances::sweep(robots, side, Starts::All).unwrap())
}

#[track_caller]
fn verified<P: Protocol>(mut checker: Checker, build: fn(&[Point]) -> P) -> Report {
    checker.spot_checks = 64;
    let report = checker.run(build);
    assert_eq!(report.verdict, Verdict::Verified, "{:?}", report.violation);
    report
}

#[test]
fn direct_forms_every_pattern_from_every_asymmetric_start() {
    for (robots, pairs) in [(3, 693), (4, 14_553), (13, 4_851), (14, 210), (15, 3)] {
        assert_eq!(verified(sweep(robots, 4), Direct::new).pairs, pairs);
    }
}

#[test]
fn the_lottery_forms_every_pattern_from_every_start() {
    assert_eq!(verified(every_start(4, 4), Lottery::new).pairs, 21_609);
    for (robots, side) in [(2, 5), (3, 5), (1, 3), (5, 3), (8, 3)] {
        verified(every_start(robots, side), Lottery::new);
    }
}

#[test]
fn no_schedule_or_toss_adds_a_move() {
    for (start, pattern, detour) in [
        ("0,0 0,1 2,0 3,3 4,1", "0,0 1,0 2,0 3,0 4,0", Some(0)),
        ("0,0 1,0 2,0 3,1", "0,0 1,0 1,1 3,1", Some(2)),
        ("0,0 0,1 1,0 1,1", "0,0 1,0 2,0 5,0", None),
        ("0,0 3,2", "0,0 0,1", None),
    ] {
        let [robots, targets] = [start, pattern].map(|text| text.parse::<Configuration>().unwrap());
        let optimum = Optimum::of(&robots, &targets).unwrap().moves();
        assert_eq!(verified(pair(start, pattern), Lottery::new).worst_moves, Some(optimum));
        let worst = pair(start, pattern).run(Direct::new).worst_moves;
        assert_eq!(worst, detour.map(|detour| optimum + detour), "{start}");
    }
}

const HEADS: u8 = 1;
const AGAIN: u8 = 3;

/// The lottery, with each choice passed through a function that also gets the view.
struct Faulty(Lottery, Fault);

type Fault = fn(&Lottery, &View, Choice) -> Choice;

impl Protocol for Faulty {
    fn profile(&self) -> Profile {
        Profile::new("faulty").with_model(self.0.profile().model)
    }

    fn act(&self, view: &View) -> Choice {
        self.1(&self.0, view, self.0.act(view))
    }
}

/// The start of a livelock that replays, with every decision computed again.
#[track_caller]
fn livelock(checker: Checker, fault: Fault) -> Configuration {
    let build = |pattern: &[Point]| Faulty(Lottery::new(pattern), fault);
    let found = checker.run(build).violation.unwrap();
    assert_eq!(found.kind, "livelock", "{}", found.description);
    let replay = Replay::open(found.trace.as_bytes()).unwrap().algorithm(build(&found.pattern));
    assert_eq!(
        replay.run().unwrap().outcome.to_string(),
        format!("violated: {}", found.description)
    );
    found.start
}

#[test]
fn a_coin_that_is_always_heads_is_caught() {
    livelock(every_start(2, 3), |_, _, choice| match choice.options() {
        [_, _] => Act::new(None, HEADS).into(),
        _ => choice,
    });
}

#[test]
fn asking_for_a_colouring_with_no_symmetry_is_caught() {
    let fussy: Fault = |lottery, view, choice| {
        let everybody = [(view.me(), view.light())].into_iter().chain(view.others());
        let (robots, lights): (Vec<_>, Vec<_>) = everybody.clone().unzip();
        let symmetric = symmetries(&robots).iter().any(|symmetry| {
            let images =
                everybody.clone().map(|(at, light)| (symmetry.isometry().apply(at), light));
            images.into_iter().all(|image| everybody.clone().any(|robot| robot == image))
        });
        let phase = lottery.phase_of(&robots, &lights);
        let has_winner =
            lottery.profile().phase(phase).is_some_and(|label| label.name == "The winner steps");
        if has_winner && symmetric { Act::new(None, AGAIN).into() } else { choice }
    };
    // Two robots can show two colours, but every colouring of a square keeps some mirror.
    let report = every_start(2, 3).run(|pattern| Faulty(Lottery::new(pattern), fussy));
    assert_eq!(report.verdict, Verdict::Verified);
    livelock(pair("0,0 0,1 1,0 1,1", "0,0 1,0 2,0 3,0"), fussy);
}
