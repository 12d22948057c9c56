//! The small program for an expression in BASIC.

use smidge_bytecode::Kind;
use smidge_compiler::board::Sample;
use smidge_vm::View;

use super::{ANSWER, Debugger, Definition, Language, MOST_COPIED, Needs};
use crate::inspect::Handle;

pub(super) const LANGUAGE: Language = Language {
    ignores_case: true,
    is_in_name: |character| character.is_alphanumeric() || "_$%!#&.".contains(character),
    definitions,
    sample: |sample| match sample {
        Sample::Boolean(truth) => format!("({})", -i32::from(truth)),
        other => format!("({other})"),
    },
};

/// The Subs, Functions, constants and imports in `text`.
fn definitions(text: &str) -> Vec<Definition<'_>> {
    let (mut found, mut open, mut end) = (Vec::new(), None, 0);
    for line in text.split_inclusive('\n') {
        let start = end;
        end += line.len();
        let code = line.split('\'').next().unwrap_or(line);
        let words: Vec<_> = LANGUAGE.words(code).into_iter().map(|word| &code[word]).collect();
        let is = |word: &str, keyword: &str| word.eq_ignore_ascii_case(keyword);
        let is_procedure = |word: &str| is(word, "Sub") || is(word, "Function");
        let follows_at_once =
            |name: &str| code.split_whitespace().nth(1).is_some_and(|it| it.starts_with(name));
        match words[..] {
            _ if open.is_some() => {}
            [first, name, ..] if is_procedure(first) && follows_at_once(name) => {
                open = Some((start, name))
            }
            [first, name, ..] if is(first, "Const") && follows_at_once(name) => {
                let values = code.trim_start()[first.len()..].split(',');
                let names = values.filter_map(|it| it.split_once('=')).map(|(name, _)| name.trim());
                found.push(Definition { names: names.collect(), text: line });
            }
            [first, ..] if is(first, "Import") && !code.contains('=') => {
                found.push(Definition { names: Vec::new(), text: line });
            }
            _ => {}
        }
        if words.windows(2).any(|pair| is(pair[0], "End") && is_procedure(pair[1]))
            && let Some((start, name)) = open.take()
        {
            found.push(Definition { names: vec![name], text: &text[start..end] });
        }
    }
    found
}

pub(super) fn program(
    debugger: &Debugger,
    needs: &Needs,
    expression: &str,
) -> Result<String, String> {
    let declare = |variables: &[(String, Handle)]| -> Result<String, String> {
        let each = variables.iter().map(|(name, value)| {
            declaration(debugger, name, *value)
                .ok_or_else(|| format!("the value of `{name}` cannot be used in an expression"))
        });
        each.collect()
    };
    let (globals, locals) = (declare(&needs.globals)?, declare(&needs.locals)?);
    let definitions = needs.definitions.join("\n");
    Ok(format!(
        "Dim {ANSWER}\n{globals}{definitions}\n\
         Sub debugger_query()\n{locals}{ANSWER} = {expression}\nEnd Sub\ndebugger_query\n"
    ))
}

fn declaration(debugger: &Debugger, name: &str, value: Handle) -> Option<String> {
    let state = debugger.simulator.state();
    let View::Compound(Kind::Vector | Kind::Bytevector, length @ ..=MOST_COPIED) =
        state.view(value)
    else {
        return Some(format!("Dim {name} = {}\n", literal(debugger, value)?));
    };
    let items = (0..length).map(|index| {
        Some(format!("{name}({index}) = {}\n", literal(debugger, state.item(value, index))?))
    });
    [Some(format!("Dim {name}({length})\n"))].into_iter().chain(items).collect()
}

fn literal(debugger: &Debugger, value: Handle) -> Option<String> {
    match debugger.simulator.state().view(value) {
        // The least integer has no decimal literal.
        View::Integer(integer) => Some(format!("&H{:X}", integer as i32)),
        View::Float(float) if float.is_finite() => Some(format!("{:?}", float as f32)),
        View::Compound(Kind::String, length) => {
            let state = debugger.simulator.state();
            let characters = (0..length).map(|index| match state.view(state.item(value, index)) {
                View::Character(it) if it != '"' && !it.is_control() => it.to_string(),
                View::Character(it) => format!("\" + Chr$({}) + \"", u32::from(it)),
                _ => String::new(),
            });
            Some(format!("\"{}\"", characters.collect::<String>()))
        }
        _ => None,
    }
}
