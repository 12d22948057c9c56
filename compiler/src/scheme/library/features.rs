//! `cond-expand` and the features that it tests.

use smidge_bytecode::Parts;

use super::built_in_libraries;
use crate::Numbers;
use crate::scheme::expander::{Expander, Result};
use crate::scheme::forms::Use;
use crate::scheme::syntax::Syntax;

/// `srfi-1` and so on, for each SRFI that is built in.
fn srfi_features() -> impl Iterator<Item = String> {
    let libraries = built_in_libraries().into_iter();
    libraries.filter(|name| name.starts_with("srfi ")).map(|name| name.replace(' ', "-"))
}

impl Expander<'_> {
    /// The names of all the features that hold.
    pub fn all_features(&self) -> impl Iterator<Item = String> {
        self.features().into_iter().map(String::from).chain(srfi_features())
    }

    /// The names of the features that hold for this board and these options.
    fn features(&self) -> Vec<&str> {
        let options = &self.context.options;
        let mut names = vec!["r7rs", "smidge", "ieee-float", &options.board.name];
        names.extend(options.board.chip.as_deref());
        let absent = if self.program.wide { Parts::NONE } else { Parts::WIDE };
        let long = if self.program.long { Parts::INT64 } else { Parts::NONE };
        for name in options.board.parts().without(absent.with(Parts::INT64)).with(long).names() {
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
            let is_srfi = || srfi_features().any(|feature| name.is(&feature));
            return Ok(name.is("else")
                || self.features().contains(&&**name.text())
                || name.text().starts_with("srfi-") && is_srfi());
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
