//! The small program for an expression in Scheme.
//!
//! Each object is made empty and then filled, so that what is shared or circular stays so.

use std::collections::HashMap;

use smidge_bytecode::{Kind, Special};
use smidge_compiler::describe;
use smidge_compiler::scheme::complete_forms;
use smidge_compiler::scheme::record_types;
use smidge_vm::View;

use super::{ANSWER, Debugger, Definition, Language, MOST_COPIED};
use crate::inspect::Handle;
use crate::repl::items;

pub(super) const LANGUAGE: Language = Language {
    ignores_case: false,
    is_in_name: |character| !character.is_whitespace() && !"()[]'`,\";".contains(character),
    definitions: |text| {
        complete_forms(text).0.into_iter().flat_map(|form| definitions(&text[form])).collect()
    },
    sample: |sample| sample.to_string(),
};

/// The procedures, macros, record types and built-in imports in `form`. A library of the user's
/// counts as its body, so that its variables have their present values too.
fn definitions(form: &str) -> Vec<Definition<'_>> {
    fn head(form: &str) -> &str {
        items(form).first().map_or(form, |first| head(first))
    }
    let names = match items(form)[..] {
        ["begin" | "define-library", ref inner @ ..] => {
            return inner.iter().flat_map(|form| definitions(form)).collect();
        }
        ["import", ref sets @ ..] => {
            let is_built_in =
                |set: &&&str| ["(scheme ", "(srfi ", "(smidge "].iter().any(|it| set.contains(it));
            let sets = sets.iter().filter(is_built_in);
            return sets.map(|&text| Definition { names: Vec::new(), text }).collect();
        }
        ["define-syntax" | "define-macro", target, ..] => vec![head(target)],
        ["define", target, ..] if head(target) != target => vec![head(target)],
        ["define", name, value] if matches!(items(value)[..], ["lambda" | "case-lambda", ..]) => {
            vec![name]
        }
        ["define-record-type", name, constructor, predicate, ref fields @ ..] => {
            let procedures = fields.iter().flat_map(|field| items(field).into_iter().skip(1));
            let all = [name, head(constructor), predicate].into_iter().chain(procedures);
            all.filter(|name| *name != "#f").collect()
        }
        _ => return Vec::new(),
    };
    vec![Definition { names, text: form }]
}

pub(super) fn program<'a>(
    debugger: &'a Debugger,
    all: &[Definition<'a>],
    expression: &'a str,
) -> Result<String, String> {
    if !matches!(complete_forms(expression), (forms, false) if forms.len() == 1) {
        return Err("write one whole expression, such as (+ x 1)".into());
    }
    // Values name procedures and record types, which may name more variables.
    let mut also = Vec::new();
    loop {
        let needs = debugger.needs(expression, &LANGUAGE, all, &also)?;
        let mut copy = Replica {
            debugger,
            all,
            objects: HashMap::new(),
            waiting: Vec::new(),
            names: Vec::new(),
            made: String::new(),
            filled: String::new(),
        };
        let globals = copy.bindings(&needs.globals, "define ")?;
        let locals = copy.bindings(&needs.locals, "")?;
        if copy.names.iter().any(|name| !also.contains(name)) {
            also.append(&mut copy.names);
            continue;
        }
        let is_import = |text: &&str| all.iter().any(|it| it.text == *text && it.names.is_empty());
        let (imports, definitions): (Vec<_>, Vec<_>) =
            needs.definitions.into_iter().partition(is_import);
        let (imports, definitions) = (imports.join(" "), definitions.join("\n"));
        let Replica { made, filled, objects, .. } = copy;
        return Ok(format!(
            "(import (smidge default) (smidge primitives) {imports})\n{definitions}\n\
             (define %objects (%make-vector {} #f))\n{made}{filled}{globals}\
             (define {ANSWER} (let ({locals}) {expression}\n))",
            objects.len()
        ));
    }
}

/// Source text that rebuilds values of the stopped program.
struct Replica<'a, 'b> {
    debugger: &'a Debugger<'a>,
    all: &'b [Definition<'a>],
    /// The expression for each object that has been made.
    objects: HashMap<Handle, String>,
    /// Those that are still to be filled.
    waiting: Vec<Handle>,
    /// The program's definitions that the text names.
    names: Vec<&'a str>,
    made: String,
    filled: String,
}

impl Replica<'_, '_> {
    fn bindings(
        &mut self,
        variables: &[(String, Handle)],
        keyword: &str,
    ) -> Result<String, String> {
        let each = variables.iter().map(|(name, value)| {
            let value = self
                .whole(*value)
                .map_err(|why| format!("`{name}` holds {why}, which an expression cannot use"))?;
            Ok(format!("({keyword}{name} {value})\n"))
        });
        each.collect()
    }

    fn whole(&mut self, value: Handle) -> Result<String, &'static str> {
        let (state, text) = (self.debugger.simulator.state(), self.value(value)?);
        while let Some(object) = self.waiting.pop() {
            let View::Compound(kind, length) = state.view(object) else { continue };
            let own = self.objects[&object].clone();
            for index in usize::from(kind == Kind::Record)..length {
                let setter = match (kind, index) {
                    (Kind::Pair, 0) => format!("%set-car! {own}"),
                    (Kind::Pair, _) => format!("%set-cdr! {own}"),
                    (Kind::Record, _) => format!("%record-set! {own} (%field {own} 0) {index}"),
                    (Kind::String, _) => format!("%string-set! {own} {index}"),
                    (Kind::Bytevector, _) => format!("%bytevector-set! {own} {index}"),
                    _ => format!("%vector-set! {own} {index}"),
                };
                let item = self.value(state.item(object, index))?;
                self.filled += &format!("({setter} {item})\n");
            }
        }
        Ok(text)
    }

    fn value(&mut self, value: Handle) -> Result<String, &'static str> {
        if let Some(text) = self.objects.get(&value) {
            return Ok(text.clone());
        }
        let state = self.debugger.simulator.state();
        let empty = match state.view(value) {
            View::Special(Special::Unspecified) => return Ok("(if #f #f)".into()),
            View::Special(Special::Eof) => return Ok("(%eof)".into()),
            View::Procedure { fields, .. } => return self.procedure(value, fields),
            View::Compound(Kind::Stack, _) => return Err("a continuation"),
            View::Compound(_, length) if length.max(self.objects.len()) > MOST_COPIED => {
                return Err("too much data");
            }
            View::Compound(Kind::Pair, _) => "(%cons #f #f)".into(),
            View::Compound(Kind::Vector, length) => format!("(%make-vector {length} #f)"),
            View::Compound(Kind::String, length) => format!("(%make-string {length} #\\space)"),
            View::Compound(Kind::Bytevector, length) => format!("(%make-bytevector {length} 0)"),
            View::Compound(Kind::Record, length) => {
                format!(
                    "(%record {}{})",
                    self.record_type(state.item(value, 0))?,
                    " #f".repeat(length - 1)
                )
            }
            _ => return Ok(format!("'{}", self.debugger.text(value))),
        };
        let index = self.objects.len();
        self.made += &format!("(%vector-set! %objects {index} {empty})\n");
        self.waiting.push(value);
        Ok(self.objects.entry(value).or_insert(format!("(%vector-ref %objects {index})")).clone())
    }

    fn procedure(&mut self, value: Handle, fields: usize) -> Result<String, &'static str> {
        let (name, is_own) = self.debugger.procedure_of(value).ok_or("an unknown procedure")?;
        let is_defined = self.all.iter().any(|definition| definition.names.contains(&name));
        if fields > 0 || is_own != is_defined || !is_own && describe(name).is_none() {
            return Err("a procedure that is not defined at the top level");
        }
        self.names.push(name);
        Ok(name.into())
    }

    fn record_type(&mut self, kind: Handle) -> Result<String, &'static str> {
        let (state, globals) = (self.debugger.simulator.state(), &self.debugger.debug.globals);
        if let Some(number @ ..record_types::FIRST_OWN) = state.integer(kind) {
            return Ok(number.to_string());
        }
        let types =
            self.all.iter().filter(|it| items(it.text).first() == Some(&"define-record-type"));
        let name = types.filter_map(|definition| definition.names.first()).find(|name| {
            let index = globals.iter().position(|global| global.name == **name);
            index.and_then(|index| state.global(index)) == Some(kind)
        });
        let name = *name.ok_or("a record whose type is not defined at the top level")?;
        self.names.push(name);
        Ok(name.into())
    }
}
