//! The boards that have stock firmware, and the files in `target/firmware`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result, ensure};
use smidge_bytecode::Parts;
use smidge_bytecode::image::{self, Header};

use crate::cross::Cross;
use crate::editions::{self, Edition};
use crate::{arm, avr, output_folder, process, root};

/// Every board with stock firmware.
pub const BOARDS: &[&dyn Target] = &[
    &avr::UNO,
    &avr::NANO,
    &avr::MEGA,
    &arm::MICROBIT,
    &arm::STM32F405,
    &arm::FEATHER_F405,
    &arm::pico::Pico,
];

/// The name of the program in a user's own firmware crate.
pub(crate) const OWN_PROGRAM: &str = "firmware";

/// The example of such a crate, from the top of the checkout.
pub const EXAMPLE: &str = "examples/firmware";

/// One build of a board's firmware.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variant {
    /// What users flash.
    Stock,
    /// The same, with a pin high during each `step`.
    Probe,
    /// The smallest embedding that runs the workloads.
    Minimal,
    /// The stock firmware without its fast path.
    Portable,
}

impl Variant {
    /// What follows the board's name in the file's.
    pub fn suffix(self) -> &'static str {
        match self {
            Self::Stock => "",
            Self::Probe => "-probe",
            Self::Minimal => "-minimal",
            Self::Portable => "-portable",
        }
    }
}

/// How to build and emulate one board's firmware.
pub trait Target: Sync {
    /// Its name on the command line.
    fn name(&self) -> &'static str;
    /// The variants that it has.
    fn variants(&self) -> &'static [Variant];
    /// The build of one of them.
    fn recipe(&self, variant: Variant) -> Cross;
    /// The build of a user's crate in `folder`, which depends on this board's.
    fn recipe_for_crate(&self, folder: &Path) -> Cross;
    /// What the names of its binutils start with, such as `avr-`.
    fn binutils(&self) -> &'static str;
    /// Runs `elf` until killed, after printing the path of its serial pty as stdout's first line.
    fn emulate(&self, elf: &Path) -> Result<()>;

    /// The build of one of the editions that its file lists.
    fn recipe_for_edition(&self, _edition: &Edition) -> Cross {
        self.recipe(Variant::Stock)
    }

    /// The build of the stock firmware with the file `image` as its only program and with only the
    /// parts that it needs, if the board has such a build.
    fn recipe_with_image(&self, _image: &Path) -> Option<Cross> {
        None
    }

    /// Builds one of its recipes as `elf`.
    fn link(&self, recipe: Cross, elf: &Path) -> Result<()> {
        recipe.build(elf)
    }

    /// One of its binutils, such as `nm`.
    fn tool(&self, name: &str) -> Command {
        Command::new(format!("{}{name}", self.binutils()))
    }
}

/// The board called `name`.
pub fn board(name: &str) -> Result<&'static dyn Target> {
    BOARDS.iter().copied().find(|board| board.name() == name).with_context(|| {
        let names: Vec<_> = BOARDS.iter().map(|board| board.name()).collect();
        format!("no board is called `{name}`; there is firmware for {}", names.join(", "))
    })
}

/// Brings a firmware's `.elf` and `.hex` up to date, once in a process, and gives the former's path.
pub fn build(board: &dyn Target, variant: Variant) -> Result<PathBuf> {
    static BUILT: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
    let name = format!("{}{}", board.name(), variant.suffix());
    ensure!(board.variants().contains(&variant), "there is no {name} firmware");
    let elf = output_folder("firmware")?.join(name).with_extension("elf");
    let mut built = BUILT.lock().unwrap_or_else(PoisonError::into_inner);
    if !built.contains(&elf) {
        make(board, board.recipe(variant), &elf)?;
        built.insert(elf.clone());
    }
    Ok(elf)
}

/// Builds `BOARD-EDITION.elf` and `.hex`, and gives the former's path.
pub fn build_edition(board: &dyn Target, edition: &Edition) -> Result<PathBuf> {
    let elf = output_folder("firmware")?.join(format!("{}-{}.elf", board.name(), edition.name));
    make(board, board.recipe_for_edition(edition), &elf).map(|()| elf)
}

/// Writes `elf` to a real board, with the command. The `.hex` file is beside it.
pub fn flash(board: &dyn Target, elf: &Path, port: Option<&str>) -> Result<()> {
    let mut smidge = process::cargo();
    smidge.args(["run", "--quiet", "--package", "smidge-cli", "--", "flash", board.name()]);
    smidge.args(port.into_iter().flat_map(|port| ["--port", port]));
    process::run(smidge.arg("--firmware").arg(elf.with_extension("hex")))
}

/// Builds `BOARD-linked.elf` and `.hex`, whose program is the file `image`, and gives the former's
/// path.
pub fn build_with_image(board: &dyn Target, image: &Path) -> Result<PathBuf> {
    let bytes = std::fs::read(image).with_context(|| format!("cannot read {}", image.display()))?;
    ensure!(Header::parse(&bytes).is_ok(), "{} is not a whole Smidge image", image.display());
    let name = board.name();
    let offered = editions::of(name)?.iter().fold(Parts::NONE, |all, it| all.with(it.parts));
    let lacking: Vec<_> =
        image::parts(&bytes).unwrap_or_default().without(offered).names().collect();
    ensure!(lacking.is_empty(), "the image needs {}; build it for {name}", lacking.join(", "));
    let recipe = board.recipe_with_image(&image.canonicalize()?).with_context(|| {
        format!("{name} stores programs in its flash anyway: use `smidge upload`")
    })?;
    let elf = output_folder("firmware")?.join(format!("{name}-linked.elf"));
    make(board, recipe, &elf).map(|()| elf)
}

/// Builds a user's crate as `target/BOARD.elf` and `.hex` in its `folder`, and gives the former's
/// path.
pub fn build_crate(board: &dyn Target, folder: &Path) -> Result<PathBuf> {
    ensure!(
        folder.join("Cargo.toml").is_file(),
        "{} has no Cargo.toml; start from a copy of {EXAMPLE}",
        folder.display()
    );
    let folder = folder.canonicalize()?;
    std::fs::create_dir_all(folder.join("target"))?;
    let elf = folder.join("target").join(board.name()).with_extension("elf");
    make(board, board.recipe_for_crate(&folder), &elf).map(|()| elf)
}

fn make(board: &dyn Target, recipe: Cross, elf: &Path) -> Result<()> {
    board.link(recipe, elf)?;
    process::replace(&elf.with_extension("hex"), |hex| {
        // rustc gives contents even to the RAM that is kept across a reset.
        process::run(board.tool("objcopy").args(["-O", "ihex", "-R", ".noinit"]).arg(elf).arg(hex))
    })
}

/// Every firmware that can be built.
pub fn all() -> impl Iterator<Item = (&'static dyn Target, Variant)> {
    BOARDS.iter().flat_map(|&board| board.variants().iter().map(move |&variant| (board, variant)))
}

/// Runs clippy with warnings denied on each of those, with an image linked in, and on the examples.
pub fn lint() -> Result<()> {
    let image = root().join("tests/fixtures/version-1/queens.smg");
    let variants = all().map(|(board, variant)| board.recipe(variant));
    let linked = BOARDS.iter().filter_map(|board| board.recipe_with_image(&image));
    let examples = [&avr::UNO as &dyn Target, &arm::MICROBIT]
        .map(|board| board.recipe_for_crate(Path::new(EXAMPLE)));
    let in_flash = editions::of(avr::UNO.name())?.into_iter().find(|edition| edition.in_flash);
    let variants = variants.chain(in_flash.map(|edition| avr::UNO.recipe_for_edition(&edition)));
    variants.chain(linked).chain(examples).try_for_each(|recipe| recipe.lint())?;
    arm::embeddings::lint()
}

/// The memory that a firmware takes, in bytes.
#[derive(Clone, Copy, Debug)]
pub struct Size {
    /// Code and the initial values of statics.
    pub flash: u64,
    /// Statics, the arena among them.
    pub statics: u64,
}

/// Measures `elf`.
pub fn size(board: &dyn Target, elf: &Path) -> Result<Size> {
    let table = process::output(board.tool("size").arg(elf))?;
    let mut figures = table.split_whitespace().filter_map(|word| word.parse::<u64>().ok());
    let mut next = || figures.next().context("`size` printed too little");
    let (text, data, bss) = (next()?, next()?, next()?);
    Ok(Size { flash: text + data, statics: data + bss })
}

/// A name in a firmware.
#[derive(Clone, Debug)]
pub struct Symbol {
    /// The name, demangled.
    pub name: String,
    /// Where it is.
    pub address: u32,
    /// How many bytes it covers; 0 for a plain label.
    pub size: u32,
}

impl Symbol {
    /// The name without its type arguments and with only the end of its path.
    pub fn short_name(&self) -> String {
        let mut depth = 0;
        let outside = self.name.chars().filter(|&character| {
            depth += i32::from(character == '<') - i32::from(character == '>');
            depth == 0 && character != '>'
        });
        let path: String = outside.collect();
        let parts: Vec<_> = path.split("::").filter(|part| !part.is_empty()).collect();
        parts[parts.len().saturating_sub(2)..].join("::")
    }
}

/// The names that `elf` defines, in address order.
pub fn symbols(board: &dyn Target, elf: &Path) -> Result<Vec<Symbol>> {
    let options = ["--defined-only", "--numeric-sort", "--format=posix"];
    let table = process::output(board.tool("nm").args(options).arg(elf))?;
    let hexadecimal = |word| u32::from_str_radix(word, 16).ok();
    let symbols = table.lines().filter_map(|line| {
        let mut words = line.split_whitespace();
        let name = format!("{:#}", rustc_demangle::demangle(words.next()?));
        // An absolute symbol is a constant of the assembler's or the linker's.
        words
            .next()
            .filter(|kind| !kind.eq_ignore_ascii_case("a") && !name.starts_with("__stack"))?;
        let address = hexadecimal(words.next()?)?;
        Some(Symbol { name, address, size: words.next().and_then(hexadecimal).unwrap_or(0) })
    });
    Ok(symbols.collect())
}
