//! What each strategy promises, read off the schedules that it makes.

use apf_scheduler::{Activity, Scheduler, Stale, Strategy};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Step {
    Look(usize),
    Move(usize),
}
use Step::{Look, Move};

/// The first steps among `count` robots, of which the even ones always decide to move.
fn schedule(scheduler: &mut dyn Scheduler, count: usize, steps: usize) -> Vec<Step> {
    let mut robots = vec![Activity::Idle; count];
    let step = |_| {
        let robot = scheduler.next(&robots).unwrap();
        let looks = robots[robot] == Activity::Idle;
        robots[robot] =
            if looks && robot.is_multiple_of(2) { Activity::Decided } else { Activity::Idle };
        if looks { Look(robot) } else { Move(robot) }
    };
    (0..steps).map(step).collect()
}

#[test]
fn every_strategy_keeps_serving_every_robot() {
    for strategy in Strategy::ALL {
        for count in [1, 2, 65] {
            for window in schedule(&mut *strategy.build(3), count, 20_000).chunks(4_000) {
                assert!((0..count).all(|robot| window.contains(&Look(robot))), "{strategy}");
            }
        }
        assert_eq!(strategy.build(3).next(&[]), None);
        assert_eq!(strategy.build(3).name().parse(), Ok(*strategy));
    }
}

#[test]
fn a_seed_fixes_a_random_schedule() {
    for strategy in [Strategy::Ssync, Strategy::Async, Strategy::Stale, Strategy::Sequential] {
        let steps = |seed| schedule(&mut *strategy.build(seed), 5, 100);
        assert_eq!(steps(1), steps(1));
        assert_ne!(steps(1), steps(2));
    }
}

#[test]
fn fsync_looks_first_and_round_robin_takes_turns() {
    let steps = |strategy: Strategy| schedule(&mut *strategy.build(0), 3, 6);
    assert_eq!(steps(Strategy::Fsync), [Look(0), Look(1), Look(2), Move(0), Move(2), Look(0)]);
    assert_eq!(steps(Strategy::RoundRobin), [Look(0), Move(0), Look(1), Look(2), Move(2), Look(0)]);
}

#[test]
fn only_the_asynchronous_strategies_let_a_robot_look_amid_moves() {
    let looks_amid_moves = |strategy: Strategy| {
        let mut pending = 0;
        let mut moving = false;
        schedule(&mut *strategy.build(1), 6, 1000).into_iter().any(|step| {
            match step {
                Look(_) if moving => return true,
                Look(robot) => pending += 1 - robot % 2,
                Move(_) => pending -= 1,
            }
            moving = matches!(step, Move(_)) && pending > 0;
            false
        })
    };
    let found: Vec<_> = Strategy::ALL.iter().copied().filter(|&s| looks_amid_moves(s)).collect();
    assert_eq!(found, [Strategy::Async, Strategy::Stale]);
}

#[test]
fn stale_holds_each_move_for_exactly_its_bound() {
    let steps = schedule(&mut Stale::new(9, 3), 4, 500);
    let mut moves = 0;
    for (time, &step) in steps.iter().enumerate() {
        if let Move(robot) = step {
            assert_eq!(steps[time - 3 * 4 - 1], Look(robot));
            moves += 1;
        }
    }
    assert!(moves > 20);
}
