//! A built-in definition is expanded only when a program uses it, so here every one is. Each
//! exported name must also be described.

use super::{built_in_libraries, descriptions};
use crate::board::Board;
use crate::diagnostic::Diagnostic;
use crate::scheme::begin;
use crate::scheme::expander::{Expander, Result};
use crate::scheme::scope::Owner;
use crate::scheme::world::Dialect;
use crate::{Context, Numbers, Options, on_large_stack};

fn expand_everything(context: &mut Context) -> Result<()> {
    let (mut program, mut world) = begin(Dialect::Scheme, context);
    let mut expander = Expander::new(context, &mut program, &mut world);
    expander.program_scope(Owner::Program);
    for library in built_in_libraries() {
        let exports =
            expander.built_in_exports(&library.as_str().into(), expander.world.nowhere)?;
        for (name, export) in exports.iter() {
            if expander.exported(export, &mut Vec::new())?.is_none() {
                let message = format!("({library}) exports `{}`, which it lacks", name.text());
                expander.context.diagnostics.push(Diagnostic::error(None, message));
            }
        }
    }
    let globals = expander.world.globals.keys().copied().collect();
    expander.definitions(globals, |_, _| true)?;
    expander.report_unbound()
}

#[test]
fn every_built_in_definition_expands() {
    for board in ["desktop", "uno", "microbit"] {
        for numbers in [Numbers::Small, Numbers::Full] {
            let options = Options { numbers, ..Options::new(Board::named(board).unwrap()) };
            let mut context = Context::new(options);
            let outcome = on_large_stack(|| expand_everything(&mut context));
            let reports = context.diagnostics.iter().map(|it| it.render(&context.sources, false));
            let reports: String = reports.collect();
            assert!(outcome.is_ok() && reports.is_empty(), "{board}, {numbers:?}:\n{reports}");
        }
    }
}

/// The exports that have no description, and the descriptions of what is not exported.
fn undescribed(expander: &mut Expander) -> Result<Vec<String>> {
    let scope = expander.program_scope(Owner::Program);
    let meaning = |expander: &mut Expander, library: &str, name: &str| {
        let (library, name) = (library.trim_matches(['(', ')']), expander.world.names.intern(name));
        match expander.built_in_exports(&library.into(), expander.world.nowhere)?.get(&name) {
            Some(export) => expander.exported(export, &mut Vec::new()),
            None if library == "smidge default" => expander.lookup(&name, scope),
            None => Ok(None),
        }
    };
    let (mut described, mut problems) = (Vec::new(), Vec::new());
    for line in descriptions() {
        for name in line.names() {
            match meaning(expander, &line.library, name)? {
                Some(binding) if line.sentence.ends_with('.') => described.push((name, binding)),
                _ => problems.push(format!("{} lacks `{name}`, or its sentence", line.library)),
            }
        }
    }
    let is_public =
        |it: &String| !it.starts_with("smidge internal") && !it.starts_with("microscheme");
    for library in built_in_libraries().into_iter().filter(is_public) {
        let exports =
            expander.built_in_exports(&library.as_str().into(), expander.world.nowhere)?;
        for name in exports.keys().map(|name| &**name.text()).filter(|it| !it.starts_with('%')) {
            if meaning(expander, &library, name)?.is_none_or(|it| !described.contains(&(name, it)))
            {
                problems.push(format!("`{name}` of ({library}) needs a line in a .names file"));
            }
        }
    }
    Ok(problems)
}

#[test]
fn every_exported_name_is_described() {
    let mut context = Context::new(Options::new(Board::named("desktop").unwrap()));
    let problems = on_large_stack(|| {
        let (mut program, mut world) = begin(Dialect::Scheme, &mut context);
        undescribed(&mut Expander::new(&mut context, &mut program, &mut world)).unwrap()
    });
    assert!(problems.is_empty(), "{}", problems.join("\n"));
}
