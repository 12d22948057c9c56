//! The forms of a session that are worth keeping: those that define or import something.

use smidge_compiler::basic::{Entry, classify};
use smidge_compiler::scheme::complete_forms;

use super::Language;

/// The `start` of a program that only defines, and does not even call `main`.
pub const NO_START: &str = " ";

/// The library that a program with no standard import sees, and a session always does.
const DEFAULT_LIBRARY: &str = "(smidge default)";

/// The text of each definition, in an order in which they can be entered again.
#[derive(Clone, Debug)]
pub struct Definitions {
    language: Language,
    forms: Vec<String>,
}

/// The text of the items of `form`, if it is a list.
pub fn items(form: &str) -> Vec<&str> {
    let inside = form.strip_prefix(['(', '[']).and_then(|rest| rest.strip_suffix([')', ']']));
    let inside = inside.unwrap_or_default();
    complete_forms(inside).0.into_iter().map(|range| &inside[range]).collect()
}

impl Definitions {
    /// None yet.
    pub fn new(language: Language) -> Self {
        Self { language, forms: Vec::new() }
    }

    /// Keeps the definitions in `text`, which has just run. What `made_names` counts too, since a
    /// macro may define by any keyword, and BASIC declares by assigning.
    pub fn note(&mut self, text: &str, made_names: bool) {
        match self.language {
            Language::Scheme => {
                for range in complete_forms(text).0 {
                    self.note_form(&text[range], made_names);
                }
            }
            Language::Basic if made_names || classify(text) != Entry::Other => {
                self.forms.push(text.trim_end().into());
            }
            Language::Basic => {}
        }
    }

    fn note_form(&mut self, form: &str, made_names: bool) {
        if !made_names && !defines(form) {
            return;
        }
        // An old procedure or macro can go, unless something after it may have used it already.
        if let Some(name) = inert_name(form) {
            let recent = self
                .forms
                .iter()
                .enumerate()
                .rev()
                .map_while(|(index, old)| Some((index, inert_name(old)?)));
            let is_macro = |index: usize| items(&self.forms[index])[0] == "define-syntax";
            let mut replaced = recent.filter(|&(index, old)| {
                old == name && (!is_macro(index) || index + 1 == self.forms.len())
            });
            if let Some((index, _)) = replaced.next() {
                self.forms.remove(index);
            }
        }
        self.forms.push(form.into());
    }

    /// Whether the session has defined `name` itself.
    pub fn has(&self, name: &str) -> bool {
        self.forms.iter().any(|form| defined_name(form) == Some(name))
    }

    /// The inputs that enter them again. BASIC's are one, since a Sub may call a later one.
    pub fn into_forms(self) -> Vec<String> {
        match self.language {
            Language::Scheme => self.forms,
            Language::Basic => vec![self.basic_program(NO_START)],
        }
    }

    /// The definitions as a program that ends with `start`, or else with a call of `main` if there
    /// is one.
    pub fn program(&self, start: &str) -> String {
        match self.language {
            Language::Scheme => self.scheme_program(start),
            Language::Basic => self.basic_program(start),
        }
    }

    /// A program can declare a name only once, so only the last declaration of each is kept.
    fn basic_program(&self, start: &str) -> String {
        let entries: Vec<_> = self.forms.iter().map(|form| classify(form)).collect();
        let has_main = entries.contains(&Entry::Sub("main".into()));
        let start = if start.is_empty() && has_main { "Main" } else { start.trim() };
        let mut kept: Vec<(&Entry, &str)> = Vec::new();
        for (entry, form) in entries.iter().zip(&self.forms) {
            match (entry, kept.iter().position(|(earlier, _)| *earlier == entry)) {
                // A variable must stay above the Subs that use it, and a Sub below its variables.
                (Entry::Variable(_), Some(earlier)) => kept[earlier].1 = form,
                (Entry::Sub(_), Some(earlier)) => {
                    kept.remove(earlier);
                    kept.push((entry, form));
                }
                _ => kept.push((entry, form)),
            }
        }
        let forms = kept.into_iter().map(|(_, form)| form).chain([start]);
        forms.filter(|form| !form.is_empty()).map(|form| format!("{form}\n")).collect()
    }

    fn scheme_program(&self, start: &str) -> String {
        let start = if start.is_empty() && self.has("main") { "(main)" } else { start };
        let narrows =
            |form: &String| items(form).first() == Some(&"import") && form.contains("(scheme ");
        let import = self.forms.iter().any(narrows).then(|| format!("(import {DEFAULT_LIBRARY})"));
        let forms = import.iter().chain(&self.forms).map(String::as_str).chain([start]);
        forms.filter(|form| !form.is_empty()).map(|form| format!("{form}\n")).collect()
    }
}

fn defines(form: &str) -> bool {
    match items(form)[..] {
        ["begin", ref inner @ ..] => inner
            .iter()
            .any(|form| items(form).first().is_some_and(|head| head.starts_with("define"))),
        [head, ..] => head.starts_with("define") || head == "import" || head == "include",
        [] => false,
    }
}

fn defined_name(form: &str) -> Option<&str> {
    let ["define" | "define-syntax", target, ..] = items(form)[..] else { return None };
    Some(items(target).first().copied().unwrap_or(target))
}

/// The name that `form` defines, if defining it runs none of the program.
fn inert_name(form: &str) -> Option<&str> {
    let is_inert = match items(form)[..] {
        ["define-syntax", ..] => true,
        ["define", target, value, ..] => {
            !items(target).is_empty() || items(value).first() == Some(&"lambda")
        }
        _ => false,
    };
    defined_name(form).filter(|_| is_inert)
}
