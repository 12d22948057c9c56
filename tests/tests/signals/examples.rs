//! The programs in examples/gadgets.

use std::fs;

use smidge_cli::simulator::circuit::View;
use smidge_tests::command::{Outcome, example, root, smidge};
use smidge_tests::emulated::Desk;
use smidge_tests::simavr::{Emulator, MILLISECOND, UNO, Wired, blank};

use crate::uploaded;

#[test]
fn every_example_passes_its_tests_in_the_simulator() {
    let report = smidge(["test", "examples/gadgets"]).success();
    for name in EXAMPLES.map(|it| it.0).into_iter().chain(["microbit"]) {
        for language in ["scheme", "basic"] {
            assert!(report.contains(&format!("{name}/{language}.test")), "{report}");
        }
    }
}

/// Whether a device shows the right thing.
type Check = fn(View) -> bool;

/// A device's name, and the check of it.
type Sight = Option<(&'static str, Check)>;

/// Each example, the milliseconds for which it runs, and what its device then shows.
const EXAMPLES: [(&str, u64, Sight); 8] = [
    ("dht22", 6000, None),
    ("ds18b20", 4500, None),
    ("encoder", 900, None),
    ("hc-sr04", 1300, None),
    ("melody", 4200, Some(("buzzer", |it| matches!(it, View::Level(261.0..263.0, _))))),
    ("remote", 800, None),
    ("stepper", 2000, Some(("stepper", |it| it == View::Level(256.0, "steps")))),
    ("ws2812", 550, Some(("ws2812", is_third_orange))),
];

fn is_third_orange(view: View) -> bool {
    view == View::Colours((0..8).map(|n| if n == 2 { [255, 128, 0] } else { [0, 0, 16] }).collect())
}

/// Runs every example on the Uno that `prepare` makes for its file, and compares with the simulator.
fn check_on_uno(prepare: impl Fn(&str) -> Emulator) {
    for (name, milliseconds, sight) in EXAMPLES {
        let file = |extension| format!("examples/gadgets/{name}/{name}.{extension}");
        let text = |extension| fs::read_to_string(root().join(file(extension)));
        for program in [file("scm"), file("bas")] {
            let mut line = format!("run {program} --board mega --for {milliseconds}ms");
            line += &format!(" --wiring {}", file("wiring"));
            line.extend(text("stim").map(|_| format!(" --stimulus {}", file("stim"))));
            let expected = smidge(line.split(' ')).failure(0, &[]).stdout;

            let mut uno = prepare(&program);
            let stimulus = text("stim").unwrap_or_default();
            let wired = Wired::new(&mut uno, UNO, &text("wiring").unwrap(), &stimulus);
            uno.run_for(milliseconds * MILLISECOND).unwrap();
            assert_eq!((uno.log().text(), wired.complaints()), (expected, vec![]), "{program}");
            assert!(sight.is_none_or(|(device, check)| check(wired.view(device))), "{program}");
        }
    }
}

#[test]
fn every_example_does_the_same_on_an_uno() {
    check_on_uno(|program| uploaded(UNO, &root().join(program)));
}

/// An Uno at reset that has had its stock firmware and then `smidge upload` of that example.
fn after_upload(program: &str) -> Emulator {
    let mut uno = blank(UNO);
    let desk = Desk::at(uno.serve().unwrap());
    let name = program.rsplit('/').next().unwrap();
    desk.scratch.write(name, example(program.trim_start_matches("examples/")));
    for line in ["flash uno".into(), format!("upload {name}")] {
        Outcome::of(desk.command(&line).env_remove("SMIDGE_BOOT_WAIT"), b"").failure(0, &[]);
    }
    // A copy starts with the clock at 0, as the stimulus expects.
    let mut copy = crate::holding(UNO, &uno.flash(0..crate::UNO_ROOM).unwrap());
    copy.set_eeprom(&uno.eeprom().unwrap()).unwrap();
    copy
}

#[test]
#[ignore = "sixteen uploads through the boot loader take minutes"]
fn every_example_does_the_same_after_a_real_upload() {
    check_on_uno(after_upload);
}
