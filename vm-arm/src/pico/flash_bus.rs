//! Commands to the Pico's flash chip, after the data sheet of Winbond's W25Q16JV.
//!
//! The firmware runs from that chip, which cannot be read while it takes a command. So
//! [`exchange`] runs from RAM with interrupts off, and uses nothing in flash. The boot ROM has
//! routines to write and erase, but they write only whole pages and cannot suspend an erase.

#![allow(unsafe_code)]

use rp2040_hal::pac::Peripherals;
use rp2040_hal::rom_data::{connect_internal_flash, flash_exit_xip, flash_flush_cache};

use super::clock::microseconds;
use super::registers;
use crate::memory;

/// A write wraps within an aligned page of this many bytes.
pub const PAGE: usize = 256;

/// The second-stage boot loader. It suits the flash of the Pico, and of most boards like it.
#[unsafe(link_section = ".boot2")]
#[unsafe(export_name = "SMIDGE_BOOT2")]
static BOOT2: [u8; 256] = rp2040_boot2::BOOT_LOADER_W25Q080;

const FLASH: u32 = 0x1000_0000;

const PROGRAM: u8 = 0x02;
const READ_STATUS: u8 = 0x05;
const ALLOW_WRITING: u8 = 0x06;
const ERASE_SECTOR: u8 = 0x20;
const READ_SECOND_STATUS: u8 = 0x35;
const SUSPEND: u8 = 0x75;
const RESUME: u8 = 0x7a;

/// A bit of the first status, and one of the second.
const BUSY: u8 = 1;
const SUSPENDED: u8 = 1 << 7;

/// Microseconds for which an erase runs in one step, and more than any command takes.
const SLICE: u32 = 400;
const LONGEST: u32 = 1_000_000;

/// The flash has no reset line, so it may still have an erase suspended.
pub fn start() {
    finish_erase();
}

/// Clears the bits that `bytes` lack. They must lie in one page.
pub fn program(address: u32, bytes: &[u8]) {
    perform(&addressed(PROGRAM, address), bytes, LONGEST);
}

/// Erases the sector that holds `address`.
pub fn erase(address: u32) {
    // The flash ignores an erase while another is suspended.
    finish_erase();
    perform(&addressed(ERASE_SECTOR, address), &[], LONGEST);
}

/// Begins that, and says whether [`erase_on`] must go on with it.
pub fn begin_erase(address: u32) -> bool {
    perform(&addressed(ERASE_SECTOR, address), &[], SLICE)
}

/// Goes on with a suspended erase for a while, and says whether more is left.
pub fn erase_on() -> bool {
    perform(&[RESUME], &[], SLICE)
}

fn finish_erase() {
    perform(&[RESUME], &[], LONGEST);
}

fn addressed(command: u8, address: u32) -> [u8; 4] {
    let [_, high, middle, low] = (address - FLASH).to_be_bytes();
    [command, high, middle, low]
}

/// What [`exchange`] needs, all in RAM.
struct Job {
    connect: unsafe extern "C" fn(),
    leave_reading: unsafe extern "C" fn(),
    flush_cache: unsafe extern "C" fn(),
    /// A copy of the second-stage boot loader, which returns to its caller.
    boot2: [u32; 64],
    command: [u8; 4 + PAGE],
    length: usize,
    /// Microseconds after which the command is suspended.
    limit: u32,
}

/// Sends `command` and waits for its end, but suspends it after `limit`. Says whether it did that.
fn perform(command: &[u8], data: &[u8], limit: u32) -> bool {
    let mut job = Job {
        connect: connect_internal_flash::ptr(),
        leave_reading: flash_exit_xip::ptr(),
        flush_cache: flash_flush_cache::ptr(),
        boot2: core::array::from_fn(|index| memory::read(FLASH + 4 * index as u32)),
        command: [0; _],
        length: command.len() + data.len(),
        limit,
    };
    job.command.iter_mut().zip(command.iter().chain(data)).for_each(|(place, &byte)| *place = byte);
    // SAFETY: interrupts are off, and neither the second core nor DMA is used.
    cortex_m::interrupt::free(|_| unsafe { exchange(&job) })
}

/// # Safety
/// Nothing else may read the flash meanwhile.
#[inline(never)]
#[unsafe(link_section = ".data.smidge_flash")]
unsafe fn exchange(job: &Job) -> bool {
    let chip = &registers();
    // SAFETY: this is the order that the data sheet gives for the ROM's routines.
    unsafe {
        (job.connect)();
        (job.leave_reading)();
    }
    if job.length > 1 {
        ask(chip, ALLOW_WRITING, false);
    }
    select(chip, true);
    let mut index = 0;
    while index < job.length && index < job.command.len() {
        shift(chip, job.command[index]);
        index += 1;
    }
    select(chip, false);
    if !wait(chip, job.limit) {
        ask(chip, SUSPEND, false);
        wait(chip, LONGEST);
    }
    let is_suspended = ask(chip, READ_SECOND_STATUS, true) & SUSPENDED != 0;
    // SAFETY: flushing also gives the select line back. The copy is Thumb code that runs anywhere.
    unsafe {
        (job.flush_cache)();
        core::mem::transmute::<*const u8, extern "C" fn()>(job.boot2.as_ptr().cast::<u8>().add(1))(
        );
    }
    is_suspended
}

/// Says whether the flash became ready within `limit` microseconds.
#[inline(always)]
fn wait(chip: &Peripherals, limit: u32) -> bool {
    let start = microseconds();
    while microseconds().wrapping_sub(start) < limit {
        if ask(chip, READ_STATUS, true) & BUSY == 0 {
            return true;
        }
    }
    false
}

/// Sends a command of one byte, and takes a byte in answer if it has one.
#[inline(always)]
fn ask(chip: &Peripherals, command: u8, has_answer: bool) -> u8 {
    select(chip, true);
    shift(chip, command);
    let answer = if has_answer { shift(chip, 0) } else { 0 };
    select(chip, false);
    answer
}

#[inline(always)]
fn select(chip: &Peripherals, is_selected: bool) {
    let line = chip.IO_QSPI.gpio_qspiss().gpio_ctrl();
    line.modify(|_, it| if is_selected { it.outover().low() } else { it.outover().high() });
    // The write must have reached the pin before the bus moves.
    line.read();
}

/// The wait is for eight clocks that the chip makes itself, so it always ends.
#[inline(always)]
fn shift(chip: &Peripherals, byte: u8) -> u8 {
    // SAFETY: any number is data.
    chip.XIP_SSI.dr0().write(|it| unsafe { it.bits(byte.into()) });
    while chip.XIP_SSI.sr().read().rfne().bit_is_clear() {}
    chip.XIP_SSI.dr0().read().bits() as u8
}
