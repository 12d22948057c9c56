//! Turns gates into conditions for the assembler.
//!
//! A *gate* is a jump that vm-core has marked with a set of parts:
//!
//! ```text
//! smidge_gate = 524288
//!     rjmp .LBB4_7
//! ```
//!
//! It is to be taken if the firmware has none of those parts, and left out otherwise. This module
//! works out, for every run of instructions or data, with which gates open or shut it can be
//! reached, and wraps it in an `.if` for that. Labels and directives always stay, and no distance
//! grows, so every branch still reaches.
//!
//! It knows little of the instruction set. Code reaches whatever it names, and also the code after
//! it unless it ends in a known jump or return. An unknown one only keeps more.

mod condition;

use std::collections::HashMap;
use std::fmt::Write;

use condition::Condition;

/// What marks the next line as a gate, before the set's number.
pub(crate) const MARK: &str = "smidge_gate = ";

/// Directives that put bytes in a section.
const DATA: [&str; 10] =
    [".byte", ".short", ".long", ".word", ".quad", ".ascii", ".asciz", ".zero", ".fill", ".inst"];

#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// It stays whatever is chosen.
    Fixed,
    /// It belongs to this block.
    Bytes(usize),
    /// It is this block's gate, which tests the set with this number.
    Gate(usize, usize),
}

/// A way from one block to another, and what it asks of a gate: its number, and whether it is open.
type Edge = (usize, Option<(usize, bool)>);

/// The listing as blocks: runs of lines that are entered only at their start.
#[derive(Default)]
struct Graph<'a> {
    lines: Vec<(&'a str, Role)>,
    edges: Vec<Vec<Edge>>,
    labels: HashMap<&'a str, usize>,
    /// The sets of parts that the gates test.
    sets: Vec<u64>,
}

/// `listing` with its gates as conditions. `any_of` gives the assembler's expression, 0 or 1, for
/// whether the firmware has any of a set of parts.
pub fn conditional(listing: &str, any_of: impl Fn(u64) -> String) -> String {
    let graph = Graph::of(listing);
    let reached = graph.reach();
    let mut numbers = HashMap::new();
    let (mut head, mut body, mut open) = (String::new(), String::new(), None);
    for (gate, &set) in graph.sets.iter().enumerate() {
        _ = writeln!(head, ".Lsmidge_open_{gate} = {}", any_of(set));
    }
    for &(line, role) in &graph.lines {
        let condition = match role {
            Role::Fixed => Condition::always(),
            Role::Bytes(block) => reached[block].clone(),
            Role::Gate(block, gate) => reached[block].and(gate, false),
        };
        let number = (condition != Condition::always()).then(|| {
            let next = numbers.len();
            *numbers.entry(condition).or_insert_with_key(|condition| {
                _ = writeln!(
                    head,
                    ".Lsmidge_if_{next} = {}",
                    condition.expression(".Lsmidge_open_")
                );
                next
            })
        });
        if number != open {
            body.extend(open.map(|_| ".endif\n"));
            body.extend(number.map(|number| format!(".if .Lsmidge_if_{number}\n")));
            open = number;
        }
        _ = writeln!(body, "{line}");
    }
    body.extend(open.map(|_| ".endif\n"));
    head + &body
}

impl<'a> Graph<'a> {
    /// Block 0 stands for whatever links with the listing.
    fn of(listing: &'a str) -> Self {
        let mut graph = Self { edges: vec![Vec::new(); 2], ..Self::default() };
        let (mut gate, mut goes_on, mut in_macro) = (None, false, false);
        for line in listing.lines() {
            let text = line.trim();
            let word = text.split_whitespace().next().unwrap_or_default();
            let block = graph.edges.len() - 1;
            in_macro = word == ".macro" || in_macro && word != ".endm";
            let mut role = Role::Fixed;
            if let Some(set) = text.strip_prefix(MARK).and_then(|number| number.parse().ok()) {
                gate = Some(graph.number_of(set));
                continue;
            } else if let Some(label) = text.strip_suffix(':') {
                graph.begin_block(goes_on.then_some(None));
                graph.labels.insert(label, block + 1);
                goes_on = true;
            } else if matches!(word, ".section" | ".text") {
                graph.begin_block(None);
                goes_on = false;
            } else if let Some(gate) = gate.take() {
                role = Role::Gate(block, gate);
                graph.begin_block(Some(Some((gate, true))));
            } else if DATA.contains(&word) || is_instruction(text) && !in_macro {
                role = Role::Bytes(block);
                goes_on = !DATA.contains(&word) && !leaves(text);
            }
            graph.lines.push((line, role));
        }
        graph.follow_names();
        graph
    }

    fn number_of(&mut self, set: u64) -> usize {
        self.sets.iter().position(|&known| known == set).unwrap_or_else(|| {
            self.sets.push(set);
            self.sets.len() - 1
        })
    }

    /// Starts a block, which the last one runs into if there is such an edge.
    fn begin_block(&mut self, edge: Option<Option<(usize, bool)>>) {
        let block = self.edges.len();
        self.edges[block - 1].extend(edge.map(|gate| (block, gate)));
        self.edges.push(Vec::new());
    }

    fn follow_names(&mut self) {
        for &(line, role) in &self.lines {
            let (from, gate) = match role {
                Role::Bytes(block) => (block, None),
                Role::Gate(block, gate) => (block, Some((gate, false))),
                // Whatever is exported or given another name may be used from anywhere.
                Role::Fixed if line.contains(".globl") || line.contains(" = ") => (0, None),
                Role::Fixed => continue,
            };
            let names = line.split(|next: char| !next.is_alphanumeric() && !"_.$".contains(next));
            let targets = names.filter_map(|name| self.labels.get(name));
            self.edges[from].extend(targets.map(|&to| (to, gate)));
        }
    }

    /// When each block can be reached. Conditions only ever widen, so this settles.
    fn reach(&self) -> Vec<Condition> {
        let mut reached = vec![Condition::default(); self.edges.len()];
        reached[0] = Condition::always();
        let mut pending = std::collections::BTreeSet::from([0]);
        while let Some(from) = pending.pop_first() {
            for &(to, gate) in &self.edges[from] {
                let way = &reached[from];
                let way =
                    gate.map_or_else(|| way.clone(), |(gate, is_open)| way.and(gate, is_open));
                if reached[to].widen(&way) {
                    pending.insert(to);
                }
            }
        }
        reached
    }
}

fn is_instruction(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_lowercase()) && !text.contains(" = ")
}

/// Whether an AVR or a Thumb never runs the line after this one. In a Thumb `it` block, and on an
/// AVR after a skip, rustc writes no such mnemonic.
fn leaves(text: &str) -> bool {
    let (mnemonic, operands) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    match mnemonic {
        "jump_by" | "rjmp" | "jmp" | "ijmp" | "ret" | "reti" | "b" | "b.w" | "bx" => true,
        "pop" | "pop.w" => operands.ends_with("pc}"),
        _ => false,
    }
}
