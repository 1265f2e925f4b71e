//! Whole runs of `direct` and `lottery`, with `flow` beside them where it takes the start.
//!
//! Each is run once, under `async`, and its time includes judging the start. An argument picks the
//! cases whose names contain it.

use std::time::{Duration, Instant};

use apf_runner::{Configuration, Outcome, Point, Scenario, Shape, Simulation};

fn main() {
    let shape = |shape: Shape, robots| shape.build(robots, 200, 0).unwrap();
    let row = |robots, gap| (0..robots).map(move |i| Point::new(i * gap + i * i % gap, 0));
    let mut nudged = shape(Shape::Block, 1024).to_vec();
    nudged[1].x -= 1;
    let bent = row(200, 3).map(|point| Point::new(point.x, i32::from(point.x == 297)));
    let (both, direct, lottery) = (&["flow", "direct"][..], &["direct"][..], &["lottery"][..]);
    let sparse = |robots, seed| Shape::Scatter.build(robots, 1000, seed).unwrap();

    compare("10,000 scattered to a block", None, shape(Shape::Block, 10_000), both);
    compare("10,000 scattered to a scatter", None, shape(Shape::Scatter, 10_000), both);
    compare("100 far apart to a scatter", Some(sparse(100, 1).into()), sparse(100, 2), both);
    compare(
        "1,000 in a row to a line",
        Some(row(1000, 3).collect()),
        shape(Shape::Line, 1000),
        both,
    );
    compare("200 nearly in a row to a line", Some(bent.collect()), shape(Shape::Line, 200), direct);
    compare("1,024 in a nudged block to a ring", Some(nudged), shape(Shape::Ring, 1024), both);
    let block = shape(Shape::Block, 2500).into();
    compare("2,500 in a block to a ring", Some(block), shape(Shape::Ring, 2500), lottery);
}

/// With no start, the robots are scattered over a quarter of a square.
fn compare(name: &str, start: Option<Vec<Point>>, pattern: Configuration, algorithms: &[&str]) {
    let is_unasked = std::env::args().skip(1).any(|w| !w.starts_with('-') && !name.contains(&w));
    // `cargo test` only shows that it works, on the cases that are quick without optimisation.
    let is_measuring = std::env::args().any(|word| word == "--bench");
    if is_unasked || !is_measuring && !(1000..2000).contains(&pattern.len()) {
        return;
    }
    let mut scenario = Scenario::new(pattern);
    scenario.start = start.map(|start| Configuration::new(start).unwrap());
    println!("{name}");
    for algorithm in algorithms {
        scenario.set_algorithm(algorithm);
        let (summary, time) = timed(|| Simulation::new(&scenario).unwrap().run());
        assert_eq!(summary.outcome, Outcome::Formed);
        println!(
            "  {algorithm:8}{time:>9.2?}{:>10} moves {:?}",
            summary.moves, summary.moves_by_phase
        );
        if algorithms.last() == Some(algorithm) {
            let (optimum, time) = timed(|| summary.optimum(&scenario.pattern).unwrap());
            println!("  optimum {time:>9.2?}{optimum:>10} moves");
        }
    }
}

/// In processor time where Linux tells it, so that other work on the machine counts for little.
fn timed<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    let processor = || {
        let figures = std::fs::read_to_string("/proc/thread-self/schedstat").ok()?;
        Some(Duration::from_nanos(figures.split(' ').next()?.parse().ok()?))
    };
    let (wall, before) = (Instant::now(), processor());
    let result = work();
    (result, processor().zip(before).map_or(wall.elapsed(), |(after, before)| after - before))
}
