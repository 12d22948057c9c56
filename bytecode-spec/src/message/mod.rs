//! What a PC and a board's loader say to each other: postcard messages in [`frame`]s.
//!
//! The PC asks and the board answers; the board never speaks first, so with no PC the UART carries
//! only the program's bytes. Every field has a fixed width, which lets a small chip read and write
//! postcard's format through [`wire`] without serde. New variants go at the end.

pub mod frame;
pub mod wire;

use postcard::fixint::le;
use serde::{Deserialize, Serialize};

/// The protocol's version.
pub const VERSION: u8 = 1;

/// The UART's speed after a reset and when a program starts.
pub const BAUD: u32 = 115_200;

/// Bytes in the frame of a [`Request::Write`] besides those to be written.
pub const WRITE_OVERHEAD: usize = frame::OVERHEAD + 4;

/// The most bytes in one [`Request::Write`] or [`Reply::Bytes`]: their count fits in one byte.
pub const MOST_BYTES: usize = 124;

/// The offset of the first SVC in [`Space::Tables`].
pub const SERVICE_SHAPES: u16 = 512;

/// What a board sends, in no frame, when its program faults. The signs stand for the fault's code
/// and its address, in decimal.
pub const FAULT_LINE: &[u8; 14] = b"\nfault # at #\n";

/// What the PC asks. A repeat of a request that changes something is answered but not redone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Request<'a> {
    /// Asks for the [`Identity`].
    Identify,
    /// Asks for the [`Status`].
    Status,
    /// Asks for bytes. Those past the end of the space are unspecified.
    Read {
        /// Where the first one is.
        #[serde(with = "le")]
        offset: u16,
        /// What to read.
        space: Space,
        /// How many, at most [`MOST_BYTES`].
        count: u8,
    },
    /// Stops the program, keeping its heap and globals.
    Stop,
    /// Starts the stored program afresh.
    Start,
    /// Stops the program and removes it from the store.
    Erase,
    /// Stops the program and makes room for an image.
    Begin {
        /// The image's length, or all the room that a session may fill.
        #[serde(with = "le")]
        length: u16,
    },
    /// Writes part of the image that was begun, and reads it back.
    Write {
        /// Where in the image, a multiple of four.
        #[serde(with = "le")]
        offset: u16,
        /// The bytes.
        bytes: &'a [u8],
    },
    /// Verifies the image that was begun and makes it the stored program.
    Commit,
    /// Runs the image that was begun without committing it, which is how a session works.
    Run {
        /// 0 starts it afresh. Any other address is run with the heap and globals as they are.
        #[serde(with = "le")]
        address: u16,
    },
    /// Asks for the [`Description`]. The first release's firmware answers [`Refusal::Unknown`].
    Describe,
    /// Asks for the [`LastFault`]. The first release's firmware answers [`Refusal::Unknown`].
    Recall,
}

/// What a [`Request::Read`] reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[repr(u8)]
pub enum Space {
    /// The image that was last begun or started.
    Image,
    /// The arena, each word low byte first.
    Arena,
    /// The VM's registers, likewise.
    Machine,
    /// The two bytes of each own register's [`crate::image::Shape`], and from [`SERVICE_SHAPES`] on
    /// those of each own SVC.
    Tables,
}

/// What the board answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Reply<'a> {
    /// The request was carried out.
    Done,
    /// It was not.
    Refused(Refusal),
    /// The answer to [`Request::Identify`].
    #[serde(borrow)]
    Identity(Identity<'a>),
    /// The answer to [`Request::Status`].
    Status(Status),
    /// The answer to [`Request::Read`].
    Bytes(&'a [u8]),
    /// The answer to [`Request::Describe`].
    Description(Description),
    /// The answer to [`Request::Recall`].
    LastFault(LastFault),
}

/// Why a request was not carried out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[repr(u8)]
#[non_exhaustive]
pub enum Refusal {
    /// The firmware does not know the request.
    Unknown,
    /// The image does not fit the store, or the bytes do not fit the image.
    TooLarge,
    /// No image has been begun since the last reset, start or erase.
    NotBegun,
    /// The storage did not keep what was written.
    NotStored,
    /// The image's checksum is wrong.
    Damaged,
    /// No program is stored.
    NoProgram,
    /// The image needs another format, other features or tables, or more memory.
    Incompatible,
    /// The program is linked into the firmware.
    ReadOnly,
    /// The firmware's own check said no.
    Forbidden,
}

/// What a board is. The first field keeps its place in every version of the protocol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Identity<'a> {
    /// Its [`VERSION`].
    pub protocol: u8,
    /// The [`crate::image::VERSION`] that it runs.
    pub format: u8,
    /// Bytes in the VM's word.
    pub word: u8,
    /// The most bytes that it takes in one [`Request::Write`].
    pub chunk: u8,
    /// How many own registers it has.
    pub registers: u8,
    /// How many own SVCs it has.
    pub services: u8,
    /// The bits of its [`crate::Features`].
    #[serde(with = "le")]
    pub features: u16,
    /// Words in its arena.
    #[serde(with = "le")]
    pub arena: u16,
    /// The length of the longest image that it stores.
    #[serde(with = "le")]
    pub limit: u16,
    /// The length of the longest image that fits beside the stored one.
    #[serde(with = "le")]
    pub free: u16,
    /// The length of the stored image, or 0.
    #[serde(with = "le")]
    pub stored: u16,
    /// Its name.
    pub name: &'a str,
}

/// What a firmware has beyond what its [`Identity`] says.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Description {
    /// How many procedures it can keep, to call them back.
    pub callbacks: u8,
    /// The bits of its [`crate::Parts`].
    #[serde(with = "le")]
    pub parts: u64,
    /// Whether the last upload is on trial, and so not yet the stored program.
    pub on_trial: bool,
}

/// The fault that last ended the stored program, even if the board has been reset since.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct LastFault {
    /// Its [`crate::FaultCode`], or 0 if the board knows of none.
    pub code: u8,
    /// Its address.
    #[serde(with = "le")]
    pub address: u16,
}

/// How the program is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Status {
    /// Whether it runs.
    pub state: State,
    /// Its exit status, or its [`crate::FaultCode`].
    pub code: u8,
    /// How many more bytes of input the board can hold, or 255 if more.
    pub room: u8,
    /// Whether the board has been reset since it was last asked to do anything or to identify itself.
    pub reset: bool,
    /// The address of the fault.
    #[serde(with = "le")]
    pub address: u16,
}

/// Whether the program runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[repr(u8)]
pub enum State {
    /// There is none, or it was skipped, refused or stopped.
    Stopped,
    /// It computes, sleeps or waits.
    Running,
    /// It came to its end.
    Finished,
    /// It faulted.
    Faulted,
}
