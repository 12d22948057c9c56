//! The instructions of the part `fused`, and the passes that make loops cheap.

use smidge_bytecode::{Op, Parts};
use smidge_cli::simulator::Ending;

use crate::emitted::{flat, names, outcome, uno, uses};
use crate::{compile, options};

const CHECKSUM: &str = "(do ((i 0 (+ i 1))
       (sum 0 (bitwise-and (bitwise-xor (* sum 31) i) 65535)))
      ((= i 1000) (display sum)))";

#[track_caller]
fn prints(text: &str, expected: &str) {
    assert_eq!(outcome(text), (expected.into(), Ending::Finished(0)));
}

#[test]
fn a_counted_loop_keeps_its_large_variable_in_one_box() {
    assert!(flat(CHECKSUM).contains("MultiplyByte XorPlace WithConstant And Renew Next"));
    prints(CHECKSUM, &(0..1000).fold(0, |sum, i| ((sum * 31) ^ i) & 65535).to_string());
}

#[test]
fn a_board_without_the_part_and_a_small_sketch_get_none_of_it() {
    let mut older = options("uno");
    older.board.set_parts(older.board.parts().without(Parts::FUSED));
    let blink = "(do ((i 0 (+ i 1))) ((= i 500)) (set! $led (not $led)) (sleep-ms 500))";
    for compiled in [compile("test.scm", CHECKSUM, older), uno(blink)] {
        assert!(Op::ALL.iter().all(|&op| op <= Op::Halt || !uses(&compiled, op)));
    }
}

#[test]
fn a_counted_loop_of_any_length_runs_each_round() {
    let body = "(set! sum (remainder (+ (* sum 3) i) 1009))".repeat(30);
    let text = format!("(define sum 0) (do ((i 2 (+ i 1))) ((> i 300)) {body}) (display sum)");
    assert!(!uses(&uno(&text), Op::Next));
    let rounds = (2..=300).flat_map(|i| [i; 30]);
    prints(&text, &rounds.fold(0, |sum, i| (sum * 3 + i) % 1009).to_string());
}

#[test]
fn a_variable_whose_number_may_be_shared_does_not_own_it() {
    let owns = |more: &str| {
        let compiled = uno(&format!(
            "(define total 0.5) (define kept (vector 0))
             (define (bump! n) (set! total (* total 1.5)) (if (> n 0) (+ 1 (bump! (- n 1))) 0))
             (do ((i 0 (+ i 1))) ((= i 9)) (set! total (* total 0.75)) (bump! i) {more})
             (display (< total 1))"
        ));
        uses(&compiled, Op::Renew)
    };
    assert!(owns(""));
    assert!(owns("(vector-set! kept 0 (* total 2))"));
    for sharing in [
        "(vector-set! kept 0 total)",
        "(set! total (vector-ref kept 0))",
        "(vector-set! kept 0 (+ total (bump! 2)))",
        "(vector-set! kept 0 (+ total (begin (set! total (* total 2.0)) 1)))",
        "(vector-set! kept 0 (call/cc (lambda (k) k)))",
        "(export-procedure 0 (lambda () (bump! 1)))",
    ] {
        assert!(!owns(sharing), "{sharing}");
    }
}

#[test]
fn a_loop_copies_the_number_that_it_starts_from() {
    prints(
        "(define start (vector (+ 70000 (* 0 $tick))))
         (do ((i 0 (+ i 1)) (n (vector-ref start 0) (+ n 100000))) ((= i 3) (display n)))
         (display (vector-ref start 0))",
        "37000070000",
    );
}

#[test]
fn a_tree_walk_is_copied_for_the_procedure_that_it_is_given() {
    let text = "(define (walk visit tree)
        (if (pair? tree) (begin (walk visit (car tree)) (walk visit (cdr tree)) 0) (visit tree)))
      (let ((step $tick)) (walk (lambda (leaf) (display (+ leaf step))) '((1 . 2) . 3)))";
    let compiled = uno(text);
    assert!(!uses(&compiled, Op::Apply) && !uses(&compiled, Op::Closure), "{:?}", names(&compiled));
    prints(text, "123");
}

#[test]
fn a_variable_that_one_closure_uses_lives_in_its_field() {
    let counters = |maker: &str| {
        format!(
            "(define (counters) {maker})
             (define made (vector (counters) (counters)))
             (for-each (lambda (i) (display ((vector-ref (vector-ref made i) i)))) '(0 0 1 1 0))"
        )
    };
    let count = "(lambda () (set! n (+ n 1)) n)";
    let private = counters(&format!("(let ((n 0)) (make-vector 2 {count}))"));
    assert!(!uses(&uno(&private), Op::SetPart));
    prints(&private, "12123");
    // Two closures of one `lambda` share the variable.
    let shared = "(let ((n 0) (all (make-vector 2)))
        (do ((i 0 (+ i 1))) ((= i 2) ((vector-ref all 0)) all) (vector-set! all i COUNT)))";
    prints(&counters(&shared.replace("COUNT", count)), "23234");
}

#[test]
fn a_loop_does_not_measure_its_array_in_each_round() {
    let code = |length: &str| {
        flat(&format!(
            "(define items (make-vector {length} 1))
             (do ((i 0 (+ i 1))) ((= i (vector-length items))) (vector-set! items i i))"
        ))
    };
    assert!(!code("9").contains("Length"));
    let code = code("$tick");
    assert!(code.find("Length").unwrap() < code.find("SetAt").unwrap(), "{code}");
}

#[test]
fn an_item_that_is_still_in_the_accumulator_is_not_read_again() {
    let text = |between: &str| {
        format!(
            "(define items (vector 5 $tick)) (define other (if (= $tick 0) items (vector 1)))
             (let ((item (vector-ref items 0)))
               (when (> item 3) {between} (display (vector-ref items 0))))"
        )
    };
    assert_eq!(flat(&text("")).matches("Ref").count(), 1);
    prints(&text("(vector-set! other 0 (+ item 1))"), "6");
}
