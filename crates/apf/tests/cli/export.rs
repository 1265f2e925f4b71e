//! `apf export`, `--html` and `--watch`.

use serde_json::json;

use crate::Folder;

#[test]
fn the_table_walks_the_robots_from_their_start_to_their_end() {
    let folder = Folder::new();
    let run = folder.json(0, "run --pattern arrow --timed-moves --trace t.ron");
    assert_eq!(folder.text(0, "export t.ron moves.CSV"), "");
    let table = folder.read("moves.CSV");
    let mut lines = table.lines();
    assert_eq!(lines.next(), Some("step,robot,from_x,from_y,to_x,to_y,phase"));
    let (mut robots, mut by_phase) = (run["start"].clone(), [0; 7]);
    for (line, step) in lines.zip(1..) {
        let row: Vec<i64> = line.split(',').map(|cell| cell.parse().unwrap()).collect();
        let robot = &mut robots[row[1] as usize];
        assert_eq!((row[0], &*robot), (step, &json!(row[2..4])));
        *robot = json!(row[4..6]);
        by_phase[row[6] as usize - 1] += 1;
    }
    assert_eq!((&robots, &json!(by_phase)), (&run["final"], &run["moves_by_phase"]));
}

#[test]
fn a_live_page_is_the_page_of_the_trace() {
    let folder = Folder::new();
    for (code, rules) in [(0, "arrow"), (3, "arrow --max-moves 5"), (1, "line --start square.txt")]
    {
        folder.expect(code, &format!("run --pattern {rules} --html live.html --trace t.ron"));
        folder.expect(0, "export t.ron stored.html");
        assert!(folder.read("live.html") == folder.read("stored.html"), "{rules}");
    }
}

#[test]
fn the_extension_and_the_flags_choose_the_picture() {
    let folder = Folder::new();
    folder.expect(3, "run --pattern arrow --max-moves 2 --trace t.ron");
    for (arguments, beginning, part) in [
        ("a.svg", "<svg", "move 2 of 2"),
        ("b.svg --step 1", "<svg", "move 1 of 2"),
        ("c.tex --strip", "% Drawn by apf", "{2 moves}"),
        ("d.gif --upright", "GIF89a", "NETSCAPE"),
    ] {
        folder.expect(0, &format!("export t.ron {arguments}"));
        let bytes = std::fs::read(folder.path(&arguments[..5])).unwrap();
        let text = String::from_utf8_lossy(&bytes);
        assert!(text.starts_with(beginning) && text.contains(part), "{arguments}");
    }
}

#[test]
fn a_refused_export_leaves_every_file_as_it_was() {
    let folder = Folder::new();
    folder.expect(3, "run --pattern arrow --max-moves 2 --trace t.csv");
    let trace = folder.read("t.csv");
    folder.write("cut.ron", &trace[..trace.len() - 30]);
    folder.write("false.ron", trace.replace("Limit", "Formed"));
    folder.write("old.csv", "old");
    folder.refuses("export t.csv t.csv", "already reads or writes");
    folder.refuses("run --pattern arrow --trace a --html a", "already reads or writes");
    folder.refuses("export t.csv a.png", "a.png: end the name in .html, .svg");
    folder.refuses("export t.csv a.gif --step 1", "are for .svg and .tex");
    folder.refuses("export t.csv a.svg --step 3", "t.csv: there is no step 3; it has 2 moves");
    folder.refuses("export cut.ron old.csv", "cut.ron: line");
    folder.refuses("export false.ron old.csv", "false.ron: this is no true run");
    assert_eq!([folder.read("t.csv"), folder.read("old.csv")], [trace, "old".into()]);
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 6);
}

#[test]
fn without_a_terminal_watch_says_so_and_changes_nothing() {
    let folder = Folder::new();
    for command in ["run --pattern arrow --trace t.ron", "replay t.ron"] {
        let output = folder.expect(0, &format!("{command} --watch"));
        assert_eq!(output.stdout, folder.expect(0, command).stdout);
        assert!(String::from_utf8_lossy(&output.stderr).contains("--watch needs a terminal"));
    }
}
