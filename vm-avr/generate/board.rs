//! What a firmware for an AVR needs from its board's file.

use std::path::Path;

use serde::Deserialize;
use toml::{Table, Value};

type Failure = Box<dyn std::error::Error + Send + Sync>;

/// The keys of a board's file that concern its firmware.
#[derive(Clone, Debug, Deserialize)]
pub struct BoardFile {
    pub name: String,
    pub chip: String,
    pub ram: [u16; 2],
    pub arena: usize,
    #[serde(default)]
    pub features: Vec<String>,
    pub parts: Option<Vec<String>>,
    #[serde(default)]
    pub with: Vec<String>,
    #[serde(default)]
    pub without: Vec<String>,
    pub eeprom: usize,
    pub settings: usize,
    ports: String,
    pub led: u8,
    pub analog: u8,
    pwm: Vec<u8>,
    pub limits: Limits,
    pub firmware: Wiring,
    pub flashing: Flashing,
}

/// What the boot loader leaves.
#[derive(Clone, Debug, Deserialize)]
pub struct Flashing {
    /// Bytes of flash.
    pub room: u32,
}

/// The ranges of addresses that programs may use.
#[derive(Clone, Debug, Deserialize)]
pub struct Limits {
    pub poke: Vec<[u16; 2]>,
}

/// The file's table `[firmware]`, whose comments explain it.
#[derive(Clone, Debug, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub struct Wiring {
    pub vectors: u8,
    pub tick_vector: u8,
    pub receive_vector: u8,
    pub interrupt_lines: Vec<u8>,
    timers: String,
    pub i2c: [u8; 2],
    pub spi: [u8; 3],
    pub tone_vector: u8,
    pub change_vectors: [u8; 3],
    pub change_ports: [u16; 3],
    #[serde(default)]
    pub sampler_vector: u8,
    #[serde(default)]
    pub uarts: Vec<(u16, u8)>,
}

/// A timer's output.
#[derive(Clone, Copy, Debug)]
pub struct Channel {
    pub pin: u8,
    pub timer: usize,
    /// 0 for the timer's channel A, and so on.
    pub index: u8,
}

/// Each timer's first control register, on every chip that has the timer.
pub const TIMERS: [u16; 6] = [0x44, 0x80, 0xb0, 0x90, 0xa0, 0x120];

/// The file at `path`, laid over its base. Only a built-in board takes on its base's further parts.
pub fn table(path: &Path, built_in: &Path) -> Result<Table, Failure> {
    let mut own: Table = std::fs::read_to_string(path)?.parse()?;
    let Some(base) = own.get("base").and_then(Value::as_str) else { return Ok(own) };
    let mut board = table(&built_in.join(base).with_extension("toml"), built_in)
        .map_err(|error| format!("its base, `{base}`: {error}"))?;
    if !path.starts_with(built_in) {
        board.retain(|key, _| !matches!(key, "with" | "without"));
    }
    if let (Some(Value::Table(all)), Some(Value::Table(changed))) =
        (board.get_mut("firmware"), own.remove("firmware"))
    {
        all.extend(changed);
    }
    board.extend(own);
    Ok(board)
}

impl BoardFile {
    /// Reads the file at `path`, whose base is in the folder `built_in`. The error says which key is
    /// wrong or missing.
    pub fn read(path: &Path, built_in: &Path) -> Result<Self, Failure> {
        Ok(table(path, built_in)?.try_into()?)
    }

    /// Whether return addresses have three bytes.
    pub fn has_wide_returns(&self) -> bool {
        self.flashing.room > 128 * 1024
    }

    /// Each pin's port letter and bit.
    pub fn ports(&self) -> impl Iterator<Item = (u8, u8)> {
        self.ports.split_whitespace().map(str::as_bytes).map(|name| (name[0], name[1] - b'0'))
    }

    /// Each pin's input register, which its direction and output registers follow, and its mask.
    pub fn pins(&self) -> impl Iterator<Item = (u16, u8)> {
        self.ports().map(|(port, bit)| {
            let input = match port {
                ..=b'G' => 0x20 + 3 * u16::from(port - b'A'),
                b'H' => 0x100,
                // There is no port I.
                _ => 0x103 + 3 * u16::from(port - b'J'),
            };
            (input, 1 << bit)
        })
    }

    /// The outputs of the pins that have PWM.
    pub fn channels(&self) -> impl Iterator<Item = Channel> {
        let names = self.firmware.timers.split_whitespace().map(str::as_bytes);
        self.pwm.iter().zip(names).map(|(&pin, name)| Channel {
            pin,
            timer: (name[0] - b'0').into(),
            index: name[1] - b'A',
        })
    }
}
