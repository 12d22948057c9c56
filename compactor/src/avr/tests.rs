//! Each rule, on the smallest listing that shows it, beside one that it must leave alone.
//!
//! Semicolons part the lines, and ` | ` the functions. The first function, `f`, is exported; the
//! others are `g` and `h`.

use super::listing::{Function, Program};
use super::*;

fn listing(bodies: &str) -> String {
    let functions = bodies.split(" | ").zip(["f", "g", "h"]).map(|(body, name)| {
        let export = if name == "f" { ".globl f\n" } else { "" };
        format!("\n\t.section\t.text.{name}\n{export}{name}:\n{}\n", body.replace("; ", "\n"))
    });
    functions.collect()
}

fn program(bodies: &str) -> Program {
    let program = Program::parse(&listing(bodies));
    assert_eq!(program.functions.len(), bodies.split(" | ").count(), "{bodies}");
    program
}

/// Checks that `pass` makes each `before => after`, and keeps each case that has no arrow.
#[track_caller]
fn check<T>(pass: impl Fn(&mut Program) -> T, cases: &[&str]) {
    let lines = |program: Program| Vec::from_iter(program.functions.into_iter().map(|it| it.lines));
    for case in cases {
        let (before, after) = case.split_once(" => ").unwrap_or((case, case));
        let mut changed = program(before);
        pass(&mut changed);
        assert_eq!(lines(changed), lines(program(after)), "{case}");
    }
}

fn each(pass: fn(&mut Function)) -> impl Fn(&mut Program) {
    move |program| program.functions.iter_mut().for_each(pass)
}

/// The lines of the finished functions, without directives.
fn finished(text: &str) -> Vec<&str> {
    let code = text.split_once(".section .text.smidge").unwrap().1.lines().skip(1).map(str::trim);
    let code = code.filter(|line| !line.starts_with("smidge_return_"));
    code.filter(|line| !line.starts_with('.') || line.starts_with(".section")).collect()
}

#[test]
fn what_nothing_reads_is_dropped() {
    check(
        peephole::improve,
        &[
            "ldi r26, 1; ret => ret",
            "lds r26, counter; ret => ret",
            "mov r24, r24; ret => ret",
            "ldi r24, 1; ret",
            "ldi r16, 1; ret",
            "lds r26, 198; ret",
            "ld r26, Z; ret",
            "cpi r26, 1; breq .L1; inc r24; .L1:; ret",
        ],
    );
}

#[test]
fn liveness_follows_calls() {
    check(
        peephole::improve,
        &[
            "ldi r26, 1; call g; ret | sts a, r27; ret => call g; ret | sts a, r27; ret",
            "ldi r26, 1; call g; ret | sts a, r26; ret",
            "ldi r26, 1; call elsewhere; ret",
            "ldi r22, 1; icall; ret",
            "call g; clr r24; ret | ldi r24, 1; ret => call g; clr r24; ret | ret",
        ],
    );
}

#[test]
fn a_test_for_zero_is_dropped_after_what_sets_the_flag() {
    check(
        peephole::improve,
        &[
            "andi r24, 3; cpi r24, 0; breq .L1; ret; .L1:; ret => andi r24, 3; breq .L1; ret; .L1:; ret",
            "andi r24, 3; cpi r24, 0; brlo .L1; ret; .L1:; ret",
            "swap r24; cpi r24, 0; breq .L1; ret; .L1:; ret",
        ],
    );
}

#[test]
fn a_pair_is_compared_by_subtracting_if_that_spoils_nothing() {
    check(
        peephole::improve,
        &[
            "cpi r26, 5; cpc r27, r1; breq .L1; ret; .L1:; ret => sbiw r26, 5; breq .L1; ret; .L1:; ret",
            "cp r24, r1; cpc r25, r1; breq .L1; ret; .L1:; ret => sbiw r24, 0; breq .L1; ret; .L1:; ret",
            "cpi r24, 5; cpc r25, r1; breq .L1; ret; .L1:; ret",
            "cpi r26, 64; cpc r27, r1; breq .L1; ret; .L1:; ret",
            "cp r22, r1; cpc r23, r1; breq .L1; ret; .L1:; ret",
            "ldi r26, 5; cpi r30, 7; cpc r31, r26; brlo .L1; ret; .L1:; ret => cpi r30, 7; sbci r31, 5; brlo .L1; ret; .L1:; ret",
            "ldi r26, 5; cpi r24, 7; cpc r25, r26; brlo .L1; ret; .L1:; ret",
            "ldi r26, 5; cp r30, r26; cpc r31, r26; brlo .L1; ret; .L1:; ret",
        ],
    );
}

#[test]
fn copies_are_joined_and_shortened() {
    check(
        peephole::improve,
        &[
            "mov r24, r16; mov r25, r17; ret => movw r24, r16; ret",
            "mov r24, r17; mov r25, r16; ret",
            "movw r24, r16; movw r16, r24; ret => movw r24, r16; ret",
            "movw r26, r16; movw r24, r26; ret => movw r24, r16; ret",
            "movw r22, r16; movw r24, r22; ret",
            "mov r26, r16; sts a, r26; ret => sts a, r16; ret",
            "mov r26, r16; cpi r26, 1; breq .L1; ret; .L1:; ret => cpi r16, 1; breq .L1; ret; .L1:; ret",
            "mov r26, r15; cpi r26, 1; breq .L1; ret; .L1:; ret",
        ],
    );
}

#[test]
fn a_load_goes_straight_to_where_it_is_copied() {
    check(
        peephole::improve,
        &[
            "lds r26, a; mov r24, r26; ret => lds r24, a; ret",
            "ldd r26, Y+1; ldd r27, Y+2; movw r24, r26; ret => ldd r24, Y+1; ldd r25, Y+2; ret",
            "ldi r26, 1; mov r15, r26; ret",
            "ldd r26, Y+1; ldd r27, Y+2; movw r28, r26; ret",
        ],
    );
}

#[test]
fn only_what_holds_on_every_way_in_is_forwarded() {
    check(
        copies::forward,
        &[
            "mov r18, r15; tst r18; ret => mov r18, r15; tst r15; ret",
            "ldi r20, 0; cpc r24, r20; ret => ldi r20, 0; cpc r24, r1; ret",
            "ldi r24, 1; breq .L1; clr r24; .L1:; andi r24, 1; ret => ldi r24, 1; breq .L1; clr r24; .L1:; ret",
            "ldi r24, 7; sts a, r24; ldi r24, 7; ret => ldi r24, 7; sts a, r24; ret",
            "mov r18, r15; inc r15; tst r18; ret",
            "mov r18, r15; cpi r18, 3; ret",
            "mov r16, r24; call other; tst r16; ret",
            "ldi r16, 1; call smidge_fast_path; ldi r16, 1; ret",
            "ldi r20, 0; mul r2, r3; adc r24, r20; ret",
            "ldi r20, 0; .L1:; cp r24, r20; inc r20; brne .L1; ret",
            "ldi r24, 2; breq .L1; ldi r24, 1; .L1:; andi r24, 1; ret",
        ],
    );
}

#[test]
fn a_test_whose_outcome_is_known_is_skipped() {
    let rest = "inc r26; .L1:; cpi r26, 1; breq .L2; ret; .L2:; ret";
    check(
        decisions::foresee,
        &[
            &format!("ldi r26, 1; brlo .L1; {rest} => ldi r26, 1; brlo .L2; {rest}"),
            &format!("lds r26, a; brlo .L1; {rest}"),
            "ldi r26, 1; brlo .L1; ret; .L1:; cpi r26, 1; breq .L2; ret; .L2:; adc r24, r1; ret",
        ],
    );
}

#[test]
fn jumps_are_straightened() {
    check(
        each(jumps::tidy),
        &[
            "breq .L1; ret; .L1:; rjmp .L2; .L2:; inc r24; ret => breq .L2; ret; .L2:; inc r24; ret",
            "rjmp .L1; inc r24; .L1:; ret => ret",
            "breq .L1; rjmp other; .L1:; ret => brne other; ret",
            "smidge_gate = 1; rjmp .L1; .L1:; ret => ret",
            "smidge_gate = 1; rjmp .L1; inc r24; .L1:; ret",
        ],
    );
    check(jumps::drop_unreached, &["rjmp g; .L1:; ret => rjmp g", "breq .L1; rjmp g; .L1:; ret"]);
    check(each(jumps::make_tail_calls), &["call g; ret => rjmp g", "call g; inc r24; ret"]);
}

#[test]
fn a_function_with_an_unknown_instruction_passes_through() {
    let text = compact(&listing("ldi r26, 1; sbrc r24, 0; call g; ret | ret")).unwrap();
    assert!(text.contains("ldi r26, 1\nsbrc r24, 0\ncall g\nret"), "{text}");
}

#[test]
fn prologues_are_shared() {
    let saving = "push r15; push r16; push r17; call other; pop r17; pop r16; pop r15; ret";
    let frame = "push r28; push r29; in r28, 61; in r29, 62; sbiw r28, 4; in r0, 63; cli; \
        out 62, r29; out 63, r0; out 61, r28; ret";
    let first_lines = |body| {
        let mut program = program(body);
        frames::share_prologues(&mut program);
        format!("{:?}", &program.functions[0].lines[..2])
    };
    assert!(first_lines(saving).starts_with(r#"[Call(".Lsave_from_15"), Call("other")"#));
    assert!(first_lines(frame).ends_with(r#"Text("4"))), Call(".Lmake_frame")]"#));
    assert!(!first_lines("push r16; push r17; pop r17; pop r16; ret").contains("Call"));
}

#[test]
fn only_a_read_beyond_the_frame_is_refused() {
    let refusal = |body: &str| {
        let prologue = "\tpush\tr28\n\tpush\tr29\n\tin\tr28, 61\n\tin\tr29, 62\n";
        compact(&listing(&format!("{prologue}{body}\tret"))).err().map(|why| why.to_string())
    };
    assert_eq!(refusal("\tsbiw\tr28, 2\n\tldd\tr24, Y+2\n"), None);
    for body in ["\tldd\tr24, Y+9\n", "\tsbiw\tr28, 2\n\tldd\tr24, Y+11\n"] {
        assert!(refusal(body).unwrap().starts_with("`f` has arguments on the stack"));
    }
}

#[test]
fn a_repeated_run_becomes_a_subroutine_and_a_repeated_ending_a_jump() {
    let count = |body: &str, wanted: &str| {
        finished(&compact(&listing(body)).unwrap()).iter().filter(|line| **line == wanted).count()
    };
    let run = "sts a, r24; sts b, r25";
    assert_eq!(
        count(&format!("{run}; inc r24; {run}; dec r24; {run}; com r24; ret"), "sts a, r24"),
        1
    );
    assert_eq!(count(&format!("breq .L1; {run}; ret; .L1:; inc r24; {run}; ret"), "sts a, r24"), 1);
    assert_eq!(
        count(
            &format!("smidge_quick = 1; {run}; inc r24; {run}; dec r24; {run}; ret"),
            "sts a, r24"
        ),
        3
    );
    let pushes = "push r24; push r25; push r22";
    assert_eq!(
        count(&format!("{pushes}; inc r24; {pushes}; dec r24; {pushes}; ret"), "push r25"),
        3
    );
}

#[test]
fn what_is_far_gets_a_long_form_and_callers_are_put_near_their_callees() {
    let filler: String = (0..1200).map(|number| format!("sts v{number}, r1; ")).collect();
    let text = layout::print(program(&format!("breq .L1; {filler}.L1:; inc r24; ret")));
    assert!(finished(&text)[1].starts_with("brne .Lover") && finished(&text)[2] == "jmp .L1");
    let text =
        compact(&listing(&format!("call h; inc r24; ret | {filler}ret | dec r24; ret"))).unwrap();
    assert!(finished(&text).contains(&"rcall h"), "{:?}", &finished(&text)[..4]);
}

#[test]
fn an_optional_function_has_its_own_section_with_what_only_it_calls() {
    let text = listing("call h; inc r24; ret | call h; dec r24; ret | com r24; ret")
        + "\n\t.section\t.text.i\n.globl i\ni:\ncall g\nneg r24\nret\n";
    let text = compact_library(&text, |name| name == "f").unwrap();
    let lines = finished(&text);
    let (essential, optional) =
        lines.split_at(lines.iter().position(|it| it.starts_with('.')).unwrap());
    assert!(essential.contains(&"h:") && essential.contains(&"rcall h"), "{text}");
    assert!(["g:", "i:", "call h", "rcall g"].iter().all(|line| optional.contains(line)), "{text}");
}

#[test]
fn a_branch_on_a_truth_value_uses_the_flags_that_made_it() {
    let made = "ldi r26, 1; cp r20, r22; brlo .L1; mov r26, r1; .L1:; ldi r24, 6";
    let end = "inc r24; .L2:; ret";
    check(
        truths::reuse_flags,
        &[
            &format!("{made}; cpi r26, 0; brne .L2; {end} => {made}; brlo .L2; {end}"),
            &format!("{made}; andi r26, 1; breq .L2; {end} => {made}; brsh .L2; {end}"),
            &format!(
                "{made}; cpi r26, 1; lds r26, a; brne .L2; {end} => {made}; lds r26, a; brsh .L2; {end}"
            ),
            &format!("{made}; inc r25; cpi r26, 0; brne .L2; {end}"),
            &format!("{made}; lds r26, a; cpi r26, 0; brne .L2; {end}"),
            &format!("{made}; cpi r26, 2; brne .L2; {end}"),
            &format!("{made}; cpi r26, 0; brne .L2; adc r24, r1; .L2:; ret"),
            &format!("{made}; cpi r26, 0; brne .L1; ret"),
        ],
    );
}

#[test]
fn branches_that_leave_with_one_constant_share_its_load() {
    let test = |register: &str, target: &str| format!("cpi {register}, 1; breq {target}");
    let tests = |load: &str, target: &str| {
        ["r20", "r21", "r22"].map(|register| format!("{load}{}", test(register, target))).join("; ")
    };
    let (loaded, end) = (tests("ldi r24, 6; ", ".L1"), "clr r24; .L1:; ret");
    let sunk = format!("{}; {end}; .Lexit_1:; ldi r24, 6; rjmp .L1", tests("", ".Lexit_1"));
    check(
        exits::sink,
        &[
            &format!("{loaded}; {end} => {sunk}"),
            &format!("{loaded}; inc r24; .L1:; ret"),
            &format!("{}; {end}", tests("ldi r24, 6; sts a, r24; ", ".L1")),
        ],
    );
}

#[test]
fn a_long_dense_chain_of_comparisons_becomes_a_table() {
    let chain = |values: &[u8], end: &str| {
        let tests: String =
            values.iter().map(|it| format!("cpi r24, {it}; breq .L{}; ", it % 2)).collect();
        let mut program = program(&format!("{tests}.L0:; ret; .L1:; {end}"));
        switches::tabulate(&mut program);
        program
    };
    let dense = [12, 3, 4, 5, 6, 7, 8, 9, 10, 13];
    let text = layout::print(chain(&dense, "ret"));
    let lines: Vec<_> = text.lines().map(str::trim).skip_while(|line| *line != "f:").collect();
    let head = [
        "mov r26, r24",
        "subi r26, 3",
        "cpi r26, 11",
        "brsh .Lotherwise_1",
        "jump_by r26, .Lcases_2",
    ];
    assert_eq!(lines[1..6], head);
    assert_eq!(lines[7..9], ["rjmp .L1", "rjmp .L0"]);
    assert_eq!(lines[15..19], ["rjmp .Lotherwise_1", "rjmp .L0", "rjmp .L1", ".Lotherwise_1:"]);

    let sparse = dense.map(|value| 3 * value);
    for kept in
        [chain(&dense[..4], "ret"), chain(&sparse, "ret"), chain(&dense, "adc r24, r1; ret")]
    {
        assert!(!layout::print(kept).contains("Lcases"));
    }
}

#[test]
fn blocks_are_ordered_to_need_no_jumps() {
    let mut program = program(
        "cpi r24, 0; breq .L1; rjmp .L2; .L3:; ret; .L2:; inc r24; rjmp .L3; .L1:; dec r24; ret",
    );
    blocks::arrange(&mut program);
    let text = layout::print(program);
    let lines = finished(&text);
    assert_eq!(lines[1], "cpi r24, 0");
    assert!(lines[2].starts_with("brne") && lines[3..] == ["dec r24", "ret", "inc r24", "ret"]);
}

#[test]
fn a_jump_to_a_jump_is_threaded_across_functions() {
    check(
        jumps::thread_everywhere,
        &[
            "breq .L1; ret | .L1:; rjmp h | ret => breq h; ret | .L1:; rjmp h | ret",
            "breq .L1; ret | .L1:; inc r24; rjmp h | ret",
            ".L1:; rjmp .L1",
        ],
    );
}

#[test]
fn arithmetic_with_a_known_zero_is_dropped() {
    check(
        copies::forward,
        &[
            "or r24, r1; ret => ret",
            "clr r24; or r24, r22; ret => clr r24; mov r24, r22; ret",
            "or r24, r1; breq .L1; inc r24; .L1:; ret",
            "or r24, r22; ret",
        ],
    );
    let end = ".L1; inc r24; .L1:; ret";
    check(
        peephole::improve,
        &[
            &format!("cp r1, r1; cpc r19, r20; brlo {end} => cp r19, r20; brlo {end}"),
            &format!("cp r19, r20; cpc r1, r1; brlo {end} => cp r19, r20; brlo {end}"),
            &format!("cp r19, r20; cpc r1, r1; brlt {end}"),
        ],
    );
}

#[test]
fn no_relay_goes_beyond_a_long_table() {
    let filler: String = (0..60).map(|number| format!("sts v{number}, r1; ")).collect();
    let mut program = program(&format!("breq .L2; .L1:; {filler}.L2:; ret"));
    program.functions[0].lines.insert(1, listing::Line::Switch(24, vec![".L1".into(); 80]));
    let text = layout::print(program);
    assert!(finished(&text)[1].starts_with("brne .Lover") && finished(&text)[2] == "rjmp .L2");
}

#[test]
fn a_function_runs_into_the_one_that_it_ends_by_jumping_to() {
    check(
        order::run_together,
        &[
            "inc r24; jmp h | ret | dec r24; ret => ret | inc r24 | dec r24; ret",
            "inc r24; jmp g | dec r24; jmp f => inc r24 | dec r24; jmp f",
            "inc r24; jmp f",
            "inc r24; jmp elsewhere",
        ],
    );
}

#[test]
fn busy_statics_are_reached_through_y_where_there_is_no_frame() {
    let busy = "lds r24, state+3; sts state+66, r24; ".repeat(16);
    let framed = "in r28, 61; lds r24, state+3; call f; ret";
    let mut changed = program(&format!("{busy}lds r24, state+67; ret | {framed}"));
    window::open(&mut changed);
    let lines = |program: &Program, name: &str| {
        program.functions.iter().find(|it| *it.name == *name).unwrap().lines.clone()
    };
    let short = "ldd r24, Y+0; std Y+63, r24; ".repeat(16);
    let wanted = program(&format!(
        "{short}lds r24, state+67; ret | {framed} | call smidge_open_window; jmp f.y"
    ));
    for (found, expected) in [("f.y", "f"), ("g", "g"), ("f", "h")] {
        assert_eq!(lines(&changed, found), lines(&wanted, expected), "{found}");
    }
    check(window::open, &["lds r24, state; sts state+1, r24; ret"]);
}

#[test]
fn the_order_of_the_listing_does_not_matter() {
    let given = listing("call g; call h; ret | ldi r24, 1; sts 256, r24; ret | sts 257, r1; ret");
    let reversed: Vec<_> = listing::sections(&given).collect();
    let reversed: String = reversed.into_iter().rev().map(|it| format!("\n{it}")).collect();
    assert_eq!(finished(&compact(&given).unwrap()), finished(&compact(&reversed).unwrap()));
}
