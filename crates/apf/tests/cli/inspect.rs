//! `apf inspect`.

use serde_json::json;

use crate::Folder;

#[test]
fn it_explains_a_configuration_to_a_student() {
    insta::assert_snapshot!(Folder::new().text(0, "inspect hook.txt --pattern line"));
}

#[test]
fn json_has_the_keys_that_scripts_rely_on() {
    let folder = Folder::new();
    folder.write("turned.csv", "5,5\n6,5\n6,4\n6,3\n");
    let found = folder.json(0, "inspect turned.csv --pattern square.txt");
    assert_eq!(found["canonical"], json!([[0, 0], [0, 1], [1, 0], [2, 0]]));
    assert_eq!(found["symmetries"], json!([]));
    assert_eq!([&found["head"], &found["tail"]], [&json!([6, 5]), &json!([6, 3])]);
    assert_eq!([&found["conditions"]["C1"], &found["conditions"]["C2"]], [true, false]);
    assert_eq!(found["phase"], 1);
    assert_eq!(found["moves"], json!([{"from": [6, 3], "to": [6, 2], "certain": true}]));

    let square = folder.json(0, "inspect square.txt");
    assert_eq!(square["symmetries"].as_array().unwrap().len(), 6);
    assert!(square["head"].is_null() && square.get("phase").is_none());
}
