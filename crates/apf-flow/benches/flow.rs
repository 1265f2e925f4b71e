//! Solving at both ends of the scale, and following a solved flow.

mod shapes;

use std::hint::black_box;

use apf_flow::{Flow, least_moves};
use criterion::{BatchSize, Criterion, Throughput};

fn main() {
    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    tiny(&mut criterion);
    large(&mut criterion);
    follow(&mut criterion);
    criterion.final_summary();
}

fn tiny(criterion: &mut Criterion) {
    for (count, side) in [(2, 4), (4, 4), (6, 5), (14, 6)] {
        // Too many instances for the branch predictor to learn.
        let instance = |seed| shapes::instance("scatter", count, (side, side), seed).unwrap();
        let instances = Vec::from_iter((0..4096).map(instance));
        let mut instances = instances.iter().cycle();
        criterion.bench_function(&format!("tiny/{count} in {side}x{side}"), |bencher| {
            bencher
                .iter(|| instances.next().map(|(robots, targets)| Flow::phase4(robots, targets)));
        });
    }
}

fn large(criterion: &mut Criterion) {
    for (shape, count, width, height) in [
        ("ring", 1000, 64, 64),
        ("line", 1000, 64, 64),
        ("scatter", 10_000, 200, 200),
        ("block", 10_000, 200, 200),
        ("block", 10_000, 4000, 10),
    ] {
        let (robots, targets) = shapes::instance(shape, count, (width, height), 0).unwrap();
        let name = format!("{count} in {width}x{height} to {shape}");
        criterion.bench_function(&format!("phase4/{name}"), |bencher| {
            bencher.iter(|| Flow::phase4(&robots, &targets).unwrap());
        });
        criterion.bench_function(&format!("least_moves/{name}"), |bencher| {
            bencher.iter(|| least_moves(&robots, &targets).unwrap());
        });
    }
}

fn follow(criterion: &mut Criterion) {
    let (robots, targets) = shapes::instance("block", 10_000, (200, 200), 0).unwrap();
    let flow = Flow::phase4(&robots, &targets).unwrap();
    let mut group = criterion.benchmark_group("follow");
    group.throughput(Throughput::Elements(robots.len() as u64));
    group.bench_function("step", |bencher| {
        bencher.iter(|| robots.iter().filter_map(|&robot| black_box(flow.step(robot))).count());
    });
    group.throughput(Throughput::Elements(flow.length()));
    group.bench_function("into_moves", |bencher| {
        bencher.iter_batched(
            || flow.clone(),
            |flow| flow.into_moves().count(),
            BatchSize::LargeInput,
        );
    });
    group.finish();
}
