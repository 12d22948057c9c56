//! What BASIC programs cost, how floats print, and the limits of the front end.

use smidge_cli::program::{self, Program};
use smidge_cli::simulator::{Ending, Setup, Simulator};
use smidge_compiler::basic::NESTING_LIMIT;
use smidge_compiler::board::Board;
use smidge_tests::command::Scratch;

fn for_uno(source: &str) -> Program {
    let scratch = Scratch::with("a.bas", source);
    scratch.smidge("build a.bas --board uno -o a.smg").success();
    program::read(&scratch.path("a.smg")).unwrap()
}

/// The most bytes of heap, garbage included, at any instruction of the program.
fn most_heap(source: &str) -> usize {
    let uno = Board::named("uno").unwrap();
    let mut simulator = Simulator::new(&for_uno(source), &uno, Setup::default()).unwrap();
    let mut most = 0;
    loop {
        most = most.max(simulator.state().usage().heap);
        if let Some(ending) = simulator.step_instruction().unwrap() {
            assert_eq!(ending, Ending::Finished(0));
            return most;
        }
    }
}

#[test]
fn a_loop_over_small_integers_allocates_nothing() {
    let source = |first: i32| {
        format!(
            "Sub Mix(a, b)\n Mix = (a * 3 + b) Mod 1000 Xor (a < b) \\ 2\nEnd Sub\n\
             total = 0\nFor i = {first} To {first} + 300\n\
             Do While total > 500 : total = total Shr 1 : Loop\n\
             total = Iif(i And 1, Mix(i, total), -total) + 2 ^ (i Mod 4)\nNext\nPrint total"
        )
    };
    assert_eq!(most_heap(&source(1)), 0);
    assert!(most_heap(&source(100_000)) > 0, "an Uno boxes large integers, which must show");
}

#[test]
fn a_program_of_integers_links_nothing_from_the_library() {
    let program = for_uno(
        "Dim items(8)\nSub Fill(a(), n)\n For i = 0 To n\n a(i) = AnalogRead(0) \\ 4\n Next\n\
         Fill = a(n Mod 3)\nEnd Sub\n\
         k = Fill(items, 7)\nIf k Then k = k And $TICK\nIf k = items(1) Then Print k; items(k)",
    );
    let procedures = &program.debug.as_ref().unwrap().procedures;
    let linked: Vec<_> = procedures.iter().filter(|one| one.library.is_some()).collect();
    assert!(linked.is_empty(), "{linked:?}");
}

#[test]
fn a_string_is_stored_once_and_lends_its_substrings() {
    let image = for_uno(
        "Print \"the temperature is\"; $TICK\nPrint \"temperature\"; $TICK\n\
         Print \"the temperature is\"; $LED",
    )
    .image;
    assert_eq!(image.windows(11).filter(|bytes| bytes == b"temperature").count(), 1);
}

#[test]
fn floats_print_as_rust_prints_them_to_six_decimals() {
    let mut random = fastrand::Rng::with_seed(4);
    let mut floats: Vec<_> = (0..200).map(|_| f32::from_bits(random.u32(..))).collect();
    floats.extend((0..300).map(|_| random.f32() * 2f32.powi(random.i32(-22..32))));
    floats.extend((0..128).map(|ties| ties as f32 / 128.0));
    floats.retain(|float| float.is_finite());
    let scratch =
        Scratch::with("a.bas", floats.iter().map(|x| format!("Print {x:e}\n")).collect::<String>());
    let expected: String = floats.iter().map(|float| format!("{float:.6}\n")).collect();
    assert_eq!(scratch.smidge("run a.bas").success(), expected);
}

#[test]
fn each_kind_of_nesting_works_up_to_the_limit_and_is_refused_past_it() {
    let kinds: [fn(usize) -> String; 7] = [
        |n| format!("Print {}1{}", "(".repeat(n), ")".repeat(n)),
        |n| format!("Print 1{}", " + $LED".repeat(n)),
        |n| format!("Print {}1", "+".repeat(n)),
        |n| format!("{}Print 1", "If $TICK >= 0 Then ".repeat(n)),
        |n| format!("{}Print 1\n{}", "If $TICK >= 0 Then\n".repeat(n), "End If\n".repeat(n)),
        |n| format!("If $LED Then\n{}Else\nPrint 1\nEnd If", "ElseIf $LED Then\n".repeat(n)),
        |n| {
            let locals: String = (0..n).map(|index| format!("v{index} = 1\n")).collect();
            format!("Sub F()\n{locals}Print v0\nEnd Sub\nF")
        },
    ];
    let (scratch, limit) = (Scratch::new(), NESTING_LIMIT as usize);
    for kind in kinds {
        scratch.write("within.bas", kind(limit - 5));
        assert_eq!(scratch.smidge("run within.bas").success(), "1\n", "{}", kind(2));
        scratch.write("past.bas", kind(limit * 10));
        scratch.smidge("check past.bas").failure(1, &["past.bas:", &format!("more than {limit}")]);
    }
}

#[test]
fn a_boards_own_entries_get_floats_arrays_and_checks() {
    let scratch = Scratch::with(
        "oven.toml",
        r#"name = "oven"
base = "uno"
register = [
  { name = "$door-temperature", read = true, write = false, simulate = { value = 21.5 } },
  { name = "$buzzer", read = false, write = true },
]
svc = [{ name = "log-items!", arity = 2, simulate = { value = 7, log = true } }]"#,
    );
    scratch.write("a.bas", "Dim a(2)\na(1) = 9\nPrint LogItems(a, $DoorTemperature)");
    let outcome = scratch.smidge("run a.bas --board oven.toml").failure(0, &["0 9", "21.5"]);
    assert_eq!(outcome.stdout, "7\n");
    scratch.write("b.bas", "Print $BUZZER");
    scratch.smidge("check b.bas --board oven.toml").failure(1, &["b.bas:1:7", "write-only"]);
}
