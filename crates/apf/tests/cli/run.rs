//! `apf run` and `apf replay`.

use serde_json::json;

use crate::Folder;

#[test]
fn a_plain_run_tells_its_story() {
    let arguments = "run --start hook.txt --pattern line --scheduler fsync --yardstick";
    insta::assert_snapshot!(Folder::new().text(0, arguments));
}

#[test]
fn json_has_the_keys_that_scripts_rely_on() {
    let folder = Folder::new();
    folder.write("start.txt", "10,0\n10,1\n19,0\n");
    folder.write("pattern.txt", "#\n#.#\n");
    let run = folder.json(0, "run --start start.txt --pattern pattern.txt --scheduler fsync");
    assert_eq!([&run["outcome"], &run["robots"]], [&json!("formed"), &json!(3)]);
    assert_eq!([&run["moves"], &run["epochs"]], [7, 7]);
    assert_eq!(run["moves_by_phase"], json!([0, 0, 0, 0, 0, 0, 7]));
    assert_eq!(run["final"], json!([[10, 0], [10, 1], [12, 0]]));
}

#[test]
fn every_built_in_pattern_forms_with_no_file() {
    let folder = Folder::new();
    for name in "arrow heart letters smiley spiral block line ring scatter".split(' ') {
        assert_eq!(folder.json(0, &format!("run --pattern {name}"))["outcome"], "formed");
    }
    folder.refuses("run --pattern hart", "hart: no such file. Built in are arrow, heart");
    folder.refuses("run hook.txt", "use --pattern FILE");
    folder.refuses("run --start hook.txt --pattern line --side 9", "--side has no effect");
    folder.refuses("run", "give a scenario or --pattern");
}

#[test]
fn a_symmetric_start_is_refused_with_a_lesson() {
    let folder = Folder::new();
    insta::assert_snapshot!(folder.text(1, "run --start square.txt --pattern hook.txt"));
    let run = folder.json(1, "run --start square.txt --pattern hook.txt");
    assert_eq!([&run["outcome"], &run["symmetry"]["kind"]], ["impossible", "mirror-between-lines"]);
    assert_eq!(folder.json(1, "run --start arrow --pattern line")["outcome"], "unsupported");
    let finite = folder.json(0, "run --start square.txt --pattern hook.txt --finite 3x2");
    assert_eq!(finite["final"], json!([[0, 0], [0, 1], [2, 0], [1, 0]]));
}

#[test]
fn flags_override_a_scenario() {
    let folder = Folder::new();
    let scenario =
        r#"(version: 1, pattern: [(0, 0), (1, 0), (2, 0)], seed: 5, scheduler: "stale")"#;
    folder.write("s.ron", scenario);
    let run = folder.json(0, "run s.ron --seed 6 --algorithm flow");
    assert_eq!(
        [&run["seed"], &run["scheduler"], &run["algorithm"]],
        [&json!(6), &json!("stale"), &json!("flow")]
    );
    folder.refuses(
        "run s.ron --start hook.txt",
        "(hook.txt) has 4 robots but the pattern (s.ron) has 3",
    );
    assert_eq!(folder.json(0, "run s.ron --robots 4")["robots"], 4);
    folder.refuses("run --pattern s.ron", "s.ron: this is a scenario");
    let (inspected, run) = (folder.json(0, "inspect s.ron"), folder.json(0, "run s.ron"));
    assert_eq!([&inspected["points"], &inspected["phase"]], [&run["start"], &run["phases"][0]]);
    folder.write("new.ron", "(version: 9, swarm: [])");
    folder.refuses("run new.ron", "new.ron: format version 9 is newer");
}

#[test]
fn a_trace_replays_to_the_same_summary() {
    let folder = Folder::new();
    let run = folder.json(0, "run --pattern arrow --timed-moves --trace a.ron");
    assert_eq!(folder.json(0, "replay a.ron"), run);
    folder.expect(0, "run --pattern arrow --timed-moves --reference --trace b.ron");
    let trace = folder.read("a.ron");
    assert!(trace == folder.read("b.ron"));

    let utf16 =
        format!("\u{feff}{trace}").encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>();
    folder.write("utf16.ron", utf16);
    assert_eq!(folder.json(0, "replay utf16.ron"), run);
    folder.refuses("run a.ron", "use `apf replay FILE`");
    folder.write("cut.ron", &trace[..trace.len() / 2]);
    folder.refuses("replay cut.ron", "the trace is cut off");
    folder.write("wrong.ron", trace.replacen("Depart", "Wait", 1));
    assert_eq!(folder.json(1, "replay wrong.ron")["violation"]["kind"], "illegal");
}

#[test]
fn a_limit_on_moves_gives_exit_code_3() {
    let folder = Folder::new();
    let run = folder.json(3, "run --pattern heart --max-moves 10 --trace t.ron");
    assert_eq!([&run["outcome"], &run["moves"]], [&json!("limit"), &json!(10)]);
    assert_eq!(folder.json(3, "replay t.ron"), run);
}

#[test]
fn flow_refuses_a_vast_area_and_suggests_paper() {
    let arguments = "run --pattern block --side 100000 --algorithm flow";
    Folder::new().refuses(arguments, "`paper` has no limit");
}

#[cfg(unix)]
#[test]
fn ctrl_c_or_sigterm_leaves_a_trace_that_replays_up_to_the_stop() {
    ["INT", "TERM"].into_iter().for_each(stop_with);
}

#[cfg(unix)]
fn stop_with(signal: &str) {
    let folder = Folder::new();
    let mut endless = folder.command("run --pattern line --side 90000000 --trace t.ron --json");
    let child = endless.stdout(std::process::Stdio::piped()).spawn().unwrap();
    let drafted = || {
        let mut files = std::fs::read_dir(folder.path("")).unwrap();
        files.any(|file| file.unwrap().metadata().unwrap().len() > 100_000)
    };
    (0..6000)
        .take_while(|_| !drafted())
        .for_each(|_| std::thread::sleep(std::time::Duration::from_millis(5)));
    let interrupt = format!("kill -{signal} {}", child.id());
    std::process::Command::new("sh").args(["-c", &interrupt]).status().unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(130));
    let run: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(run["outcome"], "interrupted");
    assert_eq!(folder.json(3, "replay t.ron"), run);
}
