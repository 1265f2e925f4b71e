//! Counts the pairs of an asymmetric start and a pattern on which `direct` misses the optimum.
//!
//!     cargo run --release -p apf-direct --example misses -- SIDE ROBOTS...
//!
//! Its number of moves does not depend on the schedule, so one run of each pair tells.

use std::collections::{BTreeMap, BTreeSet};

use apf_direct::{Direct, Optimum, Point};
use apf_robot::{Cache, Protocol};
use apf_symmetry::{CanonicalForm, symmetries};

fn main() {
    let numbers: Result<Vec<u32>, _> = std::env::args().skip(1).map(|word| word.parse()).collect();
    let Ok([side @ 1..=5, counts @ ..]) = numbers.as_deref() else {
        eprintln!("give the side of a box, from 1 to 5, and then some numbers of robots");
        std::process::exit(2);
    };
    for &count in counts {
        let patterns = shapes(count, *side);
        let starts: Vec<_> =
            patterns.iter().filter(|set| symmetries(set.points()).is_empty()).collect();
        let (mut detours, mut stuck) = (BTreeMap::<u64, u64>::new(), 0);
        for pattern in patterns.iter().map(CanonicalForm::points) {
            let direct = Direct::new(pattern);
            let mut cache = direct.short_cut().expect("direct has a cache");
            for start in starts.iter().map(|start| start.points()) {
                let optimum = Optimum::of(start, pattern).expect("the box is small").moves();
                match moves(&mut *cache, start.to_vec()) {
                    Some(moves) => *detours.entry(moves - optimum).or_default() += 1,
                    None => stuck += 1,
                }
            }
        }
        let pairs = starts.len() * patterns.len();
        println!(
            "{count} in {side} x {side}: {pairs} pairs, {stuck} not formed, by moves over the optimum {detours:?}"
        );
    }
}

/// Every set of `count` points in the box, up to shifts, turns and mirrors.
fn shapes(count: u32, side: u32) -> BTreeSet<CanonicalForm> {
    let shape = |cells: u32| {
        let cells = (0..side * side).filter(|cell| cells >> cell & 1 == 1);
        let points: Vec<_> =
            cells.map(|cell| Point::new((cell % side) as i32, (cell / side) as i32)).collect();
        CanonicalForm::of(&points)
    };
    (0..1u32 << (side * side)).filter(|cells| cells.count_ones() == count).map(shape).collect()
}

/// The moves of a run in which the first robot that can step does, if it forms the pattern.
fn moves(cache: &mut dyn Cache, mut robots: Vec<Point>) -> Option<u64> {
    cache.reset(&robots);
    let mut moves = 0;
    while let Some((robot, step)) =
        (0..robots.len()).find_map(|robot| Some((robot, cache.steps(robot)[0]?)))
    {
        robots[robot] = robots[robot].step(step);
        cache.moved(&robots, robot, step);
        moves += 1;
    }
    (cache.phase() == 0).then_some(moves)
}
