//! Breaks syntax into lines and indents it as Scheme programmers do.

use super::syntax::Syntax;

const WIDTH: usize = 80;

/// Lines are indented no further, so that the text stays in proportion to the form.
const DEEPEST: usize = 60;

/// `syntax` as text whose first line starts at `column`.
pub fn laid_out(syntax: &Syntax, column: usize) -> String {
    let mut text = String::new();
    lay_out(syntax, column, &mut text);
    text
}

fn lay_out(syntax: &Syntax, column: usize, text: &mut String) {
    let room = WIDTH.saturating_sub(column);
    let (Some([head, operands @ ..]), false) = (syntax.proper(), fits(syntax, room)) else {
        return text.push_str(&syntax.to_string());
    };
    let keyword = head.identifier().map(|name| &**name.text());
    let beside = column + keyword.map_or(0, |it| it.chars().count() + 2);
    let has_body = keyword.is_some_and(|keyword| {
        let starts = ["define", "let", "lambda", "when", "unless", "do", "guard", "parameterize"];
        matches!(keyword, "case" | "labels" | "library")
            || starts.iter().any(|start| keyword.starts_with(start))
    });
    // Whether the first operand stays on the first line, and the column of the others.
    let (hangs, indent) = match keyword {
        Some(_) if has_body => (true, column + 2),
        Some(_) if beside <= column + 12 && beside < DEEPEST => (true, beside),
        Some(_) => (false, column + 2),
        None => (false, column + 1),
    };
    text.push('(');
    lay_out(head, column + 1, text);
    for (index, operand) in operands.iter().enumerate() {
        if index == 0 && hangs {
            text.push(' ');
            lay_out(operand, beside, text);
        } else {
            let indent = indent.min(DEEPEST);
            text.push('\n');
            text.extend(std::iter::repeat_n(' ', indent));
            lay_out(operand, indent, text);
        }
    }
    text.push(')');
}

/// Whether `syntax` takes at most `room` bytes on one line. Writing stops as soon as it does not.
fn fits(syntax: &Syntax, room: usize) -> bool {
    use std::io::Write;
    write!(&mut [0; WIDTH][..room], "{syntax}").is_ok()
}
