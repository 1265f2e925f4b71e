//! `apf check` and `apf merge`.

use serde_json::json;

use crate::Folder;

#[test]
fn a_sweep_reports_its_counts_and_transitions() {
    let folder = Folder::new();
    insta::assert_snapshot!(folder.text(0, "check --robots 4 --box 4"));
    let report = folder.json(0, "check --robots 3 --box 4 --algorithm flow");
    assert_eq!(report["verdict"], "verified");
    assert_eq!([&report["starts"], &report["patterns"], &report["pairs"]], [21, 33, 693]);
    assert!(report["states"].as_u64().unwrap() > 693);
    assert_eq!(report["transitions"].as_array().unwrap().last(), Some(&json!([7, 0])));
    folder.refuses("check --robots 17 --box 4", "17 robots do not make a pattern in 4 x 4");
    folder.refuses("check --robots 4", "--box");
    folder.refuses("check --robots 4 --box 4 --shard 0/2", "I from 1 to N");
}

#[test]
fn a_limit_gives_exit_code_3() {
    let folder = Folder::new();
    assert_eq!(folder.json(0, "check --start hook.txt --pattern line")["pairs"], 1);
    let report = folder.json(3, "check --start hook.txt --pattern line --max-states 5");
    assert_eq!([&report["verdict"], &report["limit"]], ["incomplete", "states"]);
}

#[test]
fn a_violation_comes_with_the_command_that_replays_it() {
    let folder = Folder::new();
    folder.write("roof.txt", ".#.\n#.#\n");
    assert!(folder.text(1, "check --start roof.txt --pattern line").starts_with("unsupported"));
    folder.write("counterexample.ron", "precious");
    let arguments = "check --start roof.txt --pattern line --allow-symmetric";
    let text = folder.text(1, arguments);
    let (_, command) = text.split_once("replay it with: apf ").unwrap();
    assert_eq!(command, "replay counterexample-2.ron\n");
    let replayed = &folder.json(1, command)["violation"]["description"];
    assert_eq!(replayed, &folder.json(1, arguments)["violation"]["description"]);
    assert!(text.contains(replayed.as_str().unwrap()));
}

#[test]
fn shards_merge_into_the_whole_report_or_not_at_all() {
    let folder = Folder::new();
    let sweep = "check --robots 4 --box 3";
    for index in 1..=3 {
        let report = folder.text(0, &format!("{sweep} --shard {index}/3 --json"));
        folder.write(&format!("{index}.json"), report);
    }
    assert_eq!(folder.json(0, "merge 3.json 1.json 2.json"), folder.json(0, sweep));
    folder.refuses("merge 1.json 3.json", "shard 2/3 is missing");
    folder.refuses("merge 1.json 2.json 3.json ./2.json", "./2.json: shard 2/3 is given twice");
    folder.write("2.json", folder.text(0, &format!("{sweep} --shard 2/3 --algorithm flow --json")));
    folder.refuses("merge 1.json 2.json 3.json", "2.json: its algorithm differs");
    folder.write("2.json", "");
    folder.refuses("merge 1.json 2.json 3.json", "2.json: this is no whole report");
}
