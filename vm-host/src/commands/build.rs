//! `smidge build`.

use std::path::{Path, PathBuf};

use smidge_compiler::board::Board;
use smidge_prebuilt::Memory;

use super::c_array::{c_array, c_identifier};
use super::check::checked;
use crate::exit::Exit;
use crate::output;
use crate::program::{self, debug_path};
use crate::target::Target;

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// A source file, or an image to put in another format
    file: PathBuf,
    /// The file to write, or - for stdout [default: FILE with the format's extension]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// What to write
    #[arg(short, long, value_enum, default_value_t)]
    format: Format,
    /// The array's name, with --format c
    #[arg(long, default_value = "smidge_image", value_parser = c_identifier)]
    name: String,
    #[command(flatten)]
    appendix: super::appendix::Appendix,
    #[command(flatten)]
    target: Target,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// The image alone
    #[default]
    Image,
    /// The EEPROM's raw contents, from address 0
    Eeprom,
    /// The EEPROM's contents as Intel HEX, for an ISP programmer
    EepromHex,
    /// The image as a C array; implies --linked
    #[value(alias = "c-array")]
    C,
}

pub fn run(arguments: Arguments) -> anyhow::Result<()> {
    let Arguments { file, output, format, name, appendix, target } = arguments;
    let extension = match format {
        Format::Image => "smg",
        Format::Eeprom => "bin",
        Format::EepromHex => "eep",
        Format::C => "h",
    };
    let output = output.unwrap_or_else(|| file.with_extension(extension));
    output::check_spares(&output, [&*file])?;
    let mut options = target.options()?;
    options.beyond_store |= format == Format::C;
    if matches!(format, Format::Eeprom | Format::EepromHex) {
        require_eeprom(&options.board)?;
        options.beyond_store = false;
        options.board.editions.clear();
    }

    let room = (!options.beyond_store).then_some(options.board.image);
    let program = appendix.add_to(checked(&file, options, &target)?, &file, room)?;
    let inputs = || program::inputs(&file, &program, &target).chain(appendix.append.as_deref());
    output::check_spares(&output, inputs())?;
    if program.debug.is_some() && has_room_beside(&output) {
        output::check_spares(&debug_path(&output), inputs())?;
    }
    let eeprom = || smidge_vm::store::contents(&program.image).collect::<Vec<_>>();
    let contents = match format {
        Format::Image => program.image.clone(),
        Format::Eeprom => eeprom(),
        Format::EepromHex => intel_hex(&eeprom())?.into(),
        Format::C => c_array(&program.image, &name).into(),
    };
    output::write(&output, &contents)?;
    match program.debug {
        Some(debug) if has_room_beside(&output) => {
            output::write(&debug_path(&output), &debug.to_bytes())
        }
        _ => Ok(()),
    }
}

fn has_room_beside(output: &Path) -> bool {
    !output::is_stream(output) && debug_path(output) != output
}

fn require_eeprom(board: &Board) -> anyhow::Result<()> {
    if board.eeprom > 0 {
        return Ok(());
    }
    let others = Board::built_in().filter(|other| other.eeprom > 0);
    let others: Vec<_> = others.map(|other| format!("--board {}", other.name)).collect();
    Err(Exit::usage(format_args!("{} has no EEPROM; try {}", board.name, others.join(" or "))))
}

fn intel_hex(bytes: &[u8]) -> anyhow::Result<String> {
    let mut memory = Memory::default();
    memory.append(0, bytes)?;
    memory.to_hex()
}
