use std::collections::{BTreeMap, BTreeSet};

use apf_flow::{Flow, least_moves};
use apf_grid::{Direction, Point, Rect};
use proptest::prelude::*;
use proptest::sample::subsequence;
use proptest::test_runner::RngSeed;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::reference::{Reference, assignment_optimum};

type Sets = (Vec<Point>, Vec<Point>);

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        cases: 256,
        ..ProptestConfig::default()
    })]

    #[test]
    fn length_is_the_assignment_optimum(
        (robots, targets) in prop_oneof![sets(6, 6, 30), sets(50, 50, 150), sets(400, 4, 80), sets(4, 400, 80)]
    ) {
        let optimum = assignment_optimum(&robots, &targets);
        prop_assert_eq!(least_moves(&robots, &targets)?, optimum);
        prop_assert_eq!(Flow::new(&robots, &targets)?.length(), optimum);
        prop_assert_eq!(Flow::phase4(&robots, &targets)?.length(), optimum);
    }

    #[test]
    fn phase4_is_the_rule_word_for_word((robots, targets) in small_or_medium()) {
        let grid = around(&robots, &targets).including(Point::ORIGIN);
        let reference = Reference::new(&robots, &targets, grid, Some(Point::ORIGIN));
        assert_agrees(Flow::phase4(&robots, &targets)?, &reference);
    }

    #[test]
    fn new_is_the_rule_with_no_point_left_out(
        (robots, targets) in small_or_medium(), x in -3..2, y in -3..2
    ) {
        let shift = |points: Vec<Point>| Vec::from_iter(points.iter().map(|&p| p + Point::new(x, y)));
        let (robots, targets) = (shift(robots), shift(targets));
        let reference = Reference::new(&robots, &targets, around(&robots, &targets), None);
        assert_agrees(Flow::new(&robots, &targets)?, &reference);
    }

    #[test]
    fn the_order_of_the_points_does_not_matter((mut robots, mut targets) in sets(20, 20, 60)) {
        let shuffled = Flow::phase4(&robots, &targets)?;
        robots.sort();
        targets.sort();
        prop_assert!(shuffled.into_moves().eq(Flow::phase4(&robots, &targets)?.into_moves()));
    }

    /// Tries any move, not only the one that `step` names. The rectangle shrinks on the way.
    #[test]
    fn advancing_equals_solving_afresh((mut robots, targets) in small_or_medium(), seed: u64) {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let mut flow = Flow::phase4(&robots, &targets)?;
        while flow.length() > 0 {
            let robot = random.next_u64() as usize % robots.len();
            let direction = Direction::ALL[random.next_u64() as usize % 4];
            if flow.advance(robots[robot], direction) {
                robots[robot] = robots[robot].step(direction);
            }
            let fresh = Flow::phase4(&robots, &targets)?;
            prop_assert_eq!(flow.length(), fresh.length());
            prop_assert!(robots.iter().all(|&robot| flow.step(robot) == fresh.step(robot)));
            prop_assert!(fresh.length() == 0 || robots.iter().any(|&robot| flow.step(robot).is_some()));
        }
    }

    #[test]
    fn stale_steps_never_collide_and_end_on_the_targets(
        (mut robots, targets) in prop_oneof![sets(5, 5, 20), sets(20, 20, 100)], seed: u64
    ) {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let mut flow = Flow::phase4(&robots, &targets)?;
        let length = flow.length();
        let mut decisions: Vec<Option<Direction>> = vec![None; robots.len()];
        let mut moves = 0;
        while decisions.iter().any(Option::is_some) || robots.iter().any(|&r| flow.step(r).is_some()) {
            let robot = random.next_u64() as usize % robots.len();
            match decisions[robot] {
                None => decisions[robot] = flow.step(robots[robot]),
                // Some robots dawdle far longer than others.
                Some(_) if robot.is_multiple_of(3) && random.next_u64() % 16 != 0 => {}
                Some(direction) => {
                    let to = robots[robot].step(direction);
                    prop_assert!(to != Point::ORIGIN && !robots.contains(&to));
                    prop_assert!(flow.advance(robots[robot], direction));
                    (robots[robot], decisions[robot]) = (to, None);
                    moves += 1;
                }
            }
        }
        prop_assert_eq!(moves, length);
        prop_assert_eq!(BTreeSet::from_iter(robots), BTreeSet::from_iter(targets));
    }

    #[test]
    fn the_plan_is_legal_and_complete((robots, targets) in sets(30, 30, 300)) {
        let flow = Flow::new(&robots, &targets)?;
        let mut left = flow.length() as usize;
        let mut occupied = BTreeSet::from_iter(robots);
        let moves = flow.into_moves();
        prop_assert_eq!(moves.size_hint(), (left, Some(left)));
        for (from, to) in moves {
            prop_assert!(from.distance(to) == 1 && occupied.remove(&from) && occupied.insert(to));
            left -= 1;
        }
        prop_assert_eq!(left, 0);
        prop_assert_eq!(occupied, BTreeSet::from_iter(targets));
    }
}

#[test]
fn every_shape_of_about_one_machine_word_follows_the_rule() {
    for (width, height) in (1..=66).flat_map(|width| [(width, 64 / width), (width, 64 / width + 1)])
    {
        let points = Vec::from_iter((0..width * height).map(|i| Point::new(i % width, i / width)));
        let Some(grid) = Rect::enclosing(&points) else { continue };
        let (robots, targets): Sets =
            points.iter().partition(|point| (point.x + 2 * point.y) % 7 < 3);
        let count = robots.len().min(targets.len());
        let (low, high) = (&points[..points.len() / 2], &points[points.len().div_ceil(2)..]);
        for (robots, targets) in [(&robots[..count], &targets[..count]), (low, high), (high, low)] {
            assert_agrees(
                Flow::new(robots, targets).unwrap(),
                &Reference::new(robots, targets, grid, None),
            );
        }
    }
}

/// Compares the steps and legal moves of every point nearby, then the units on every arc.
fn assert_agrees(flow: Flow, reference: &Reference) {
    for from in (-4..18).flat_map(|x| (-4..18).map(move |y| Point::new(x, y))) {
        assert_eq!(flow.step(from), reference.step(from), "at {from}");
        for direction in Direction::ALL {
            let to = from.step(direction);
            let legal = reference.robots.contains(&from)
                && !reference.robots.contains(&to)
                && reference.arcs.contains_key(&(from, to));
            assert_eq!(flow.clone().advance(from, direction), legal, "{from} to {to}");
        }
    }
    let mut arcs = BTreeMap::new();
    flow.into_moves().for_each(|arc| *arcs.entry(arc).or_default() += 1);
    assert_eq!(arcs, reference.arcs);
}

fn around(robots: &[Point], targets: &[Point]) -> Rect {
    Rect::enclosing(&[robots, targets].concat()).unwrap()
}

/// On both sides of 64 points, where one solver hands over to the other.
fn small_or_medium() -> impl Strategy<Value = Sets> {
    prop_oneof![sets(4, 4, 10), sets(8, 8, 30), sets(16, 16, 30)]
}

/// Robots and targets off the origin, shuffled, each in a box of its own size.
fn sets(width: i32, height: i32, most: usize) -> impl Strategy<Value = Sets> {
    let points = move || {
        (1..=width, 1..=height).prop_map(|(width, height)| {
            let count = (width * height).max(2);
            Vec::from_iter((1..count).map(|index| Point::new(index % width, index / width)))
        })
    };
    (points(), points(), 1..=most).prop_flat_map(|(robots, targets, count)| {
        let count = count.min(robots.len()).min(targets.len());
        (subsequence(robots, count).prop_shuffle(), subsequence(targets, count).prop_shuffle())
    })
}
