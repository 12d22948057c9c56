//! Expands a grammar of text templates, keeping track of what is in scope and of the running time.
//!
//! | In a template | Stands for |
//! |---|---|
//! | `{i}` | any rule of the sort `i` |
//! | `{$i}` | a variable of that sort; the rule is not chosen if there is none |
//! | `{1}` | the template's own fresh name 1 |
//! | `{1:i}` | nothing, but that name is a variable of the sort `i` to the template's end |
//! | `{1=i}` | the same, to the end of the template round this one |
//! | `{-}` | nothing, but the template's variables so far go out of scope |
//! | `{~ab}` | nothing, but the variables of the sorts `a` and `b` so far are hidden to the template's end |
//! | `{*}` | nothing, but the rest of the template may run several times |
//!
//! A rule that starts with `!` is not portable, and one that starts with `+` is not lean. In place
//! of a rule that is not possible, the next one that is gets chosen.

use super::Flavour;

/// Below this many levels, only a sort's leaves are chosen.
const DEPTH: usize = 5;

/// How many rounds a `{*}` is taken to be.
const ROUNDS: usize = 4;

/// A procedure is not called where that could take more steps than this.
const COST_LIMIT: usize = 2000;

/// A program, as a list of choices for each top-level form.
pub type Choices = Vec<Vec<u8>>;

pub struct Grammar {
    /// What every program starts with.
    pub prelude: &'static str,
    /// The sort `T` is a top-level form.
    pub sorts: &'static [Sort],
    /// The variables of these sorts are procedures.
    pub procedures: &'static str,
}

pub struct Sort {
    pub name: char,
    /// The rules that need no deeper one. The first must always be possible.
    pub leaves: &'static [&'static str],
    pub rules: &'static [&'static str],
}

impl Grammar {
    /// The prelude, and then each of `programs`. They share only what the prelude defines.
    pub fn text(&self, programs: &[Choices], flavour: Flavour) -> String {
        let mut expander = Expander {
            grammar: self,
            flavour,
            choices: [].iter(),
            scope: Vec::new(),
            names: 0,
            steps: 0,
            text: String::new(),
        };
        expander.template(self.prelude, 0, 1);
        let shared = expander.scope.len();
        for forms in programs {
            expander.scope.truncate(shared);
            for choices in forms {
                expander.choices = choices.iter();
                expander.sort('T', 0, 1);
                expander.text.push('\n');
            }
        }
        expander.text
    }
}

struct Variable {
    name: usize,
    sort: char,
    /// The steps that using it takes.
    cost: usize,
    /// How many templates hide it.
    hidden: usize,
}

struct Expander<'a> {
    grammar: &'a Grammar,
    flavour: Flavour,
    choices: std::slice::Iter<'a, u8>,
    scope: Vec<Variable>,
    names: usize,
    /// About how long the text so far takes to run.
    steps: usize,
    text: String,
}

impl Expander<'_> {
    fn choose(&mut self, count: usize) -> usize {
        self.choices.next().map_or(0, |&choice| usize::from(choice) % count)
    }

    /// The indices of the variables that may be used by code that runs `times` times.
    fn usable(&self, sort: char, times: usize) -> Vec<usize> {
        let suits = |variable: &Variable| {
            variable.sort == sort && variable.hidden == 0 && variable.cost * times <= COST_LIMIT
        };
        (0..self.scope.len()).rev().filter(|&index| suits(&self.scope[index])).collect()
    }

    fn is_possible(&self, rule: &str, times: usize) -> bool {
        let mut needs = rule.split("{$").skip(1).filter_map(|rest| rest.chars().next());
        !(self.flavour == Flavour::Portable && rule.starts_with('!')
            || self.flavour == Flavour::Lean && rule.trim_start_matches('!').starts_with('+'))
            && needs.all(|sort| !self.usable(sort, times * ROUNDS).is_empty())
    }

    fn sort(&mut self, name: char, depth: usize, times: usize) {
        let sort = self.grammar.sorts.iter().find(|sort| sort.name == name).expect("a known sort");
        // Leaves grow likelier with depth.
        let is_leaf = self.choose(DEPTH + 1) <= depth;
        let choice = self.choose(usize::MAX);
        let pick = |pool: &'static [&'static str]| {
            let mut turns = (0..pool.len()).map(|turn| pool[(choice + turn) % pool.len()]);
            turns.find(|rule| self.is_possible(rule, times))
        };
        let rule = if is_leaf { None } else { pick(sort.rules) };
        let rule = rule.or_else(|| pick(sort.leaves)).expect("the first leaf is possible");
        self.steps += times;
        self.template(rule.trim_start_matches(['!', '+']), depth + 1, times);
    }

    fn template(&mut self, template: &str, depth: usize, mut times: usize) {
        let (outer, first, steps, once) = (self.scope.len(), self.names, self.steps, times);
        self.names += 10;
        let (mut exported, mut hidden) = (Vec::new(), Vec::new());
        let mut pieces = template.split(['{', '}']);
        while let Some(text) = pieces.next() {
            self.text.push_str(text);
            let name = |digit: char| first + digit.to_digit(10).expect("a digit") as usize;
            match pieces.next().unwrap_or("").chars().collect::<Vec<_>>()[..] {
                [] => {}
                ['*'] => times *= ROUNDS,
                ['~', ref sorts @ ..] => {
                    hidden.extend((0..outer).filter(|&at| sorts.contains(&self.scope[at].sort)));
                    hidden.iter().for_each(|&at| self.scope[at].hidden += 1);
                }
                ['-'] => self.scope.truncate(outer),
                [digit @ '0'..='9'] => self.text += &format!("x{}", name(digit)),
                [sort] => self.sort(sort, depth, times),
                ['$', sort] => {
                    let usable = self.usable(sort, once);
                    let index = usable[self.choose(usable.len())];
                    self.steps += self.scope[index].cost * times;
                    self.text += &format!("x{}", self.scope[index].name);
                }
                [digit, mark, sort] => {
                    let is_procedure = self.grammar.procedures.contains(sort);
                    let cost = if is_procedure { 20 + (self.steps - steps) / once } else { 0 };
                    let variable = Variable { name: name(digit), sort, cost, hidden: 0 };
                    if mark == '=' { exported.push(variable) } else { self.scope.push(variable) }
                }
                ref other => panic!("a template holds {other:?}"),
            }
        }
        hidden.iter().for_each(|&at| self.scope[at].hidden -= 1);
        self.scope.truncate(outer);
        self.scope.extend(exported);
    }
}
