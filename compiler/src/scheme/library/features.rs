//! `cond-expand` and the features that it tests.

use smidge_bytecode::Parts;

use crate::Numbers;
use crate::scheme::expander::{Expander, Result};
use crate::scheme::forms::Use;
use crate::scheme::syntax::Syntax;

impl Expander<'_> {
    /// The names of the features that hold.
    pub fn features(&self) -> Vec<&str> {
        let options = &self.context.options;
        let mut names = vec!["r7rs", "smidge", "ieee-float", &options.board.name];
        names.extend(options.board.chip.as_deref());
        let absent = if self.program.wide { Parts::NONE } else { Parts::WIDE };
        for name in options.board.parts().without(absent).names() {
            names.push(name);
        }
        if options.numbers == Numbers::Full {
            names.extend(["full-numbers", "exact-closed", "exact-complex", "ratios"]);
        }
        if options.board.is_desktop() {
            names.push("full-unicode");
        }
        names
    }

    /// The forms of the first clause of a `cond-expand` whose requirement is met.
    pub fn chosen_clause<'s>(&mut self, form: &Use<'s>) -> Result<&'s [Syntax]> {
        for clause in form.operands {
            let [requirement, forms @ ..] = self.required_list(form, clause)? else {
                return self.malformed(form, clause.span);
            };
            if self.is_met(form, requirement)? {
                return Ok(forms);
            }
        }
        Ok(&[])
    }

    fn is_met(&mut self, form: &Use, requirement: &Syntax) -> Result<bool> {
        if let Some(name) = requirement.identifier() {
            return Ok(name.is("else") || self.features().contains(&&**name.text()));
        }
        match requirement.tagged() {
            Some(("and", parts)) => {
                parts.iter().try_fold(true, |all, part| Ok(self.is_met(form, part)? && all))
            }
            Some(("or", parts)) => {
                parts.iter().try_fold(false, |any, part| Ok(self.is_met(form, part)? || any))
            }
            Some(("not", [part])) => Ok(!self.is_met(form, part)?),
            Some(("library", [name])) => {
                let library = self.library_name(name)?;
                Ok(self.library_exists(&library, name.span))
            }
            _ => self.malformed(form, requirement.span),
        }
    }
}
