//! The flags that say what to compile for and how.

use std::path::{Path, PathBuf};

use smidge_compiler::board::Board;
use smidge_compiler::source::Lookalike;
use smidge_compiler::{Numbers, Options};

use crate::exit::Exit;
use crate::input::read_text;
use crate::mistake::Mistake;

/// The flags of every command that compiles.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct Target {
    /// A built-in board (see `smidge boards`) or the path of a description [default: desktop]
    #[arg(short, long)]
    pub board: Option<PathBuf>,
    /// Which numbers Scheme has [default: full on desktop, else small]
    #[arg(long, value_enum)]
    pub numbers: Option<NumberSet>,
    /// Turn the optimiser off; results are the same
    #[arg(long, alias = "no-optimize")]
    pub no_optimise: bool,
    /// Forbid the firmware to copy the code to RAM
    #[arg(long)]
    pub in_place: bool,
    /// Allow an image larger than the board's store, for linking into the firmware
    #[arg(long)]
    pub linked: bool,
    /// Print the program on stderr after each pass, or after those named
    #[arg(long, value_name = "PASS", num_args = 0.., require_equals = true, value_delimiter = ',')]
    pub dump: Option<Vec<String>>,
    /// Also search this folder for libraries, before those in SMIDGE_PATH
    #[arg(short = 'I', long, value_name = "FOLDER")]
    pub library_path: Vec<PathBuf>,
}

/// The values of `--numbers`.
#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub enum NumberSet {
    /// The VM's own integers and floats; overflow is a fault
    Small,
    /// Bignums, ratios and complex numbers too
    Full,
}

impl Target {
    /// Compiles every procedure and variable as it is written, for watching on the PC. The size of
    /// such an image says nothing about what a board could store.
    pub fn keep_as_written(&mut self) {
        (self.no_optimise, self.linked) = (true, true);
    }

    /// The compiler's options for the board that the flags name.
    pub fn options(&self) -> anyhow::Result<Options> {
        let name = self.board.as_deref().unwrap_or(Path::new("desktop"));
        Ok(self.options_for(find_board(name)?))
    }

    /// The compiler's options for `board`, whatever `--board` says.
    pub fn options_for(&self, board: Board) -> Options {
        let mut options = Options::new(board);
        match self.numbers {
            Some(NumberSet::Small) => options.numbers = Numbers::Small,
            Some(NumberSet::Full) => options.numbers = Numbers::Full,
            None => {}
        }
        options.optimise = !self.no_optimise;
        options.in_place = self.in_place;
        options.beyond_store = self.linked;
        options.dump = self.dump.is_some();
        options.library_path.clone_from(&self.library_path);
        if let Some(folders) = std::env::var_os("SMIDGE_PATH") {
            options.library_path.extend(std::env::split_paths(&folders));
        }
        options
    }
}

/// The built-in board called `name`, or the one described in the file of that name.
pub fn find_board(name: &Path) -> anyhow::Result<Board> {
    if let Some(board) = name.to_str().and_then(Board::named) {
        return Ok(board);
    }
    if name.extension().is_none() && name.components().count() <= 1 && !name.is_file() {
        return Err(Exit::usage(format_args!(
            "no board is called `{}`; choose one of {}, or give the path of a description",
            name.display(),
            Board::built_in_names()
        )));
    }
    let text = read_text(name)?;
    // TOML has no place for a form feed, which editors put between pages.
    let text = text.replace('\x0c', " ");
    let stem = name.file_stem().unwrap_or_default().to_string_lossy();
    Board::parse(&stem, &text).map_err(|invalid| {
        // The parser says what it expected, but a pasted character is the likelier cause.
        let from = text.floor_char_boundary(invalid.range.start);
        let line = text[from..].lines().next().filter(|_| invalid.syntax).unwrap_or("");
        let pasted = line.chars().find_map(Lookalike::of).map(Lookalike::message);
        let message = pasted.unwrap_or(invalid.message);
        Exit::mistake(Mistake { message, range: invalid.range }, name, &text)
    })
}
