//! Logic-analyser captures of real modules, which are not part of the project.

use crate::common::Folder;
use serde_json::Value;

#[test]
#[ignore = "needs CAPTURES, a folder of VCD files with an expected.json: make test-captures CAPTURES=DIR"]
fn real_captures_give_the_expected_glass() {
    let captures = std::fs::canonicalize(std::env::var("CAPTURES").expect("CAPTURES must name the folder")).unwrap();
    let expected: Value = serde_json::from_slice(&std::fs::read(captures.join("expected.json")).unwrap()).unwrap();
    assert!(expected.as_object().unwrap().len() >= 6);
    for (name, expected) in expected.as_object().unwrap() {
        let (file, geometry) = (captures.join(format!("{name}.vcd")), expected["geometry"].as_str().unwrap());
        let found = Folder::new().run_with("check --json --geometry", &[geometry, file.to_str().unwrap()]).json();
        for field in ["codes", "display_on", "cursor_on", "blink_on"] {
            assert_eq!(found[field], expected[field], "{name}: {field}");
        }
        assert!(found["verdict"] != "broken" && found["diagnoses"] == serde_json::json!([]), "{name}");
        assert!(found["sample_period_ns"].is_number(), "{name}");
    }
}
