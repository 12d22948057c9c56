//! The target that talks to the loader, and listens to a board.

use std::cell::RefCell;

use smidge_bytecode::message::frame::{self, REPLY, REQUEST};
use smidge_bytecode::message::{Reply, Request};
use smidge_cli::link::Replies;
use smidge_vm::stock::Stock;
use smidge_vm::store::{BLANK, Medium};

use crate::fake::Fake;

/// Bytes in the loader's buffer, as on an Uno.
const BUFFER: usize = 32;

/// A piece whose first byte has this bit is sent as it is. Any other goes in a well-formed frame.
const RAW: u8 = 0x80;
const LENGTH: u8 = 0x1f;

/// How often the PC may have to repeat a request: half a frame swallows up to a buffer of them.
const ATTEMPTS: usize = BUFFER / (frame::OVERHEAD + 1) + 2;

type Firmware<'a> = Stock<Fake<'a, Storage>, Vec<u16>, (), BUFFER>;

/// As many bytes as an Uno has for programs. A write outside them panics.
struct Storage([u8; 1008]);

impl Medium for Storage {
    fn capacity(&self) -> usize {
        self.0.len()
    }

    fn read(&mut self, address: usize) -> u8 {
        self.0.get(address).copied().unwrap_or(BLANK)
    }

    fn write(&mut self, address: usize, bytes: &[u8]) {
        self.0[address..][..bytes.len()].copy_from_slice(bytes);
    }
}

/// The serial protocol. The bytes are pieces, each a length and that many more. Whatever they make
/// the loader do, it must still answer afterwards; and the PC must take them as a board's output.
pub fn protocol(bytes: &[u8]) {
    let storage = RefCell::new(Storage([BLANK; _]));
    let mut firmware = Firmware::new(Fake::new(&storage), vec![0; 300], ());
    firmware.boot();
    let mut replies = Replies::default();
    let (mut rest, mut sequence) = (bytes, 0u8);
    while let Some((&first, after)) = rest.split_first() {
        let piece;
        (piece, rest) = after.split_at(after.len().min((first & LENGTH).into()));
        sequence = sequence.wrapping_add(1);
        let framed = |opening| match first & RAW {
            0 => frame::enclose(opening, sequence, piece).collect(),
            _ => piece.to_vec(),
        };
        exchange(&mut firmware, framed(REQUEST));
        replies.unsorted.extend(framed(REPLY));
        if let Some(message) = replies.take(sequence) {
            let _ = postcard::from_bytes::<Reply>(&message);
        }
    }

    let sequence = sequence.wrapping_add(1);
    let identifies = |_| {
        let request = frame::enclose(REQUEST, sequence, &encode(&Request::Identify)).collect();
        let mut replies =
            Replies { unsorted: exchange(&mut firmware, request), output: Vec::new() };
        let reply = replies.take(sequence).unwrap_or_default();
        matches!(postcard::from_bytes(&reply), Ok(Reply::Identity(_)))
    };
    assert!((0..ATTEMPTS).any(identifies), "the loader is locked out");
}

/// Sends `bytes`, lets the firmware take some turns, and gives what it sent.
fn exchange(firmware: &mut Firmware, bytes: Vec<u8>) -> Vec<u8> {
    let turns = 4 + bytes.len();
    firmware.board().received.extend(bytes);
    for _ in 0..turns {
        firmware.board().now += 5;
        firmware.turn();
    }
    std::mem::take(&mut firmware.board().sent)
}

/// The input of [`protocol`] that stores `image`, starts it and asks how it is doing.
pub fn upload_script(image: &[u8]) -> Vec<u8> {
    const CHUNK: usize = 20;
    let chunks = (0..).step_by(CHUNK).zip(image.chunks(CHUNK));
    let writes = chunks.map(|(offset, bytes)| Request::Write { offset, bytes });
    let begin = [Request::Identify, Request::Begin { length: image.len() as u16 }];
    let requests =
        begin.into_iter().chain(writes).chain([Request::Commit, Request::Start, Request::Status]);
    let piece = |message: Vec<u8>| [vec![message.len() as u8], message].concat();
    requests.flat_map(|request| piece(encode(&request))).collect()
}

fn encode(request: &Request) -> Vec<u8> {
    postcard::to_stdvec(request).expect("postcard takes every request")
}
