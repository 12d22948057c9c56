//! docs/names.md, which `UPDATE=1 cargo test -p smidge-tests --test manual` rewrites from the
//! `.names` files beside the libraries.

use std::fs;

use smidge_compiler::descriptions;
use smidge_tests::command::root;

const OPENING: &str = "# Scheme's names

Every built-in name, by library. A name that several libraries export is listed once, and
[Scheme](scheme.md#libraries) says which need no import. In the REPL, `,help NAME` shows the same line.

Brackets mark what is optional, and `...` what may repeat. A *thunk* is a procedure of no arguments.
A range runs from `start` up to, but not including, `end`.
";

#[test]
fn the_page_of_names_has_the_lines_of_the_libraries() {
    let mut current = OPENING.to_owned();
    for lines in descriptions().chunk_by(|a, b| a.library == b.library) {
        current += &format!("\n## {}\n\n| Usage | Meaning |\n|---|---|\n", lines[0].library);
        for line in lines {
            current += &format!("| `{}` | {} |\n", line.usages.join("`<br>`"), line.sentence);
        }
    }
    let path = root().join("docs/names.md");
    if std::env::var_os("UPDATE").is_some() {
        fs::write(&path, &current).unwrap();
    }
    let page = fs::read_to_string(path).unwrap();
    assert!(page == current, "docs/names.md is out of date; UPDATE=1 rewrites it");
}
