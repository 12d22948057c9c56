//! A board's file as Rust constants.
//!
//! The board is the file that `SMIDGE_BOARD` names, or else the built-in one that a feature names.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use smidge_bytecode::Parts;
use toml::{Table, Value};

use crate::{Outcome, is_chosen};

const BOARDS: &str = "../compiler/boards";

/// The keys that become constants, besides all those of `[firmware]`.
const KEYS: [&str; 10] = [
    "name",
    "arena",
    "settings",
    "pins",
    "led",
    "analog",
    "analog-pins",
    "pwm",
    "servo",
    "interrupts",
];

/// The numbers that count bytes. Any other is a `u8`.
const SIZES: [&str; 3] = ["arena", "settings", "receive-buffer"];

/// The text of the module `board`.
pub fn constants() -> Outcome<String> {
    let board = read(&find()?)?;
    let within = |table, key| board.get(table).and_then(|table| table.get(key));
    let mut text = format!("pub const PARTS: Parts = Parts({});\n", parts(&board)?.0);
    for key in KEYS {
        write_constant(&mut text, key, board.get(key).ok_or(format!("the board lacks `{key}`"))?)?;
    }
    let nothing = Value::Array(Vec::new());
    write_constant(&mut text, "reserved", within("limits", "reserved").unwrap_or(&nothing))?;
    if let Some(store) = within("flashing", "store").and_then(Value::as_integer) {
        writeln!(text, "pub const STORE: u32 = {store};")?;
    }
    let firmware = board.get("firmware").and_then(Value::as_table);
    for (key, value) in firmware.ok_or("the board lacks `[firmware]`")? {
        write_constant(&mut text, key, value)?;
    }
    Ok(text)
}

fn find() -> Outcome<PathBuf> {
    println!("cargo::rerun-if-env-changed=SMIDGE_BOARD");
    if let Some(path) = env::var_os("SMIDGE_BOARD") {
        return Ok(path.into());
    }
    let files = fs::read_dir(BOARDS)?.flatten().map(|entry| entry.path());
    let named =
        |path: &PathBuf| path.file_stem().is_some_and(|it| is_chosen(&it.to_string_lossy()));
    // A board's feature turns on that of its base.
    let has_base = |path: &PathBuf| read(path).is_ok_and(|board| board.contains_key("base"));
    Ok(files.filter(named).max_by_key(has_base).ok_or("no feature names a board")?)
}

/// The file at `path`, laid over its base.
fn read(path: &Path) -> Outcome<Table> {
    println!("cargo::rerun-if-changed={}", path.display());
    let parse = || Outcome::Ok(fs::read_to_string(path)?.parse::<Table>()?);
    let mut own = parse().map_err(|error| format!("{}: {error}", path.display()))?;
    let Some(base) = own.get("base").and_then(Value::as_str) else { return Ok(own) };
    let mut board = read(&Path::new(BOARDS).join(format!("{base}.toml")))?;
    if let (Some(Value::Table(all)), Some(Value::Table(changed))) =
        (board.get_mut("firmware"), own.remove("firmware"))
    {
        all.extend(changed);
    }
    board.extend(own);
    Ok(board)
}

fn parts(board: &Table) -> Outcome<Parts> {
    let listed = |key: &str| {
        let mut names = board.get(key).and_then(Value::as_array).into_iter().flatten();
        names.try_fold(Parts::NONE, |parts, name| {
            let part = name.as_str().and_then(Parts::named);
            part.map(|part| parts.with(part)).ok_or(format!("`{key}` has no part's name: {name:?}"))
        })
    };
    let start = if board.contains_key("parts") {
        listed("parts")?
    } else {
        listed("features")?.with(Parts::ASSUMED)
    };
    Ok(start.with(listed("with")?).without(listed("without")?))
}

fn write_constant(text: &mut String, key: &str, value: &Value) -> Outcome {
    let wrong = || format!("`{key}` must be a number or a list of pins");
    let (kind, value) = match value {
        Value::String(name) => ("&str".into(), format!("{name:?}")),
        Value::Integer(size) if SIZES.contains(&key) => ("usize".into(), size.to_string()),
        Value::Integer(number) => ("u8".into(), number.to_string()),
        Value::Array(pins) => {
            let pins: Option<Vec<_>> = pins.iter().map(Value::as_integer).collect();
            let pins = pins.ok_or_else(wrong)?;
            (format!("[u8; {}]", pins.len()), format!("{pins:?}"))
        }
        _ => return Err(wrong().into()),
    };
    Ok(writeln!(text, "pub const {}: {kind} = {value};", key.to_uppercase().replace('-', "_"))?)
}
