//! Compiling a program for the edition of its board's firmware that suits it.

use std::path::Path;

use anyhow::bail;
use smidge_compiler::Options;
use smidge_compiler::board::Board;
use smidge_link::{Choice, Edition};

use crate::program::{self, Attempt, Program};
use crate::target::Target;

/// A program, and what it is to run on.
pub struct Fitted {
    /// The program.
    pub program: Program,
    /// The board, with the parts and the room of that edition.
    pub board: Board,
    /// The edition, if the board as it was given does not suit.
    pub edition: Option<Edition>,
}

impl Fitted {
    /// Where the program is stored, if that takes another edition.
    pub fn place(&self) -> Option<String> {
        self.edition.as_ref().map(|edition| {
            let medium = if edition.in_flash { "flash" } else { "EEPROM" };
            format!("in {medium}, with {}", in_words(edition))
        })
    }
}

/// What messages call `edition`.
pub fn in_words(edition: &Edition) -> String {
    let warning =
        if edition.is_slow() { ", which is many times slower than the others" } else { "" };
    format!("the `{}` edition of the firmware{warning}", edition.name)
}

/// The program in `file`. It may be too large, or an image that needs what the board lacks.
pub fn any_size(file: &Path, options: Options, target: &Target) -> anyhow::Result<Fitted> {
    let mut present = options.board.clone();
    // An image that is to be linked is for firmware of the user's own.
    if options.beyond_store || !present.is_built_in {
        present.editions.clear();
    }
    let Choice { edition, board, attempt } = if program::is_image(file) {
        let program = program::read(file)?;
        Choice::make(&present, |_| Attempt::of(program.clone()))
    } else {
        // A pipe can be read only once.
        present.editions.retain(|_| file.is_file());
        Choice::make(&present, |board| {
            let mut options = options.clone().with_beyond_store(true);
            options.board = board.clone();
            Attempt::compile(file, options)
        })
    };
    Ok(Fitted { program: attempt.report(target)?, board, edition })
}

/// The program in `file`, if some edition can store and run it.
pub fn checked(file: &Path, mut options: Options, target: &Target) -> anyhow::Result<Fitted> {
    let fitted = any_size(file, options.clone(), target)?;
    fitted.program.check_needs(&fitted.board)?;
    match fitted.program.excess_over(&fitted.board) {
        Some(excess) if !options.beyond_store => {
            if file.is_file() && !program::is_image(file) {
                // The compiler's own message names the largest procedures.
                options.board = fitted.board;
                Attempt::compile(file, options).errors_only().report(&Target::default())?;
            }
            bail!(excess)
        }
        _ => Ok(fitted),
    }
}
