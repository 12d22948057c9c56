//! Lowers the statements that bring values in: `Input` and `Line Input` from the console, and
//! `Read` from the program's `Data`.

use super::scope::Step;
use super::value::{Type, Value};
use super::{Lowered, Lowerer, build, constant, library};
use crate::basic::syntax::{Declared, Expression, Name, Target};
use crate::diagnostic::Diagnostic;
use crate::ir::{Constant, Expr, Node};
use crate::source::Span;

/// Among other items, fewer bytes in a row than this do not pay for an array of their own.
const SHORTEST_RUN: usize = 16;

impl Lowerer<'_> {
    /// Prints `prompt`, and gives the line that is typed.
    fn typed_line(&mut self, prompt: Option<&Expression>, span: Span) -> Lowered<Expr> {
        let prompt = self.print(prompt.map_or(&[], std::slice::from_ref), false, span)?;
        Ok(build::sequence([prompt, self.routine("read-line", Vec::new(), span)?], span))
    }

    pub(super) fn line_input(
        &mut self,
        prompt: Option<&Expression>,
        target: &Target,
        span: Span,
    ) -> Lowered<Vec<Step>> {
        let line = Value::acting(self.typed_line(prompt, span)?, Type::Text);
        Ok(vec![self.assign(target, span, |_| Ok(line))?])
    }

    /// A single target gets the whole line, commas and all.
    pub(super) fn input(
        &mut self,
        prompt: Option<&Expression>,
        targets: &[Target],
        span: Span,
    ) -> Lowered<Vec<Step>> {
        let line = self.typed_line(prompt, span)?;
        self.share_out(targets, line, span, |lowerer, mut text, index| {
            let is_text = lowerer.holds_text(&targets[index].name);
            let mut apply =
                |name, operands| lowerer.routine_of(library::FUNCTIONS, name, operands, span);
            if targets.len() > 1 {
                text = apply("field$", vec![text, build::integer(index as i32 + 1, span)])?;
            }
            let (reader, known) =
                if is_text { ("trim$", Type::Text) } else { ("val", Type::Number) };
            Ok(Value::acting(apply(reader, vec![text])?, known))
        })
    }

    fn holds_text(&self, name: &Name) -> bool {
        self.lookup(name).map_or(name.suffix(), |binding| binding.declared) == Declared::Text
    }

    /// Puts the items of every `Data` in one table: a list of arrays, in which long runs of bytes
    /// take a byte each.
    pub(super) fn gather_data(&mut self) -> Lowered<()> {
        let Some(span) = self.tree.data.first().map(|first| first.span) else { return Ok(()) };
        for item in &self.tree.data {
            let item = constant::fold(&self.expression(item)?.expr);
            self.memory.data.0.extend(item);
        }
        let is_byte = |item: &Constant| constant::byte(item).is_some();
        let (mut runs, mut mixed) = (Vec::new(), Vec::new());
        for run in self.memory.data.0.chunk_by(|a, b| is_byte(a) == is_byte(b)) {
            if is_byte(&run[0]) && run.len() >= SHORTEST_RUN {
                runs.extend(
                    (!mixed.is_empty()).then(|| constant::array(&std::mem::take(&mut mixed))),
                );
                runs.push(constant::array(run));
            } else {
                mixed.extend_from_slice(run);
            }
        }
        runs.extend((!mixed.is_empty()).then(|| constant::array(&mixed)));
        let table = match runs.len() {
            1 => runs.remove(0),
            _ => Constant::List(runs.into(), Constant::NULL.into()),
        };
        let var =
            *self.memory.data.1.get_or_insert_with(|| self.program.variable("%data", span, true));
        self.define(var, Node::Constant(table).at(span));
        Ok(())
    }

    pub(super) fn read_data(&mut self, targets: &[Target], span: Span) -> Lowered<Vec<Step>> {
        let Some(table) = self.memory.data.1 else {
            return self.fail(Diagnostic::error(span, "there is no `Data` to read"));
        };
        let has_numbers = self.memory.data.0.iter().any(|it| !matches!(it, Constant::String(_)));
        let read = |target: &Target| {
            let mut item = self.routine("read-data", vec![Node::Get(table).at(span)], span)?;
            if has_numbers && self.holds_text(&target.name) {
                item = self.routine_of(library::FUNCTIONS, "%data-text", vec![item], span)?;
            }
            self.assign(target, span, |_| Ok(Value::acting(item, Type::Unknown)))
        };
        targets.iter().map(read).collect()
    }

    pub(super) fn restore(&mut self, label: Option<&Name>, span: Span) -> Lowered<Expr> {
        let mut position = 0;
        if let Some(name) = label {
            let tree = self.tree;
            let Some(found) = tree.labels.iter().position(|label| label.key == name.key) else {
                return self.fail(self.unreachable_label(name));
            };
            self.note(name, tree.labels[found].span);
            position = self.memory.data.0.len() - tree.data.len() + tree.data_before[found];
        }
        self.routine("restore-data!", vec![build::integer(position as i32, span)], span)
    }
}
