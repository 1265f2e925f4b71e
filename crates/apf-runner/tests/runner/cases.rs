//! The move counts of an independent program.

use apf_runner::{Builtin, Outcome, Strategy};

use crate::{read, run, scenario};

#[test]
fn every_row_gives_exactly_its_moves_under_every_scheduler() {
    let table = read("moves.tsv");
    let rows: Vec<Vec<&str>> = table.lines().skip(1).map(|row| row.split('\t').collect()).collect();
    assert_eq!(rows.len(), 146);
    for row in rows {
        let mut scenario = scenario(row[0], row[1]);
        let counts: Vec<u64> = row[2..].iter().map(|count| count.parse().unwrap()).collect();
        for &algorithm in Builtin::ALL {
            let mut expected = counts[..7].to_vec();
            if algorithm == Builtin::Flow {
                expected[3] = counts[7];
            }
            for (&scheduler, seed) in Strategy::ALL.iter().flat_map(|s| (0..4).map(move |i| (s, i)))
            {
                (scenario.algorithm, scenario.scheduler) = (algorithm, scheduler);
                (scenario.seed, scenario.timed_moves) = (seed, seed == 3);
                let summary = run(&scenario);
                assert_eq!(summary.outcome, Outcome::Formed, "{scenario:?}");
                assert_eq!(summary.moves_by_phase, expected, "{scenario:?}");
            }
        }
    }
}
