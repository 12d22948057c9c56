//! Completes a board file with what a firmware's `tables!` declares.

use anyhow::{Context as _, bail, ensure};
use toml::{Table, Value};

use crate::declaration::Declared;

/// What the board file may say of an entry that `tables!` does not.
const OVERRULING: [&str; 4] = ["simulate", "holds", "takes", "gives"];

/// The board file `text` with the entries and the slots that are `declared`.
pub fn complete(text: &str, declared: Declared) -> anyhow::Result<String> {
    let mut file: Table = text.parse()?;
    let slots = Value::from(declared.callbacks);
    let stated = file.insert("callbacks".into(), slots.clone());
    ensure!(
        stated.is_none_or(|stated| stated == slots),
        "`callbacks` differs from the {slots} of `tables!`"
    );
    for (sort, mut entries) in [("register", declared.registers), ("svc", declared.services)] {
        let stated: Vec<Table> =
            file.remove(sort).map(Value::try_into).transpose()?.unwrap_or_default();
        for addition in stated {
            add(&mut entries, addition)?;
        }
        if !entries.is_empty() {
            file.insert(sort.into(), entries.into());
        }
    }
    Ok(format!("# Written by smidge-build. Change the firmware's sources, not this file.\n{file}"))
}

fn add(entries: &mut [Table], addition: Table) -> anyhow::Result<()> {
    let name = addition.get("name").context("an entry has no `name`")?.clone();
    let entry = entries.iter_mut().find(|entry| entry["name"] == name);
    let entry = entry.with_context(|| format!("`tables!` has no entry {name}"))?;
    for (key, value) in addition {
        if OVERRULING.contains(&key.as_str()) {
            entry.insert(key, value);
        } else if entry.get(&key) != Some(&value) {
            bail!("`{key}` of {name} differs from what `tables!` says; leave it out");
        }
    }
    Ok(())
}
