//! A model of what a pty hides: a serial port with DTR and a speed, leading to an emulated Arduino
//! with its real boot loader. Time is the chip's, so nothing depends on the machine's speed.

use std::collections::VecDeque;
use std::io;
use std::time::Duration;

use smidge_bytecode::message::BAUD;
use smidge_link::{Contents, Device, Edition, Port, block_on};
use xtask::avr::emulator::boot::{MEGA_BOOT_LOADER, OLD_BOOT_LOADER, OPTIBOOT};
use xtask::avr::emulator::{Emulator, MILLISECOND};
use xtask::avr::{self, Arduino};

/// A board as it is sold.
#[derive(Clone, Copy)]
pub struct Model {
    pub name: &'static str,
    pub chip: Arduino,
    pub boot_loader: &'static str,
}

pub const UNO: Model = Model { name: "uno", chip: avr::UNO, boot_loader: OPTIBOOT };
pub const OLD_NANO: Model = Model { name: "nano", chip: avr::NANO, boot_loader: OLD_BOOT_LOADER };
pub const MEGA: Model = Model { name: "mega", chip: avr::MEGA, boot_loader: MEGA_BOOT_LOADER };

impl Model {
    pub fn blank(self) -> Emulator {
        Emulator::with_boot_loader(self.chip, self.boot_loader).unwrap()
    }

    /// With `edition` as `smidge flash` or `upload` leaves it, and `image` as its program.
    pub fn with(self, edition: &Edition, image: Option<&[u8]>) -> Emulator {
        let mut chip = self.blank();
        let contents = Contents::stock(edition, image.filter(|_| edition.in_flash)).unwrap();
        chip.set_flash(0, contents.bytes()).unwrap();
        if let Some(image) = image.filter(|_| !edition.in_flash) {
            chip.set_eeprom(&smidge_vm::store::contents(image).collect::<Vec<_>>()).unwrap();
        }
        chip
    }
}

/// The chip's clock takes this long to start after a reset.
const START_UP: Duration = Duration::from_millis(65);

/// What a byte at the wrong speed is heard as.
const NOISE: u8 = 0xf8;

pub struct Cable {
    pub chip: Emulator,
    /// Whether DTR is wired to the reset pin.
    pub can_reset: bool,
    /// When someone presses the reset button.
    pub press: Option<Duration>,
    /// How many more bytes get through before the cable is pulled out.
    pub life: usize,
    /// When each write was made, and at what speed.
    pub writes: Vec<(Duration, u32)>,
    baud: u32,
    dtr: bool,
    now: Duration,
    held_until: Duration,
    /// How many of the bytes that the chip has sent have been put in `received`.
    taken: usize,
    received: VecDeque<u8>,
}

impl Cable {
    /// The port as Windows opens it, with DTR released.
    pub fn to(chip: Emulator) -> Self {
        Self {
            taken: chip.log().uart.len(),
            chip,
            can_reset: true,
            press: None,
            life: usize::MAX,
            writes: Vec::new(),
            baud: BAUD,
            dtr: false,
            now: Duration::ZERO,
            held_until: Duration::ZERO,
            received: VecDeque::new(),
        }
    }

    pub fn unasked(self) -> Device<Self> {
        Device::new(self, BAUD)
    }

    pub fn connect(self) -> Device<Self> {
        block_on(Device::connect(self, BAUD)).unwrap()
    }

    pub fn reset_chip(&mut self) {
        self.chip.reset().unwrap();
        self.held_until = self.now + START_UP;
    }

    fn pass_a_millisecond(&mut self) {
        self.now += Duration::from_millis(1);
        if self.press.take_if(|when| *when <= self.now).is_some() {
            self.reset_chip();
        }
        if self.now > self.held_until {
            self.chip.run_for(MILLISECOND).unwrap();
        }
        let sent: Vec<_> = self.chip.log().uart[self.taken..].iter().map(|it| it.byte).collect();
        self.taken += sent.len();
        if !sent.is_empty() {
            let (baud, _) = self.chip.uart_mode().unwrap();
            self.received.extend(heard(&sent, self.baud, baud));
        }
    }
}

/// `bytes` at the far end of a line whose ends have these speeds.
fn heard(bytes: &[u8], one: u32, other: u32) -> Vec<u8> {
    let agree = one.abs_diff(other) < one / 25;
    bytes.iter().map(|&byte| if agree { byte } else { NOISE }).collect()
}

impl Port for Cable {
    fn name(&self) -> &str {
        "the cable"
    }

    fn is_wire(&self) -> bool {
        true
    }

    async fn read(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize> {
        let deadline = self.now + timeout;
        while self.received.is_empty() && self.now < deadline {
            self.pass_a_millisecond();
        }
        io::Read::read(&mut self.received, buffer)
    }

    async fn write(&mut self, bytes: &[u8], _: Duration) -> io::Result<()> {
        self.writes.push((self.now, self.baud));
        let passed = &bytes[..bytes.len().min(self.life)];
        self.life -= passed.len();
        if let (baud, true) = self.chip.uart_mode().unwrap() {
            self.chip.send(&heard(passed, self.baud, baud)).unwrap();
        }
        if passed == bytes { Ok(()) } else { Err(io::ErrorKind::BrokenPipe.into()) }
    }

    async fn set_baud(&mut self, baud: u32) -> io::Result<()> {
        self.baud = baud;
        Ok(())
    }

    async fn set_dtr(&mut self, asserted: bool) -> io::Result<()> {
        if !std::mem::replace(&mut self.dtr, asserted) && asserted && self.can_reset {
            self.reset_chip();
        }
        Ok(())
    }

    fn now(&self) -> Duration {
        self.now
    }

    async fn sleep(&mut self, time: Duration) {
        let end = self.now + time;
        while self.now < end {
            self.pass_a_millisecond();
        }
    }
}
