//! The phase transitions of each scenario in `fixtures/scenarios`.

use std::collections::BTreeSet;

use apf_runner::{Builtin, Replay, Scenario};

use crate::{fixture, read, run};

fn scenarios() -> Vec<(String, Scenario)> {
    let files = std::fs::read_dir(fixture("scenarios")).unwrap().map(|entry| entry.unwrap().path());
    let names = files.map(|path| path.file_stem().unwrap().to_str().unwrap().to_owned());
    let load = |name| Scenario::from_ron(&read(&format!("scenarios/{name}.ron"))).unwrap();
    names.map(|name| (name.clone(), load(name))).collect()
}

#[test]
fn transitions() {
    for (name, scenario) in scenarios() {
        let story = format!("{}\n\n{}", scenario.name, run(&scenario).transitions());
        insta::assert_snapshot!(name, story);
    }
}

#[test]
fn the_stored_traces_replay_as_their_scenarios_run() {
    for (name, scenario) in scenarios() {
        let trace = read(&format!("traces/{name}.ron"));
        assert_eq!(
            Replay::open(trace.as_bytes()).unwrap().run().unwrap(),
            run(&scenario),
            "{name}"
        );
    }
}

#[test]
fn the_scenarios_cover_every_edge_and_every_case_of_c8() {
    let (mut edges, mut cases) = (BTreeSet::new(), BTreeSet::new());
    for (_, scenario) in scenarios() {
        let stages = run(&scenario).stages;
        for (index, stage) in stages.iter().enumerate() {
            let next = stages.get(index + 1).map_or(0, |next| next.phase);
            edges.insert(format!("{}>{next}", stage.phase));
            let case = Builtin::Paper.build(&scenario.pattern).analyse(&stage.robots).case();
            cases.extend(case.map(|case| format!("{}:{case}", stage.phase)));
        }
    }
    let joined = |set: BTreeSet<String>| Vec::from_iter(set).join(" ");
    assert_eq!(joined(edges), "1>2 1>3 1>4 1>5 1>6 2>3 2>5 3>1 3>4 4>5 5>6 5>7 6>7 7>0");
    assert_eq!(joined(cases), "3:1 3:2 5:1A 5:1B 5:1C 5:1D");
}
