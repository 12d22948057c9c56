//! A board made of variables, which runs the stock firmware inside the test.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::convert::Infallible;

use embedded_hal::digital::{ErrorType, InputPin, OutputPin, StatefulOutputPin};
use smidge_bytecode::message::frame::{self, Found, REPLY, REQUEST};
use smidge_bytecode::message::{BAUD, Refusal, Reply, Request, Status};
use smidge_tests::command::Scratch;
use smidge_vm::hal::{Attempt, Chip, Mode, Pin};
use smidge_vm::stock::{Board, Stock};
use smidge_vm::store::{InPlace, Medium, Shared, Slot};
use smidge_vm::{Features, NoAccelerator, Tables};

/// The stock firmware with an Uno's buffer.
pub type Firmware<'a, M, T = ()> = Stock<Fake<'a, M>, Vec<u16>, T, 32>;

/// A board with a UART and an LED, whose clock advances a millisecond with each step or sleep.
pub struct Fake<'a, M> {
    medium: Shared<'a, M>,
    pub now: u32,
    pub received: VecDeque<u8>,
    pub sent: Vec<u8>,
    pub baud: u32,
    pub led: Led,
    pub skip_is_held: bool,
    pub sleeps: usize,
}

impl<'a, M> Fake<'a, M> {
    pub fn new(medium: &'a RefCell<M>) -> Self {
        let (medium, received, sent) = (Shared(medium), VecDeque::new(), Vec::new());
        let led = Led::default();

        Self { medium, now: 0, received, sent, baud: BAUD, led, skip_is_held: false, sleeps: 0 }
    }
}

#[derive(Default)]
pub struct Led(pub bool);

impl ErrorType for Led {
    type Error = Infallible;
}

impl InputPin for Led {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        Ok(self.0)
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        Ok(!self.0)
    }
}

impl OutputPin for Led {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.0 = false;
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.0 = true;
        Ok(())
    }
}

impl StatefulOutputPin for Led {
    fn is_set_high(&mut self) -> Result<bool, Infallible> {
        self.is_high()
    }

    fn is_set_low(&mut self) -> Result<bool, Infallible> {
        self.is_low()
    }
}

impl Pin for &mut Led {
    fn set_mode(&mut self, _: Mode) {}
}

impl<M> Chip for Fake<'_, M> {
    const FEATURES: Features = Features::LANGUAGE.with(Features::PINS).with(Features::SERIAL);

    fn milliseconds(&mut self) -> u32 {
        self.now
    }

    fn transmit(&mut self, byte: u8) -> bool {
        self.sent.push(byte);
        true
    }

    fn receive(&mut self) -> Option<u8> {
        self.received.pop_front()
    }

    fn set_baud(&mut self, baud: u32) -> Attempt {
        self.baud = baud;
        Ok(())
    }

    fn pin(&mut self, number: u8) -> Option<impl Pin> {
        (number == 0).then_some(&mut self.led)
    }
}

impl<'a, M: Medium> Board for Fake<'a, M> {
    const NAME: &'static str = "gadget";
    const BUDGET: usize = 400;

    type Word = u16;
    type Medium = Shared<'a, M>;
    type Code = InPlace<'a, M>;
    type Accelerator = NoAccelerator;

    fn medium(&mut self) -> &mut Self::Medium {
        &mut self.medium
    }

    fn code(&mut self, slot: Slot) -> Self::Code {
        self.medium.code(slot)
    }

    fn skip(&mut self) -> bool {
        self.skip_is_held
    }

    fn release(&mut self) {
        self.led.0 = false;
    }

    fn idle(&mut self) {
        self.now += 1;
        self.sleeps += 1;
    }

    fn probe(&mut self, stepping: bool) {
        self.now += u32::from(stepping);
    }
}

/// The firmware just after a reset, before it boots.
pub fn reset<M: Medium, T: Tables>(medium: &RefCell<M>, tables: T) -> Firmware<'_, M, T> {
    Stock::new(Fake::new(medium), vec![0; 736], tables)
}

/// The firmware just after it has booted.
pub fn boot<M: Medium>(medium: &RefCell<M>) -> Firmware<'_, M> {
    let mut firmware = reset(medium, ());
    firmware.boot();
    firmware
}

/// The image of a Scheme program, for an Uno.
pub fn compile(source: &str) -> Vec<u8> {
    let scratch = Scratch::new();
    scratch.write("program.scm", source);
    scratch.smidge("build program.scm --board uno -o -").failure(0, &[]).bytes
}

/// The PC's part.
pub trait Talk {
    /// Runs for `milliseconds`, and takes what was sent.
    fn run_for(&mut self, milliseconds: u32) -> Vec<u8>;

    /// Sends a request with this number and gives the reply's bytes. Other output is left.
    fn ask_as(&mut self, sequence: u8, request: Request) -> Vec<u8>;

    fn ask(&mut self, request: Request) -> Vec<u8> {
        thread_local!(static SEQUENCE: std::cell::Cell<u8> = const { std::cell::Cell::new(100) });
        SEQUENCE.set(SEQUENCE.get().wrapping_add(1));
        self.ask_as(SEQUENCE.get(), request)
    }

    fn act(&mut self, request: Request) -> Result<(), Refusal> {
        match postcard::from_bytes(&self.ask(request)).unwrap() {
            Reply::Done => Ok(()),
            Reply::Refused(refusal) => Err(refusal),
            other => panic!("{other:?}"),
        }
    }

    fn status(&mut self) -> Status {
        match postcard::from_bytes(&self.ask(Request::Status)).unwrap() {
            Reply::Status(status) => status,
            other => panic!("{other:?}"),
        }
    }

    fn write(&mut self, start: u16, image: &[u8]) -> Result<(), Refusal> {
        let mut pieces = image.chunks(20).zip((start..).step_by(20));
        pieces.try_for_each(|(bytes, offset)| self.act(Request::Write { offset, bytes }))
    }

    fn store(&mut self, image: &[u8]) -> Result<(), Refusal> {
        self.act(Request::Begin { length: image.len() as u16 })?;
        self.write(0, image)?;
        self.act(Request::Commit)
    }
}

impl<M: Medium, T: Tables> Talk for Firmware<'_, M, T> {
    fn run_for(&mut self, milliseconds: u32) -> Vec<u8> {
        let end = self.board().now + milliseconds;
        while self.board().now < end {
            self.turn();
        }
        std::mem::take(&mut self.board().sent)
    }

    fn ask_as(&mut self, sequence: u8, request: Request) -> Vec<u8> {
        let message = postcard::to_stdvec(&request).unwrap();
        self.board().received.extend(frame::enclose(REQUEST, sequence, &message));
        let from = self.board().sent.len();
        for _ in 0..100 {
            self.turn();
            let sent = &mut self.board().sent;
            let is_frame = |&at: &usize| frame::find(REPLY, 255, &sent[at..]) == Found::Frame;
            if let Some(at) = (from..sent.len()).find(is_frame) {
                let (number, reply) = frame::open(&sent[at..]).unwrap();
                let reply = reply.to_vec();
                assert_eq!(number, sequence);
                sent.drain(at..at + frame::OVERHEAD + reply.len());
                return reply;
            }
        }
        panic!("{request:?} was not answered");
    }
}
