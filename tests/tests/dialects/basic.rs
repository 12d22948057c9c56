//! What BASIC programs cost, how floats print, and the limits of the front end.

use proptest::prelude::any;
use smidge_cli::program::{self, Program};
use smidge_cli::simulator::{Ending, Setup, Simulator};
use smidge_compiler::basic::{NESTING_LIMIT, references, vocabulary};
use smidge_compiler::board::Board;
use smidge_compiler::source::Span;
use smidge_compiler::{Context, Options};
use smidge_tests::command::{Scratch, root};
use smidge_tests::generate::samples;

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
fn a_command_parser_takes_at_most_600_bytes() {
    let source = "Do\n Line Input text$\n pin% = Val(Word$(text$, 2))\n Select Case Word$(text$, 1)\n\
        Case \"set\": DigitalWrite pin%, Val(Word$(text$, 3))\n\
        Case \"get\": Print DigitalRead(pin%)\n Case Else: Print \"?\"\n End Select\nLoop";
    let size = for_uno(source).image.len();
    assert!(size <= 600, "{size} bytes");
    let input = "set 7 1\r\n  get  7\rset 7 0\nget 7\nreset";
    let outcome = Scratch::with("a.bas", source).smidge_with_input("run a.bas --board uno", input);
    assert_eq!(outcome.success(), "-1\n0\n?\n");
}

#[test]
fn floats_arrays_and_jumps_need_only_the_parts_of_mcubasic() {
    let board = "base = \"uno\"\nparts = [\"int32\", \"floats\", \"vectors\", \"printing\"]";
    let scratch = Scratch::with("small.toml", board);
    scratch.write(
        "a.bas",
        "If $TICK < 0 Then GoTo last\nDim a(2)\na(1) = -2.5\nlast:\n\
         Print a(1) ^ 3; \" \"; a(1) + a(0); Iif(a(0), \" on\", \" off\")",
    );
    let printed = scratch.smidge("run a.bas --board small.toml").success();
    assert_eq!(printed, "-15.625000 -2.500000 off\n");
}

#[test]
fn a_font_takes_a_byte_an_item() {
    let items: Vec<_> = (0..475).map(|index| (index * 7 % 256).to_string()).collect();
    let items = items.join(", ");
    for source in [
        format!("Const font(95, 5) = ({items})\nPrint font($TICK, 2)"),
        format!("Data {items}\nFor i = 1 To $TICK : Read column : Print column : Next"),
    ] {
        let size = for_uno(&source).image.len();
        assert!((475..475 + 75).contains(&size), "{size} bytes");
    }
}

#[test]
fn every_built_in_function_has_its_line_and_is_in_the_manual() {
    let manual = std::fs::read_to_string(root().join("docs/basic.md")).unwrap();
    let functions: Vec<_> = vocabulary::functions().collect();
    assert!(functions.iter().any(|function| function.line.starts_with("Mid$(text, start")));
    for word in functions.into_iter().chain(vocabulary::keywords()) {
        assert!(word.line.contains(": "), "{word:?}");
        assert!(manual.contains(word.spelling), "{word:?}");
    }
}

#[test]
fn each_use_of_a_name_leads_to_its_definition() {
    let mut context = Context::new(Options::new(Board::named("uno").unwrap()));
    let file = context.sources.add_text("a.bas", "x = 1\nSub F()\nEnd Sub\nPrint F(); Abs(x)\n");
    let mut found = references(file, &mut context);
    found.retain(|reference| context.sources.line_number(reference.used) == 4);
    let line = |span: Span| context.sources.line(span.file, context.sources.line_number(span));
    let lines: Vec<_> = found.iter().map(|reference| line(reference.defined)).collect();
    assert_eq!(lines, ["Sub F()", "(define (abs x) (absolute x))", "x = 1"]);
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
    let mut floats: Vec<_> = samples(any::<u32>()).take(200).map(f32::from_bits).collect();
    floats
        .extend(samples((0.0..1.0_f32, -22..32)).take(300).map(|(x, power)| x * 2f32.powi(power)));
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
