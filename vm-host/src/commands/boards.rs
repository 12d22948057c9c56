//! `smidge boards`.

use std::io::{self, Write};
use std::path::PathBuf;

use smidge_bytecode::{Parts, standard};
use smidge_compiler::board::Board;
use smidge_link::Edition;

use crate::target::find_board;

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// A built-in board or the path of a description, to show with its pins, registers and SVCs
    board: Option<PathBuf>,
}

pub fn run(arguments: Arguments) -> anyhow::Result<()> {
    let out = &mut io::stdout().lock();
    match arguments.board {
        None => list(out, Board::built_in())?,
        Some(name) => describe(out, &find_board(&name)?)?,
    }
    Ok(())
}

fn list(out: &mut impl Write, boards: impl Iterator<Item = Board>) -> io::Result<()> {
    writeln!(out, "{:<12} {:>4} {:>11} {:>10}", "board", "word", "arena", "image")?;
    for Board { name, word, arena, image, description, .. } in boards {
        writeln!(out, "{name:<12} {word:>4} {arena:>11} {image:>10}  {description}")?;
    }
    Ok(())
}

fn describe(out: &mut impl Write, board: &Board) -> io::Result<()> {
    list(out, std::iter::once(board.clone()))?;
    writeln!(out, "\nfeatures    {}", board.features.names().collect::<Vec<_>>().join(" "))?;
    let further = board.parts().without(Parts::exactly(board.features));
    writeln!(out, "other parts {}", further.names().collect::<Vec<_>>().join(" "))?;
    writeln!(out, "callbacks   {} slots", board.callback_slots())?;
    writeln!(out, "pins        {}, with the LED on pin {}", board.pins, board.led)?;
    let mut names: Vec<_> = board.pin_names.iter().collect();
    names.sort_by_key(|(name, _)| (name.trim_end_matches(char::is_numeric), name.len(), *name));
    let names: Vec<_> = names.iter().map(|(name, pin)| format!("{name}={pin}")).collect();
    writeln!(out, "pin names   {}", names.join(" "))?;
    writeln!(out, "reserved    {:?}", board.limits.reserved)?;
    writeln!(out, "analog      {} channels", board.analog)?;
    writeln!(out, "pwm         {:?}", board.pwm)?;
    writeln!(out, "servo       {:?}", board.servo)?;
    writeln!(out, "interrupts  {:?}", board.interrupts)?;
    writeln!(out, "settings    {} bytes", board.settings)?;
    for Edition { name, board: built, in_flash, .. } in Edition::all(board) {
        let medium = if in_flash { "flash" } else { "EEPROM" };
        write!(out, "edition     {name}: {} bytes in {medium}", built.image)?;
        let (stock, its) = (board.parts(), built.parts());
        for (word, parts) in [("with", its.without(stock)), ("without", stock.without(its))] {
            if parts != Parts::NONE {
                write!(out, ", {word} {}", parts.names().collect::<Vec<_>>().join(" "))?;
            }
        }
        writeln!(out)?;
    }

    writeln!(out, "\nregisters")?;
    for entry in board.registers().filter(|entry| board.parts().has(entry.parts)) {
        let access = match (entry.item.read, entry.item.write) {
            (true, true) => "read, write",
            (true, false) => "read",
            (false, _) => "write",
        };
        let row = standard::REGISTERS.iter().find(|row| row.index == entry.index);
        let meaning = row.map_or("", |row| row.meaning);
        writeln!(out, "{:>5} {:<18} {access:<12} {meaning}", entry.index, entry.item.name)?;
    }
    writeln!(out, "\nSVCs")?;
    for entry in board.services().filter(|entry| board.parts().has(entry.parts)) {
        let row = standard::SERVICES.iter().find(|row| row.index == entry.index);
        let meaning = row.map_or("", |row| row.meaning);
        let (name, arity) = (entry.item.name, entry.item.arity);
        writeln!(out, "{:>5} {name:<18} arity {arity:<6} {meaning}", entry.index)?;
    }
    Ok(())
}
