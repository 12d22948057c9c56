//! The simulator's devices, wired to simavr.

use std::process::Command;

use smidge_cli::simulator::circuit::View;
use smidge_tests::command::{Outcome, Scratch, root};
use smidge_tests::simavr::{self, Emulator, MILLISECOND, SECOND, UNO, Variant, Wired};

#[test]
fn edges_pass_both_ways_to_the_cycle() {
    let scratch = Scratch::new();
    let mut gcc = Command::new("avr-gcc");
    gcc.args(["-mmcu=atmega328p", "-Os", "-o"]).arg(scratch.path("a.elf"));
    Outcome::of(gcc.arg(root().join("tests/tests/avr/models.c")), b"").success();
    let mut uno = Emulator::new(UNO, &scratch.path("a.elf")).unwrap();
    let wiring = "dht22 data 2\nds18b20 data 4 temperature 25.0625\nws2812 data 6 count 1";
    let wired = Wired::new(&mut uno, UNO, wiring, "500ms dht22 temperature 35.1");
    uno.run_until(2 * SECOND, |log| log.uart.len() == 7).unwrap();
    assert_eq!(uno.log().bytes(), [0x01, 0xf4, 0x01, 0x5f, 0x55, 0x91, 0x01]);
    assert_eq!(wired.view("ws2812"), View::Colours(vec![[0x34, 0x12, 0xf0]]));
    assert_eq!(wired.complaints(), [""; 0]);
}

#[test]
fn the_firmware_reaches_devices_on_both_buses() {
    let mut uno = simavr::uno(
        "(display (bytevector-u8-ref (i2c-read #x68 7 #u8(0)) 6)) (newline)
         (pin-mode 9 output) (digital-write 9 #t) (sleep-ms 2)
         (do ((count 0 (+ count 1))) ((= count 10)) (spi-transfer 255))
         (digital-write 9 #f)
         (display (bytevector-u8-ref (spi-exchange #u8(64 0 0 0 0 #x95 255 255)) 7)) (newline)
         (sleep-ms 500) (i2c-read #x68 1)",
    );
    let wiring = "ds3231\nsd-card select 9 image card.img";
    let stimulus = "0 ds3231 time 2019 1 1 0 0 0\n400ms ds3231 unplug";
    let wired = Wired::with_card(&mut uno, UNO, wiring, stimulus, Some(Box::new(vec![0; 512])));
    uno.run_until(SECOND, |log| log.fault().is_some()).unwrap();
    assert!(uno.log().text().starts_with("25\n1\n"), "{}", uno.log().text());
    assert_eq!(uno.log().fault(), Some(smidge_bytecode::FaultCode::NO_ANSWER));
    assert!(wired.complaints()[0].ends_with("at most 400 kHz until it has started"));
}

#[test]
fn a_devices_edges_wake_the_firmware_and_a_timers_reach_a_device() {
    let mut uno = simavr::uno(
        "(define clicks 0) (analog-write 9 128)
         (attach-int 0 (lambda () (set! clicks (+ clicks (if (digital-read 3) 1 -1)))) falling)
         (sleep-ms 700) (display clicks) (newline)",
    );
    let stimulus = "200ms encoder turn 5\n+0s encoder turn -2";
    let wired = Wired::new(&mut uno, UNO, "encoder a 2 b 3\nbuzzer pin 9", stimulus);
    assert_eq!(uno.run_until_lines(SECOND, 1).unwrap(), "3\n");
    let View::Level(hertz, _) = wired.view("buzzer") else { panic!("no level") };
    assert!((450.0..1000.0).contains(&hertz), "{hertz}");
}

#[test]
fn devices_answer_a_program_that_is_uploaded() {
    let mut uno = simavr::boot(UNO, Variant::Stock, &[]);
    Wired::new(&mut uno, UNO, "bme280", "");
    uno.run_for(10 * MILLISECOND).unwrap();
    let port = uno.serve().unwrap();
    let scratch =
        Scratch::with("a.scm", "(display (bytevector-u8-ref (i2c-read #x76 1 #u8(#xd0)) 0))");
    assert_eq!(
        scratch.smidge(&format!("upload a.scm --monitor --port {}", port.display())).success(),
        "96"
    );
}
