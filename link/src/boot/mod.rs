//! An Arduino's boot loader: the program at the end of its flash that listens for a moment after a
//! reset, and can write the rest.

mod chip;
mod contents;
mod stk500v1;
mod stk500v2;
mod wire;

use std::time::Duration;

use anyhow::{Result, anyhow, bail};
pub(crate) use chip::Chip;
pub use contents::{Contents, Holding};
use smidge_compiler::board::{Board, Flashing};
pub(crate) use stk500v2::farewell;
use wire::Wire;

use crate::Port;
use crate::port::disconnected;

/// How long a chip takes to come out of a reset and turn its UART on.
pub(crate) const START: Duration = Duration::from_millis(150);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Protocol {
    Version1,
    Version2,
}

/// What the Uno and the newer Nano speak, then the older Nano, then the Mega.
const DIALECTS: [(Protocol, u32); 3] =
    [(Protocol::Version1, 115_200), (Protocol::Version1, 57_600), (Protocol::Version2, 115_200)];

/// What a boot loader says first.
#[derive(Clone, Copy)]
struct Greeting {
    signature: [u8; 3],
    /// The bytes of flash that it takes, where it tells.
    size: Option<usize>,
}

/// A boot loader that has answered. It waits about a second for each next command.
pub struct BootLoader<'a, P> {
    wire: Wire<'a, P>,
    protocol: Protocol,
    greeting: Greeting,
    chip: &'static Chip,
}

impl<'a, P: Port> BootLoader<'a, P> {
    /// Resets the board on `port`, which must have the chip of `board`, and greets its boot loader.
    pub async fn enter(port: &'a mut P, board: &Board) -> Result<Self> {
        let (name, chip) = (port.name().to_owned(), Chip::named(board.chip.as_deref())?);
        let mut dialects = DIALECTS;
        if chip.flash > usize::from(u16::MAX) {
            dialects.rotate_right(1);
        }
        let mut wire = Wire(port);
        let Some((protocol, greeting)) = search(&mut wire, dialects, &[1, 4]).await? else {
            bail!(
                "no boot loader answers on {name}; check that this is the board's port, and that \
                 nothing is wired to pins 0 and 1, or try again while you press its reset button"
            );
        };
        let entered = Self { wire, protocol, greeting, chip };
        if greeting.signature == chip.signature {
            return Ok(entered);
        }
        entered.leave().await?;
        let suited = boards_with(greeting.signature).map(|other| format!("`{}`", other.name));
        let advice = match suited.collect::<Vec<_>>() {
            names if names.is_empty() => "Smidge has no firmware for it".into(),
            names => format!("its board may be {}", names.join(" or ")),
        };
        bail!(
            "the chip on {name} is {}, but {} has {}; nothing was written, and {advice}",
            chip::in_words(greeting.signature),
            board.name,
            chip::in_words(chip.signature)
        )
    }

    /// Greets any boot loader on a chip that Smidge has firmware for, trying each kind once.
    pub async fn find(port: &'a mut P) -> Result<Option<Self>> {
        let mut wire = Wire(port);
        let found = search(&mut wire, DIALECTS, &[2]).await?;
        Ok(found.and_then(|(protocol, greeting)| {
            Some(Self { wire, protocol, greeting, chip: Chip::with_signature(greeting.signature)? })
        }))
    }

    /// Starts the firmware.
    pub async fn leave(mut self) -> Result<()> {
        match self.protocol {
            Protocol::Version1 => stk500v1::leave(&mut self.wire, self.greeting).await,
            Protocol::Version2 => stk500v2::leave(&mut self.wire).await,
        }
    }

    async fn read_page(&mut self, number: usize) -> Result<Vec<u8>> {
        let (address, count) = (number * self.chip.page, self.chip.page);
        match self.protocol {
            Protocol::Version1 => stk500v1::read(&mut self.wire, address, count).await,
            Protocol::Version2 => stk500v2::read(&mut self.wire, address, count).await,
        }
    }

    async fn write_page(&mut self, number: usize, page: &[u8]) -> Result<()> {
        let address = number * self.chip.page;
        match self.protocol {
            Protocol::Version1 => stk500v1::write(&mut self.wire, address, page).await,
            Protocol::Version2 => stk500v2::write(&mut self.wire, address, page).await,
        }
    }
}

/// Tries each dialect in each round. A round's number says how slow a board may be in it.
async fn search(
    wire: &mut Wire<'_, impl Port>,
    dialects: [(Protocol, u32); 3],
    rounds: &[u32],
) -> Result<Option<(Protocol, Greeting)>> {
    for ((protocol, baud), slowness) in
        rounds.iter().flat_map(|&round| dialects.map(|it| (it, round)))
    {
        wire.0.set_baud(baud).await.map_err(|_| disconnected(wire.0))?;
        wire.0.reset().await.map_err(|_| disconnected(wire.0))?;
        wire.ignore(START).await?;
        let greeting = match protocol {
            Protocol::Version1 => stk500v1::greet(wire, slowness).await?,
            Protocol::Version2 => stk500v2::greet(wire, slowness).await?,
        };
        if let Some(greeting) = greeting {
            return Ok(Some((protocol, greeting)));
        }
    }
    Ok(None)
}

/// The bytes of flash that the boot loader of `board` leaves, if it has one.
pub(crate) fn room_of(board: &Board) -> Option<usize> {
    if let Some(Flashing::BootLoader { room }) = board.flashing { Some(room) } else { None }
}

/// The built-in boards that have a boot loader and this chip, the one with the most room first.
fn boards_with(signature: [u8; 3]) -> impl Iterator<Item = Board> {
    let name = Chip::with_signature(signature).map(|chip| chip.name);
    let suits = |board: &Board| room_of(board).is_some() && board.chip.as_deref() == name;
    let mut boards: Vec<_> = Board::built_in().filter(suits).collect();
    boards.sort_by_key(|board| std::cmp::Reverse(room_of(board)));
    boards.into_iter()
}

fn broken(port: &impl Port) -> anyhow::Error {
    anyhow!(
        "the boot loader on {} has stopped answering; check the cable, and run this command again",
        port.name()
    )
}
