//! The program that a command works on: a source file, compiled, or an image, checked.

use std::path::{Path, PathBuf};

use anyhow::{Context as _, bail};
use smidge_bytecode::Features;
use smidge_bytecode::image::{Header, MAGIC, VERSION};
use smidge_compiler::board::Board;
use smidge_compiler::debug::DebugInfo;
use smidge_compiler::{Compiled, Context, Options, compile_file, diagnostic};

use crate::exit::{Exit, note};
use crate::target::Target;

/// An intact image, with its debug file if there is one.
#[derive(Clone, Debug)]
pub struct Program {
    /// Its bytes.
    pub image: Vec<u8>,
    /// What it says of itself.
    pub header: Header,
    /// Its names and lines.
    pub debug: Option<DebugInfo>,
}

impl Program {
    /// Compiles the source file at `path`, showing any diagnostics, or reads the image there.
    /// `target` says which passes to dump.
    pub(crate) fn load(path: &Path, options: Options, target: &Target) -> anyhow::Result<Self> {
        if is_image(path) {
            return Self::read(path);
        }
        let mut context = Context::new(options);
        let compiled = compile_file(path, &mut context);
        let dumped = dump(&context.dumps, target.dump.as_deref().unwrap_or_default());
        diagnostic::report(&context.diagnostics, &context.sources);
        let compiled = compiled.map_err(|_| Exit::FAILURE)?;
        dumped.and_then(|()| Self::try_from(compiled))
    }

    /// [`Program::load`] for the commands that stay on the PC, where any size of image will do.
    pub(crate) fn load_any_size(path: &Path, target: &Target) -> anyhow::Result<(Self, Board)> {
        let options = target.options()?.with_beyond_store(true);
        let board = options.board.clone();
        Ok((Self::load(path, options, target)?, board))
    }

    /// The image at the start of `bytes`, unless it is damaged.
    pub fn from_image(mut bytes: Vec<u8>) -> anyhow::Result<Self> {
        let (header, _) = Header::parse(&bytes)?;
        bytes.truncate(header.length);
        Ok(Self { image: bytes, header, debug: None })
    }

    /// Reads an image, and the debug file beside it if that was made for it.
    pub fn read(path: &Path) -> anyhow::Result<Self> {
        let bytes =
            std::fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
        let mut program = Self::from_image(bytes).with_context(|| path.display().to_string())?;
        let beside = debug_path(path);
        if let Ok(file) = std::fs::read(&beside) {
            let refuse =
                |why: &_| note(format_args!("warning: {} is not used: {why}", beside.display()));
            program.debug = DebugInfo::from_bytes(&file, &program.image).inspect_err(refuse).ok();
        }
        Ok(program)
    }

    /// The address after the header, where the program starts.
    pub(crate) fn start(&self) -> usize {
        Header::parse(&self.image).map_or(self.image.len(), |(_, start)| start)
    }

    /// The debug file, for a command that cannot do without.
    pub(crate) fn require_debug(&self) -> anyhow::Result<&DebugInfo> {
        self.debug.as_ref().context(
            "this needs the source file, or the debug file that `smidge build` wrote beside the image",
        )
    }

    /// Checks that `board` has the features and tables that the image needs.
    pub(crate) fn check_needs(&self, board: &Board) -> anyhow::Result<()> {
        let name = &board.name;
        let list = |set: Features| set.names().collect::<Vec<_>>().join(", ");
        let missing = self.header.needs.without(board.features);
        if missing != Features::NONE {
            let known = missing.names().next().is_some();
            let lacks = if known { list(missing) } else { "a later Smidge's features".into() };
            let has = list(board.features);
            bail!("the image needs {lacks}, but {name} has only {has}; build it for that board");
        }
        let needed = self.header.tables;
        if board.tables(needed.registers, needed.services) != Some(needed) {
            let count = |own: usize, needed: u8| own.min(needed.into()) as u8;
            let (registers, services) = (board.own_registers.len(), board.own_services.len());
            let shared =
                board.tables(count(registers, needed.registers), count(services, needed.services));
            bail!(
                "the image is for other tables: it needs a board whose own begin with {} registers \
                 and {} SVCs of signature {:#06x}, but {name} has {registers} and {services}, of \
                 signature {:#06x}",
                needed.registers,
                needed.services,
                needed.signature.0,
                shared.unwrap_or_default().signature.0,
            );
        }
        Ok(())
    }

    /// Says by how much the image is larger than what `board` stores, if it is.
    pub(crate) fn excess_over(&self, board: &Board) -> Option<String> {
        let (size, room) = (self.image.len(), board.image);
        let excess = size.checked_sub(room).filter(|&excess| excess > 0)?;
        Some(format!(
            "the image is {excess} bytes too large: it has {size}, and {} stores {room}",
            board.name
        ))
    }
}

impl TryFrom<Compiled> for Program {
    type Error = anyhow::Error;

    fn try_from(compiled: Compiled) -> anyhow::Result<Self> {
        Ok(Self { debug: Some(compiled.debug), ..Self::from_image(compiled.image)? })
    }
}

/// Where the debug file of the image at `path` lies.
pub(crate) fn debug_path(path: &Path) -> PathBuf {
    path.with_extension(DebugInfo::EXTENSION)
}

/// Whether `path` is an image, by its extension or else by its first bytes.
fn is_image(path: &Path) -> bool {
    let mut opening = [0; 2];
    let mut read = |mut file| std::io::Read::read_exact(&mut file, &mut opening);
    // Reading a pipe would use up the start of a source text.
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("smg"))
        || path.is_file()
            && std::fs::File::open(path).and_then(&mut read).is_ok()
            && opening == [MAGIC, VERSION]
}

fn dump(dumps: &[(&str, String)], wanted: &[String]) -> anyhow::Result<()> {
    let passes: Vec<_> = dumps.iter().map(|(pass, _)| *pass).collect();
    if let Some(unknown) = wanted.iter().find(|pass| !passes.contains(&pass.as_str())) {
        let message = format!("no pass called `{unknown}` ran; these did: {}", passes.join(", "));
        return Err(Exit::usage(message));
    }
    for (pass, text) in dumps {
        if wanted.is_empty() || wanted.iter().any(|name| name == pass) {
            note(format_args!(";;; after {pass}\n{text}"));
        }
    }
    Ok(())
}
