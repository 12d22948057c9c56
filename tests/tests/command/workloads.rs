//! The benchmark programs print what they should in the simulator.

use smidge_tests::command::{root, smidge};
use smidge_tests::program::sources;

fn all_print_their_output(flags: &[&str]) {
    let workloads = sources(&root().join("benchmarks/workloads"));
    assert!(workloads.len() >= 6);
    for path in workloads {
        let outcome = smidge([&["run", path.to_str().unwrap()], flags].concat());
        assert_eq!(outcome.stderr, "", "{path:?}");
        let expected = std::fs::read_to_string(path.with_extension("out")).unwrap();
        assert_eq!(outcome.success(), expected, "{path:?}");
    }
}

#[test]
fn on_desktop() {
    all_print_their_output(&[]);
}

#[test]
fn on_desktop_under_stress() {
    all_print_their_output(&["--gc-stress"]);
}

#[test]
fn on_uno() {
    all_print_their_output(&["--board", "uno"]);
}

#[test]
fn on_uno_under_stress() {
    all_print_their_output(&["--board", "uno", "--gc-stress"]);
}
