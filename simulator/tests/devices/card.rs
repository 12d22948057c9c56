//! The SD card.

use smidge_simulator::circuit::{MILLISECOND, SpiClock};

use crate::{BLOCKS, Bench};

impl Bench {
    fn spi(&mut self, byte: u8) -> u8 {
        self.wait(32_000);
        self.circuit.spi(self.now, byte, SpiClock { hertz: 250_000, mode: 0 })
    }

    fn receive(&mut self, count: usize) -> Vec<u8> {
        (0..count).map(|_| self.spi(0xff)).collect()
    }

    fn send(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.spi(byte);
        }
    }

    /// The next byte that is not all ones.
    fn answer(&mut self) -> Option<u8> {
        (0..100).map(|_| self.spi(0xff)).find(|&byte| byte != 0xff)
    }

    fn command(&mut self, code: u8, argument: u32) -> Option<u8> {
        let crc = if code == 8 { 0x87 } else { 0x95 };
        self.send(&[&[0x40 | code], &argument.to_be_bytes()[..], &[crc]].concat());
        self.answer()
    }

    fn start_card(&mut self) {
        self.set(10, true, MILLISECOND);
        self.receive(10);
        self.set(10, false, 0);
        assert_eq!(self.command(0, 0), Some(1));
        assert_eq!((self.command(8, 0x1aa), self.receive(4)), (Some(1), vec![0, 0, 1, 0xaa]));
        assert_eq!(self.command(17, 0), Some(5));
        let mut tries = (0..100).map(|_| self.command(55, 0).and(self.command(41, 1 << 30)));
        assert!(tries.position(|answer| answer == Some(0)).unwrap() > 10);
    }

    fn block(&mut self) -> Vec<u8> {
        assert_eq!(self.answer(), Some(0xfe));
        self.receive(514)
    }

    fn write_block(&mut self, token: u8, byte: u8) -> u8 {
        self.send(&[&[0xff, token][..], &[byte; 514]].concat());
        self.spi(0xff) & 0x1f
    }
}

#[test]
fn a_card_of_either_kind_reads_and_writes_blocks() {
    for (kind, unit, status) in [("sdhc", 1, 0xc0), ("sdsc", 512, 0x80)] {
        let mut bench = Bench::new(&format!("sd-card select 10 image a.img type {kind}"));
        bench.start_card();
        assert_eq!((bench.command(58, 0), bench.receive(4)[0]), (Some(0), status));
        // The specification gives this CRC for a block of ones.
        assert_eq!(bench.command(17, 255 * unit), Some(0));
        assert_eq!(bench.block(), [&[0xff; 512][..], &[0x7f, 0xa1]].concat());
        assert_eq!((bench.command(24, 3 * unit), bench.write_block(0xfe, 7)), (Some(0), 5));
        assert_eq!(bench.spi(0xff), 0);
        bench.wait(2 * MILLISECOND);
        assert_eq!((bench.command(25, 4 * unit), bench.write_block(0xfc, 8)), (Some(0), 5));
        bench.wait(2 * MILLISECOND);
        bench.send(&[0xfd]);
        bench.command(18, 2 * unit);
        assert_eq!([(); 4].map(|()| bench.block()[511]), [2, 7, 8, 5]);
        assert_eq!(bench.command(12, 0), Some(0));
        assert_eq!(bench.command(17, BLOCKS as u32 * unit), Some(0x40));

        assert_eq!((bench.command(9, 0), bench.answer()), (Some(0), Some(0xfe)));
        let csd = u128::from_be_bytes(bench.receive(16).try_into().unwrap());
        let blocks = match csd >> 126 {
            1 => ((csd >> 48 & 0x3f_ffff) + 1) * 1024,
            _ => ((csd >> 62 & 0xfff) + 1) << ((csd >> 47 & 7) + 2),
        };
        assert_eq!(blocks, BLOCKS as u128);
        bench.has_complained(&[]);
    }
}

#[test]
fn a_card_that_is_pulled_out_keeps_its_whole_blocks() {
    let mut bench = Bench::new("sd-card select 10 image a.img");
    bench.start_card();
    bench.command(25, 0);
    bench.write_block(0xfc, 9);
    bench.wait(2 * MILLISECOND);
    bench.send(&[0xfc; 300]);
    bench.event("sd-card unplug");
    assert_eq!(bench.command(13, 0), None);
    bench.event("sd-card plug");
    bench.start_card();
    bench.command(18, 0);
    assert_eq!([(); 2].map(|()| bench.block()[0]), [9, 1]);
}

#[test]
fn a_card_names_each_broken_rule() {
    let mut bench = Bench::new("sd-card select 10 image a.img");
    bench.set(10, false, 0);
    assert_eq!(bench.command(0, 0), None);
    bench.circuit.spi(bench.now, 0xff, SpiClock { hertz: 4_000_000, mode: 1 });
    bench.start_card();
    bench.command(24, 0);
    bench.write_block(0xfe, 0);
    bench.command(13, 0);
    bench.wait(2 * MILLISECOND);
    bench.send(&[0x51, 0]);
    bench.set(10, true, 0);
    bench.has_complained(&[
        "it needs 74 clocks with select high before any command",
        "the SPI clock must be at most 400 kHz until it has started",
        "the SPI mode must be 0 or 3",
        "it was sent more while it was busy writing",
        "select went high in the middle of a command or a block",
    ]);
}
