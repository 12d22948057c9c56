//! The stock firmware on the fake board, inside the test, and the PC's part in talking to it.

use std::cell::RefCell;

use smidge_bytecode::message::frame::{self, Found, REPLY, REQUEST};
use smidge_bytecode::message::{Refusal, Reply, Request, Status};
use smidge_tests::command::Scratch;
use smidge_vm::stock::Stock;
use smidge_vm::store::Medium;
use smidge_vm::{Features, Tables};

use crate::fake::Fake;

const FEATURES: u16 = Features::LANGUAGE.with(Features::PINS).with(Features::SERIAL).0;

/// The stock firmware with an Uno's buffer.
pub type Firmware<'a, M, T = ()> = Stock<Fake<'a, M, FEATURES>, Vec<u16>, T, 32>;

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
