//! `smidge build`.

use std::path::{Path, PathBuf};

use ihex::Record;
use smidge_compiler::board::Board;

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
    const LINE: usize = 16;
    let mut records = Vec::new();
    for (address, line) in (0u32..).step_by(LINE).zip(bytes.chunks(LINE)) {
        if address > 0 && address as u16 == 0 {
            records.push(Record::ExtendedLinearAddress((address >> 16) as u16));
        }
        records.push(Record::Data { offset: address as u16, value: line.into() });
    }
    records.push(Record::EndOfFile);
    Ok(ihex::create_object_file_representation(&records)?)
}

/// No text from the program or its path goes in, so none can be taken for C.
fn c_array(image: &[u8], name: &str) -> String {
    let line = |bytes: &[u8]| bytes.iter().map(|byte| format!(" {byte:#04x},")).collect::<String>();
    let lines: String = image.chunks(12).map(|bytes| format!("   {}\n", line(bytes))).collect();
    format!(
        "/* Made by `smidge build`. Define SMIDGE_IMAGE_ATTRIBUTES first to place the array, for\n \
         * example as PROGMEM. */\n\
         #ifndef SMIDGE_IMAGE_ATTRIBUTES\n#define SMIDGE_IMAGE_ATTRIBUTES\n#endif\n\n\
         static const unsigned char {name}[{}] SMIDGE_IMAGE_ATTRIBUTES = {{\n{lines}}};\n",
        image.len()
    )
}

/// The keywords of C and of C++, which Arduino sketches are in, and other names that cannot be used.
const RESERVED: &str = "alignas alignof and and_eq asm auto bitand bitor bool break case catch char \
    char8_t char16_t char32_t class co_await co_return co_yield compl concept const const_cast \
    consteval constexpr constinit continue decltype default delete do double dynamic_cast else enum \
    explicit export extern false float for friend goto if inline int long mutable namespace new \
    noexcept not not_eq nullptr operator or or_eq private protected public register \
    reinterpret_cast requires restrict return short signed sizeof static static_assert static_cast \
    struct switch template this thread_local throw true try typedef typeid typename typeof \
    typeof_unqual union unsigned using virtual void volatile wchar_t while xor xor_eq \
    main NULL PROGMEM SMIDGE_IMAGE_ATTRIBUTES";

fn c_identifier(text: &str) -> Result<String, &'static str> {
    let valid = text.starts_with(|first: char| !first.is_ascii_digit())
        && text.chars().all(|one| one.is_ascii_alphanumeric() || one == '_');
    // Such names are the compiler's own, like `_Bool` and `__flash`.
    let is_reserved = text.starts_with("__")
        || text.strip_prefix('_').is_some_and(|rest| rest.starts_with(char::is_uppercase))
        || RESERVED.split_whitespace().any(|word| word == text);
    if is_reserved {
        return Err("that name has a meaning of its own in C or C++");
    }
    valid.then(|| text.into()).ok_or("use letters, digits and underscores, with no digit first")
}
