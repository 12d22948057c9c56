//! STK500 version 2, which the Mega's boot loader speaks.
//!
//! That boot loader does not erase the page that it is told to write. It erases page 0 for the first
//! write, page 1 for the second, and so on, until it is told to start again. So pages must be
//! written in order from 0, with none left out.

use std::time::Duration;

use anyhow::Result;

use super::wire::{PATIENCE, Wire};
use super::{Greeting, broken};
use crate::Port;

const SIGN_ON: u8 = 0x01;
const LOAD_ADDRESS: u8 = 0x06;
const LEAVE: u8 = 0x11;
const ERASE_FROM_START: u8 = 0x12;
const WRITE_FLASH: u8 = 0x13;
const READ_FLASH: u8 = 0x14;
const READ_SIGNATURE: u8 = 0x1b;
const SUCCESS: u8 = 0;

/// A frame's start and its number. Every version of the boot loader takes the number 1 at any time.
const OPENING: [u8; 2] = [0x1b, 1];
const TOKEN: u8 = 0x0e;

/// The bit of an address that says the flash is longer than 128 KB.
const EXTENDED: u32 = 1 << 31;

/// What a programmer would send to the chip's pins for a write. A boot loader ignores it.
const WRITE_METHOD: [u8; 7] = [0xc1, 10, 0x40, 0x4c, 0x20, 0, 0];

const GREETING: Duration = Duration::from_millis(300);

/// The frame that makes the boot loader start the firmware, and the answer to it.
pub fn farewell() -> [Vec<u8>; 2] {
    [frame(&[LEAVE, 1, 1]), frame(&[LEAVE, SUCCESS])]
}

pub async fn greet(wire: &mut Wire<'_, impl Port>, slowness: u32) -> Result<Option<Greeting>> {
    for _ in 0..3 {
        if ask(wire, &[SIGN_ON], GREETING * slowness).await?.is_none() {
            continue;
        }
        let mut signature = [0; 3];
        for (byte, index) in signature.iter_mut().zip(0..) {
            let answer = command(wire, &[READ_SIGNATURE, 4, 0x30, 0, index, 0]).await?;
            *byte = *answer.first().ok_or_else(|| broken(wire.0))?;
        }
        return Ok(Some(Greeting { signature, size: None }));
    }
    Ok(None)
}

pub async fn read(wire: &mut Wire<'_, impl Port>, address: usize, count: usize) -> Result<Vec<u8>> {
    load_address(wire, address).await?;
    let [high, low] = (count as u16).to_be_bytes();
    let answer = command(wire, &[READ_FLASH, high, low, 0x20]).await?;
    answer.get(..count).map(Vec::from).ok_or_else(|| broken(wire.0))
}

pub async fn write(wire: &mut Wire<'_, impl Port>, address: usize, page: &[u8]) -> Result<()> {
    if address == 0 {
        // The boot loader does this, and then says that it failed.
        let answer = ask(wire, &[ERASE_FROM_START, 9, 0, 0xac, 0x80, 0, 0], PATIENCE).await?;
        answer.ok_or_else(|| broken(wire.0))?;
    }
    load_address(wire, address).await?;
    let [high, low] = (page.len() as u16).to_be_bytes();
    command(wire, &[&[WRITE_FLASH, high, low][..], &WRITE_METHOD, page].concat()).await.map(drop)
}

pub async fn leave(wire: &mut Wire<'_, impl Port>) -> Result<()> {
    command(wire, &[LEAVE, 1, 1]).await.map(drop)
}

async fn load_address(wire: &mut Wire<'_, impl Port>, address: usize) -> Result<()> {
    let word = (EXTENDED | (address / 2) as u32).to_be_bytes();
    command(wire, &[&[LOAD_ADDRESS][..], &word].concat()).await.map(drop)
}

/// Sends a command that must succeed, and gives what follows the status in its answer.
async fn command(wire: &mut Wire<'_, impl Port>, message: &[u8]) -> Result<Vec<u8>> {
    match ask(wire, message, PATIENCE).await?.as_deref() {
        Some([SUCCESS, rest @ ..]) => Ok(rest.into()),
        _ => Err(broken(wire.0)),
    }
}

/// Sends a command, and gives its answer from the status on. Answers to others are dropped.
async fn ask(
    wire: &mut Wire<'_, impl Port>,
    message: &[u8],
    patience: Duration,
) -> Result<Option<Vec<u8>>> {
    wire.send(&frame(message)).await?;
    let deadline = wire.0.now() + patience;
    while wire.skip_to(&OPENING, deadline.saturating_sub(wire.0.now())).await? {
        let Some(&[high, low, TOKEN]) = wire.receive(3, patience).await?.as_deref() else { break };
        let length = usize::from(u16::from_be_bytes([high, low]));
        let Some(rest) = wire.receive(length + 1, patience).await? else { break };
        if !frame(&rest[..length]).ends_with(&rest) {
            break;
        }
        if let Some(answer) = rest[..length].strip_prefix(&message[..1]) {
            return Ok(Some(answer.into()));
        }
    }
    Ok(None)
}

fn frame(message: &[u8]) -> Vec<u8> {
    let length = (message.len() as u16).to_be_bytes();
    let mut bytes = [&OPENING[..], &length, &[TOKEN], message].concat();
    bytes.push(bytes.iter().fold(0, |sum, byte| sum ^ byte));
    bytes
}
