//! I2C, SPI and memory, directly and through ports.

use smidge_tests::command::smidge_on;

use crate::Run;

fn run(program: &str, flags: &str) -> String {
    let source = format!("(import (smidge default) (smidge device-ports))\n{program}");
    smidge_on("a.scm", &source, &format!("run --board mega {flags}")).success()
}

#[test]
fn an_i2c_device_is_written_and_read_back() {
    let program = "(i2c-write #x48 #u8(4 10 20 30)) (write (i2c-read #x48 2 #u8(5)))";
    assert_eq!(run(program, "--i2c registers"), "#u8(20 30)");
}

#[test]
fn a_datum_goes_through_ports_to_an_i2c_eeprom_and_back() {
    let program = r#"(define out (open-i2c-output-port #x50))
        (write-bytevector #u8(1 0) out)
        (write-packed '(1000 "x") out)
        (flush-output-port out)
        (sleep-ms 6)
        (write-bytevector #u8(1 0) out)
        (close-port out)
        (write (read-packed (open-i2c-input-port #x50)))"#;
    assert_eq!(run(program, "--i2c eeprom"), r#"(1000 "x")"#);
}

#[test]
fn memory_ports_keep_to_their_region() {
    let program = "(poke 66 9)
        (guard (error (#t (display 'full)))
          (write-bytevector #u8(1 2 3) (open-memory-output-port 64 2)))
        (write (read-bytevector 10 (open-memory-input-port 64 3)))";
    assert_eq!(run(program, ""), "full#u8(1 2 9)");
}

#[test]
fn spi_exchanges_byte_for_byte() {
    let program = "(write (spi-exchange #u8(0 15))) (sleep-ms 200)";
    assert_eq!(Run::of(program, 100, []).output, "#u8(255 240)");
}
