//! `disasm` then `asm` gives back the same bytes.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use smidge_bytecode::Features;
use smidge_bytecode::image::{Header, seal};
use std::path::Path;

use smidge_cli::assembly::{assemble, disassemble};
use smidge_cli::program::Program;
use smidge_compiler::board::Board;
use smidge_tests::command::{Scratch, assert_contains, root, smidge};
use smidge_tests::program::sources;

use crate::scheme;

fn round_trips(folder: &str) {
    let scratch = Scratch::new();
    let image = scratch.path("first.smg");
    let files = sources(&root().join(folder));
    assert!(files.len() >= 6);
    // Only the AVR boards have the signals that some gadgets need.
    let device = |path: &Path| {
        let is_gadget = path.starts_with(root().join("examples/gadgets"));
        if is_gadget { "mega" } else { "stm32f405" }
    };
    for (path, board) in files.iter().flat_map(|path| [(path, "desktop"), (path, device(path))]) {
        // A program for a board of its own has that board's description beside it.
        let descriptions = [path.with_extension("toml"), path.with_file_name("sketch.toml")];
        let own = descriptions.iter().find(|file| file.exists());
        let board = own.map_or(board, |file| file.to_str().unwrap());
        let (path, image) = (path.to_str().unwrap(), image.to_str().unwrap());
        smidge(["build", path, "--linked", "--board", board, "-o", image]).success();
        let listing = scratch.smidge("disasm first.smg").success();
        assert!(!listing.contains(".header"), "{path} on {board} is listed as bytes");
        scratch.write("listing.s", listing);
        scratch.smidge("asm listing.s -o second.smg").success();
        let bytes = scratch.read("first.smg");
        assert_eq!(scratch.read("second.smg"), bytes, "{path} on {board}");

        let bare = disassemble(&Program::from_image(bytes.clone()).unwrap(), &Board::default());
        assert_eq!(assemble(&bare), Ok(bytes), "{path} on {board}, with no debug file");
    }
}

#[test]
fn every_example() {
    round_trips("examples");
}

#[test]
fn every_benchmark() {
    round_trips("benchmarks");
}

#[test]
fn every_kind_of_constant() {
    let source = r#"(write '(1 -70000 1.5 +nan.0 #\a #\😀 "é\n\";" "λ" |a b| #(#t ()) #u8(0 255) 1/3))
        (write 5000000000)"#;
    let listing = scheme(source, "disasm").success();
    let kinds = [
        ".pair",
        ".double 1.5",
        ".long 5000000000",
        ".latin",
        ".string",
        ".symbol",
        ".vector",
        ".bytevector 0 255",
        ".record",
        ".procedure",
    ];
    assert_contains(&listing, &kinds);
    assert!(!listing.contains(".header"));
}

#[test]
fn an_operand_that_is_a_slot_is_not_spelled_as_a_part_of_a_pair() {
    let image = assemble("AdvanceSlot 1\nPart cdr\nHalt").unwrap();
    let listing = disassemble(&Program::from_image(image).unwrap(), &Board::default());
    assert_contains(&listing, &["AdvanceSlot 1\n", "Part cdr\n"]);
}

#[test]
fn a_listing_has_source_lines_and_can_be_edited() {
    let source = "(define (count n)\n  (when (> n 0)\n    (display \"tick\") (count (- n 1)) (display n)))\n(count 2)";
    let listing = scheme(source, "disasm --board uno").success();
    assert_contains(&listing, &["count:", "; main.scm:2  (when (> n 0)", "\"tick\""]);
    let scratch = Scratch::with("edited.s", listing.replace("\ncount:\n", "\ncount:\n  Newline\n"));
    scratch.smidge("asm edited.s -o edited.smg").success();
    assert_eq!(scratch.smidge("run edited.smg").success(), "\ntick\ntick\n12");
}

#[test]
fn a_mistake_in_a_listing_is_shown_where_it_is() {
    let scratch = Scratch::new();
    let far = format!("Jump end\n.bytes \"{}\"\nend:", "x".repeat(200));
    for (line, message) in [
        ("Hatl", "did you mean `Halt`"),
        ("Local", "takes 1 operand, not 0"),
        ("Local 12", "out of range for `Local`"),
        ("Load s128", "s0 to s127"),
        ("Byte many", "expected a number"),
        ("Jump nowhere", "no label `nowhere`"),
        (&far, "out of range for `Jump`"),
        ("start: Halt", "defined twice"),
        (".bytes 256", "256 is out of range"),
        (".bytes \"open", "not closed"),
        (".bytes “pasted”", "typographic"),
        (".pair 1 20000", "too large"),
        (".needs wifi", "expected a feature"),
    ] {
        scratch.write("main.s", format!("start: Newline\n{line}\n"));
        scratch.smidge("asm main.s -o out.smg").failure(1, &["main.s:2:", message]);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_image_at_all(body in prop::collection::vec(any::<u8>(), 0..200), needs in 0..1u16 << 15, globals in 0..300usize) {
        let header = |length| Header { length, needs: Features(needs), globals, ..Header::default() }.encode();
        let length = (body.len()..).find(|&length| header(length).len() + body.len() == length).unwrap();
        let mut image = [&header(length)[..], &body].concat();
        seal(&mut image);
        let listing = disassemble(&Program::from_image(image.clone()).unwrap(), &Board::default());
        prop_assert_eq!(assemble(&listing), Ok(image), "{}", listing);
    }
}
