//! The board's reading and writing of messages is postcard's.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use smidge_bytecode::message::frame::{self, Found, REQUEST};
use smidge_bytecode::message::wire::Sink;
use smidge_bytecode::message::{
    Description, Identity, MOST_BYTES, Refusal, Reply, Request, Space, State, Status,
};
use smidge_tests::generate::for_all;

const CASES: u32 = 2000;

#[derive(Default)]
struct Collected {
    length: usize,
    bytes: Vec<u8>,
}

impl Sink for Collected {
    fn open(&mut self, length: u8) {
        self.length = length.into();
    }

    fn put(&mut self, byte: u8) {
        self.bytes.push(byte);
    }
}

fn some_bytes() -> impl Strategy<Value = Vec<u8>> {
    vec(any::<u8>(), 0..=MOST_BYTES)
}

#[test]
fn requests_are_read_as_postcard_writes_them() {
    let spaces = select(vec![Space::Image, Space::Arena, Space::Machine, Space::Tables]);
    for_all(
        CASES,
        (any::<(u16, u8)>(), some_bytes(), spaces),
        |((number, count), ref bytes, space)| {
            for request in [
                Request::Identify,
                Request::Status,
                Request::Read { offset: number, space, count },
                Request::Stop,
                Request::Start,
                Request::Erase,
                Request::Begin { length: number },
                Request::Write { offset: number, bytes },
                Request::Commit,
                Request::Describe,
                Request::Run { address: number },
            ] {
                assert_eq!(Request::parse(&postcard::to_stdvec(&request).unwrap()), Some(request));
            }
        },
    );
}

#[test]
fn nothing_else_is_read_as_a_request() {
    for_all(10 * CASES, vec(0..12u8, 0..7), |message| {
        let whole = postcard::take_from_bytes(&message).ok().filter(|(_, rest)| rest.is_empty());
        assert_eq!(Request::parse(&message), whole.map(|(request, _)| request), "{message:?}");
    });
}

#[test]
fn replies_are_written_as_postcard_writes_them() {
    let numbers = any::<([u8; 6], [u16; 5], u64, bool, bool)>();
    let cases = (numbers, "[0-9A-Za-z]{0,29}", 0..9u8, 0..4u8, some_bytes());
    for_all(
        CASES,
        cases,
        |((narrow, wide, parts, reset, on_trial), name, refusal, state, bytes)| {
            let [protocol, format, word, chunk, registers, services] = narrow;
            let [features, arena, limit, free, stored] = wide;
            let refusal: Refusal = postcard::from_bytes(&[refusal]).unwrap();
            let state: State = postcard::from_bytes(&[state]).unwrap();
            for reply in [
                Reply::Done,
                Reply::Refused(refusal),
                Reply::Identity(Identity {
                    protocol,
                    format,
                    word,
                    chunk,
                    registers,
                    services,
                    features,
                    arena,
                    limit,
                    free,
                    stored,
                    name: &name,
                }),
                Reply::Status(Status { state, code: word, room: chunk, reset, address: free }),
                Reply::Description(Description { callbacks: word, parts, on_trial }),
                Reply::Bytes(&bytes),
            ] {
                let (mut sink, expected) =
                    (Collected::default(), postcard::to_stdvec(&reply).unwrap());
                reply.write(&mut sink);
                assert_eq!((sink.length, sink.bytes), (expected.len(), expected));
            }
        },
    );
}

#[test]
fn no_single_wrong_bit_leaves_a_frame() {
    let whole: Vec<_> = frame::enclose(REQUEST, 7, b"message").collect();
    assert_eq!(frame::find(REQUEST, 32, &whole), Found::Frame);
    assert_eq!(frame::open(&whole), Some((7, &b"message"[..])));
    for bit in 0..8 * whole.len() {
        let mut damaged = whole.clone();
        damaged[bit / 8] ^= 1 << (bit % 8);
        assert_ne!(frame::find(REQUEST, 32, &damaged), Found::Frame);
    }
}

/// The manual's example, and so the protocol's version 1.
#[test]
fn a_frame_has_the_documented_bytes() {
    let message = postcard::to_stdvec(&Request::Begin { length: 300 }).unwrap();
    let bytes: Vec<_> =
        frame::enclose(REQUEST, 1, &message).map(|byte| format!("{byte:02x}")).collect();
    assert!(include_str!("../../../docs/protocol.md").contains(&bytes.join(" ")), "{bytes:?}");
}
