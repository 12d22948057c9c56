//! I2C, against a device that knows the bus only by its two wires, and SPI.

use super::Bench;

#[test]
fn i2c_has_any_length_and_speed() {
    let mut pico = Bench::new();
    let source = "(i2c-write 80 (bytevector 7 1 254)) (i2c-write 80 (bytevector))
        (write (i2c-read 80 2 (bytevector 7)))";
    assert_eq!(pico.run(source).success(), "#u8(1 254)");
    assert_eq!(pico.ask("i2c"), "[ a0 07 01 fe ] [ a0 ] [ a0 07 [ a1 01 fe- ]");
    let hertz = pico.number("i2c-hertz");
    assert!((90_000..=100_000).contains(&hertz), "{hertz}");

    pico.run("(i2c-write 81 (bytevector 1))").failure(1, &["does not answer"]);
    assert_eq!(pico.ask("i2c"), "[ a2- ]");

    for (speed, length) in [(400_000, 600), (10_000, 20)] {
        let source = format!(
            "(%i2c-speed {speed})
             (define bytes (make-bytevector {length} 165))
             (i2c-write 80 (bytevector-append (bytevector 0) bytes))
             (display (equal? bytes (i2c-read 80 {length} (bytevector 0))))"
        );
        pico.ask("i2c-hertz");
        assert_eq!(pico.run(&source).success(), "#t");
        let hertz = pico.number("i2c-hertz");
        assert!((speed * 4 / 5..=speed).contains(&hertz), "{hertz} for {speed}");
    }
}

#[test]
fn i2c_waits_for_a_slow_device_and_clears_a_stuck_one() {
    let mut pico = Bench::new();
    let read = "(i2c-write 80 (bytevector 0 42)) (write (i2c-read 80 1 (bytevector 0)))";
    pico.ask("stretch 200 3");
    assert_eq!(pico.run(&format!("{read} (i2c-write 80 (bytevector 1 2))")).success(), "#u8(42)");
    pico.wait(10);
    assert_eq!(pico.ask("i2c"), "[ a0 00 2a ] [ a0 00 [ a1 2a- ] [ a0 01 02 ]");

    // This leaves the device in the middle of a byte.
    pico.ask("stretch 300");
    pico.run(read).failure(1, &["does not answer"]);
    pico.ask("stretch 0");
    assert_eq!(pico.run(read).success(), "#u8(42)");

    pico.ask("jam 9");
    assert_eq!(pico.run(read).success(), "#u8(42)");
    pico.ask("jam 1000");
    pico.run(read).failure(1, &["does not answer"]);
}

#[test]
fn spi_exchanges_bytes_and_leaves_the_select_pin_alone() {
    let mut pico = Bench::new();
    let source = "(digital-write 17 #t) (pin-mode 17 output)
        (write (spi-exchange (bytevector 0 15 255)))
        (pin-mode 18 input) (write (spi-transfer 1))";
    assert_eq!(pico.run(source).success(), "#u8(255 240 0)254");
    assert_eq!([17, 18].map(|pin| pico.ask(&format!("pin {pin}"))), ["High", "Spi"]);
}
