//! Sorts what a board sends into the loader's replies and the program's output.

use smidge_bytecode::message::MOST_BYTES;
use smidge_bytecode::message::frame::{self, Found, OVERHEAD, REPLY};

/// Bytes in the frame of the longest reply.
const LONGEST: usize = OVERHEAD + 2 + MOST_BYTES;

/// The bytes received so far.
#[derive(Debug, Default)]
pub struct Replies {
    /// The program's, up to the last reply that was taken.
    pub output: Vec<u8>,
    /// Those not looked at yet, or that may be the start of a frame.
    pub unsorted: Vec<u8>,
}

impl Replies {
    /// Takes the reply numbered `sequence` if it has come. Other replies before it are dropped.
    pub fn take(&mut self, sequence: u8) -> Option<Vec<u8>> {
        let frame_at = |at: usize| {
            let rest = &self.unsorted[at..];
            (frame::find(REPLY, LONGEST, rest) == Found::Frame).then(|| frame::open(rest))?
        };
        let (mut at, mut reply) = (0, None);
        while reply.is_none() && at < self.unsorted.len() {
            if let Some((number, message)) = frame_at(at) {
                reply = (number == sequence).then(|| message.to_vec());
                at += OVERHEAD + message.len();
                continue;
            }
            // Output that looks like the start of a long frame must not hide the reply after it.
            let is_wanted = |later| frame_at(later).is_some_and(|(number, _)| number == sequence);
            if frame::find(REPLY, LONGEST, &self.unsorted[at..]) == Found::Partial
                && !(at..self.unsorted.len()).any(is_wanted)
            {
                break;
            }
            self.output.push(self.unsorted[at]);
            at += 1;
        }
        self.unsorted.drain(..at);
        reply
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn output_survives_around_frames_however_it_is_split() {
        let reply = |sequence| frame::enclose(REPLY, sequence, b"ok").collect::<Vec<_>>();
        let stream = [b"a".into(), reply(6), vec![REPLY, 100], reply(7), b"z".into()].concat();
        for size in 1..=stream.len() {
            let mut replies = Replies::default();
            let mut taken = Vec::new();
            for piece in stream.chunks(size) {
                replies.unsorted.extend(piece);
                taken.extend(replies.take(7));
            }
            taken.extend(replies.take(8));
            assert_eq!((taken, replies.output), (vec![b"ok".into()], vec![b'a', REPLY, 100, b'z']));
        }
    }
}
