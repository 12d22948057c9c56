//! STK500 version 1, which Optiboot and the older Arduino boot loader speak.
//!
//! A command is a letter, its arguments and a space. There is no checksum, and Optiboot starts the
//! firmware at the first byte that it does not expect.

use std::time::Duration;

use anyhow::{Context as _, Result};

use super::wire::{PATIENCE, Wire};
use super::{Greeting, broken};
use crate::Port;

const SYNCHRONISE: u8 = b'0';
const GET_PARAMETER: u8 = b'A';
const LEAVE: u8 = b'Q';
const LOAD_ADDRESS: u8 = b'U';
const WRITE_PAGE: u8 = b'd';
const READ_PAGE: u8 = b't';
const READ_SIGNATURE: u8 = b'u';
const END: u8 = b' ';
const FLASH: u8 = b'F';
const MAJOR_VERSION: u8 = 0x81;

/// What an answer lies between.
const BRACKETS: [u8; 2] = [0x14, 0x10];

/// Optiboot blinks for 0.4 s before it reads, and meanwhile the UART holds only one greeting.
const GREETING: Duration = Duration::from_millis(500);

/// The boot loader before Optiboot has the major version 1, and takes this many bytes.
const OLD_SIZE: usize = 2048;

/// It ignores [`LEAVE`], but starts the firmware after five bytes that are no commands.
const OLD_FAREWELL: [u8; 5] = [0; 5];

pub async fn greet(wire: &mut Wire<'_, impl Port>, slowness: u32) -> Result<Option<Greeting>> {
    let patience = GREETING * slowness;
    for is_repeat in [false, true] {
        wire.send(&[SYNCHRONISE, END]).await?;
        if !wire.skip_to(&BRACKETS, patience).await? {
            continue;
        }
        if is_repeat {
            wire.skip_to(&BRACKETS, GREETING / 5).await?;
        }
        let Some(signature) = ask(wire, &[READ_SIGNATURE], 3, patience).await? else { break };
        let version = command(wire, &[GET_PARAMETER, MAJOR_VERSION], 1).await?;
        let signature = [signature[0], signature[1], signature[2]];
        return Ok(Some(Greeting { signature, size: (version == [1]).then_some(OLD_SIZE) }));
    }
    Ok(None)
}

pub async fn read(wire: &mut Wire<'_, impl Port>, address: usize, count: usize) -> Result<Vec<u8>> {
    load_address(wire, address).await?;
    let [high, low] = (count as u16).to_be_bytes();
    command(wire, &[READ_PAGE, high, low, FLASH], count).await
}

pub async fn write(wire: &mut Wire<'_, impl Port>, address: usize, page: &[u8]) -> Result<()> {
    load_address(wire, address).await?;
    let [high, low] = (page.len() as u16).to_be_bytes();
    command(wire, &[&[WRITE_PAGE, high, low, FLASH], page].concat(), 0).await.map(drop)
}

pub async fn leave(wire: &mut Wire<'_, impl Port>, greeting: Greeting) -> Result<()> {
    command(wire, &[LEAVE], 0).await?;
    if greeting.size == Some(OLD_SIZE) { wire.send(&OLD_FAREWELL).await } else { Ok(()) }
}

async fn load_address(wire: &mut Wire<'_, impl Port>, address: usize) -> Result<()> {
    let word = u16::try_from(address / 2).context("this boot loader reaches only 128 KB")?;
    let [low, high] = word.to_le_bytes();
    command(wire, &[LOAD_ADDRESS, low, high], 0).await.map(drop)
}

async fn command(wire: &mut Wire<'_, impl Port>, bytes: &[u8], count: usize) -> Result<Vec<u8>> {
    ask(wire, bytes, count, PATIENCE).await?.ok_or_else(|| broken(wire.0))
}

/// Sends a command, and gives its answer of `count` bytes if that comes whole.
async fn ask(
    wire: &mut Wire<'_, impl Port>,
    bytes: &[u8],
    count: usize,
    patience: Duration,
) -> Result<Option<Vec<u8>>> {
    wire.send(&[bytes, &[END]].concat()).await?;
    Ok(match wire.receive(count + BRACKETS.len(), patience).await?.as_deref() {
        Some([first, answer @ .., last]) if [*first, *last] == BRACKETS => Some(answer.into()),
        _ => None,
    })
}
