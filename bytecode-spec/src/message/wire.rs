//! The board's half of postcard's format, without serde, whose machinery an Uno has no room for.
//! A property test holds it equal to postcard.

use super::{Description, Identity, LastFault, Reply, Request, Space, Status};

impl<'a> Request<'a> {
    /// Whether `message` is of a request that changes nothing, and so is answered anew each time.
    #[inline(always)]
    pub fn only_looks(message: &[u8]) -> bool {
        matches!(message, [0..=2 | 10 | 11, ..])
    }

    /// The request that `message` holds, if it is one.
    #[inline(always)]
    pub fn parse(message: &'a [u8]) -> Option<Self> {
        Some(match *message {
            [0] => Self::Identify,
            [1] => Self::Status,
            [3] => Self::Stop,
            [4] => Self::Start,
            [5] => Self::Erase,
            [8] => Self::Commit,
            [10] => Self::Describe,
            [11] => Self::Recall,
            [tag, low, high, ref rest @ ..] => {
                let number = u16::from_le_bytes([low, high]);
                match (tag, rest) {
                    (2, &[space, count]) => {
                        Self::Read { offset: number, space: Space::parse(space)?, count }
                    }
                    (6, []) => Self::Begin { length: number },
                    (7, [count, bytes @ ..]) if usize::from(*count) == bytes.len() => {
                        Self::Write { offset: number, bytes }
                    }
                    (9, []) => Self::Run { address: number },
                    _ => return None,
                }
            }
            _ => return None,
        })
    }
}

impl Space {
    #[inline(always)]
    fn parse(byte: u8) -> Option<Self> {
        Some(match byte {
            0 => Self::Image,
            1 => Self::Arena,
            2 => Self::Machine,
            3 => Self::Tables,
            _ => return None,
        })
    }
}

/// Takes a reply a byte at a time, so that the board needs no buffer for it.
pub trait Sink {
    /// Takes the reply's length, before any of its bytes.
    fn open(&mut self, length: u8);

    /// Takes the next byte.
    fn put(&mut self, byte: u8);

    /// Takes the next two bytes, low byte first.
    #[inline(never)]
    fn put_short(&mut self, short: u16) {
        self.put(short as u8);
        self.put((short >> 8) as u8);
    }

    /// Opens a [`Reply::Bytes`], whose `count` bytes are then put.
    #[inline(always)]
    fn open_bytes(&mut self, count: u8) {
        self.open(count.wrapping_add(2));
        self.put(4);
        self.put(count);
    }
}

impl Reply<'_> {
    /// Gives this reply to `sink`. A name or bytes must number below 128.
    #[inline(always)]
    pub fn write(self, sink: &mut impl Sink) {
        let pair = |first, second| u16::from_le_bytes([first, second]);
        match self {
            Self::Done => {
                sink.open(1);
                sink.put(0);
            }
            Self::Refused(refusal) => {
                sink.open(2);
                sink.put(1);
                sink.put(refusal as u8);
            }
            Self::Identity(identity @ Identity { name, .. }) => {
                sink.open(18 + name.len() as u8);
                sink.put_short(pair(2, identity.protocol));
                sink.put_short(pair(identity.format, identity.word));
                sink.put_short(pair(identity.chunk, identity.registers));
                sink.put(identity.services);
                sink.put_short(identity.features);
                sink.put_short(identity.arena);
                sink.put_short(identity.limit);
                sink.put_short(identity.free);
                sink.put_short(identity.stored);
                sink.put(name.len() as u8);
                name.bytes().for_each(|byte| sink.put(byte));
            }
            Self::Status(Status { state, code, room, reset, address }) => {
                sink.open(7);
                sink.put(3);
                sink.put(state as u8);
                sink.put(code);
                sink.put(room);
                sink.put(reset.into());
                sink.put_short(address);
            }
            Self::Description(Description { callbacks, parts, on_trial }) => {
                sink.open(11);
                sink.put_short(pair(5, callbacks));
                // Written out, each is a constant, and an AVR needs no 64-bit shift.
                sink.put_short(parts as u16);
                sink.put_short((parts >> 16) as u16);
                sink.put_short((parts >> 32) as u16);
                sink.put_short((parts >> 48) as u16);
                sink.put(on_trial.into());
            }
            Self::LastFault(LastFault { code, address }) => {
                sink.open(4);
                sink.put_short(pair(6, code));
                sink.put_short(address);
            }
            Self::Bytes(bytes) => {
                sink.open_bytes(bytes.len() as u8);
                bytes.iter().for_each(|&byte| sink.put(byte));
            }
        }
    }
}
