//! A board whose every answer is waited for.

use std::ops::{Deref, DerefMut, Range};
use std::path::Path;

use anyhow::ensure;
use smidge_bytecode::message::{Space, Status};
use smidge_compiler::board::Board;
use smidge_link::{Identity, Port as _, block_on};

use super::Port;
use super::serial::Serial;
use crate::exit::note;
use crate::inspect::State;
use crate::target::find_board;

/// A board on a serial port. What is not offered here can be run with [`block_on`].
pub struct Device(smidge_link::Device<Serial>);

macro_rules! waiting {
    ($($name:ident($($argument:ident: $type:ty),*) -> $result:ty;)*) => {$(
        #[doc = concat!("Waits for [`smidge_link::Device::", stringify!($name), "`].")]
        pub fn $name(&mut self, $($argument: $type),*) -> anyhow::Result<$result> {
            block_on(self.0.$name($($argument),*))
        }
    )*};
}

impl Device {
    /// Opens the port and asks the board what it is. Its program is not disturbed, but opening the
    /// port resets an Arduino.
    pub fn open(port: &Port) -> anyhow::Result<Self> {
        let mut device = Self::unasked(port)?;
        block_on(device.greet(port.boot_wait())).map(|()| device)
    }

    /// Opens the port, and sends nothing.
    pub(crate) fn unasked(port: &Port) -> anyhow::Result<Self> {
        Ok(Self(smidge_link::Device::new(port.open()?, port.baud)))
    }

    /// The board to compile for. `choice` is what `--board` says, if anything.
    pub(crate) fn board(&mut self, choice: Option<&Path>) -> anyhow::Result<Board> {
        if let Some(built_in) = choice.and_then(Path::to_str).and_then(Board::named) {
            let name = self.identity().name.clone();
            ensure!(
                built_in.name == name,
                "the board on {} is {name}, not {}; name the right one with --board or in smidge.toml",
                self.port().name(),
                built_in.name
            );
        }
        let described = block_on(self.0.describe(choice.map(find_board).transpose()?))?;
        described.note.into_iter().for_each(note);
        Ok(described.board)
    }

    waiting! {
        identify() -> &Identity;
        status() -> Status;
        read(space: Space, range: Range<usize>) -> Vec<u8>;
        store(image: &[u8], progress: impl FnMut(usize)) -> ();
        begin(length: usize) -> ();
        write(offset: usize, bytes: &[u8]) -> ();
        run(address: usize) -> ();
        start() -> ();
        stop() -> ();
        erase() -> ();
        snapshot(image: &[u8]) -> Box<dyn State>;
    }
}

impl Deref for Device {
    type Target = smidge_link::Device<Serial>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl DerefMut for Device {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}
