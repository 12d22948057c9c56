//! `eval` is a second implementation of the syntax, so it runs the compiler's test programs too.

use smidge_tests::command::{Outcome, Scratch, root};
use smidge_tests::program::{Program, sources};

#[test]
fn the_programs_on_syntax_print_the_same_when_they_are_loaded() {
    let scratch = Scratch::new();
    scratch.write("loader.scm", "(load (cadr (command-line)))");
    scratch.smidge("build --no-optimise loader.scm -o loader.smg").success();

    let chosen = ["r7rs/4.", "r7rs/5.3", "r7rs/5.5", "macros/hygiene", "macros/patterns"];
    let programs = sources(&root().join("tests/programs")).into_iter().filter_map(Program::read);
    let programs: Vec<_> =
        programs.filter(|it| chosen.iter().any(|start| it.name.starts_with(start))).collect();
    assert!(programs.len() > chosen.len());
    for program in programs {
        let mut run = scratch.command();
        run.args(["run", "loader.smg", "--"]).arg(&program.path);
        let printed = Outcome::of(&mut run, b"").success();
        assert_eq!(printed.trim_end(), program.expected_output.trim_end(), "{}", program.name);
    }
}
