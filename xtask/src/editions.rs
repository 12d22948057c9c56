//! The editions of a board's firmware, as its file lists them.

use anyhow::{Context, Result};
use smidge_bytecode::Parts;
use smidge_prebuilt::STOCK;
use toml::{Table, Value};

use crate::avr::generate::board::table;
use crate::root;

/// One build of the stock firmware.
#[derive(Clone, Debug)]
pub struct Edition {
    /// Its name.
    pub name: String,
    /// What it has of the VM.
    pub parts: Parts,
    /// Whether its program lies in the flash after it.
    pub in_flash: bool,
    /// Whether it keeps the fast path.
    pub is_fast: bool,
}

/// The editions of the built-in `board`, the stock one first.
pub fn of(board: &str) -> Result<Vec<Edition>> {
    let file = board_file(board)?;
    let listed = match file.get("parts") {
        Some(_) => parts(&file, "parts")?,
        None => parts(&file, "features")?.with(Parts::ASSUMED),
    };
    let edition = |name: &str, start: Parts, table: &Table| -> Result<Edition> {
        let without = parts(table, "without")?;
        let parts = start.with(parts(table, "with")?).without(without);
        let in_flash = table.get("in-flash").and_then(Value::as_bool).unwrap_or(false);
        Ok(Edition { name: name.into(), parts, in_flash, is_fast: !without.has(Parts::FAST_PATH) })
    };
    let mut all = vec![edition(STOCK, listed, &file)?];
    for table in list(&file, "edition").filter_map(Value::as_table) {
        let name = table.get("name").and_then(Value::as_str).context("an edition has no name")?;
        all.push(edition(name, all[0].parts, table)?);
    }
    Ok(all)
}

/// The file of the built-in `board`, with whatever its base supplies.
fn board_file(board: &str) -> Result<Table> {
    let boards = root().join("compiler/boards");
    table(&boards.join(board).with_extension("toml"), &boards).map_err(anyhow::Error::from_boxed)
}

fn list<'a>(table: &'a Table, key: &str) -> impl Iterator<Item = &'a Value> + use<'a> {
    table.get(key).and_then(Value::as_array).into_iter().flatten()
}

fn parts(table: &Table, key: &str) -> Result<Parts> {
    list(table, key).try_fold(Parts::NONE, |set, name| {
        let part = name.as_str().and_then(Parts::named);
        Ok(set.with(part.with_context(|| format!("no part is called {name}"))?))
    })
}
