//! Finds and reads the files of libraries and of `include`, on disk or built in.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::LibraryName;
use crate::diagnostic::Diagnostic;
use crate::scheme::expander::{Expander, Result};
use crate::scheme::forms::{Form, Use};
use crate::scheme::limits;
use crate::scheme::reader::{Manner, Notation, Reader};
use crate::scheme::scope::{Owner, ScopeId};
use crate::scheme::syntax::Syntax;
use crate::scheme::world::Dialect;
use crate::source::{FileId, SourceFile, Span, identity};

/// The path under `lib/` and the text of each of Smidge's own files, sorted by path.
pub(super) static BUILT_IN: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/lib.rs"));

/// What the name of a built-in file starts with.
const ROOT: &str = "<smidge>/";

/// The extensions of a user's library file, in order of preference.
const EXTENSIONS: [&str; 3] = ["sld", "SLD", "scm"];

/// For each included file, the file with the `include`.
pub type Inclusions = FxHashMap<FileId, FileId>;

/// The names of Smidge's libraries, without parentheses and in order.
pub fn built_in_libraries() -> Vec<String> {
    let stems = BUILT_IN.iter().filter_map(|(path, _)| path.strip_suffix(".sld"));
    let mut names: Vec<String> = stems.map(|stem| stem.replace('/', " ")).collect();
    names.sort();
    names
}

fn built_in_text(path: &str) -> Option<&'static str> {
    BUILT_IN.binary_search_by_key(&path, |(known, _)| known).ok().map(|index| BUILT_IN[index].1)
}

/// The built-in path that `path` names in the built-in file `includer`.
fn beside(includer: &str, path: &str) -> String {
    let mut parts: Vec<_> = includer.split('/').collect();
    parts.pop();
    for part in path.split('/') {
        match part {
            ".." => parts.truncate(parts.len().saturating_sub(1)),
            _ => parts.push(part),
        }
    }
    parts.join("/")
}

impl Expander<'_> {
    /// The forms in `file`.
    pub fn read(&mut self, file: FileId, manner: Manner) -> Result<Vec<Syntax>> {
        let end = self.context.sources.file(file).text.len() as u32;
        self.read_part(Span { file, start: 0, end }, manner)
    }

    /// The forms in a library's `file`, in outline if it is one of Smidge's.
    pub(super) fn read_library(&mut self, file: FileId) -> Result<Vec<Syntax>> {
        let built_in = self.context.sources.file(file).built_in;
        self.read(file, if built_in { Manner::Outline } else { Manner::Plain })
    }

    /// The value of the definition at `span`, which an outline has left unread.
    pub fn read_value(&mut self, span: Span, scope: ScopeId) -> Result<Syntax> {
        let definition = self.read_part(span, Manner::Plain)?.remove(0);
        let form = self.use_of(Form::Define, &definition, scope)?;
        Ok(self.defined_value(&form)?.1)
    }

    /// How `file` is written.
    pub fn notation(&self, file: FileId, manner: Manner) -> Notation {
        Notation {
            wide: self.program.wide,
            long: self.program.long,
            numbers: self.context.options.numbers,
            manner,
            microscheme: Dialect::of(&self.context.sources.file(file).name) == Dialect::Microscheme,
        }
    }

    fn read_part(&mut self, part: Span, manner: Manner) -> Result<Vec<Syntax>> {
        let source = self.context.sources.file(part.file);
        let notation = self.notation(part.file, manner);
        let world = &mut *self.world;
        let reader = Reader::new(&source.text, part, notation, &mut world.names, &mut world.labels);
        reader.forms(&mut self.context.diagnostics).or_else(|error| self.refuse(*error.diagnostic))
    }

    /// Keeps the user's file that `span` asks for.
    pub(super) fn load(&mut self, path: &Path, span: Span) -> Result<FileId> {
        let loaded = self.context.sources.load(path);
        loaded.or_else(|error| self.refuse(Diagnostic { span: Some(span), ..error }))
    }

    /// Keeps the built-in file at `path` under `lib/`, if there is one.
    pub(super) fn built_in_file(&mut self, path: &str) -> Option<FileId> {
        let text = built_in_text(path)?.to_owned();
        let file = SourceFile { name: format!("{ROOT}{path}"), text, built_in: true };
        Some(self.context.sources.add(file))
    }

    fn folder_of(&self, file: FileId) -> &Path {
        Path::new(&self.context.sources.file(file).name).parent().unwrap_or(Path::new(""))
    }

    /// Where to look for what the user's file at `span` names: beside it, beside the program, then
    /// along the library path.
    fn search_path(&self, span: Span) -> Vec<&Path> {
        let program = self.context.sources.files().find(|(_, file)| !file.built_in);
        let files =
            [Some(span.file).filter(|_| !self.is_built_in(span)), program.map(|(id, _)| id)];
        let mut folders: Vec<_> =
            files.into_iter().flatten().map(|it| self.folder_of(it)).collect();
        folders.extend(self.context.options.library_path.iter().map(PathBuf::as_path));
        folders.dedup();
        folders
    }

    /// The user's file for the library `name`.
    pub(super) fn library_path(&self, name: &LibraryName, span: Span) -> Option<PathBuf> {
        let stem = name.stem();
        let is_reserved = stem.starts_with("scheme/") || stem.starts_with("smidge/");
        if is_reserved && built_in_text(&name.file()).is_some() {
            return None;
        }
        let folders = self.search_path(span);
        let files = EXTENSIONS.map(|extension| format!("{stem}.{extension}"));
        let mut paths =
            files.iter().flat_map(|file| folders.iter().map(move |folder| folder.join(file)));
        paths.find(|path| self.context.sources.can_load(path))
    }

    /// Whether an import of `name` at `span` would find a library.
    pub fn library_exists(&self, name: &LibraryName, span: Span) -> bool {
        let libraries = &self.world.libraries;
        libraries.built_in.contains_key(name)
            || built_in_text(&name.file()).is_some()
            || libraries.users.contains_key(name)
            || self.library_path(name, span).is_some()
    }

    pub(super) fn missing_library(&self, name: &LibraryName, span: Span) -> Diagnostic {
        let folders = self.search_path(span).into_iter().map(|folder| match folder.to_str() {
            Some("") => ".".to_owned(),
            _ => folder.display().to_string(),
        });
        let (stem, folders) = (name.stem(), Vec::from_iter(folders).join(", "));
        let is_basic = self.context.sources.file(span.file).is_basic();
        let spelt =
            |parts: &str| if is_basic { parts.replace(' ', ".") } else { format!("({parts})") };
        let (name, known) = (spelt(&name.0), built_in_libraries());
        Diagnostic::error(span, format!("there is no library {name}: no {stem}.sld in {folders}"))
            .with_suggestion(&name, known.iter().map(|parts| spelt(parts)))
    }

    /// The forms in the files of an `include` or an `include-ci`.
    pub fn include(&mut self, form: &Use) -> Result<Vec<Syntax>> {
        if form.operands.is_empty() {
            return self.malformed(form, form.span);
        }
        let mut forms = Vec::new();
        for operand in form.operands {
            let Some(path) = operand.string() else { return self.malformed(form, operand.span) };
            let file = self.included_file(path, operand.span)?;
            forms.append(&mut self.included_forms(file, form.form, form.scope, operand.span)?);
        }
        Ok(forms)
    }

    /// The forms in `file`, which `form` names at `span`.
    pub(super) fn included_forms(
        &mut self,
        file: FileId,
        form: Form,
        scope: ScopeId,
        span: Span,
    ) -> Result<Vec<Syntax>> {
        self.charge(limits::INCLUSION as usize, span)?;
        if self.is_repeated(file, span)? {
            return Ok(Vec::new());
        }
        self.world.libraries.inclusions.insert(file, span.file);
        match (form, self.world.scopes.owner(scope)) {
            (Form::IncludeCi, _) => self.read(file, Manner::FoldingCase),
            (Form::Include, Some(Owner::BuiltIn)) => self.read_library(file),
            _ => self.read(file, Manner::Plain),
        }
    }

    /// The user's file that `path` names at `span`, if there is one.
    pub(super) fn users_file(&self, path: &str, span: Span) -> Option<PathBuf> {
        let folders = self.search_path(span).into_iter().chain([Path::new("")]);
        folders.map(|folder| folder.join(path)).find(|it| self.context.sources.can_load(it))
    }

    fn included_file(&mut self, path: &str, span: Span) -> Result<FileId> {
        let is_microscheme = self.is_microscheme(span);
        if (is_microscheme || !self.is_built_in(span))
            && let Some(found) = self.users_file(path, span)
        {
            return self.load(&found, span);
        }
        let includer = &self.context.sources.file(span.file).name;
        let built_in = if is_microscheme {
            path.rsplit(['/', '\\']).next().map(|name| format!("microscheme/libraries/{name}"))
        } else {
            includer.strip_prefix(ROOT).map(|includer| beside(includer, path))
        };
        match built_in.and_then(|path| self.built_in_file(&path)) {
            Some(file) => Ok(file),
            None => self.load(&self.folder_of(span.file).join(path), span),
        }
    }

    /// Whether Microscheme has included `file` already. In Scheme, a file that comes to include
    /// itself is an error.
    fn is_repeated(&mut self, file: FileId, span: Span) -> Result<bool> {
        let (sources, inclusions) = (&self.context.sources, &self.world.libraries.inclusions);
        let name = &sources.file(file).name;
        if !self.is_microscheme(span) && self.is_built_in(span) {
            return Ok(false);
        }
        let own = identity(name.as_ref());
        let is_same = |other: FileId| identity(sources.file(other).name.as_ref()) == own;
        let mut includers =
            std::iter::successors(Some(span.file), |it| inclusions.get(it).copied());
        let is_circular = includers.any(is_same);
        if self.is_microscheme(span) {
            return Ok(is_circular || inclusions.keys().copied().any(is_same));
        }
        if is_circular {
            return self.fail(span, format!("circular include: {name} comes to include itself"));
        }
        Ok(false)
    }
}
