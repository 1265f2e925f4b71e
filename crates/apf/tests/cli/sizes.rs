//! `--robots`, `--fit`, `--invert`, and the readers' notes.

use serde_json::json;

use crate::Folder;

#[test]
fn robots_scales_a_file_or_a_built_in() {
    let folder = Folder::new();
    for (pattern, robots) in [("heart", 12), ("heart", 90), ("hook.txt", 16)] {
        let run =
            folder.json(0, &format!("run --pattern {pattern} --robots {robots} --algorithm flow"));
        let shown = folder.json(0, &format!("inspect {pattern} --robots {robots}"));
        assert_eq!([&run["robots"], &shown["robots"]], [robots, robots]);
        folder.write("end.json", run["final"].to_string());
        assert_eq!(folder.json(0, "inspect end.json")["canonical"], shown["canonical"]);
    }
    folder.refuses("run --pattern heart --robots 0", "heart: ");
}

#[test]
fn unequal_counts_name_fit_and_fit_mends_them() {
    let folder = Folder::new();
    for command in ["run --start hook.txt", "inspect hook.txt", "check --start hook.txt"] {
        folder.refuses(&format!("{command} --pattern arrow"), "with --fit");
        assert_eq!(folder.json(0, &format!("{command} --pattern arrow --fit"))["robots"], 4);
    }
    folder.refuses("run --start hook.txt --pattern arrow --robots 5", "but --robots asks for 5");
}

#[test]
fn a_batch_scales_pictures_only_when_told_to_fit() {
    let folder = Folder::new();
    let sizes = |arguments| {
        folder.rows(0, arguments).iter().map(|row| row["robots"].clone()).collect::<Vec<_>>()
    };
    assert_eq!(sizes("--pattern arrow,line"), ["11", "24"]);
    assert_eq!(sizes("--pattern arrow,line --robots 5,7"), ["11", "5", "7"]);
    assert_eq!(sizes("--pattern arrow,line --robots 5,7 --fit"), ["5", "7", "5", "7"]);
    assert!(folder.notes(0, "batch --pattern arrow --robots 5").contains("with --fit"));
    assert_eq!(folder.notes(0, "batch --pattern arrow"), "");
}

#[test]
fn invert_swaps_the_picture_that_it_is_meant_for() {
    let folder = Folder::new();
    folder.write("negative.txt", ".##\n...\n###\n");
    let start = json!([[0, 1], [0, 2], [1, 1], [2, 1]]);
    assert_eq!(folder.json(0, "inspect negative.txt --invert")["points"], start);
    assert_eq!(folder.json(0, "run --start hook.txt --pattern negative.txt --invert")["moves"], 0);
    assert_eq!(
        folder.json(0, "run --start negative.txt --pattern line --invert-start")["start"],
        start
    );
    folder.refuses("run --pattern block --invert", "cannot be inverted");
}

#[test]
fn a_note_says_what_was_assumed_and_names_the_flag() {
    let folder = Folder::new();
    let row = |y| {
        (0..12)
            .map(|x| {
                if x == 3 && y > 2 && y < 9 || y == 8 && (3..7).contains(&x) { "0 " } else { "1 " }
            })
            .collect::<String>()
    };
    folder.write("sign.pbm", format!("P1 12 12\n{}", (0..12).map(row).collect::<String>()));
    let note = folder.notes(0, "inspect sign.pbm --json");
    assert!(note.starts_with("sign.pbm: note: ") && note.ends_with(" with --invert\n"), "{note}");
    assert!(folder.notes(0, "inspect sign.pbm --pattern line").ends_with(" with --invert-start\n"));
    assert_eq!(folder.notes(0, "inspect sign.pbm --invert"), "");
}
