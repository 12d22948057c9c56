//! The forms of a session that are worth keeping: those that define or import something.

use smidge_compiler::scheme::complete_forms;

/// The library that a program with no standard import sees, and a session always does.
const DEFAULT_LIBRARY: &str = "(smidge default)";

/// The text of each definition, in an order in which they can be entered again.
#[derive(Clone, Debug, Default)]
pub struct Definitions(Vec<String>);

/// The text of the items of `form`, if it is a list.
pub fn items(form: &str) -> Vec<&str> {
    let inside = form.strip_prefix(['(', '[']).and_then(|rest| rest.strip_suffix([')', ']']));
    let inside = inside.unwrap_or_default();
    complete_forms(inside).0.into_iter().map(|range| &inside[range]).collect()
}

impl Definitions {
    /// Keeps `form`, which has just run, if it is a definition. One that `made_names` counts too,
    /// since a macro may define by any keyword.
    pub fn note(&mut self, form: &str, made_names: bool) {
        if !made_names && !defines(form) {
            return;
        }
        // An old procedure or macro can go, unless something after it may have used it already.
        if let Some(name) = inert_name(form) {
            let recent = self
                .0
                .iter()
                .enumerate()
                .rev()
                .map_while(|(index, old)| Some((index, inert_name(old)?)));
            let is_macro = |index: usize| items(&self.0[index])[0] == "define-syntax";
            let mut replaced = recent.filter(|&(index, old)| {
                old == name && (!is_macro(index) || index + 1 == self.0.len())
            });
            if let Some((index, _)) = replaced.next() {
                self.0.remove(index);
            }
        }
        self.0.push(form.into());
    }

    /// Whether the session has defined `name` itself.
    pub fn has(&self, name: &str) -> bool {
        self.0.iter().any(|form| defined_name(form) == Some(name))
    }

    /// Each form.
    pub fn into_forms(self) -> Vec<String> {
        self.0
    }

    /// The definitions as a program that ends with `start`, or else with a call of `main` if there
    /// is one.
    pub fn program(&self, start: &str) -> String {
        let start = if start.is_empty() && self.has("main") { "(main)" } else { start };
        let narrows =
            |form: &String| items(form).first() == Some(&"import") && form.contains("(scheme ");
        let import = self.0.iter().any(narrows).then(|| format!("(import {DEFAULT_LIBRARY})"));
        let forms = import.iter().chain(&self.0).map(String::as_str).chain([start]);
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
