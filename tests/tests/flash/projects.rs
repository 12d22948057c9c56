//! `smidge new`, and what a project's file supplies.

use smidge_tests::command::{Outcome, Scratch, assert_contains};

use crate::cable::UNO;
use crate::edition;

/// Runs the command in the project's folder.
fn inside(scratch: &Scratch, line: &str) -> Outcome {
    let mut command = scratch.command();
    command.current_dir(scratch.path("blink")).env("XDG_CACHE_HOME", scratch.path("cache"));
    command.env_remove("SMIDGE_BOOT_WAIT");
    Outcome::of(command.args(line.split_whitespace()), b"")
}

#[test]
fn a_new_project_runs_in_either_language_on_its_board() {
    for (language, file) in [("scheme", "main.scm"), ("basic", "main.bas")] {
        let scratch = Scratch::new();
        scratch.smidge(&format!("new blink --board mega --language {language}")).success();
        assert_eq!(inside(&scratch, "run --for 2s").success(), "Hello from Smidge\n");
        assert_contains(&inside(&scratch, "size").success(), &["that mega stores"]);
        assert_contains(&inside(&scratch, "size --board uno").success(), &["that uno stores"]);
        assert_contains(&scratch.smidge(&format!("size blink/{file}")).success(), &["mega"]);
    }
}

#[test]
fn a_project_remembers_its_wiring() {
    let scratch = Scratch::with("blink/smidge.toml", "board = 'uno'\nprogram = 'a.bas'\n");
    scratch.write("blink/a.bas", "Import smidge.drivers.ssd1306\nscreen = MakeSsd1306()\nPrint 1");
    inside(&scratch, "run").failure(1, &["ssd1306: no answer", "`--wiring`"]);
    scratch.write("blink/a.wiring", "ssd1306\n");
    scratch.write("blink/smidge.toml", "board = 'uno'\nprogram = 'a.bas'\nwiring = 'a.wiring'\n");
    assert_eq!(inside(&scratch, "run").failure(0, &[]).stdout, "1\n");
}

#[test]
fn a_test_s_own_board_comes_before_its_project_s() {
    let scratch = Scratch::with("blink/smidge.toml", "board = 'uno'\n");
    scratch.write("blink/a.scm", "(digital-write 40 #t)");
    scratch.write("blink/own.test", "program a.scm\nboard mega\nend expect status 0\n");
    scratch.write("blink/other.test", "program a.scm\nend expect fault \"no such pin\"\n");
    assert_contains(&inside(&scratch, "test").success(), &["2 passed"]);
}

#[test]
fn nothing_is_overwritten_or_half_made() {
    let scratch = Scratch::with("blink/main.scm", "mine");
    scratch.smidge("new blink --board uno").failure(1, &["blink exists already"]);
    assert_eq!(scratch.read("blink/main.scm"), b"mine");
    scratch.smidge("new other --board una").failure(2, &["no board is called `una`"]);
    assert!(!scratch.path("other").exists());
}

#[test]
fn a_board_s_description_goes_with_the_project() {
    let scratch = Scratch::with("oven.toml", "base = \"uno\"\nimage = 777\n");
    scratch.smidge("new blink --board oven.toml").success();
    std::fs::remove_file(scratch.path("oven.toml")).unwrap();
    assert_contains(&scratch.smidge("size blink/main.scm").success(), &["777 that oven stores"]);
}

#[test]
fn the_port_is_remembered_but_a_repl_stays_on_the_pc() {
    let mut emulator = UNO.with(&edition("uno", "stock"), None);
    let port = emulator.serve().unwrap();
    let scratch = Scratch::new();
    scratch.smidge("new blink --board uno").success();
    inside(&scratch, &format!("upload --port {}", port.display())).success();
    assert_contains(&inside(&scratch, "info").success(), &["board     uno"]);
    drop(emulator);
    inside(&scratch, "repl").success();
    inside(&scratch, "info --port absent").failure(1, &["there is no port absent"]);
}

#[test]
fn a_mistake_in_the_file_is_shown_in_its_place() {
    let scratch = Scratch::with("blink/smidge.toml", "board = \"uno\"\nprot = \"COM3\"\n");
    inside(&scratch, "info").failure(1, &["smidge.toml:2:1", "unknown field `prot`"]);
    assert_contains(&inside(&scratch, "info --help").success(), &["--port"]);
}
