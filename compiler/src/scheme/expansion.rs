//! Shows a program as Scheme again: with its macros expanded, or as a pass has left it.
//!
//! A variable whose name would be ambiguous gets a suffix, as in `tmp.2`, which makes hygiene
//! visible.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::expander::{Expander, Step};
use super::layout::laid_out;
use super::syntax::{Datum, Identifier, Names, Syntax};
use super::unparse::Writer;
use super::world::Dialect;
use crate::board::Board;
use crate::ir::Program;
use crate::source::FileId;
use crate::{Context, Failed};

/// The program in `file` and the user's libraries that it imports, in core forms, and whether it is
/// free of errors. If it is not, the context's diagnostics say why and there is no text.
pub fn expansion(file: FileId, context: &mut Context) -> (String, Result<(), Failed>) {
    // The optimiser would put other procedures in place of some that the program names.
    let optimise = std::mem::take(&mut context.options.optimise);
    let program = super::translate(file, context);
    context.options.optimise = optimise;
    let Ok(program) = program else { return (String::new(), Err(Failed)) };
    let mut writer = Writer::new(&program, &context.options.board);
    // The call of `%after-program` is not the user's.
    let forms = program.body.iter().filter(|form| !context.sources.file(form.span.file).built_in);
    (forms.map(|form| laid_out(&writer.form(form), 0) + "\n").collect(), Ok(()))
}

/// All of `program`, for the dump after a pass.
pub fn dump(program: &Program, board: &Board) -> String {
    let mut writer = Writer::numbering(program, board);
    let library = program.library.iter().map(|(var, value)| (Some(*var), value));
    let forms =
        library.chain(program.body.iter().map(|form| (None, form))).map(|part| match part {
            (Some(var), value) => writer.library_form(var, value),
            (None, form) => writer.form(form),
        });
    forms.map(|form| laid_out(&form, 0) + "\n").collect()
}

/// Each use of a macro in the user's files with what the macro makes of it, as far as expansion
/// gets, and whether it gets to the end.
pub fn expansion_steps(file: FileId, context: &mut Context) -> (String, Result<(), Failed>) {
    let (mut program, mut world) =
        super::begin(Dialect::of(&context.sources.file(file).name), context);
    let mut expander = Expander::new(context, &mut program, &mut world);
    expander.steps = Some(Vec::new());
    let outcome = expander.whole_program(file);
    let steps = expander.steps.take().unwrap_or_default();
    let text = steps.iter().map(|Step { before, after }| {
        let place = context.sources.locate(before.span);
        let mut spellings = Spellings::default();
        let [before, after] = [before, after].map(|form| laid_out(&spellings.apply(form), 3));
        format!(";; {place}\n   {before}\n=> {after}\n\n")
    });
    (text.collect(), outcome)
}

/// Tells apart the identifiers of one step that are spelt alike.
#[derive(Default)]
struct Spellings {
    names: Names,
    alike: FxHashMap<Rc<str>, Vec<Identifier>>,
}

impl Spellings {
    fn apply(&mut self, syntax: &Syntax) -> Syntax {
        let mut each = |items: &[Syntax]| items.iter().map(|item| self.apply(item)).collect();
        match &syntax.datum {
            Datum::List(list) => {
                let items = each(&list.items);
                Syntax::dotted(items, list.tail.as_ref().map(|it| self.apply(it)), syntax.span)
            }
            Datum::Vector(vector) => Syntax::vector(each(&vector.items), syntax.span),
            Datum::Identifier(name) => {
                let alike = self.alike.entry(name.text().clone()).or_default();
                if !alike.contains(name) {
                    alike.push(name.clone());
                }
                match alike.iter().position(|known| known == name) {
                    Some(index @ 1..) => {
                        let spelling = format!("{}.{}", name.text(), index + 1);
                        Syntax::name(self.names.intern(&spelling), syntax.span)
                    }
                    _ => syntax.clone(),
                }
            }
            _ => syntax.clone(),
        }
    }
}
