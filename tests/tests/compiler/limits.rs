//! Programs beyond the short encodings, and beyond what a board can take.

use smidge_bytecode::Features;
use smidge_bytecode::image::Header;
use smidge_cli::simulator::{Ending, Setup};
use smidge_compiler::board::Board;
use smidge_compiler::{Context, Options};
use smidge_tests::command::assert_contains;

use crate::{compile, options, run, shown, try_compile};

fn repeated(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| piece(index) + " ").collect()
}

#[track_caller]
fn prints(text: &str, expected: usize) {
    let board = Board { arena: 1 << 16, ..options("stm32f405").board };
    for optimise in [false, true] {
        let image =
            compile("test.scm", text, Options::new(board.clone()).with_optimise(optimise)).image;
        assert_eq!(
            run(&image, &board, Setup::default()),
            (expected.to_string(), Ending::Finished(0))
        );
    }
}

#[track_caller]
fn refused(text: &str, options: Options, phrases: &[&str]) {
    assert_contains(&try_compile("test.scm", text, options).unwrap_err(), phrases);
}

#[test]
fn hundreds_of_globals() {
    let definitions = repeated(300, |n| format!("(define g{n} 0) (set! g{n} (+ g{n} {n}))"));
    prints(
        &format!("{definitions} (display (+ {}))", repeated(300, |n| format!("g{n}"))),
        299 * 150,
    );
}

#[test]
fn hundreds_of_slots_rotated_by_a_loop() {
    let text = format!(
        "(let loop ((count 0) {}) (if (< count 3) (loop (+ count 1) {}) (display (- v0 v199))))",
        repeated(200, |n| format!("(v{n} {})", n * n)),
        repeated(200, |n| format!("v{}", (n + 1) % 200)),
    );
    prints(&text, 9 - 4);
}

#[test]
fn branches_and_calls_across_long_code() {
    let bump = repeated(400, |n| format!("(set! total (+ (twice total) {n} (- total)))"));
    let text = format!(
        "(define total 0) (define (twice n) (if (< n 0) (twice (- n)) (+ n n)))
         (do ((i 0 (+ i 1))) ((= i 4)) (if (odd? i) (begin {bump}) (set! total (+ total 1))))
         (display total)"
    );
    prints(&text, 2 * 399 * 200 + 2);
}

#[test]
fn a_chain_of_calls_deeper_than_the_optimiser_follows_at_once() {
    let link = |n| format!("(define (f{} x) (if (< x 0) (f{n} 0) (+ 1 (f{n} x))))", n + 1);
    prints(&format!("(define (f0 x) x) {} (display (f3000 5))", repeated(3000, link)), 3005);
}

#[test]
fn a_call_that_would_nest_beyond_the_stack_is_refused() {
    let text = format!("(display (list {}))", "0 ".repeat(250_001));
    refused(&text, options("desktop"), &["too long", "250000"]);
}

#[test]
fn labels_that_only_follow_each_other_make_one_flat_run() {
    let text =
        format!("x = $tick\n{}Print x\n", repeated(200, |n| format!("L{n}:\nx = x + {n}\n")));
    let mut context = Context::new(options("mega"));
    context.options.dump = true;
    let file = context.sources.add_text("test.bas", text);
    let image = smidge_compiler::compile(file, &mut context).unwrap().image;
    let (_, tidied) = context.dumps.iter().find(|(pass, _)| *pass == "blocks").unwrap();
    assert!(tidied.matches("(begin").count() < 10 && !tidied.contains("(goto"), "{tidied}");
    assert_eq!(run(&image, &context.options.board, Setup::default()).0, "19900\n");
}

#[test]
fn a_large_image_has_long_references() {
    let text = format!("(display (apply + '({})))", repeated(4000, |n| n.to_string()));
    prints(&text, 3999 * 2000);
    let image = compile("test.scm", &text, options("stm32f405")).image;
    assert!(Header::parse(&image).unwrap().0.needs.has(Features::LARGE));
    refused(&text, options("uno").with_beyond_store(true), &["too large", "16384"]);
}

#[test]
fn a_long_text_is_printed_in_pieces() {
    let text = "aé".repeat(200);
    let image = compile("test.scm", &format!("(display \"{text}\")"), options("uno")).image;
    assert_eq!(run(&image, &options("uno").board, Setup::default()).0, text);
}

#[test]
fn too_large_an_image_is_refused_with_its_largest_parts() {
    let body = repeated(300, |n| format!("(poke {n} x)"));
    let text = format!("(define (bulky x) {body}) (bulky $tick) (bulky 2)");
    let size = compile("test.scm", &text, options("uno").with_beyond_store(true)).image.len();
    let excess = format!("too large for uno by {} bytes", size - options("uno").board.image);
    refused(&text, options("uno"), &[&excess, "largest parts are bulky ("]);
}

#[test]
fn a_missing_feature_is_named_at_the_users_line() {
    let uno = options("uno").board;
    let board = Board { features: uno.features.without(Features::I2C), ..uno };
    let text = "(define (unused) (i2c-read 1 1))\n(display 1)\n(i2c-write 8 #u8(1))";
    for optimise in [false, true] {
        let options = Options::new(board.clone()).with_optimise(optimise).with_beyond_store(true);
        refused(text, options, &["test.scm:3:", "feature `i2c`", "`--board mega`"]);
    }
}

#[test]
fn a_wrong_call_is_an_error_unless_a_desktop_may_never_reach_it() {
    let definitions = "(define (one a) a) (define some (case-lambda ((a) a) ((a b c . d) a)))\n";
    let unreached = format!("{definitions}(define (f) (one 1 2))");
    refused(&unreached, options("uno"), &["test.scm:2:", "`one` takes 1 argument, but is given 2"]);
    refused(
        &format!("{definitions}(some)"),
        options("desktop"),
        &["takes 1 or at least 3 arguments"],
    );

    let mut context = Context::new(options("desktop"));
    let file = context.sources.add_text("test.scm", unreached);
    assert!(smidge_compiler::compile(file, &mut context).is_ok());
    assert_contains(&shown(&context), &["warning", "`one` takes 1 argument"]);
}

#[test]
fn the_limits_on_parameters_and_captured_variables_are_reported() {
    let plain = || options("desktop").with_optimise(false);
    let names = |count| repeated(count, |n| format!("v{n}"));
    refused(
        &format!("(lambda ({}) 1)\n(display (lambda ({}) 1))", names(2), names(128)),
        plain(),
        &["127"],
    );
    let bindings = repeated(255, |n| format!("(v{n} $tick)"));
    refused(
        &format!("(let ({bindings}) (lambda () (list {})))", names(255)),
        plain(),
        &["255 variables"],
    );
}
