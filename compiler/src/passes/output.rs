//! Prints constants that follow each other as one text.

use super::Changed;
use crate::ir::{Constant, Expr, Node, Primitive, Program};

pub fn merge(program: &mut Program) -> Changed {
    program.rewrite(|expr| {
        if let Node::Sequence(items) = &mut expr.node {
            merge_runs(items);
        }
    });
    merge_runs(&mut program.body);
    true
}

fn merge_runs(items: &mut Vec<Expr>) {
    if !items.iter().any(|item| operand(item).is_some()) {
        return;
    }
    let mut merged = Vec::with_capacity(items.len());
    let mut rest = std::mem::take(items).into_iter().peekable();
    while let Some(mut first) = rest.next() {
        let Some(mut whole) = text(&first) else {
            merged.push(first);
            continue;
        };
        let mut last = None;
        while let Some(piece) = rest.peek().and_then(text) {
            whole.extend(last.replace((piece, rest.next())).map(|(piece, _)| piece));
        }
        // A line feed at the end takes one byte either way, and the text is likelier shared without.
        let (piece, ending) = last.unwrap_or_default();
        let ending = ending.filter(|_| piece == "\n");
        if ending.is_none() {
            whole.push_str(&piece);
        }
        let is_symbol = matches!(operand(&first), Some(Constant::Symbol(_)));
        if is_symbol || text(&first).as_ref() != Some(&whole) {
            let site = first.site();
            first =
                site.primitive(Primitive::Write, [site.constant(Constant::String(whole.into()))]);
        }
        merged.push(first);
        merged.extend(ending);
    }
    *items = merged;
}

fn operand(expr: &Expr) -> Option<&Constant> {
    let Node::Primitive(Primitive::Write, operands) = &expr.node else { return None };
    operands[0].constant()
}

/// What `expr` prints, if that is all it does.
fn text(expr: &Expr) -> Option<String> {
    match operand(expr)? {
        Constant::Integer(value) => Some(value.to_string()),
        Constant::Character(code) => Some(code.to_string()),
        Constant::String(text) | Constant::Symbol(text) => Some(text.to_string()),
        _ => None,
    }
}
