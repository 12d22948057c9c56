//! The LCD, the OLED, the strip of lights and the micro:bit.

use smidge_simulator::circuit::{MICROSECOND, MILLISECOND, Time, View};

use crate::Bench;

fn send_nibbles(bench: &mut Bench, select: u8, nibbles: &[u8], wait: Time) {
    for nibble in nibbles.iter().map(|nibble| nibble << 4 | select) {
        bench.i2c(0x27, &[nibble, nibble | 4, nibble], 0).unwrap();
        bench.wait(wait);
    }
}

#[test]
fn an_lcd_behind_an_expander_shows_text_and_minds_its_waits() {
    let mut bench = Bench::new("lcd-i2c size 4x2");
    send_nibbles(&mut bench, 0, &[3, 3, 3, 2, 2, 8, 0, 12], 5 * MILLISECOND);
    send_nibbles(&mut bench, 1, &[4, 8, 6, 9], 0);
    assert_eq!(bench.view().lines(), ["+----+", "|Hi  |", "|    |", "+----+"]);
    bench.has_complained(&[]);

    send_nibbles(&mut bench, 0, &[0, 2], 0);
    let is_busy = |bench: &mut Bench| {
        let port = bench.i2c(0x27, &[0xf2, 0xf6], 1).unwrap()[0];
        bench.i2c(0x27, &[0xf2, 0xf6, 0xf2], 0);
        port & 0x80 != 0
    };
    assert!(is_busy(&mut bench));
    send_nibbles(&mut bench, 1, &[4, 1], 2 * MILLISECOND);
    assert!(!is_busy(&mut bench));
    bench.circuit.i2c_start(bench.now, 0x27, false, 400_000);
    bench.has_complained(&[
        "the wait after an instruction was 720 µs, but must be at least 1.52 ms",
        "the I2C clock was 400 kHz, but must be at most 100 kHz",
    ]);
}

#[test]
fn an_lcd_on_pins_minds_its_power_and_its_strobe() {
    let mut bench = Bench::cold("lcd rs 8 e 9 d4 4 d5 5 d6 6 d7 7");
    bench.set(9, true, 125);
    bench.set(9, false, 0);
    bench.has_complained(&[
        "the wait after power-up was 125 ns, but must be at least 15 ms",
        "the pulse on E was 125 ns, but must be at least 450 ns",
    ]);
}

fn lit(bench: &Bench) -> Vec<(usize, usize)> {
    let View::Pixels(picture) = bench.view() else { panic!("no pixels") };
    let places = (0..picture.height).flat_map(|y| (0..picture.width).map(move |x| (x, y)));
    places.filter(|&(x, y)| picture.is_lit(x, y)).collect()
}

fn cleared_oled(size: &str, commands: &[u8]) -> Bench {
    let mut bench = Bench::new(&format!("ssd1306 size {size}"));
    bench.i2c(0x3c, &[&[0, 0x8d, 0x14, 0xaf, 0x20, 0], commands].concat(), 0);
    assert!(lit(&bench).len() > 1000, "it starts with noise");
    bench.i2c(0x3c, &[&[0x40][..], &[0; 1024]].concat(), 0);
    bench
}

#[test]
fn an_oled_fills_its_window_in_each_mode() {
    let mut bench = cleared_oled("128x64", &[0xa1, 0xc8]);
    bench.i2c(0x3c, &[0, 0x21, 10, 11, 0x22, 1, 2], 0);
    bench.i2c(0x3c, &[0x40, 1, 2, 0x80], 0);
    assert_eq!(lit(&bench), [(10, 8), (11, 9), (10, 23)]);
    bench.i2c(0x3c, &[0, 0x20, 1, 0x21, 10, 11, 0x22, 1, 2], 0);
    bench.i2c(0x3c, &[0x40, 0, 1, 0], 0);
    assert_eq!(lit(&bench), [(10, 16)]);
    bench.i2c(0x3c, &[0x80, 0x20, 0x80, 2, 0x80, 0xb7, 0x80, 0x0f, 0x80, 0x17, 0xc0, 0x80], 0);
    assert_eq!(lit(&bench), [(10, 16), (127, 63)]);
    bench.i2c(0x3c, &[0, 0xa7], 0);
    assert_eq!(lit(&bench).len(), 128 * 64 - 2);
    bench.has_complained(&[]);
}

#[test]
fn an_oled_is_upside_down_or_dark_unless_it_is_set_up() {
    for (size, commands, corner) in
        [("128x64", &[][..], (127, 63)), ("128x32", &[0xa1, 0xc8, 0xa8, 31, 0xda, 2], (0, 0))]
    {
        let mut bench = cleared_oled(size, commands);
        bench.i2c(0x3c, &[0x40, 1], 0);
        assert_eq!(lit(&bench), [corner]);
    }
    let mut bench = Bench::new("ssd1306");
    bench.i2c(0x3c, &[0, 0xaf, 0xff], 0);
    assert_eq!(lit(&bench), []);
    bench.has_complained(&[
        "it was turned on without its charge pump, so it stays dark",
        "[ff] is no command",
    ]);
}

fn send_bits(bench: &mut Bench, bytes: &[u8], [zero, one]: [Time; 2]) {
    for bit in bytes.iter().flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1)) {
        let high = if bit == 1 { one } else { zero };
        bench.set(6, true, high);
        bench.set(6, false, 1400 - high);
    }
}

#[test]
fn lights_show_their_colours_when_the_line_rests() {
    let mut bench = Bench::new("ws2812 data 6 count 2");
    send_bits(&mut bench, &[1, 2, 3, 0xff, 0, 0x80, 9, 9, 9], [375, 812]);
    assert_eq!(bench.view().lines(), ["000000 000000"]);
    bench.wait(50 * MICROSECOND);
    assert_eq!(bench.view(), View::Colours(vec![[2, 1, 3], [0, 0xff, 0x80]]));
    bench.has_complained(&[]);

    send_bits(&mut bench, &[0x0f], [200, 1000]);
    bench.wait(9 * MICROSECOND);
    send_bits(&mut bench, &[0], [375, 812]);
    bench.wait(MILLISECOND);
    bench.has_complained(&[
        "the pulse of a 0 was 200 ns, but must be at least 250 ns",
        "the pulse of a 1 was 1 µs, but must be at most 950 ns",
        "the gap between two bits was 9.4 µs, but must be at most 5 µs",
        "the line rested in the middle of a light's 24 bits",
    ]);
}

#[test]
fn a_microbit_shows_the_rows_that_are_scanned() {
    let mut bench = Bench::new("microbit");
    for (row, column) in [(13, 4), (14, 6), (15, 5)].repeat(4) {
        bench.set(column, false, 0);
        bench.set(row, true, 6 * MILLISECOND);
        bench.set(row, false, 0);
        bench.set(column, true, 0);
    }
    assert_eq!(lit(&bench), [(0, 0), (2, 2), (4, 4)]);
    bench.event("microbit press-b");
    bench.wait(50 * MILLISECOND);
    let buttons = [17, 26].map(|pin| bench.circuit.level(pin));
    assert_eq!((lit(&bench), buttons), (vec![], [Some(true), Some(false)]));
    bench.has_complained(&[]);
}
