//! `apf batch`.

use std::collections::HashMap;

use crate::Folder;

fn rows(table: &str) -> Vec<HashMap<String, String>> {
    csv::Reader::from_reader(table.as_bytes()).deserialize().map(Result::unwrap).collect()
}

#[test]
fn the_table_is_the_same_for_any_thread_count_and_each_row_runs_alone() {
    let folder = Folder::new();
    let sweep = "batch --robots 30,5 --density 0.1,0.5 --pattern scatter,hook.txt \
                 --algorithm paper,flow --scheduler stale,ssync --seeds 3..5";
    let table = folder.text(0, &format!("{sweep} --threads 1"));
    folder.expect(0, &format!("{sweep} --threads 5 --out runs.csv"));
    assert!(table == folder.read("runs.csv"));
    let rows = rows(&table);
    assert_eq!(rows.len(), 3 * 2 * 2 * 2 * 2);
    for row in rows.iter().step_by(5) {
        let run = folder.json(0, row["command"].strip_prefix("apf").unwrap());
        let alone = [&run["moves_by_phase"][3], &run["looks"], &run["epochs"], &run["space"][0]];
        let in_row = ["phase4", "looks", "epochs", "space_width"].map(|column| row[column].clone());
        assert_eq!(alone.map(ToString::to_string), in_row);
    }
}

#[test]
fn a_failed_run_does_not_lose_the_others() {
    let table = Folder::new().text(2, "batch --robots 0,50,5 --max-moves 200 --yardstick");
    let rows = rows(&table);
    assert_eq!(
        rows.iter().map(|row| &row["outcome"]).collect::<Vec<_>>(),
        ["error", "limit", "formed"]
    );
    assert!(rows[0]["note"].contains("there are 0 robots"));
    assert!(rows[2]["least_moves"].parse::<u64>().unwrap() <= rows[2]["moves"].parse().unwrap());
}

#[test]
fn a_file_name_stays_text_in_a_spreadsheet_and_a_shell() {
    let folder = Folder::new();
    folder.write("=A1&'x'.txt", "###");
    let row =
        rows(&folder.text(0, "batch --pattern ./=A1&'x'.txt --pattern==A1&'x'.txt")).remove(1);
    assert_eq!(row["pattern"], "'=A1&'x'.txt");
    assert!(row["command"].starts_with(r"apf run --pattern='=A1&'\''x'\''.txt' "));
}
