//! Declares libraries.
//!
//! A user's library is expanded, and its body joins the program's, as soon as it is declared. Of a
//! built-in library only the exports are worked out then: its body is scanned when one of its names
//! is first looked up, and a definition is read and expanded only if it is linked. That keeps
//! compiling quick, and lets the built-in libraries import each other in circles. One that is
//! re-exported with `only` is not even read until one of those names is looked up.

mod descriptions;
mod features;
mod files;
mod import;
mod load;
#[cfg(test)]
mod tests;

use std::fmt;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::body::Item;
use super::expander::{Expander, Result};
use super::forms::{Form, Use};
use super::scope::{Export, Exports, Owner, ScopeId};
use super::syntax::{Datum, Syntax};
use crate::diagnostic::Diagnostic;
use crate::ir::Constant;
use crate::source::{FileId, Span};
pub use descriptions::{Description, describe, descriptions};
use files::Inclusions;
pub use files::built_in_libraries;

/// The parts of a library's name, with spaces between them. It prints in parentheses.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct LibraryName(Rc<str>);

impl LibraryName {
    /// The path of its file within a folder of libraries, without the extension.
    fn stem(&self) -> String {
        self.0.replace(' ', "/")
    }

    /// The path of its file, if it is one of Smidge's.
    fn file(&self) -> String {
        self.stem() + ".sld"
    }
}

impl From<&str> for LibraryName {
    fn from(parts: &str) -> Self {
        Self(parts.into())
    }
}

impl fmt::Display for LibraryName {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "({})", self.0)
    }
}

/// The libraries of a compilation. A user's never takes the place of one that Smidge's own import.
#[derive(Clone, Debug, Default)]
pub struct Libraries {
    built_in: FxHashMap<LibraryName, Rc<Exports>>,
    users: FxHashMap<LibraryName, Rc<Exports>>,
    /// Those that are being declared, each for an import in the one before.
    under_way: Vec<LibraryName>,
    inclusions: Inclusions,
    /// The program has a `load` that is compiled with it.
    has_loaded: bool,
}

impl Libraries {
    /// The exports of one of Smidge's libraries, if it has been read.
    pub fn declared_built_in(&self, name: &LibraryName) -> Option<Rc<Exports>> {
        self.built_in.get(name).cloned()
    }

    /// Adds a library that has no file.
    pub fn declare_built_in(&mut self, name: LibraryName, exports: Exports) {
        self.built_in.insert(name, Rc::new(exports));
    }
}

/// What the declarations in a `define-library` add up to.
#[derive(Debug, Default)]
pub struct Contents {
    exports: Vec<Syntax>,
    re_exports: Vec<Syntax>,
    imports: Vec<Syntax>,
    /// Forms, and `include`s that are not yet read.
    body: Vec<Syntax>,
}

impl Expander<'_> {
    /// Declares the library of a `define-library` form.
    pub fn define_library(&mut self, syntax: &Syntax) -> Result<()> {
        let form = self.use_of(Form::DefineLibrary, syntax, ScopeId::CORE)?;
        let [name, declarations @ ..] = form.operands else {
            return self.malformed(&form, form.span);
        };
        let name = self.library_name(name)?;
        let is_built_in = self.is_built_in(form.span);
        let scope =
            self.world.scopes.top_level(if is_built_in { Owner::BuiltIn } else { Owner::Library });
        let mut contents = Contents::default();
        self.gather(declarations, &mut contents)?;

        self.world.libraries.under_way.push(name.clone());
        let mut exports = Exports::default();
        for set in &contents.re_exports {
            let imported = match set.tagged() {
                Some(("only", [library, names @ ..])) if is_built_in => {
                    self.deferred_import(library, names)
                }
                _ => self.import_set(set)?,
            };
            exports.extend(imported.iter().map(|(name, export)| (name.clone(), export.clone())));
            self.world.scopes.top(scope).imports.push(imported);
        }
        // These come last, so that a board's own entry replaces a newer library procedure.
        if is_built_in && name == "smidge board".into() {
            let entries =
                self.built_in_exports(&"smidge internal board-entries".into(), form.span)?;
            exports.extend(entries.iter().map(|(name, export)| (name.clone(), export.clone())));
        }
        if !is_built_in {
            self.import_all(&contents.imports, scope)?;
            self.top_level(&contents.body, scope)?;
        }
        for specification in &contents.exports {
            self.export(specification, scope, &mut exports)?;
        }
        let libraries = &mut self.world.libraries;
        libraries.under_way.pop();
        if is_built_in {
            self.world.scopes.top(scope).unopened = Some(Rc::new(contents));
            libraries.declare_built_in(name, exports);
        } else {
            libraries.users.insert(name, Rc::new(exports));
        }
        Ok(())
    }

    /// What `(only library name ...)` offers, without reading the library until a name is used.
    fn deferred_import(&mut self, library: &Syntax, names: &[Syntax]) -> Rc<Exports> {
        let scope = self.world.scopes.top_level(Owner::BuiltIn);
        let contents = Contents { imports: vec![library.clone()], ..Contents::default() };
        self.world.scopes.top(scope).unopened = Some(Rc::new(contents));
        let names = names.iter().filter_map(Syntax::identifier);
        Rc::new(names.map(|name| (name.clone(), Export { scope, name: name.clone() })).collect())
    }

    fn gather(&mut self, declarations: &[Syntax], contents: &mut Contents) -> Result<()> {
        for declaration in declarations {
            let span = declaration.span;
            let (keyword, operands) = declaration.tagged().unwrap_or(("", &[]));
            let as_use = |form| Use { form, operands, span, scope: ScopeId::CORE };
            match keyword {
                "export" => contents.exports.extend_from_slice(operands),
                "re-export" => contents.re_exports.extend_from_slice(operands),
                "import" => contents.imports.extend_from_slice(operands),
                "begin" => contents.body.extend_from_slice(operands),
                "include" | "include-ci" => {
                    let include = [&[self.core(keyword, span)], operands].concat();
                    contents.body.push(Syntax::list(include, span));
                }
                "include-library-declarations" | "cond-expand" => {
                    let form =
                        if keyword == "cond-expand" { Form::CondExpand } else { Form::Include };
                    let inner = self.spliced(&as_use(form))?;
                    self.nested(span, |this| this.gather(&inner, contents))?;
                }
                _ => {
                    let error = Diagnostic::error(span, "this is not a library declaration");
                    let help = "a library holds export, import, begin, include and cond-expand; \
                                its definitions go inside (begin ...)";
                    return self.refuse(error.with_help(help));
                }
            }
        }
        Ok(())
    }

    fn export(
        &mut self,
        specification: &Syntax,
        scope: ScopeId,
        exports: &mut Exports,
    ) -> Result<()> {
        let (inner, outer) = match specification.tagged() {
            Some(("rename", [inner, outer])) => (inner, outer),
            _ => (specification, specification),
        };
        let (Some(name), Some(outer)) = (inner.identifier(), outer.identifier()) else {
            return self.fail(specification.span, "an export is a name or (rename inner outer)");
        };
        let name = name.plain().clone();
        if self.world.scopes.owner(scope) == Some(Owner::Library)
            && self.lookup(&name, scope)?.is_none()
        {
            let message = format!("`{inner}` is exported, but neither defined nor imported");
            let error = Diagnostic::error(inner.span, message);
            return self
                .refuse(error.with_suggestion(name.text(), self.world.scopes.visible(scope)));
        }
        exports.insert(outer.plain().clone(), Export { scope, name });
        Ok(())
    }

    /// Finds the definitions of the top level `scope`, if it is a built-in library's and that has
    /// not been done.
    pub fn open(&mut self, scope: ScopeId) -> Result<()> {
        let Some(contents) = self.world.scopes.top(scope).unopened.take() else { return Ok(()) };
        self.import_all(&contents.imports, scope)?;
        let mut items = Vec::new();
        self.scan(&contents.body, scope, &mut items)?;
        for item in items {
            if let Item::Expression(stray) = item {
                return self.fail(stray.span, "a built-in library holds only definitions");
            }
        }
        Ok(())
    }

    fn library_name(&mut self, syntax: &Syntax) -> Result<LibraryName> {
        let parts = syntax.proper().unwrap_or(&[]).iter().map(|part| match &part.datum {
            Datum::Identifier(name) => Some(name.text().to_string()),
            Datum::Literal(Constant::Integer(number @ 0..)) => Some(number.to_string()),
            _ => None,
        });
        match parts.collect::<Option<Vec<_>>>() {
            Some(parts) if !parts.is_empty() => Ok(parts.join(" ").as_str().into()),
            _ => self.fail(syntax.span, "a library's name is a list of names and numbers"),
        }
    }

    /// The exports of the library that is called `name` at `span`.
    fn library(&mut self, name: &LibraryName, span: Span) -> Result<Rc<Exports>> {
        if self.is_built_in(span) {
            return self.built_in_exports(name, span);
        }
        if !self.world.libraries.users.contains_key(name) {
            let under_way = &self.world.libraries.under_way;
            if let Some(first) = under_way.iter().position(|earlier| earlier == name) {
                let circle: Vec<_> = under_way[first..].iter().map(ToString::to_string).collect();
                let circle = circle.join(" imports ");
                return self.fail(span, format!("circular import: {circle} imports {name}"));
            }
            let Some(path) = self.library_path(name, span) else {
                return self.built_in_exports(name, span);
            };
            let file = self.load(&path, span)?;
            self.declare_from(file, name, span)?;
        }
        match self.world.libraries.users.get(name) {
            Some(exports) => Ok(exports.clone()),
            None => self.fail(span, format!("the file for {name} does not define that library")),
        }
    }

    /// The exports of one of Smidge's libraries, which `span` needs.
    pub fn built_in_exports(&mut self, name: &LibraryName, span: Span) -> Result<Rc<Exports>> {
        if !self.world.libraries.built_in.contains_key(name)
            && let Some(file) = self.built_in_file(&name.file())
        {
            self.declare_from(file, name, span)?;
        }
        match self.world.libraries.built_in.get(name) {
            Some(exports) => Ok(exports.clone()),
            None => self.refuse(self.missing_library(name, span)),
        }
    }

    fn declare_from(&mut self, file: FileId, name: &LibraryName, span: Span) -> Result<()> {
        for form in self.read_library(file)? {
            if form.tagged().is_none_or(|(keyword, _)| keyword != "define-library") {
                let error =
                    Diagnostic::error(form.span, "a library's file holds only `define-library`");
                return self.refuse(error.with_label(span, format!("it is read for {name} here")));
            }
            self.nested(span, |this| this.define_library(&form))?;
        }
        Ok(())
    }
}
