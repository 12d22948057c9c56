//! An SD card in SPI mode, after the Simplified Physical Layer Specification, over an image.
//!
//! A command is six bytes, and its answer comes a byte later. A block follows a token and ends in a
//! CRC. It reaches the image only when it has come whole, so pulling the card out tears no block.

use std::collections::VecDeque;

use crate::circuit::{
    BLOCK, Built, Context, Device, Fitting, Kind, Line, MICROSECOND, MILLISECOND, Medium, Role,
    SpiClock, Time,
};

pub const KIND: Kind = Kind {
    lines: &[Line::new("select", Role::PulledUp)],
    settings: &["image", "type"],
    ..Kind::new("sd-card", build)
};

const SELECT: usize = 0;
const NOTHING: u8 = 0xff;

const WAKING_CLOCKS: u32 = 74;
const STARTING: Time = 20 * MILLISECOND;
const READING: Time = 500 * MICROSECOND;
const WRITING: Time = 2 * MILLISECOND;

const GO_IDLE: u8 = 0;
const SEND_INTERFACE_CONDITION: u8 = 8;
const SEND_CSD: u8 = 9;
const SEND_CID: u8 = 10;
const STOP_TRANSMISSION: u8 = 12;
const SEND_STATUS: u8 = 13;
const SET_BLOCK_LENGTH: u8 = 16;
const READ_BLOCK: u8 = 17;
const READ_BLOCKS: u8 = 18;
const SET_ERASE_COUNT: u8 = 23;
const WRITE_BLOCK: u8 = 24;
const WRITE_BLOCKS: u8 = 25;
const SEND_OPERATING_CONDITION: u8 = 41;
const APPLICATION_COMMAND: u8 = 55;
const READ_OCR: u8 = 58;
const CRC_ON_OFF: u8 = 59;

/// The bits of an answer's first byte.
const IDLE: u8 = 0x01;
const ILLEGAL: u8 = 0x04;
const WRONG_CRC: u8 = 0x08;
const MISALIGNED: u8 = 0x20;
const OUT_OF_RANGE: u8 = 0x40;

const HIGH_CAPACITY: u32 = 1 << 30;

const START_BLOCK: u8 = 0xfe;
const START_ONE_OF_MANY: u8 = 0xfc;
const STOP_BLOCKS: u8 = 0xfd;
const READ_FAILED: u8 = 0x01;
const ACCEPTED: u8 = 0xe5;
const DAMAGED: u8 = 0xeb;
const WRITE_FAILED: u8 = 0xed;

#[derive(Clone, Copy)]
enum Transfer {
    /// The block is sent at this time.
    Read(Time),
    Write,
}

/// All that is lost with the power.
#[derive(Default)]
struct State {
    clocks: u32,
    is_in_spi_mode: bool,
    knows_voltage: bool,
    /// When it was first asked to start.
    asked: Option<Time>,
    is_ready: bool,
    checks_crc: bool,
    is_application_command: bool,
    /// The command or block so far.
    received: Vec<u8>,
    sending: VecDeque<u8>,
    transfer: Option<Transfer>,
    block: u64,
    /// The transfer goes on to the next block.
    is_multiple: bool,
    busy_until: Time,
}

struct Card {
    image: Box<dyn Medium>,
    /// Addresses count blocks, and not bytes.
    is_high_capacity: bool,
    state: State,
}

fn build(fitting: &mut Fitting) -> Built {
    let is_high_capacity = fitting.choice("type", &[("sdhc", true), ("sdsc", false)])?;
    Ok(Box::new(Card { image: fitting.image("image")?, is_high_capacity, state: State::default() }))
}

/// The CRC of `bytes` by a polynomial whose top term, which is left out, is just above bit 15.
fn crc(bytes: &[u8], polynomial: u16) -> u16 {
    let shift = |crc: u16, _| if crc >> 15 == 1 { crc << 1 ^ polynomial } else { crc << 1 };
    bytes.iter().fold(0, |crc, &byte| (0..8).fold(crc ^ u16::from(byte) << 8, shift))
}

/// The byte that ends a command or a register: seven bits of CRC, and a 1.
fn closing_byte(bytes: &[u8]) -> u8 {
    (crc(bytes, 0x09 << 9) >> 8) as u8 | 1
}

fn data_crc(bytes: &[u8]) -> [u8; 2] {
    crc(bytes, 0x1021).to_be_bytes()
}

impl State {
    fn send_data(&mut self, bytes: &[u8]) {
        self.sending.extend([NOTHING, START_BLOCK].iter().chain(bytes).chain(&data_crc(bytes)));
    }

    fn send_register(&mut self, register: u128) {
        let mut bytes = register.to_be_bytes();
        bytes[15] = closing_byte(&bytes[..15]);
        self.send_data(&bytes);
    }
}

impl Card {
    fn next_output(&mut self, context: &mut Context) -> u8 {
        let state = &mut self.state;
        if let Some(Transfer::Read(due)) = state.transfer
            && state.sending.is_empty()
            && due <= context.now
        {
            match (state.block < self.image.blocks()).then(|| self.image.read(state.block)) {
                Some(Ok(bytes)) => state.send_data(&bytes),
                Some(Err(error)) => {
                    context.complain(&format!("its image cannot be read: {error}"));
                    state.sending.push_back(READ_FAILED);
                }
                None => state.sending.push_back(READ_FAILED),
            }
            state.block += 1;
            state.transfer.take_if(|_| !state.is_multiple);
        }
        let idle = if context.now < state.busy_until { 0 } else { NOTHING };
        state.sending.pop_front().unwrap_or(idle)
    }

    fn take(&mut self, context: &mut Context, byte: u8) {
        let state = &mut self.state;
        let is_writing = matches!(state.transfer, Some(Transfer::Write));
        if state.received.is_empty() {
            let token = if state.is_multiple { START_ONE_OF_MANY } else { START_BLOCK };
            if byte != NOTHING && context.now < state.busy_until {
                return context.complain("it was sent more while it was busy writing");
            } else if is_writing && state.is_multiple && byte == STOP_BLOCKS {
                state.transfer = None;
                return;
            } else if if is_writing { byte != token } else { byte >> 6 != 1 } {
                return;
            }
        }
        state.received.push(byte);
        if state.received.len() == if is_writing { 1 + BLOCK + 2 } else { 6 } {
            let bytes = std::mem::take(&mut state.received);
            if is_writing {
                self.write(context, &bytes[1..])
            } else {
                self.command(context, &bytes)
            }
        }
    }

    fn write(&mut self, context: &mut Context, bytes: &[u8]) {
        let state = &mut self.state;
        let (data, check) = bytes.split_first_chunk().expect("a whole block has come");
        let answer = if state.checks_crc && check != data_crc(data) {
            DAMAGED
        } else if state.block >= self.image.blocks() {
            WRITE_FAILED
        } else if let Err(error) = self.image.write(state.block, data) {
            context.complain(&format!("its image cannot be written: {error}"));
            WRITE_FAILED
        } else {
            ACCEPTED
        };
        state.sending.push_back(answer);
        (state.block, state.busy_until) = (state.block + 1, context.now + WRITING);
        state.transfer.take_if(|_| !state.is_multiple);
    }

    fn command(&mut self, context: &mut Context, bytes: &[u8]) {
        let (code, is_intact) = (bytes[0] & 0x3f, bytes[5] == closing_byte(&bytes[..5]));
        let argument = u32::from_be_bytes([bytes[1], bytes[2], bytes[3], bytes[4]]);
        if !self.state.is_in_spi_mode {
            if self.state.clocks < WAKING_CLOCKS {
                return context.complain("it needs 74 clocks with select high before any command");
            } else if code != GO_IDLE || !is_intact {
                return context.complain("its first command must be CMD0, with the right CRC");
            }
        }
        (self.state.sending, self.state.transfer) = Default::default();
        let is_checked = self.state.checks_crc || code == SEND_INTERFACE_CONDITION;
        let errors =
            if is_checked && !is_intact { WRONG_CRC } else { self.obey(context, code, argument) };
        self.state.sending.push_front(errors | if self.state.is_ready { 0 } else { IDLE });
        self.state.sending.push_front(NOTHING);
    }

    /// Gives the error bits of the answer, and queues the rest of it.
    fn obey(&mut self, context: &mut Context, code: u8, argument: u32) -> u8 {
        let state = &mut self.state;
        let is_application = std::mem::take(&mut state.is_application_command);
        match code {
            GO_IDLE => *state = State { is_in_spi_mode: true, ..State::default() },
            SEND_INTERFACE_CONDITION => {
                state.knows_voltage = true;
                state.sending.extend((argument & 0x1ff).to_be_bytes());
            }
            APPLICATION_COMMAND => state.is_application_command = true,
            SEND_OPERATING_CONDITION if is_application => {
                let is_offered = state.knows_voltage && argument & HIGH_CAPACITY != 0;
                if self.is_high_capacity && !is_offered {
                    context
                        .complain("an SDHC card starts only after CMD8, and ACMD41 with HCS set");
                } else {
                    state.is_ready =
                        context.now - *state.asked.get_or_insert(context.now) >= STARTING;
                }
            }
            READ_OCR => {
                let capacity = if self.is_high_capacity { HIGH_CAPACITY } else { 0 };
                let (started, voltages) = (1 << 31 | capacity, 0x00ff_8000);
                let register = voltages | if state.is_ready { started } else { 0 };
                state.sending.extend(register.to_be_bytes());
            }
            CRC_ON_OFF => state.checks_crc = argument & 1 == 1,
            _ if !state.is_ready => return ILLEGAL,
            SEND_CSD => {
                // The layout's version, the size and 512-byte blocks, each at its bit.
                let blocks = u128::from(self.image.blocks());
                let size = |unit: u128| (blocks / unit).saturating_sub(1);
                state.send_register(match self.is_high_capacity {
                    true => 1 << 126 | size(1024) << 48 | 9 << 80,
                    false => size(512).min(0xfff) << 62 | 7 << 47 | 9 << 80,
                });
            }
            SEND_CID => state.send_register(u128::from_be_bytes(*b"\0SMMODEL\x10\0\0\0\x01\0\0\0")),
            SEND_STATUS => state.sending.push_back(0),
            SET_BLOCK_LENGTH if argument != BLOCK as u32 => return OUT_OF_RANGE,
            SET_BLOCK_LENGTH | STOP_TRANSMISSION => {}
            SET_ERASE_COUNT if is_application => {}
            READ_BLOCK | READ_BLOCKS | WRITE_BLOCK | WRITE_BLOCKS => {
                let unit = if self.is_high_capacity { 1 } else { BLOCK as u32 };
                state.block = (argument / unit).into();
                if !argument.is_multiple_of(unit) {
                    return MISALIGNED;
                } else if state.block >= self.image.blocks() {
                    return OUT_OF_RANGE;
                }
                state.is_multiple = matches!(code, READ_BLOCKS | WRITE_BLOCKS);
                state.transfer = Some(match code {
                    READ_BLOCK | READ_BLOCKS => Transfer::Read(context.now + READING),
                    _ => Transfer::Write,
                });
            }
            _ => return ILLEGAL,
        }
        0
    }
}

impl Device for Card {
    fn power_up(&mut self, _: &mut Context) {
        self.state = State::default();
    }

    fn line_changed(&mut self, context: &mut Context, _line: usize) {
        if context.is_high(SELECT) {
            if !self.state.received.is_empty() {
                context.complain("select went high in the middle of a command or a block");
            }
            (self.state.received, self.state.sending) = Default::default();
            self.state.transfer.take_if(|_| !self.state.is_multiple);
        }
    }

    fn spi(&mut self, context: &mut Context, byte: u8, clock: SpiClock) -> Option<u8> {
        if context.is_high(SELECT) {
            self.state.clocks = self.state.clocks.saturating_add(8);
            return None;
        }
        let (fastest, complaint) = match self.state.is_ready {
            true => (25_000_000, "the SPI clock must be at most 25 MHz"),
            false => (400_000, "the SPI clock must be at most 400 kHz until it has started"),
        };
        if clock.hertz > fastest {
            context.complain(complaint);
        }
        if !matches!(clock.mode, 0 | 3) {
            context.complain("the SPI mode must be 0 or 3");
            return None;
        }
        context.require_warm(MILLISECOND).then(|| {
            let output = self.next_output(context);
            self.take(context, byte);
            output
        })
    }
}
