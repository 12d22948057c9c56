//! Writes the board's constants and the fast path's text.
//!
//! The board is the file that `SMIDGE_BOARD` names, or the built-in one that a feature names, or
//! else the built-in one with the chip that is being built for. `SMIDGE_STOCK_PARTS`, the bits of a set
//! of parts in decimal, overrules the file's. A built-in board has only its `features` otherwise, since
//! its further parts would leave a user's firmware no room.

mod generate;

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use generate::assembly;
use generate::board::{BoardFile, TIMERS, Wiring};
use smidge_bytecode::{Parts, symbols};

const BOARDS: &str = "../compiler/boards";
const FAST_PATH: &str = "src/fast_path";

type Outcome<T = ()> = Result<T, Box<dyn Error + Send + Sync>>;

fn main() -> Outcome {
    println!("cargo::rerun-if-env-changed=SMIDGE_BOARD\ncargo::rerun-if-changed={FAST_PATH}");
    let path = find_board()?;
    println!("cargo::rerun-if-changed={}", path.display());
    let board = BoardFile::read(&path, BOARDS.as_ref())
        .map_err(|error| format!("{}: {error}", path.display()))?;
    let out = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(out.join("board.rs"), constants(&board)?)?;
    fs::write(out.join("wiring.rs"), wiring(&board)? + &signals(&board)?)?;

    let mut text = format!(
        "VECTOR_BYTES = {}\nSMIDGE_WIDE_RETURN = {}\n",
        4 * board.firmware.vectors,
        u8::from(board.has_wide_returns())
    );
    for part in Parts::TABLE {
        symbols::write_part(part.name, &mut text)?;
        writeln!(text, " = (SMIDGE_PARTS >> {}) & 1", part.alone.0.trailing_zeros())?;
    }
    text += &assembly::pins(&board);
    text += &assembly::fast_path(Path::new(FAST_PATH))?;
    Ok(fs::write(out.join("fast_path.s"), text)?)
}

fn find_board() -> Outcome<PathBuf> {
    if let Some(path) = env::var_os("SMIDGE_BOARD") {
        return Ok(path.into());
    }
    let files = fs::read_dir(BOARDS)?.flatten().map(|entry| entry.path());
    let mut boards: Vec<_> = files
        .filter_map(|path| Some((BoardFile::read(&path, BOARDS.as_ref()).ok()?, path)))
        .collect();
    boards.sort_by_key(|(board, _)| board.analog);
    let flags = env::var("CARGO_ENCODED_RUSTFLAGS")?;
    let is_feature =
        |name: &str| env::var_os(format!("CARGO_FEATURE_{}", name.to_uppercase())).is_some();
    let named = boards.iter().find(|(board, _)| is_feature(&board.name));
    let found = named.or_else(|| boards.iter().find(|(board, _)| flags.contains(&board.chip)));
    let advice = "no built-in board has this chip: set SMIDGE_BOARD to a file like uno.toml";
    Ok(found.ok_or(advice)?.1.clone())
}

fn constants(board: &BoardFile) -> Outcome<String> {
    let BoardFile { arena, eeprom, settings, .. } = board;
    let pins: Vec<_> = board.pins().collect();
    Ok(format!(
        "pub const ARENA_BYTES: usize = {arena};
        pub const EEPROM_BYTES: usize = {eeprom};
        pub const SETTINGS_BYTES: usize = {settings};
        pub const PINS: [(u16, u8); {}] = {pins:?};",
        pins.len()
    ))
}

fn parts(board: &BoardFile) -> Outcome<Parts> {
    let named = |names: &[String]| {
        names.iter().try_fold(Parts::NONE, |parts, name| {
            let part = Parts::named(name).ok_or(format!("no part is called {name}"));
            part.map(|part| parts.with(part))
        })
    };
    let listed = match &board.parts {
        Some(parts) => named(parts)?,
        None => named(&board.features)?.with(Parts::ASSUMED),
    };
    Ok(match env::var_os("SMIDGE_BOARD") {
        Some(_) => listed.with(named(&board.with)?).without(named(&board.without)?),
        // Naming the fast path leaves out `fast-numbers`.
        None if board.flashing.room <= u16::MAX.into() => listed.with(Parts::FAST_PATH),
        None => listed,
    })
}

fn wiring(board: &BoardFile) -> Outcome<String> {
    let BoardFile { name, ram: [_, ram_end], led, analog, firmware, limits, .. } = board;
    let parts = parts(board)?;
    println!("cargo::rerun-if-env-changed=SMIDGE_STOCK_PARTS");
    let parts = env::var("SMIDGE_STOCK_PARTS").map_or(Ok(parts), |bits| bits.parse().map(Parts))?;
    // `lpm` reads only the first 64 KB.
    let flash_end = board.flashing.room.min(u16::MAX.into());
    let channels =
        board.channels().map(|it| format!("Channel::new({}, {}, {}),", it.pin, it.timer, it.index));
    let channels: Vec<_> = channels.collect();
    let poke = limits.poke.iter().map(|[start, end]| format!("{start}..{end}"));
    // The first of the chip's interrupt lines has vector 1.
    let lines = &firmware.interrupt_lines;
    let handlers =
        lines.iter().zip(0..).map(|(line, event)| format!("__vector_{} {event}", line + 1));
    Ok(format!(
        "pub const NAME: &str = {name:?};
        pub const PARTS: Parts = Parts({});
        #[cfg(feature = \"in-flash\")]
        pub const FLASH_END: usize = {flash_end};
        pub const RAM_END: u16 = {ram_end};
        pub const LED: u8 = {led};
        pub const ANALOG_CHANNELS: u8 = {analog};
        pub const I2C_PINS: [u8; 2] = {:?};
        pub const SPI_OUTPUTS: [u8; 3] = {:?};
        pub const TIMERS: [u16; 6] = {TIMERS:?};
        pub const CHANNELS: [Channel; {}] = [{}];
        pub const INTERRUPTS: [u8; {}] = {lines:?};
        pub fn can_poke(address: u16) -> bool {{ matches!(address, {}) }}
        interrupt_handlers! {{ receive: __vector_{}, pins: {} }}",
        parts.0,
        firmware.i2c,
        firmware.spi,
        channels.len(),
        channels.concat(),
        lines.len(),
        poke.collect::<Vec<_>>().join(" | "),
        firmware.receive_vector,
        handlers.collect::<Vec<_>>().join(", "),
    ))
}

/// The constants of tones, listeners and further UARTs, and those UARTs' handlers.
fn signals(board: &BoardFile) -> Outcome<String> {
    let Wiring { tick_vector, tone_vector, change_vectors, sampler_vector, .. } = board.firmware;
    let [first, second, third] = board.firmware.change_ports;
    let mut text = format!(
        "pub const TICK_VECTOR: u8 = {tick_vector};
        pub const TONE_VECTOR: u8 = {tone_vector};
        pub const CHANGE_VECTORS: [u8; 3] = {change_vectors:?};
        pub const SAMPLER_VECTOR: u8 = {sampler_vector};
        pub const UARTS: usize = {};
        pub fn change_group(input: u16) -> Option<usize> {{
            match input {{ {first} => Some(0), {second} => Some(1), {third} => Some(2), _ => None }}
        }}",
        board.firmware.uarts.len()
    );
    let mut address = String::from("None");
    for ((status, vector), number) in board.firmware.uarts.iter().zip(1..) {
        writeln!(text, "crate::stock::uarts::uart_handler!(__vector_{vector} {number});")?;
        write!(address, ".or((_number == {number}).then_some({status}))")?;
    }
    writeln!(text, "pub fn uart_address(_number: u8) -> Option<u16> {{ {address} }}")?;
    Ok(text)
}
