//! The code that comes out for an Uno, pass by pass.

use smidge_bytecode::codec::Instruction;
use smidge_bytecode::image::Header;
use smidge_bytecode::{FaultCode, Features, Op};
use smidge_cli::simulator::{Ending, Setup};
use smidge_compiler::debug::{Content, DebugInfo, Procedure, Refused};
use smidge_compiler::{Compiled, Context};

use crate::{compile, options, run};

pub fn uno(text: &str) -> Compiled {
    compile("test.scm", text, options("uno"))
}

pub fn names(compiled: &Compiled) -> Vec<&str> {
    compiled.debug.procedures[1..].iter().map(|procedure| &*procedure.name).collect()
}

/// The instructions of the procedure `name`, without their operands.
fn code(compiled: &Compiled, name: &str) -> String {
    let Compiled { image, debug, .. } = compiled;
    let is_in =
        |address| debug.procedure_at(address).is_some_and(|procedure| procedure.name == name);
    let addresses =
        debug.points.iter().map(|point| point.address).filter(|&address| is_in(address));
    let ops = addresses.map(|address| Instruction::decode(image, address).unwrap().0.op.row().name);
    ops.collect::<Vec<_>>().join(" ")
}

/// The instructions of a program that is all top level.
#[track_caller]
pub fn flat(text: &str) -> String {
    let compiled = uno(text);
    assert_eq!(names(&compiled), [""; 0]);
    code(&compiled, Procedure::TOP_LEVEL)
}

pub fn uses(compiled: &Compiled, op: Op) -> bool {
    let mut procedures = compiled.debug.procedures.iter();
    procedures.any(|procedure| {
        code(compiled, &procedure.name).split(' ').any(|name| name == op.row().name)
    })
}

/// How the program ends on an Uno, which must not depend on the optimiser.
#[track_caller]
pub fn outcome(text: &str) -> (String, Ending) {
    let [plain, optimised] = [false, true].map(|optimise| {
        let image = compile(
            "test.scm",
            text,
            options("uno").with_optimise(optimise).with_beyond_store(true),
        )
        .image;
        run(&image, &options("uno").board, Setup::default())
    });
    assert_eq!(plain, optimised);
    optimised
}

#[test]
fn constant_output_is_one_text() {
    let text = "(define n (* 6 7)) (display \"n = \") (display n) (write-char #\\!) (newline)";
    assert_eq!(flat(text), "WriteText Newline Halt");
    assert!(uno(text).image.ends_with(b"n = 42!"));
}

#[test]
fn hello_and_blink_are_small() {
    assert!(uno("(display \"Hello, world!\") (newline)").image.len() <= 32);
    let blink = "(pin-mode led-builtin output)
      (let loop ((on? #t)) (digital-write led-builtin on?) (sleep-ms 500) (loop (not on?)))";
    assert!(uno(blink).image.len() <= 40);
}

#[test]
fn a_known_call_keeps_its_last_argument_in_the_accumulator() {
    let sum = uno("(define (sum n) (if (= n 0) n (+ n (sum (- n 1))))) (display (sum 20))");
    assert_eq!(code(&sum, Procedure::TOP_LEVEL), "Byte Call Write Halt");
    assert_eq!(code(&sum, "sum"), "JumpZero Return Decrement Call AddPlace Return");
}

#[test]
fn the_leaves_of_a_tree_recursion_take_no_call() {
    let text =
        "(define (leaves tree) (if (pair? tree) (+ (leaves (car tree)) (leaves (cdr tree))) 1))
      (display (leaves '((1 2) 3)))";
    let twice = "Part JumpPair Call Jump Small";
    assert_eq!(code(&uno(text), "leaves"), format!("{twice} PushLocal {twice} Add Return"));
    assert_eq!(outcome(text).0, "5");
}

#[test]
fn a_loop_tests_at_its_bottom_and_is_not_computed_beforehand() {
    assert_eq!(
        flat("(do ((i 0 (+ i 1)) (sum 0 (+ sum i))) ((= i 10) (display sum)))"),
        "Small Push Push AddPlace SetLocal IncrementSlot CompareByte Local Write Drop Halt"
    );
}

#[test]
fn a_loop_takes_over_its_procedures_slots() {
    let text = "(define (last items) (if (null? (cdr items)) (car items) (last (cdr items))))
      (display (+ (last '(1 2)) (last (list $tick))))";
    assert!(!code(&uno(text), "last").contains("Push"));
}

#[test]
fn a_variable_steps_in_one_instruction_and_only_where_it_changes() {
    let code = flat(
        "(do ((items '(1 2) (cdr items)) (ones 0 (if (= (car items) 1) (+ ones 1) ones)))
      ((null? items) (display ones)))",
    );
    assert!(code.contains("Part CompareByte IncrementSlot AdvanceSlot JumpSpecial"), "{code}");
}

#[test]
fn a_loop_reads_afresh_a_global_that_the_firmware_may_have_changed() {
    let compiled = uno("(define done #f) (export-procedure 0 (lambda () (set! done #t)))
      (let wait () (unless done (wait)))");
    let jump = compiled.debug.points.iter().find_map(|point| {
        let (instruction, _) = Instruction::decode(&compiled.image, point.address)?;
        (instruction.op == Op::JumpSpecial).then_some(instruction.operands[1] as u32)
    });
    assert_eq!(Instruction::decode(&compiled.image, jump.unwrap()).unwrap().0.op, Op::Global);
}

#[test]
fn mutual_tail_calls_become_jumps() {
    let text = "(define (even n) (if (= n 0) 1 (odd (- n 1))))
      (define (odd n) (if (= n 0) 0 (even (- n 1))))
      (display (even $tick))";
    assert!(!flat(text).contains("Call"));
}

#[test]
fn a_known_procedure_argument_is_inlined_into_the_loop() {
    let code = flat("(let ((k $tick)) (for-each (lambda (x) (display (+ x k))) '(1 2 3)))");
    assert!(!code.contains("Closure") && !code.contains("Apply"), "{code}");
}

#[test]
fn a_local_procedure_that_does_not_escape_needs_no_closure() {
    let text = "(let ((k $tick)) (display (let down ((n 9)) (if (= n 0) k (+ k (down (- n 1)))))))";
    assert!(!uses(&uno(text), Op::Closure));
}

#[test]
fn only_a_variable_that_may_be_copied_is_boxed() {
    let boxes = |text: &str| {
        let compiled = compile("test.scm", text, options("uno").with_optimise(false));
        compiled.debug.locals.iter().any(|local| local.name == "n" && local.boxed)
    };
    assert!(!boxes("(let ((n 1)) (set! n 2) n)"));
    assert!(boxes("(let ((n 1)) (lambda () (set! n 2)))"));
    assert!(boxes("(let ((n 1)) (call/cc (lambda (k) k)) (set! n 2) n)"));
}

#[test]
fn a_pair_or_values_that_are_taken_apart_at_once_are_never_made() {
    let values = "(let-values (((q r) (truncate/ $tick 7))) (display (+ q r)))";
    let rest = "(define (f a . more) (if (null? more) a (car more))) (display (f 1 $tick))";
    for code in [flat(values), flat(rest)] {
        assert!(!code.contains("Cons") && !code.contains("Pack"), "{code}");
    }
}

#[test]
fn a_record_of_a_known_type_is_not_checked() {
    let text = |other| {
        format!(
            "(define-record-type cell (cell x) cell? (x get set!))
             (define cells (vector (cell 1) {other}))
             (display (get (vector-ref cells $tick)))"
        )
    };
    assert!(!uses(&uno(&text("(cell 2)")), Op::RecordRef));
    assert!(uses(&uno(&text("2")), Op::RecordRef));
    let on_desktop = |other| compile("a.scm", &text(other), options("desktop"));
    assert!(!uses(&on_desktop("(cell 2)"), Op::RecordRef));
    let other = "(let () (define-record-type cell (cell x) cell? (x get)) (cell 2))";
    assert!(uses(&on_desktop(other), Op::RecordRef));
}

#[test]
fn many_arguments_and_apply_need_no_list_and_no_spreading() {
    let sum = uno(
        "(display (+ $tick 1 $tick 2 $tick 3)) (display (vector-ref (vector 1 2 3 4 $tick) $tick))",
    );
    assert!(!uses(&sum, Op::Cons));
    let greatest = uno("(display (apply max (list $tick $micros)))");
    assert!(!uses(&greatest, Op::Spread) && !uses(&greatest, Op::Gather));
}

#[test]
fn the_printer_has_only_the_cases_that_the_program_needs() {
    let sizes = ["1", "(list 1)", "(list 1.5)"].map(|item| {
        uno(&format!("(display (vector-ref (vector {item} \"text\") $tick))")).image.len()
    });
    assert!(
        sizes[0] < 40 && sizes[0] < sizes[1] && sizes[1] < 200 && sizes[1] < sizes[2],
        "{sizes:?}"
    );
}

#[test]
fn the_tower_is_linked_only_if_arithmetic_may_need_it() {
    let installs = |text| uses(&compile("test.scm", text, options("desktop")), Op::SetHandler);
    assert!(!installs("(display (+ 1 2)) (display (if (< $tick 5) 1 2))"));
    assert!(installs("(display (+ $tick 1))"));
}

#[test]
fn symbols_have_names_only_if_the_program_can_ask() {
    let has_name = |text: &str| uno(text).image.windows(5).any(|bytes| bytes == b"amber");
    let choice = "(define state (if (= $tick 0) 'amber 'green))";
    assert!(!has_name(&format!("{choice} (display (if (eq? state 'amber) 1 2))")));
    assert!(has_name(&format!("{choice} (display state)")));
}

#[test]
fn constants_and_substrings_are_stored_once() {
    let compiled =
        uno("(define (say) (display \"world\")) (display \"hello world\") (display $tick) (say)
      (display (eq? (cdr (if (= $tick 9) '(1 2 3) '(0 2 3))) '(2 3)))");
    assert_eq!(compiled.image.windows(5).filter(|bytes| bytes == b"world").count(), 1);
    assert_eq!(
        compiled.debug.data.iter().filter(|datum| datum.content == Content::Tagged).count(),
        4 + 2
    );
}

#[test]
fn the_header_lists_the_features_that_are_left() {
    let needs = |text| Header::parse(&uno(text).image).unwrap().0.needs;
    assert_eq!(
        needs("(define (unused) (analog-read 0)) (display (exact (* 1.5 2)))")
            .without(Features::FLOATS),
        Features::NONE
    );
    assert_eq!(needs("(display (string-ref \"abc\" $tick))"), Features::DATA);
    assert_eq!(
        needs("(set! $led (> (analog-read 0) 0.5))"),
        Features::PINS.with(Features::ANALOG).with(Features::FLOATS)
    );
}

#[test]
fn inlining_keeps_no_dead_list_alive() {
    let text = "(define (first) (let ((big (make-list 250 1))) (display (length big)) (display (car big)) (second)))
      (define (second) (display (length (make-list 250 2))))
      (first)";
    assert_eq!(outcome(text), ("2501250".into(), Ending::Finished(0)));
}

#[test]
fn tail_calls_between_unlike_frames_take_no_room() {
    let text = "(define (one n) (if (= n 0) 0 (three (- n 1) 1 2)))
      (define (three n a b) ((if (odd? n) one listed) n))
      (define (listed . n) (apply one n))
      (display (+ (one 5000) (three 5000 0 0)))";
    assert_eq!(outcome(text), ("0".into(), Ending::Finished(0)));
}

#[test]
fn what_faults_still_faults() {
    let faults = |text, code| assert_eq!(outcome(text).1, Ending::Fault(code), "{text}");
    faults("(define (f) (+ 1 (f))) (f)", FaultCode::OUT_OF_MEMORY);
    faults("(define (f) (f) 1) (f)", FaultCode::OUT_OF_MEMORY);
    faults("(let ((unused (car 5))) 1)", FaultCode::NOT_A_PAIR);
    faults("(* 65536 65536 65536 65536)", FaultCode::OVERFLOW);
    faults("(quotient 1 0)", FaultCode::DIVISION_BY_ZERO);
    faults("(define (call f) (f 1 2)) (call car)", FaultCode::ARITY);
}

#[test]
fn a_fault_in_inlined_library_code_is_blamed_on_the_users_line() {
    let Compiled { image, debug, .. } =
        uno("(define (second items)\n  (cadr items))\n(second $tick)");
    let is_part = |&address: &u32| Instruction::decode(&image, address).unwrap().0.op == Op::Part;
    let address = debug.points.iter().map(|point| point.address).find(is_part).unwrap();
    let blame = debug.blame([address]).unwrap();
    assert_eq!((debug.sources.line_number(blame.span), blame.library_procedure), (2, Some("cadr")));
    let steps: Vec<&str> = debug.steps(address).iter().map(|step| step.name).collect();
    assert_eq!(steps, ["cadr", "second", Procedure::TOP_LEVEL]);
}

#[test]
fn a_tail_call_into_the_library_keeps_the_users_frame() {
    let text = "(define (size items) (length items)) (define (other x) (size (cdr x)))
      (display ((vector-ref (vector size other) $tick) (length '(1))))";
    for optimise in [false, true] {
        let options = options("uno").with_optimise(optimise).with_beyond_store(true);
        let code = code(&compile("test.scm", text, options), "size");
        assert!(code.ends_with("Call Return"), "{code}");
    }
}

#[test]
fn a_debug_file_fits_only_its_own_image() {
    let (one, two) = (uno("(display 1)"), uno("(display 2)"));
    let mut file = one.debug.to_bytes();
    assert_eq!(
        DebugInfo::from_bytes(&file, &one.image).unwrap().points.len(),
        one.debug.points.len()
    );
    assert_eq!(DebugInfo::from_bytes(&file, &two.image).unwrap_err(), Refused::OtherImage);
    *file.last_mut().unwrap() ^= 1;
    assert_eq!(DebugInfo::from_bytes(&file, &one.image).unwrap_err(), Refused::Unreadable);
}

#[test]
fn each_pass_can_be_dumped() {
    let mut context = Context::new(options("uno"));
    context.options.dump = true;
    let file =
        context.sources.add_text("test.scm", "(define (twice x) (* x 2)) (display (twice 21))");
    smidge_compiler::compile(file, &mut context).unwrap();
    let (first, last) = (&context.dumps[0], context.dumps.last().unwrap());
    assert!(first.0 == "front-end" && first.1.contains("(define twice."), "{first:?}");
    assert_eq!(last.1, "(%write 42)\n");
}
