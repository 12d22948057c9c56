//! The helper for build.rs, on a firmware that has every type of entry.

use smidge_build::Firmware;
use smidge_compiler::board::Board;
use smidge_tests::command::{Scratch, assert_contains};

const SOURCE: &str = r#"
    const SLOTS: u8 = 2;
    impl Radio {
        fn power(&mut self, _: ()) -> u8 { 0 }
        fn set_power(&mut self, _: (), power: u8) {}
        fn name(&mut self, _: ()) -> &'static str { "radio" }
        fn both(&mut self, call: &mut impl Call) -> Result<(i32, f32), Failure> { todo!() }
        fn packet(&mut self, call: &mut impl Call) -> Result<(), Failure> { call.give_bytes(&[]) }
        fn reset(&mut self, _: &mut impl Call) {}
    }
    smidge_vm::tables! { Radio, callbacks: SLOTS;
        register "$power" { cookie: (), get: Radio::power, set: Radio::set_power, id: 7 }
        register "$name" { cookie: (), get: Radio::name };
        svc "both" { arity: 1, run: Radio::both }
        svc "packet" { arity: 0, run: Radio::packet }
        svc "reset" { arity: 0, run: Radio::reset, }
        svc "elsewhere" { arity: 2, run: driver::elsewhere }
    }"#;

fn build(board: &str, script: &str) -> (Scratch, Result<(), String>) {
    let scratch = Scratch::with("radio.toml", format!("base = \"uno\"\n{board}"));
    let firmware =
        Firmware::new(scratch.path("radio.toml")).tables(scratch.write("main.rs", SOURCE));
    let firmware = firmware.copy_to(scratch.path("copies"));
    let built =
        firmware.script(scratch.write("1st try.scm", script)).build_in(&scratch.path("out"));
    (scratch, built.map_err(|error| error.to_string()))
}

#[test]
fn the_board_file_has_the_types_of_the_functions() {
    let more = "[[svc]]\nname = \"both\"\nsimulate = { values = [[1, 2]] }";
    let (scratch, built) = build(more, "(let-values (((a b) (both 0))) (display a) (display b))");
    built.unwrap();
    let read = |name| std::fs::read_to_string(scratch.path(name)).unwrap();
    let board = Board::parse("radio", &read("out/radio.toml")).unwrap();
    let holds: Vec<_> = board.own_registers.iter().map(|one| (one.holds.name(), one.id)).collect();
    assert_eq!((holds, board.callbacks), (vec![("integer", 7), ("string", 0)], Some(2)));
    let gives = board.own_services.iter().flat_map(|one| one.gives.types()).map(|one| one.name());
    assert_eq!(gives.collect::<Vec<_>>(), ["integer", "float", "any", "any", "any"]);
    assert_contains(&read("out/smidge.rs"), &["Word = u16", "usize = 736", "SCRIPT_1ST_TRY: [u8;"]);
    std::fs::rename(scratch.path("copies/1st try.smg"), scratch.path("first.smg")).unwrap();
    assert_eq!(scratch.smidge("run first.smg --board copies/radio.toml").success(), "12.0");
}

#[test]
fn mistakes_are_named() {
    for (board, script, message) in [
        ("", "(export-procedure 2 car)", "1st try.scm:1:1: error: there is no callback slot 2"),
        ("callbacks = 3", "1", "`callbacks` differs from the 2 of `tables!`"),
        ("[[svc]]\nname = \"gone\"", "1", "`tables!` has no entry \"gone\""),
        ("[[svc]]\nname = \"both\"\narity = 2", "1", "`arity` of \"both\" differs"),
    ] {
        assert_contains(&build(board, script).1.unwrap_err(), &[message]);
    }
}
