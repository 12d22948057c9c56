//! Wiring files, and programs that work their devices in the simulator.

use smidge_tests::command::{Outcome, Scratch};
use smidge_tests::terminal::Terminal;

/// Times the echo of an HC-SR04 by polling, each second.
const RANGER: &str = "(pin-mode 7 output)
    (define (await level patience)
      (cond ((eq? (digital-read 8) level) $micros) ((> patience 0) (await level (- patience 1))) (else #f)))
    (do ((round 0 (+ round 1))) ((= round 3))
      (digital-write 7 #t) (sleep-us 20) (digital-write 7 #f)
      (let* ((start (await #t 500)) (end (await #f 5000)))
        (display (and start (* 10 (quotient (+ (- end start) 290) 580)))) (newline))
      (sleep-ms 1000))";

/// Lights a vertical line of eight pixels at the left of an OLED.
pub const OLED: &str = "(i2c-write #x3c #u8(0 #x8d #x14 #x20 0 #xa1 #xc8 #xaf))
    (do ((i 0 (+ i 1))) ((= i 128)) (i2c-write #x3c #u8(#x40 0 0 0 0 0 0 0 0)))
    (i2c-write #x3c #u8(#x40 255))";

fn run(program: &str, wiring: impl AsRef<[u8]>, stimulus: &str) -> Outcome {
    let scratch = Scratch::with("a.scm", program);
    scratch.write("a.wiring", wiring);
    scratch.write("a.stim", stimulus);
    scratch.smidge("run a.scm --board uno --wiring a.wiring --stimulus a.stim")
}

#[test]
fn a_sensor_follows_its_stimulus_until_it_is_unplugged() {
    let typed = "# The rear.\nhc-sr04 trigger 7 echo=8 name rear distance 50 # At first.\n";
    let windows = format!("\u{feff}{}", typed.replace('\n', "\r\n"));
    let utf16: Vec<_> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let sheet = "Device;;\r\nHC-SR04;Trigger;\"7\";ECHO;0x8;name;Rear;distance;50.0;;";
    for wiring in [typed.as_bytes(), &utf16, sheet.as_bytes()] {
        let outcome = run(RANGER, wiring, "500ms rear distance 120\n+1s rear unplug");
        assert_eq!(
            (outcome.stderr.clone(), outcome.success()),
            ("".into(), "50\n120\n#f\n".into())
        );
    }
}

#[test]
fn a_devices_edges_raise_interrupts_while_the_program_sleeps() {
    let program = "(define clicks 0)
        (attach-int 0 (lambda () (set! clicks (+ clicks (if (digital-read 3) 1 -1)))) falling)
        (sleep-ms 3000) (display clicks) (exit)";
    let outcome = run(program, "encoder a 2 b 3", "1s encoder turn 12\n2s encoder turn -5");
    assert_eq!(outcome.failure(0, &["encoder: 7 clicks"]).stdout, "7");
}

#[test]
fn a_broken_time_is_a_warning_that_names_the_device() {
    let program = "(sleep-ms 1500) (pin-mode 2 output) (pin-mode 2 input)";
    let phrases = ["warning: dht22 at 1.5 s: the start pulse was ", "must be at least 800 µs"];
    run(program, "dht22 data 2", "1s dht22 humidity 3").failure(0, &phrases);
}

#[test]
fn a_mistake_is_shown_in_its_place() {
    for (line, place, message) in [
        ("dht222 data 3", ":2:1:", "did you mean `dht22`"),
        ("ds18b20", ":2:1:", "needs `data PIN`"),
        ("ds18b20 data", ":2:9:", "a value after this"),
        ("ds18b20 data 20", ":2:14:", "has no pin 20"),
        ("ds18b20 data 3 data 4", ":2:16:", "given twice"),
        ("ds18b20 pin 3", ":2:9:", "one of data, serial, temperature, name"),
        ("ds18b20 data 3 temperature 21,5", ":2:31:", "with a point"),
        ("ds18b20 data 3 temperature 200", ":2:28:", "in °C, from -55 to 125"),
        ("hc-sr04 trigger 14 echo A0", ":2:25:", "on pin 14 already"),
        ("buzzer pin 2", ":2:12:", "taken by dht22"),
        ("dht22 data 3", ":2:1:", "two devices are called dht22"),
        ("bme280 name pin", ":2:13:", "another name"),
        ("bme280 address 76", ":2:16:", "from 0x76 to 0x77"),
        ("ssd1306 size 96x16", ":2:14:", "128x64 or 128x32"),
        ("sd-card select 10 image no.img", ":2:25:", "no such file"),
        ("sd-card select 10 image a.scm", ":2:25:", "not whole blocks"),
    ] {
        let outcome = run("1", format!("dht22 data 2\n{line}\n"), "");
        outcome.failure(1, &[&format!("a.wiring{place}"), message]);
    }
    for (line, message) in [
        ("1s dht22 pressure 3", "temperature, humidity, corrupt, unplug or plug"),
        ("1s dht22 humidity 101", "from 0 to 100"),
        ("1s dht22 humidity 40,5", "with a point"),
        ("1s bme280 unplug", "a wired device"),
    ] {
        run("1", "dht22 data 2", line).failure(1, &["a.stim:1:", message]);
    }
}

#[test]
fn a_cards_writes_reach_its_image_but_not_in_a_test() {
    let program = "(define (send . bytes) (for-each spi-transfer bytes))
        (define (command code high middle low crc) (send (+ 64 code) high 0 middle low crc 255) (spi-transfer 255))
        (sleep-ms 2) (pin-mode 9 output) (digital-write 9 #t) (spi-exchange (make-bytevector 10 255))
        (digital-write 9 #f) (command 0 0 0 0 #x95) (command 8 0 1 #xaa #x87) (send 255 255 255 255)
        (let start () (command 55 0 0 0 1) (if (> (command 41 64 0 0 1) 0) (start)))
        (command 24 0 0 1 1) (send #xfe) (spi-exchange (make-bytevector 514 7))
        (display (spi-transfer 255))";
    let scratch = Scratch::with("a.scm", program);
    scratch.write("parts/card.img", [0; 1024]);
    scratch.write("parts/a.wiring", "sd-card select 9 image card.img");
    scratch.write("a.test", "program a.scm\nwiring parts/a.wiring\nend expect output 229");
    assert!(!scratch.smidge("test").stderr.contains("a.test:3"));
    assert_eq!(scratch.read("parts/card.img"), [0; 1024]);
    assert_eq!(scratch.smidge("run a.scm --wiring parts/a.wiring").success(), "229");
    assert_eq!(scratch.read("parts/card.img"), [[0; 512], [7; 512]].concat());
}

#[test]
fn pictures_and_sounds_are_saved() {
    let scratch = Scratch::with("a.scm", format!("{OLED} (analog-write 3 128) (sleep-ms 1000)"));
    scratch.write("a.wiring", "ssd1306\nlcd-i2c\nbuzzer pin 3");
    let run = |flags: &str| scratch.smidge(&format!("run a.scm --wiring a.wiring {flags}"));
    run("--png ssd1306=a.png --png lcd-i2c=b.png --wav a.wav --for 1s")
        .failure(0, &["ssd1306:\n+---", "\n|⡇  ", "buzzer: 490.2 Hz"]);
    let size = |name| scratch.read(name)[16..24].to_vec();
    assert_eq!(
        [size("a.png"), size("b.png")],
        [[0, 0, 2, 0, 0, 0, 1, 0], [0, 0, 1, 224, 0, 0, 0, 60]]
    );
    let wave = scratch.read("a.wav");
    assert_eq!((&wave[8..12], wave.len()), (&b"WAVE"[..], 44 + 2 * 44_100));
    run("--png a.png").failure(2, &["--png ssd1306=FILE or --png lcd-i2c=FILE"]);
    run("--wav a.wiring").failure(2, &["would destroy the input"]);
    scratch.smidge("run a.scm --wav a.wav").failure(2, &["needs a buzzer"]);
}

#[test]
fn the_panel_shows_readings_lights_and_a_display() {
    let scratch = Scratch::with("a.scm", OLED);
    scratch
        .write("a.wiring", "bme280 temperature 21.5\nws2812 data 6 count 3\nssd1306 size 128x32");
    let (mut terminal, _) =
        Terminal::start(&scratch, "run a.scm --wiring a.wiring --panel", "a.scm on");
    for text in ["bme280 21.5 °C", "○ ○ ○", "|⡇  "] {
        // The terminal gives each byte as a character.
        terminal.wait_for(&text.bytes().map(char::from).collect::<String>());
    }
    terminal.press("q");
    terminal.leave();
}
