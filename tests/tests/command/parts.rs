//! Boards that have only some of the VM's parts.

use smidge_bytecode::{Parts, image};
use smidge_compiler::board::Board;
use smidge_tests::command::{Scratch, assert_contains};

const SMALL: &str = "base = \"uno\"\nparts = [\"printing\", \"pins\"]\n";

fn on(board: &str, name: &str, source: &str) -> Scratch {
    let scratch = Scratch::with("board.toml", board);
    scratch.write(name, source);
    scratch
}

fn parts(text: &str) -> Result<Parts, String> {
    Board::parse("test", text).map(|board| board.parts()).map_err(|invalid| invalid.message)
}

#[test]
fn a_file_lists_adds_or_takes_away_parts() {
    let uno = Board::named("uno").unwrap().parts();
    let based = |keys: &str| parts(&format!("base = \"uno\"\n{keys}"));
    assert_eq!(parts(SMALL), Ok(Parts::PRINTING.with(Parts::PINS)));
    assert_eq!(based("features = [\"pins\"]"), Ok(Parts::ASSUMED.with(Parts::PINS)));
    let inherited = based("").unwrap();
    assert!(uno.has(inherited) && inherited.has(Parts::of(uno.features())));
    assert!(!inherited.has_any(Parts::PREFERRED));
    assert_eq!(based("without = [\"spi\"]"), Ok(inherited.without(Parts::SPI)));
    assert_eq!(based("parts = []\nwith = [\"pairs\"]"), Ok(Parts::PAIRS));
    for (keys, message) in [
        ("parts = [\"floats\"]", "`floats` requires `int32`"),
        ("without = [\"pairs\"]", "requires `pairs`"),
        ("parts = []\nfeatures = []", "but not both"),
        ("features = [\"pairs\"]", "a part but no feature"),
        ("with = [\"pears\"]", "no part is called `pears`"),
        ("with = [\"spi\"]\nwithout = [\"spi\"]", "in both"),
        ("parts = []\ncallbacks = 1", "need the part `callbacks`"),
    ] {
        assert_contains(&based(keys).unwrap_err(), &[message]);
    }
}

#[test]
fn a_program_that_needs_more_is_refused_by_the_name_of_the_part() {
    for (name, source, part) in [
        (
            "a.scm",
            "(define (f n) (if (= n 0) '() (cons n (f (- n 1))))) (digital-write (car (f $led-pin)) 1)",
            "part `pairs`",
        ),
        ("a.scm", "(digital-write (vector-ref (make-vector $led-pin 1) 2) 1)", "part `vectors`"),
        ("a.scm", "(digital-write (* $led-pin 20000) 1)", "part `int32`"),
        ("a.bas", "Print $Tick", "part `int32`"),
        ("a.bas", "Print AnalogRead(0)", "feature `analog`"),
    ] {
        let outcome = on(SMALL, name, source).smidge(&format!("check {name} --board board.toml"));
        outcome.failure(1, &[&format!("{name}:1:"), part]);
    }
}

#[test]
fn the_compiler_brings_in_no_part_of_its_own_accord() {
    let source = r#"(define total 0)
        (define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
        (define (name n) (case n ((1) 5) ((2 3) 6) ((13) 7) (else 8)))
        (do ((i 0 (+ i 1))) ((= i $led-pin)) (set! total (+ total (fib i))))
        (display "total ") (display total) (display " ") (display (name $led-pin)) (newline)"#;
    let scratch = on(SMALL, "a.scm", source);
    assert_eq!(scratch.smidge("run a.scm --board board.toml").success(), "total 376 7\n");
    let mask = "(display (bitwise-and (+ $tick 65537) 32767))";
    let scratch = on("base = \"uno\"\nfeatures = []", "a.scm", mask);
    assert_eq!(scratch.smidge("run a.scm --board board.toml").success(), "1");
}

#[test]
fn an_image_records_its_parts_only_for_a_board_that_lacks_some() {
    let scratch = on(SMALL, "a.bas", "Print $LedPin");
    scratch.smidge("build a.bas --board board.toml -o small.smg").success();
    scratch.smidge("build a.bas --board uno -o uno.smg").success();
    let read = |name| std::fs::read(scratch.path(name)).unwrap();
    assert_eq!(image::parts(&read("small.smg")), Ok(Parts::PRINTING.with(Parts::PINS)));
    assert_eq!(image::parts(&read("uno.smg")), Ok(Parts::ASSUMED.with(Parts::PINS)));
    assert_eq!(scratch.smidge("run small.smg --board uno").success(), "13\n");
    scratch.smidge("run uno.smg --board board.toml").failure(1, &["needs pairs, closures"]);

    let listing = scratch.smidge("disasm small.smg").success();
    assert_contains(&listing, &[".needs pins\n", ".without pairs closures vectors int32\n"]);
    scratch.write("small.txt", listing);
    scratch.smidge("asm small.txt -o again.smg").success();
    assert_eq!(read("again.smg"), read("small.smg"));
}

#[test]
fn the_simulator_overflows_where_a_chip_without_int32_does() {
    let scratch = on(SMALL, "a.scm", "(display (* $led-pin 1000)) (display (* $led-pin 2000))");
    let outcome = scratch.smidge("run a.scm --board board.toml");
    assert_eq!(outcome.failure(1, &["integer overflow"]).stdout, "13000");
}

#[test]
fn facts_come_from_the_file_and_not_from_its_name() {
    let source = "(display led-builtin) (display (cond-expand ((and atmega328p pairs) 1) (else 0)))
        (poke 256 1) (display (peek 256)) (poke 300 1)";
    let scratch =
        Scratch::with("uno.toml", "base = \"uno\"\nled = 7\n[limits]\npoke = [[256, 300]]");
    scratch.write("a.scm", source);
    let outcome = scratch.smidge("run a.scm --board uno.toml --linked");
    assert_eq!(outcome.failure(1, &["poke: out of range: 300"]).stdout, "711");
}
