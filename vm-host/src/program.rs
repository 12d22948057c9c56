//! The program that a command works on: a source file, compiled, or an image, checked.

use std::path::{Path, PathBuf};

use anyhow::Context as _;
use smidge_bytecode::image::{MAGIC, VERSION};
use smidge_compiler::board::Board;
use smidge_compiler::debug::DebugInfo;
use smidge_compiler::diagnostic::Severity;
use smidge_compiler::source::Sources;
use smidge_compiler::{Context, Options, compile_file, diagnostic};
pub use smidge_simulator::Program;

use crate::exit::{Exit, note};
use crate::target::Target;

/// Compiles the source file at `path`, showing any diagnostics, or reads the image there.
/// `target` says which passes to dump.
pub(crate) fn load(path: &Path, options: Options, target: &Target) -> anyhow::Result<Program> {
    if is_image(path) {
        return read(path);
    }
    Attempt::compile(path, options).report(target)
}

/// A compilation of which nothing has been said yet.
pub(crate) struct Attempt {
    context: Option<Context>,
    program: anyhow::Result<Program>,
}

impl Attempt {
    /// Compiles the source file at `path`.
    pub fn compile(path: &Path, options: Options) -> Self {
        let mut context = Context::new(options);
        let compiled = compile_file(path, &mut context).map_err(|_| Exit::FAILURE.into());
        Self { program: compiled.and_then(Program::try_from), context: Some(context) }
    }

    /// A program that needs no compiling.
    pub fn of(program: Program) -> Self {
        Self { context: None, program: Ok(program) }
    }

    /// The user's files that it has read, whether or not it has succeeded.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.context.iter().flat_map(|context| own_files(&context.sources))
    }

    /// The same, without the warnings that an earlier attempt has shown.
    pub fn errors_only(mut self) -> Self {
        self.context
            .iter_mut()
            .for_each(|it| it.diagnostics.retain(|it| it.severity == Severity::Error));
        self.context.iter_mut().for_each(|it| it.dumps.clear());
        self
    }

    /// Shows the diagnostics, and the passes that `target` says to dump.
    pub fn report(self, target: &Target) -> anyhow::Result<Program> {
        let Some(context) = self.context else { return self.program };
        let dumped = dump(&context.dumps, target.dump.as_deref().unwrap_or_default());
        diagnostic::report(&context.diagnostics, &context.sources);
        self.program.and_then(|program| dumped.map(|()| program))
    }
}

impl smidge_link::Attempt for Attempt {
    fn program(&self) -> Option<&Program> {
        self.program.as_ref().ok()
    }
}

/// [`load`] for the commands that stay on the PC, where any size of image will do.
pub(crate) fn load_any_size(path: &Path, target: &Target) -> anyhow::Result<(Program, Board)> {
    let fitted = crate::fitting::any_size(path, target.options()?, target)?;
    Ok((fitted.program, fitted.board))
}

/// Reads an image, and the debug file beside it if that was made for it.
pub fn read(path: &Path) -> anyhow::Result<Program> {
    let bytes = std::fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    let mut program = Program::from_image(bytes).with_context(|| path.display().to_string())?;
    let beside = debug_path(path);
    if let Ok(file) = std::fs::read(&beside) {
        let refuse =
            |why: &_| note(format_args!("warning: {} is not used: {why}", beside.display()));
        program.debug = DebugInfo::from_bytes(&file, &program.image).inspect_err(refuse).ok();
    }
    Ok(program)
}

/// The files that went into `program`, which was loaded from `path` for `target`.
pub(crate) fn inputs<'a>(
    path: &'a Path,
    program: &'a Program,
    target: &'a Target,
) -> impl Iterator<Item = &'a Path> {
    let own = program.debug.iter().flat_map(|debug| own_files(&debug.sources));
    let is_file = |board: &&Path| board.to_str().and_then(Board::named).is_none();
    own.chain([path]).chain(target.board.as_deref().filter(is_file))
}

fn own_files(sources: &Sources) -> impl Iterator<Item = &Path> {
    sources.files().filter(|(_, file)| !file.built_in).map(|(_, file)| Path::new(&file.name))
}

/// Where the debug file of the image at `path` lies.
pub(crate) fn debug_path(path: &Path) -> PathBuf {
    path.with_extension(DebugInfo::EXTENSION)
}

/// Whether `path` is an image, by its extension or else by its first bytes.
pub(crate) fn is_image(path: &Path) -> bool {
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
