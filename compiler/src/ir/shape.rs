//! How many arguments a procedure takes, and how to say so.

/// The arguments of one of a procedure's cases.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Shape {
    pub required: usize,
    pub rest: bool,
}

impl Shape {
    pub fn takes(self, count: usize) -> bool {
        count == self.required || self.rest && count > self.required
    }
}

/// Such as "1 argument", "1 or 2 arguments" or "at least 2 arguments".
pub(crate) fn argument_counts(shapes: &[Shape]) -> String {
    let takes = |count: &usize| shapes.iter().any(|shape| shape.takes(*count));
    let most = shapes.iter().map(|shape| shape.required).max().unwrap_or(0);
    let mut fixed: Vec<usize> = (0..=most).filter(takes).collect();
    let mut least = takes(&(most + 1)).then_some(most + 1);
    while let Some(lower) = fixed.pop_if(|last| least == Some(*last + 1)) {
        least = Some(lower);
    }
    let noun = if least.or(fixed.last().copied()) == Some(1) { "argument" } else { "arguments" };
    let mut parts: Vec<String> = fixed.iter().map(usize::to_string).collect();
    parts.extend(least.map(|least| format!("at least {least}")));
    match parts.split_last() {
        None => "no number of arguments".into(),
        Some((only, [])) => format!("{only} {noun}"),
        Some((last, others)) => format!("{} or {last} {noun}", others.join(", ")),
    }
}
