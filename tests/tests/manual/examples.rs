//! Runs what the manual shows.
//!
//! A block of Scheme, BASIC or Microscheme must run, and print what its `expect:` comments say. One
//! introduced by "Save this as `NAME`:" becomes that file, for the `console` blocks after it, whose
//! `$ smidge` lines must print the lines that follow them. A block of Rust or C is an excerpt of the
//! examples, which other tests build and run.

use std::fs;
use std::path::PathBuf;

use smidge_tests::command::{Scratch, example, root};

fn pages() -> Vec<(PathBuf, String)> {
    let docs = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let docs = docs.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    let paths = docs.chain([root().join("README.md")]);
    paths.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

/// The name in a closing "Save this as `NAME`:".
fn saved_as(prose: &str) -> Option<&str> {
    let (before, name) = prose.trim_end().strip_suffix("`:")?.rsplit_once('`')?;
    before.trim_end().ends_with("this as").then_some(name)
}

fn run_session(scratch: &Scratch, session: &str) {
    for exchange in session.split("$ smidge ").skip(1) {
        let (line, output) = exchange.split_once('\n').unwrap();
        assert_eq!(scratch.smidge(line).success(), output, "smidge {line}");
    }
}

fn run_program(scratch: &Scratch, extension: &str, text: &str) {
    scratch.write(&format!("example.{extension}"), text);
    let output = scratch.smidge(&format!("run example.{extension} --for 5s")).success();
    let expected: Vec<_> =
        text.lines().filter_map(|line| Some(line.split_once(" expect: ")?.1)).collect();
    assert!(expected.is_empty() || output.lines().eq(expected), "{text}\nprinted\n{output}");
}

/// Checks that the lines of `text`, but for `// ...`, stand in this order in one of the examples.
fn find_excerpt(text: &str) {
    let sources = [
        "embassy/src/gadget.rs",
        "embassy/src/main.rs",
        "../tests/tests/link/updates.rs",
        "embedding/rust/src/main.rs",
        "embedding/rust/build.rs",
        "embedding/c/oven.c",
        "firmware/src/main.rs",
        "avr/src/main.rs",
        "../vm-c/arduino/examples/Blink/Blink.ino",
        "../vm-c/arduino/examples/Tank/Tank.ino",
        "../vm-c/arduino/examples/Updates/Updates.ino",
        "../tests/tests/embedding/calls.c",
        "../tests/tests/embedding/mcubasic.c",
        "../tests/tests/embedding/updates.c",
    ];
    let is_in = |source: &str| {
        let mut lines = source.lines().map(str::trim);
        let mut wanted = text.lines().map(str::trim).filter(|line| !["", "// ..."].contains(line));
        wanted.all(|wanted| lines.any(|line| line == wanted))
    };
    assert!(sources.map(example).iter().any(|source| is_in(source)), "no example has\n{text}");
}

#[test]
fn every_example_runs() {
    let mut count = 0;
    for (_, page) in pages() {
        let scratch = Scratch::new();
        let pieces: Vec<_> = page.split("```").collect();
        for [prose, block] in pieces.as_chunks().0 {
            let (language, text) = block.split_once('\n').unwrap();
            match (saved_as(prose), language) {
                (Some(name), _) => drop(scratch.write(name, text)),
                (_, "console") => run_session(&scratch, text),
                (_, "scheme") => run_program(&scratch, "scm", text),
                (_, "basic") => run_program(&scratch, "bas", text),
                (_, "microscheme") => run_program(&scratch, "ms", text),
                (_, "rust" | "c") => find_excerpt(text),
                _ => continue,
            }
            count += 1;
        }
    }
    assert!(count >= 15, "only {count} examples were found");
}

#[test]
fn every_link_leads_to_a_file_and_the_readme_lists_every_page() {
    let readme = fs::read_to_string(root().join("README.md")).unwrap();
    for (path, page) in pages() {
        let targets = page.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|target| !target.is_empty() && !target.contains("://")) {
            assert!(path.with_file_name(target).exists(), "{} links to {target}", path.display());
        }
        let name = path.strip_prefix(root()).unwrap().display();
        assert!(page == readme || readme.contains(&format!("({name})")), "the README lacks {name}");
    }
}
