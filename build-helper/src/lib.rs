//! Compiles a firmware's scripts and writes its board file, from its `build.rs`.
//!
//! ```no_run
//! smidge_build::Firmware::new("oven.toml").tables("src/main.rs").script("heat.scm").build()?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The firmware then says `include!(concat!(env!("OUT_DIR"), "/smidge.rs"));`, which defines:
//!
//! | Name | Is |
//! |---|---|
//! | `PARTS` | the board file's parts, for `Chip::PARTS` or `Host::PARTS` |
//! | `Word`, `ARENA_WORDS` | the type and the length of its arena |
//! | `BOARD_FILE` | the text of the whole board file |
//! | `HEAT` for `heat.scm`, and so on | each script's image, as an array of bytes |

mod board_file;
mod declaration;
mod signature;

use std::fmt::{self, Write};
use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context as _, anyhow, ensure};
use smidge_compiler::board::Board;
use smidge_compiler::debug::DebugInfo;
use smidge_compiler::{Context, Options, compile_file};

/// What to build. Paths are relative to the firmware's `Cargo.toml`.
#[derive(Clone, Debug)]
pub struct Firmware {
    board: PathBuf,
    tables: Option<PathBuf>,
    scripts: Vec<PathBuf>,
    copies: Option<PathBuf>,
}

/// Why the build failed.
pub struct Error(anyhow::Error);

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{:#}", self.0)
    }
}

/// A `main` that fails shows this form, so it is the readable one too.
impl fmt::Debug for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl std::error::Error for Error {}

impl Firmware {
    /// A firmware whose sizes, parts and pins are in the board file at `board`.
    pub fn new(board: impl Into<PathBuf>) -> Self {
        Self { board: board.into(), tables: None, scripts: Vec::new(), copies: None }
    }

    /// Adds to the board file the entries and the callback slots of the `tables!` in the Rust file
    /// at `source`. The file is only read, so it may be for any target.
    ///
    /// An entry's type comes from its function's signature, if that is in the same file. An entry
    /// of the same name in the board file adds its `simulate`, and overrules the types.
    #[must_use]
    pub fn tables(self, source: impl Into<PathBuf>) -> Self {
        Self { tables: Some(source.into()), ..self }
    }

    /// Compiles the Scheme or BASIC program at `source` for the board.
    #[must_use]
    pub fn script(mut self, source: impl Into<PathBuf>) -> Self {
        self.scripts.push(source.into());
        self
    }

    /// Also leaves the whole board file, the images and their debug files in `folder`, where the
    /// `smidge` command can be given them.
    #[must_use]
    pub fn copy_to(self, folder: impl Into<PathBuf>) -> Self {
        Self { copies: Some(folder.into()), ..self }
    }

    /// Writes everything to `OUT_DIR`, and tells cargo which files that depends on.
    ///
    /// # Errors
    ///
    /// If a file cannot be read or written, or has mistakes.
    pub fn build(&self) -> Result<(), Error> {
        let folder = env::var_os("OUT_DIR").context("OUT_DIR is not set: call this from build.rs");
        self.build_in(Path::new(&folder.map_err(Error)?))
    }

    /// The same, into `folder`.
    ///
    /// # Errors
    ///
    /// As [`Firmware::build`].
    pub fn build_in(&self, folder: &Path) -> Result<(), Error> {
        self.write_all(folder).map_err(Error)
    }

    fn write_all(&self, folder: &Path) -> anyhow::Result<()> {
        let (board, text) = self.describe()?;
        let (word, words) = (board.word, board.arena / (board.word as usize / 8));
        let mut rust = format!(
            "#[allow(dead_code)]\npub const PARTS: smidge_vm::Parts = smidge_vm::Parts({:#x});\n\
             #[allow(dead_code)]\npub type Word = u{word};\n\
             #[allow(dead_code)]\npub const ARENA_WORDS: usize = {words};\n\
             #[allow(dead_code)]\npub const BOARD_FILE: &str = {text:?};\n",
            board.parts().0
        );
        let mut files = vec![(format!("{}.toml", stem(&self.board)), text.into_bytes())];
        let mut constants = ["PARTS", "ARENA_WORDS", "BOARD_FILE"].map(String::from).to_vec();
        for script in &self.scripts {
            let (name, compiled) = (stem(script), compile(script, &board)?);
            let (constant, image) = (constant_name(&name), &compiled.image);
            ensure!(
                !constants.contains(&constant),
                "rename {}: `{constant}` is taken",
                script.display()
            );
            let allowed = "#[allow(dead_code, clippy::large_const_arrays)]";
            writeln!(rust, "{allowed}\npub const {constant}: [u8; {}] = {image:?};", image.len())?;
            constants.push(constant);
            files.push((format!("{name}.{}", DebugInfo::EXTENSION), compiled.debug.to_bytes()));
            files.push((format!("{name}.smg"), compiled.image));
        }
        for folder in [folder].into_iter().chain(self.copies.as_deref()) {
            for (name, bytes) in &files {
                let path = folder.join(name);
                let is_source = path.canonicalize().ok() == Some(self.board.canonicalize()?);
                ensure!(!is_source, "copying to {} would replace the board file", folder.display());
                write(&path, bytes)?;
            }
        }
        write(&folder.join("smidge.rs"), rust.as_bytes())
    }

    /// The whole board, and its file.
    fn describe(&self) -> anyhow::Result<(Board, String)> {
        let about = |path: &Path| path.display().to_string();
        let mut text = read(&self.board)?;
        if let Some(source) = &self.tables {
            let declared = declaration::find(&read(source)?).with_context(|| about(source))?;
            text = board_file::complete(&text, declared).with_context(|| about(&self.board))?;
        }
        Ok((Board::parse(&stem(&self.board), &text).with_context(|| about(&self.board))?, text))
    }
}

fn compile(script: &Path, board: &Board) -> anyhow::Result<smidge_compiler::Compiled> {
    // The image is linked into the firmware, so the size of the board's store does not matter.
    let mut context = Context::new(Options::new(board.clone()).with_beyond_store(true));
    let compiled = compile_file(script, &mut context);
    for (_, file) in context.sources.files().filter(|(_, file)| !file.built_in) {
        println!("cargo::rerun-if-changed={}", file.name);
    }
    let report: String =
        context.diagnostics.iter().map(|one| one.render(&context.sources, false)).collect();
    let compiled =
        compiled.map_err(|_| anyhow!("{} does not compile\n{report}", script.display()))?;
    report.lines().for_each(|line| println!("cargo::warning={line}"));
    Ok(compiled)
}

fn read(path: &Path) -> anyhow::Result<String> {
    println!("cargo::rerun-if-changed={}", path.display());
    fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))
}

fn write(path: &Path, bytes: &[u8]) -> anyhow::Result<()> {
    let written =
        path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::write(path, bytes));
    written.with_context(|| format!("cannot write {}", path.display()))
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into()
}

/// The name of the constant that holds the image of the script called `stem`.
fn constant_name(stem: &str) -> String {
    let name =
        stem.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_").to_ascii_uppercase();
    if name.starts_with(|first: char| first.is_ascii_alphabetic()) {
        name
    } else {
        format!("SCRIPT_{name}")
    }
}
