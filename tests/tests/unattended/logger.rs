//! One logger for 400 days in the simulator, and on the firmware across each wrap of its clocks.

use std::fmt::Write;

use smidge_tests::command::Scratch;
use smidge_tests::simavr::{Emulator, MILLISECOND, UNO};
use xtask::firmware;

use crate::{printed, set_clock, simulate};

fn logger(period: u64) -> String {
    include_str!("logger.scm").replace("PERIOD", &period.to_string())
}

#[test]
fn four_hundred_days_in_the_simulator() {
    let (mut stimulus, mut expected) = (String::new(), String::new());
    for day in 0..400 {
        let mut at =
            |minute: u64, what: &str| writeln!(stimulus, "{}s {what}", (day * 1440 + minute) * 60);
        // The sensor is away for two of the day's samples.
        at(60, "eeprom unplug").and(at(180, "eeprom plug")).unwrap();
        at(300, "pin 2 low").and(at(301, "pin 2 high")).unwrap();
        at(1410, "uart \"report\\n\"").unwrap();
        let days = day + 1;
        writeln!(expected, "{} {} {} {days} {}", 22 * days, 2 * days, 24 * days - 1, 6 * days)
            .unwrap();
    }
    let run = simulate(&logger(3_600_000), &stimulus, "--board uno --linked --i2c eeprom");
    assert_eq!(run.success(), expected);
}

#[test]
fn across_each_wrap_on_the_firmware() {
    let scratch = Scratch::with("a.scm", logger(200));
    scratch.smidge("build a.scm --board uno --linked -o a.smg").success();
    let elf = firmware::build_with_image(&UNO, &scratch.path("a.smg")).unwrap();
    // The end of a word's integers, then the sign and the end of `$micros`, and the same of `$tick`.
    for wrap in [1 << 14, (1 << 31) / 1000, (1 << 32) / 1000, 1 << 31, 1_u64 << 32] {
        let mut uno = Emulator::new(UNO, &elf).unwrap();
        set_clock(&mut uno, &elf, (wrap as u32).wrapping_sub(600));
        for press in 0..40 {
            uno.drive_at((300 + 20 * press) * MILLISECOND, 2, false);
            uno.drive_at((310 + 20 * press) * MILLISECOND, 2, true);
        }
        // The sensor misses the first two samples.
        printed(&mut uno, 400);
        uno.attach_i2c_eeprom(80).unwrap();
        let mut report = |wait| {
            printed(&mut uno, wait);
            uno.send(b"report\n").unwrap();
            printed(&mut uno, 100)
        };
        report(750);
        assert_eq!(report(300), "4 2 5 40 6\n6 2 7 40 12\n", "at {wrap}");
    }
}
