//! The checker beside stateright: the same instances, decision code, reduction and threads.
//!
//! Both spread the patterns over the threads. Only ours also looks for cycles. stateright and our
//! full search visit the same states, and throughput is in those for all three.

#[path = "../tests/check/peer.rs"]
mod peer;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use apf_check::{Checker, Instances};
use apf_phases::PhaseMachine;
use criterion::{Criterion, SamplingMode, Throughput, criterion_group, criterion_main};

const THREADS: usize = 2;

fn stateright(instances: &Instances) -> u64 {
    let next = AtomicUsize::new(0);
    let work = || -> u64 {
        let patterns = std::iter::from_fn(|| instances.patterns().get(next.fetch_add(1, Relaxed)));
        let states = |p| peer::states(PhaseMachine::paper(p), p, instances.starts(), true).unwrap();
        patterns.map(|pattern| states(pattern)).sum()
    };
    std::thread::scope(|scope| {
        [(); THREADS].map(|()| scope.spawn(work)).map(|worker| worker.join().unwrap()).iter().sum()
    })
}

fn sweeps(criterion: &mut Criterion) {
    // `cargo test` only shows that it works.
    let sweeps = if std::env::args().any(|word| word == "--bench") { 3 } else { 1 };
    for (robots, side) in [(5, 4), (4, 5), (6, 4)].into_iter().take(sweeps) {
        let mut checker = Checker::new(Instances::in_box(robots, side).unwrap());
        checker.threads = THREADS.try_into().ok();
        let mut full = checker.clone();
        full.full = true;
        let states = full.run(PhaseMachine::paper).states;
        let mut group = criterion.benchmark_group(format!("check/{robots}-in-{side}"));
        group
            .sample_size(10)
            .sampling_mode(SamplingMode::Flat)
            .throughput(Throughput::Elements(states));
        group.bench_function("apf", |bencher| bencher.iter(|| checker.run(PhaseMachine::paper)));
        group.bench_function("apf-full", |bencher| bencher.iter(|| full.run(PhaseMachine::paper)));
        group.bench_function("stateright", |bencher| {
            bencher.iter(|| assert_eq!(stateright(&checker.instances), states));
        });
        group.finish();
    }
}

criterion_group!(benches, sweeps);
criterion_main!(benches);
