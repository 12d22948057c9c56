//! The DS18B20.

use smidge_simulator::circuit::{Drive, MICROSECOND, MILLISECOND, Time};

use crate::Bench;

impl Bench {
    /// Pulls the bus low, and says whether it is high at `sampled`. All are microseconds from now.
    fn slot(&mut self, low: Time, sampled: Time, end: Time) -> bool {
        self.drive(4, Drive::Low, low * MICROSECOND);
        self.drive(4, Drive::Released, (sampled - low) * MICROSECOND);
        let is_high = self.circuit.level(4) != Some(false);
        self.wait((end - sampled) * MICROSECOND);
        is_high
    }

    fn bit(&mut self, bit: bool) -> bool {
        if bit { self.slot(2, 13, 65) } else { self.slot(62, 62, 65) }
    }

    fn byte(&mut self, byte: u8) -> u8 {
        (0..8).map(|bit| u8::from(self.bit(byte >> bit & 1 == 1)) << bit).sum()
    }

    /// A reset, which must be answered, and then bytes out and in.
    fn talk(&mut self, bytes: &[u8], count: usize) -> Vec<u8> {
        assert!(!self.slot(480, 550, 960), "nothing is present");
        for &byte in bytes {
            self.byte(byte);
        }
        (0..count).map(|_| self.byte(0xff)).collect()
    }
}

#[test]
fn it_starts_at_85_degrees_and_converts_as_its_data_sheet_says() {
    let mut bench = Bench::new("ds18b20 data 4");
    let at_power_up = [0x50, 0x05, 0x4b, 0x46, 0x7f, 0xff, 0x0c, 0x10, 0x1c];
    assert_eq!(bench.talk(&[0xcc, 0xbe], 9), at_power_up);
    for (degrees, code) in [(125.0, 0x07d0u16), (25.0625, 0x0191), (-0.5, 0xfff8), (-55.0, 0xfc90)]
    {
        bench.event(&format!("ds18b20 temperature {degrees}"));
        assert_eq!(bench.talk(&[0xcc, 0x44], 1), [0]);
        bench.wait(750 * MILLISECOND);
        assert!(bench.bit(true));
        assert_eq!(bench.talk(&[0xcc, 0xbe], 2), code.to_le_bytes());
    }
    bench.event("ds18b20 temperature 25.8125");
    bench.talk(&[0xcc, 0x4e, 1, 2, 0x1f], 0);
    bench.talk(&[0xcc, 0x44], 0);
    bench.wait(94 * MILLISECOND);
    let good = bench.talk(&[0xcc, 0xbe], 9);
    assert_eq!(good[..5], [0x98, 0x01, 1, 2, 0x1f]);
    bench.event("ds18b20 corrupt");
    assert_ne!(bench.talk(&[0xcc, 0xbe], 9)[8], good[8]);
    bench.has_complained(&[]);
}

#[test]
fn two_on_a_wire_are_found_by_a_search_and_matched() {
    let mut bench = Bench::new(
        "ds18b20 data 4 serial 6 temperature 1\nds18b20 data 4 serial 7 temperature 2 name other",
    );
    bench.talk(&[0xcc, 0x44], 0);
    bench.wait(750 * MILLISECOND);
    for (preferred, serial, sixteenths) in [(false, 6, 16), (true, 7, 32)] {
        bench.talk(&[0xf0], 0);
        let search = (0..64).map(|place| {
            let (bit, opposite) = (bench.bit(true), bench.bit(true));
            let chosen = if bit == opposite { preferred } else { bit };
            bench.bit(chosen);
            u64::from(chosen) << place
        });
        let rom = search.sum::<u64>().to_le_bytes();
        assert_eq!(rom[..7], [0x28, serial, 0, 0, 0, 0, 0]);
        assert_eq!(bench.talk(&[&[0x55], &rom[..], &[0xbe]].concat(), 2), [sixteenths, 0]);
    }
    bench.has_complained(&[]);
}

#[test]
fn it_names_each_broken_time() {
    let mut bench = Bench::new("ds18b20 data 4");
    bench.talk(&[0xcc, 0x44], 0);
    assert_eq!(bench.talk(&[0xcc, 0xbe], 2), [0x50, 0x05]);
    bench.slot(2, 13, 40);
    bench.slot(20, 20, 70);
    bench.slot(45, 45, 70);
    assert!(bench.slot(400, 470, 900));
    bench.slot(480, 550, 700);
    bench.bit(true);
    bench.has_complained(&[
        "the temperature was read before its conversion had ended",
        "a time slot was 40 µs, but must be at least 61 µs",
        "a pulse that reads or writes 1 was 20 µs, but must be at most 15 µs",
        "a pulse that writes 0 was 45 µs, but must be at least 60 µs",
        "the reset pulse was 400 µs, but must be at least 480 µs",
        "the wait after a reset was 220 µs, but must be at least 480 µs",
    ]);
}
