//! `smidge flash`.

use std::path::{Path, PathBuf};

use anyhow::Context as _;
use smidge_compiler::board::{Board, Flashing};
use smidge_link::{Contents, Edition, File, block_on};
use smidge_prebuilt::Memory;

use super::upload::Uploader;
use crate::exit::{Exit, note};
use crate::flashing::{drive, probe};
use crate::input::read_text;
use crate::link::{self, Device, Port};
use crate::target::{Target, find_board};
use crate::{fitting, output};

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// The board; see `smidge boards`
    board: PathBuf,
    #[command(flatten)]
    port: Port,
    /// Also put this program on it, a source file or an image
    #[arg(long, value_name = "FILE")]
    program: Option<PathBuf>,
    /// Write this Intel HEX file in place of the stock firmware
    #[arg(long, value_name = "FILE.hex", conflicts_with = "program")]
    firmware: Option<PathBuf>,
    /// The board's drive, for a board that appears as one [default: the one that is mounted]
    #[arg(long, value_name = "FOLDER", conflicts_with = "output")]
    drive: Option<PathBuf>,
    /// Touch no board, but write the HEX or UF2 file here
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
}

pub fn run(arguments: Arguments) -> anyhow::Result<()> {
    let board = hardware(&arguments.board)?;
    let Some(way) = &board.flashing else {
        let others = Board::built_in().filter(|other| other.flashing.is_some());
        let others = others.map(|other| other.name).collect::<Vec<_>>().join(", ");
        return Err(Exit::usage(format_args!(
            "{} has no firmware; choose one of {others}",
            board.name
        )));
    };
    if arguments.drive.is_some() && !matches!(way, Flashing::Drive { .. }) {
        return Err(Exit::usage(format_args!("{} has no drive; leave out --drive", board.name)));
    }
    if let Some(path) = &arguments.output {
        let inputs = arguments.program.iter().chain(&arguments.firmware);
        output::check_spares(path, inputs.map(AsRef::as_ref))?;
        return output::write(path, &File::new(&board, &memory(&arguments, &board)?)?.contents);
    }
    let file = || File::new(&board, &memory(&arguments, &board)?);
    match way {
        Flashing::BootLoader { .. } => through_boot_loader(&arguments, &board),
        Flashing::Drive { sign, says, advice, .. } => {
            drive::copy(&file()?, arguments.drive.as_deref(), sign, says, advice)
        }
        Flashing::Probe { target, advice, .. } => probe::download(&file()?, target, advice),
    }
}

/// The built-in board that `choice` names, or that the description there is based on.
fn hardware(choice: &Path) -> anyhow::Result<Board> {
    let board = find_board(choice)?;
    let base = board.base.as_deref().filter(|_| !board.is_built_in).and_then(Board::named);
    if let Some(base) = &base {
        note(format_args!("note: {} is based on {}, which is flashed", board.name, base.name));
    }
    Ok(base.unwrap_or(board))
}

fn read_hex(path: &Path) -> anyhow::Result<Memory> {
    let text = read_text(path)?;
    Memory::from_hex(&text).with_context(|| format!("{} is not an Intel HEX file", path.display()))
}

/// All that is to be in the board's flash.
fn memory(
    Arguments { program, firmware, .. }: &Arguments,
    board: &Board,
) -> anyhow::Result<Memory> {
    if let Some(path) = firmware {
        return read_hex(path);
    }
    let stock = Edition::stock(board)?;
    let Some(path) = program else { return Ok(stock.firmware) };
    if let Some(Flashing::BootLoader { .. }) = board.flashing {
        let advice = "leave out --output, or use `smidge build --format eeprom-hex`";
        return Err(Exit::usage(format_args!(
            "{} keeps its program in EEPROM; {advice}",
            board.name
        )));
    }
    let target = Target::default();
    let program = fitting::checked(path, target.options_for(stock.board.clone()), &target)?.program;
    link::remember(&program);
    stock.with_stored(&program.image)
}

fn through_boot_loader(arguments: &Arguments, board: &Board) -> anyhow::Result<()> {
    let stock = Edition::stock(board)?;
    let contents = match &arguments.firmware {
        Some(path) => Contents::own(board, &read_hex(path)?)?,
        None => Contents::stock(&stock, None)?,
    };
    // A program with errors is found before the board is touched.
    let target = Target::default();
    let compile = |path| fitting::checked(path, target.options_for(stock.board.clone()), &target);
    let fitted = arguments.program.as_deref().map(compile).transpose()?;

    let mut device = Device::unasked(&arguments.port)?;
    block_on(device.flash(board, &contents, link::progress("flashing")?))?;
    let Some(path) = &arguments.firmware else {
        block_on(device.identify_after_flashing())?;
        note(format_args!("wrote and verified the stock firmware for {}", board.name));
        return fitted.map_or(Ok(()), |it| Uploader::for_stock(device, stock)?.upload(&it));
    };
    note(format_args!("wrote and verified {}", path.display()));
    Ok(())
}
