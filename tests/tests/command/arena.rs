//! In an arena of any size, a program gives the right output or runs out of memory cleanly.

use smidge_bytecode::FaultCode;
use smidge_cli::program::Program;
use smidge_cli::simulator::{Ending, Setup, Simulator};
use smidge_compiler::board::Board;
use smidge_compiler::{Context, Numbers, Options, compile};

use crate::scheme;

/// How many sizes in a row must succeed before a sweep ends.
const SUCCESSES: usize = 24;

/// Runs `source` with each word, in every arena from nothing upward, a word at a time.
fn sweep(name: &str, source: &str, numbers: Numbers, expected: &str) {
    for mut board in ["uno", "microbit", "desktop"].map(|name| Board::named(name).unwrap()) {
        let mut context =
            Context::new(Options::new(board.clone()).with_numbers(numbers).with_beyond_store(true));
        let file = context.sources.add_text(name, source);
        let compiled =
            compile(file, &mut context).unwrap_or_else(|_| panic!("{:?}", context.diagnostics));
        let program = Program { debug: None, ..Program::try_from(compiled).unwrap() };
        let (mut faults, mut successes) = (0, 0);
        board.arena = 0;
        while successes < SUCCESSES {
            board.arena += board.word as usize / 8;
            let case = format!("{name} in {} bytes of {}", board.arena, board.name);
            assert!(board.arena < 1 << 14, "{case} still runs out of memory");
            let setup = Setup { fixed_arena: true, ..Setup::default() };
            let mut simulator = match Simulator::new(&program, &board, setup) {
                Ok(simulator) => simulator,
                Err(refusal) => {
                    assert!(refusal.to_string().starts_with("out of memory"), "{case}: {refusal}");
                    continue;
                }
            };
            let ending = simulator.run().unwrap();
            let output = String::from_utf8_lossy(simulator.console().output()).into_owned();
            if ending == Ending::Finished(0) {
                assert_eq!(output, expected, "{case}");
                successes += 1;
            } else {
                assert_eq!(ending, Ending::Fault(FaultCode::OUT_OF_MEMORY), "{case}");
                assert!(expected.starts_with(&output), "{case} printed {output}");
                (faults, successes) = (faults + 1, 0);
            }
        }
        assert!(faults > 0, "{name} never ran out of memory on {}", board.name);
    }
}

#[test]
fn closures_lists_and_rest_arguments() {
    let source = "(define (adder k) (lambda (x) (set! k (+ k x)) k))
        (define (sum . items) (if (null? items) 0 (+ (car items) (apply sum (cdr items)))))
        (do ((n 0 (+ n 1))) ((= n 3))
          (display (apply sum (map (adder n) '(1 2 3 4 5 6)))) (display #\\space))";
    sweep("lists.scm", source, Numbers::Small, "56 62 68 ");
}

#[test]
fn arrays_records_and_boxed_numbers() {
    let source = "(define-record-type reading (reading text data) reading? (text text) (data data))
        (define (take n) (reading (string-append (number->string n) \"é\") (make-bytevector n 7)))
        (define all (vector-map take #(1 20 9)))
        (write (vector-map text all))
        (write (* 100000 (bytevector-length (data (vector-ref all 1)))))
        (write (list (* 0.5 (vector-length all)) (string->list (text (vector-ref all 0)))))";
    sweep("arrays.scm", source, Numbers::Small, "#(\"1é\" \"20é\" \"9é\")2000000(1.5 (#\\1 #\\é))");
}

#[test]
fn continuations_winds_and_handlers() {
    let source = "(define again #f) (define count 0)
        (define (deep n) (if (= n 0) (call/cc (lambda (k) (set! again k) 0)) (+ 1 (deep (- n 1)))))
        (dynamic-wind (lambda () (display \"[\")) (lambda () (display (deep 12))) (lambda () (display \"]\")))
        (set! count (+ count 1))
        (if (< count 3) (again count))
        (display (guard (e (#t \"caught\")) (car count)))";
    sweep("control.scm", source, Numbers::Small, "[12][13][14]caught");
}

#[test]
fn the_numeric_tower() {
    let source = "(define (factorial n) (if (= n 0) 1 (* n (factorial (- n 1)))))
        (display (factorial 23))";
    sweep("tower.scm", source, Numbers::Full, "25852016738884976640000");
}

#[test]
fn basic_arrays_and_recursion() {
    let source = "Dim a(20)\nSub Fill(n)\n  If n < 0 Then Return 0\n  a(n) = n * 100000\n  \
        Return Fill(n - 1) + a(n)\nEnd Sub\nPrint Fill(19); \" \"; a(3) / 8\n";
    sweep("fill.bas", source, Numbers::Small, "19000000 37500.000000\n");
}

#[test]
fn the_desktops_arena_grows_up_to_its_limit() {
    let source = "(define (deep n) (if (= n 0) '() (cons n (deep (- n 1)))))
        (display (length (deep 300000))) (display (vector-length (make-vector 1500000 0)))";
    assert_eq!(scheme(source, "run").success(), "3000001500000");
    let outcome = scheme(source, "run --arena-limit 10M");
    assert_eq!(
        outcome.failure(1, &["out of memory", "10485760", "--arena-limit"]).stdout,
        "300000"
    );
    scheme("(make-vector 1000000000000 (display 1))", "run").failure(1, &["fault: out of"]);
}

#[test]
fn a_simulated_uno_has_the_unos_room_unless_it_is_given_more() {
    let source = |pairs| format!("(define kept (make-list {pairs} $tick)) (display (length kept))");
    assert_eq!(scheme(&source(320), "run --board uno").success(), "320");
    scheme(&source(400), "run --board uno").failure(1, &["out of memory", "--arena"]);
    assert_eq!(scheme(&source(400), "run --board uno --arena 2K").success(), "400");
    scheme(&source(400), "run --board uno --arena 1M").failure(1, &["16-bit word"]);
}
