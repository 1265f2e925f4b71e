//! `apf replay`.

use crate::Folder;

#[test]
fn a_trace_replays_to_the_same_summary() {
    let folder = Folder::new();
    let run = folder.json(0, "run --pattern arrow --timed-moves --trace a.ron");
    assert_eq!(folder.json(0, "replay a.ron"), run);
    folder.expect(0, "run --pattern arrow --timed-moves --reference --trace b.ron");
    let trace = folder.read("a.ron");
    assert!(trace == folder.read("b.ron"));

    for (mark, bytes) in [
        ("\u{feff}", u16::to_be_bytes as fn(_) -> _),
        ("", u16::to_be_bytes),
        ("", u16::to_le_bytes),
    ] {
        folder.write(
            "utf16.ron",
            format!("{mark}{trace}").encode_utf16().flat_map(bytes).collect::<Vec<_>>(),
        );
        assert_eq!(folder.json(0, "replay utf16.ron"), run);
        folder.refuses("run utf16.ron", "use `apf replay FILE`");
    }
    folder.refuses("run a.ron", "use `apf replay FILE`");
    folder.write("cut.ron", &trace[..trace.len() / 2]);
    folder.refuses("replay cut.ron", "the trace is cut off");
    folder.write("wrong.ron", trace.replacen("Depart", "Wait", 1));
    assert_eq!(folder.json(1, "replay wrong.ron")["violation"]["kind"], "illegal");
}

#[test]
fn json_says_whether_the_decisions_were_recomputed() {
    let folder = Folder::new();
    folder.expect(0, "run --pattern heart --algorithm flow --trace t.ron");
    let trace = folder.read("t.ron");
    let relabel =
        |name: &str| folder.write("t.ron", trace.replace("\"flow\"", &format!("{name:?}")));
    relabel("FLOW");
    assert_eq!(folder.json(0, "replay t.ron")["recomputed"], true);
    relabel("Paper");
    assert_eq!(folder.json(1, "replay t.ron")["violation"]["kind"], "illegal");
    relabel("theirs");
    assert_eq!(folder.json(0, "replay t.ron")["recomputed"], false);
    assert!(folder.notes(0, "replay t.ron").contains("taken from the trace"));
    assert_eq!(folder.json(0, "replay t.ron --algorithm Flow")["recomputed"], true);
    assert_eq!(folder.json(1, "replay t.ron --algorithm paper")["violation"]["kind"], "illegal");
    folder.refuses("export t.ron t.svg --algorithm lottery", "t.ron: this is no true run");
}

#[test]
fn the_report_says_when_the_events_are_not_the_rounds_of_the_label() {
    let folder = Folder::new();
    folder.expect(0, "run --pattern arrow --scheduler fsync --trace true.ron");
    folder.expect(0, "run --pattern arrow --trace false.ron");
    folder.write("false.ron", folder.read("false.ron").replace("\"async\"", "\"fsync\""));
    for fits in [true, false] {
        let replay = format!("replay {fits}.ron");
        assert_eq!(folder.json(0, &replay)["fits_scheduler"], fits);
        assert_eq!(folder.text(0, &replay).contains("not rounds of fsync"), !fits);
    }
}

#[test]
fn a_counterexample_tells_its_story() {
    let folder = Folder::new();
    let robot = |x| format!("(at: ({x}, 0), origin: (0, 0), x_axis: Right, mirrored: false)");
    let trace = format!(
        r#"Trace(version: 1, name: "", algorithm: "rash", scheduler: "scripted", seed: 0,
            timed_moves: false, finite: None, pattern: [(0, 0), (1, 0), (2, 0)], robots: [{}],
            events: [Look(0, Right), Look(1, Left), Move(1, (1, 0)), Move(0, (1, 0))], end: Violated)"#,
        [0, 2, 3].map(robot).join(", "),
    );
    folder.write("t.ron", trace);
    insta::assert_snapshot!(folder.text(1, "replay t.ron"));
}

#[test]
fn a_trace_in_a_windows_code_page_opens_and_an_empty_one_is_called_empty() {
    let folder = Folder::new();
    let text = folder.text(0, "run --pattern arrow --name Café --trace t.ron");
    folder.write(
        "t.ron",
        folder.read("t.ron").chars().map(|letter| letter as u8).collect::<Vec<_>>(),
    );
    assert_eq!(folder.text(0, "replay t.ron"), text);
    folder.write("t.ron", "");
    folder.refuses("replay t.ron", "t.ron: the input is empty");
    folder.refuses("run t.ron", "t.ron: the input is empty");
}
