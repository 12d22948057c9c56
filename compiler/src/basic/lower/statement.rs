//! Hands each statement to the module that lowers it.

use super::scope::Step;
use super::{Lowered, Lowerer, build};
use crate::basic::syntax::{Action, Loop, Name, Statement};
use crate::diagnostic::Diagnostic;
use crate::ir::{Expr, Primitive};
use crate::source::Span;

impl Lowerer<'_> {
    /// What `statement` does where it stands.
    pub(super) fn statement(&mut self, statement: &Statement) -> Lowered<Vec<Step>> {
        let span = statement.span;
        let steps = match &statement.action {
            Action::Label(name) => return Ok(vec![self.place_label(name)?]),
            Action::OnError(reaction) => return Ok(vec![Step::Do(self.on_error(reaction, span)?)]),
            Action::Resume(place) => return Ok(vec![Step::Do(self.resume(place, span)?)]),
            Action::Sub(sub) => return self.define_sub(sub).map(|()| Vec::new()),
            Action::Import(_) => Vec::new(),
            Action::Explicit(on) => {
                self.memory.explicit = *on;
                Vec::new()
            }
            Action::Declare(declarations) => {
                let steps =
                    declarations.iter().map(|declaration| self.declaration_step(declaration));
                steps.filter_map(Lowered::transpose).collect::<Lowered<_>>()?
            }
            Action::Assign(target, value) => vec![self.assignment(target, value, span)?],
            Action::Unpack(targets, value) => self.unpack(targets, value, span)?,
            Action::Input(prompt, targets) => self.input(prompt.as_ref(), targets, span)?,
            Action::LineInput(prompt, target) => self.line_input(prompt.as_ref(), target, span)?,
            Action::Read(targets) => self.read_data(targets, span)?,
            action => vec![Step::Do(self.command(action, span)?)],
        };
        Ok(self.resumable(steps, span))
    }

    /// A statement that declares nothing in its own scope.
    fn command(&mut self, action: &Action, span: Span) -> Lowered<Expr> {
        match action {
            Action::Swap(first, second) => self.swap(first, second, span),
            Action::Call(name, arguments) => Ok(self.call(name, arguments, span)?.expr),
            Action::Print(items, ends_line) => self.print(items, *ends_line, span),
            Action::PrintUsing(format, items, ends_line) => {
                self.print_using(format, items, *ends_line, span)
            }
            Action::Restore(label) => self.restore(label.as_ref(), span),
            Action::If(arms, otherwise) => self.block_if(arms, otherwise, span),
            Action::LineIf(condition, yes, no) => self.line_if(condition, yes, no, span),
            Action::Select(value, arms, otherwise) => self.select(value, arms, otherwise, span),
            Action::Do(before, body, after) => {
                self.tested_loop(Loop::Do, before.as_ref(), body, after.as_ref(), span)
            }
            Action::While(test, body) => {
                self.tested_loop(Loop::While, Some(test), body, None, span)
            }
            Action::For(counting) => self.for_loop(counting, span),
            Action::Try(body, handler) => self.try_catch(body, handler, span),
            Action::Exit(kind) => self.exit_loop(*kind, span),
            Action::Return(value) => self.leave_sub(value.as_ref(), span),
            Action::GoTo(name) => Ok(build::go_to(self.label(name)?, span)),
            Action::End => Ok(build::primitive(Primitive::Exit, [build::integer(0, span)], span)),
            _ => unreachable!("`statement` lowers the other actions"),
        }
    }

    fn place_label(&mut self, name: &Name) -> Lowered<Step> {
        if self.memory.subs.get(&name.key).is_some_and(|sub| sub.heading.parameters.is_empty()) {
            let message = format!("{name} is a label here, so the Sub of that name is not called");
            let help = format!("to call it, write `{}()`", name.spelling);
            self.warn(Diagnostic::warning(name.span, message).with_help(help));
        }
        Ok(Step::Label(self.label(name)?, name.span))
    }
}
