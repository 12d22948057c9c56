//! No output destroys what a person wrote, and none is lost in silence.

use smidge_tests::command::Scratch;

#[test]
fn no_output_replaces_an_input_or_another_source() {
    let files = [
        ("main.scm", "(import (tool)) (include \"part.inc\")"),
        ("part.inc", "(display 1)"),
        ("tool.sld", "(define-library (tool))"),
        ("own.board", "base = \"uno\""),
        ("other.bas", "Print 2"),
    ];
    let scratch = Scratch::new();
    let paths = files.map(|(name, text)| scratch.write(name, text));
    for ((name, text), path) in files.into_iter().zip(paths) {
        for (command, flag) in
            [("build", "-o"), ("run", "--vcd"), ("run", "--svg"), ("profile", "-o")]
        {
            let line = format!("{command} main.scm --board own.board {flag} ./{name}");
            scratch.smidge(&line).failure(2, &["would destroy"]);
            assert_eq!(std::fs::read_to_string(&path).unwrap(), text);
        }
    }
    scratch.smidge("profile main.scm --svg a.svg -o ./a.svg").failure(2, &["same file"]);
}

#[test]
fn an_array_is_not_named_by_a_keyword() {
    let scratch = Scratch::with("main.scm", "(display 1)");
    for name in ["int", "class", "_Bool"] {
        scratch.smidge(&format!("build main.scm -f c --name {name}")).failure(2, &["C or C++"]);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_file_left_open_on_a_full_disk_is_reported() {
    for ending in ["", "(exit 0)"] {
        let program = format!("(display 1 (open-output-file \"/dev/full\")) {ending}");
        Scratch::with("main.scm", &program)
            .smidge("run main.scm")
            .failure(1, &["cannot write /dev/full"]);
    }
}
