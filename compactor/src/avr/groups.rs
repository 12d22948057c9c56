//! Divides a library's functions into groups that are linked together or not at all.
//!
//! Calls inside a group can be short, and code inside it can be shared. Group 0 is what the
//! essential functions need. Any other group is what exactly the same optional ones need.

use std::collections::HashMap;

use super::listing::Operand::Text;
use super::listing::{Line, Plain, Program};

pub fn divide(program: &mut Program, essential: impl Fn(&str) -> bool) {
    let functions = &program.functions;
    let numbers: HashMap<_, _> =
        functions.iter().map(|function| &*function.name).zip(0..).collect();
    let named = |line: &Line| match line {
        // An operand such as `pm_lo8(name)` takes a function's address.
        Line::Plain(Plain(_, _, Text(operand))) => {
            operand.split(['(', ')']).find_map(|name| numbers.get(name).copied())
        }
        _ => numbers.get(&**line.target()?).copied(),
    };
    let is_optional =
        |root: usize| functions[root].is_exported && !essential(&functions[root].name);
    let is_root = |&root: &usize| {
        functions[root].is_exported || program.rest.contains(&*functions[root].name)
    };

    let mut users: Vec<Vec<usize>> = vec![Vec::new(); functions.len()];
    for root in (0..functions.len()).filter(is_root) {
        let mut pending = vec![root];
        while let Some(function) = pending.pop() {
            if !users[function].contains(&root) {
                users[function].push(root);
                pending.extend(functions[function].lines.iter().filter_map(named));
            }
        }
    }
    let mut groups = HashMap::from([(Vec::new(), 0)]);
    let group_of = |users: Vec<usize>| {
        let (key, next) =
            (users.iter().all(|&root| is_optional(root)).then_some(users), groups.len());
        *groups.entry(key.unwrap_or_default()).or_insert(next)
    };
    let chosen: Vec<_> = users.into_iter().map(group_of).collect();
    program.functions.iter_mut().zip(chosen).for_each(|(function, group)| function.group = group);
}
