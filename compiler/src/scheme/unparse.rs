//! Turns the IR back into syntax, giving each variable a name of its own.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use smidge_bytecode::Special;

use super::forms::Form;
use super::syntax::{Names, Syntax};
use crate::board::Board;
use crate::ir::{Block, Constant, Expr, Lambda, Node, Primitive, Program, Var};
use crate::source::Span;

/// Writes the forms of one program.
pub struct Writer<'p> {
    program: &'p Program,
    board: &'p Board,
    names: Names,
    numbers: bool,
    spellings: FxHashMap<Var, Rc<str>>,
    /// The spellings of keywords and of the globals so far.
    global: FxHashSet<Rc<str>>,
    /// The spellings of the locals in scope.
    local: FxHashSet<Rc<str>>,
    /// The last suffix that each name has been given.
    suffixes: FxHashMap<Rc<str>, u32>,
}

impl<'p> Writer<'p> {
    /// A writer that ends every variable's name with its number, which no pass changes.
    pub fn numbering(program: &'p Program, board: &'p Board) -> Self {
        let global = Form::ALL.iter().map(|form| form.name().into()).collect();
        let (names, spellings, local, suffixes) = Default::default();
        Self { program, board, names, numbers: true, spellings, global, local, suffixes }
    }

    /// A writer that gives a variable's name a suffix only where it would be ambiguous.
    pub fn new(program: &'p Program, board: &'p Board) -> Self {
        let mut writer = Self { numbers: false, ..Self::numbering(program, board) };
        // The user's globals choose first, and no local can then hide one.
        let mut mentioned = Vec::new();
        for form in &program.body {
            if let Some(var) = form.defined() {
                writer.spell(var);
            }
            form.mentions(&mut |var| mentioned.extend(program[var].global.then_some(var)));
        }
        mentioned.into_iter().for_each(|var| drop(writer.spell(var)));
        writer
    }

    fn spell(&mut self, var: Var) -> Rc<str> {
        if let Some(spelling) = self.spellings.get(&var) {
            return spelling.clone();
        }
        let variable = &self.program[var];
        let mut spelling = match self.numbers {
            true => format!("{}.{}", variable.name, var.0).into(),
            false => variable.name.clone(),
        };
        while self.global.contains(&spelling) || self.local.contains(&spelling) {
            let suffix = self.suffixes.entry(variable.name.clone()).or_insert(1);
            *suffix += 1;
            spelling = format!("{}.{suffix}", variable.name).into();
        }
        if variable.global { &mut self.global } else { &mut self.local }.insert(spelling.clone());
        self.spellings.insert(var, spelling.clone());
        spelling
    }

    fn word(&mut self, text: &str) -> Syntax {
        Syntax::name(self.names.intern(text), Span::default())
    }

    fn variable(&mut self, var: Var) -> Syntax {
        let spelling = self.spell(var);
        self.word(&spelling)
    }

    fn headed(&mut self, keyword: &str, mut operands: Vec<Syntax>) -> Syntax {
        operands.insert(0, self.word(keyword));
        Syntax::list(operands, Span::default())
    }

    fn forms(&mut self, expressions: &[Expr]) -> Vec<Syntax> {
        expressions.iter().map(|expression| self.form(expression)).collect()
    }

    /// `first`, then `body` without its `begin`, after which `variables` are out of scope.
    fn with_body(&mut self, first: Syntax, body: &Expr, variables: &[Var]) -> Vec<Syntax> {
        let mut forms = match &body.node {
            Node::Sequence(items) => self.forms(items),
            _ => vec![self.form(body)],
        };
        forms.insert(0, first);
        for var in variables {
            self.local.remove(&self.spellings[var]);
        }
        forms
    }

    fn clause(&mut self, lambda: &Lambda) -> Vec<Syntax> {
        let required = lambda.parameters.iter().map(|&var| self.variable(var)).collect();
        let formals =
            Syntax::dotted(required, lambda.rest.map(|it| self.variable(it)), lambda.span);
        self.with_body(formals, &lambda.body, &Vec::from_iter(lambda.variables()))
    }

    fn block(&mut self, keyword: &str, bindings: &[(Var, Expr)], body: &Expr) -> Syntax {
        let variables: Vec<_> = bindings.iter().map(|(var, _)| *var).collect();
        let names: Vec<_> = variables.iter().map(|&var| self.variable(var)).collect();
        let pairs = (names.into_iter().zip(bindings))
            .map(|(name, (_, value))| Syntax::list(vec![name, self.form(value)], value.span));
        let pairs = Syntax::list(pairs.collect(), body.span);
        let operands = self.with_body(pairs, body, &variables);
        self.headed(keyword, operands)
    }

    /// One of the definitions in the program's library.
    pub fn library_form(&mut self, var: Var, value: &Expr) -> Syntax {
        let parts = vec![self.variable(var), self.form(value)];
        self.headed("library", parts)
    }

    pub fn form(&mut self, expression: &Expr) -> Syntax {
        let span = expression.span;
        let (keyword, operands) = match &expression.node {
            Node::Constant(Constant::Special(Special::Unspecified)) => ("begin", vec![]),
            Node::Constant(constant) => {
                let datum = Syntax::literal(constant.clone(), span);
                if !datum.to_string().starts_with('(')
                    && !matches!(constant, Constant::Symbol(_) | Constant::Labelled(..))
                {
                    return datum;
                }
                ("quote", vec![datum])
            }
            Node::Get(var) => return self.variable(*var),
            Node::Set(var, value) => ("set!", vec![self.variable(*var), self.form(value)]),
            Node::Define(var, value) => ("define", vec![self.variable(*var), self.form(value)]),
            Node::If(test, yes, no) => {
                let has_alternative =
                    !matches!(no.node, Node::Constant(Constant::Special(Special::Unspecified)));
                let parts = [test, yes].into_iter().chain(has_alternative.then_some(no));
                ("if", parts.map(|part| self.form(part)).collect())
            }
            Node::Let(bindings, body) => {
                return self.block(if bindings.len() > 1 { "let*" } else { "let" }, bindings, body);
            }
            Node::Letrec(bindings, body) => return self.block("letrec*", bindings, body),
            Node::Lambda(lambda) => ("lambda", self.clause(lambda)),
            Node::CaseLambda(clauses) => (
                "case-lambda",
                clauses.iter().map(|it| Syntax::list(self.clause(it), span)).collect(),
            ),
            Node::Call(operator, arguments) => {
                return Syntax::list(
                    [vec![self.form(operator)], self.forms(arguments)].concat(),
                    span,
                );
            }
            Node::Primitive(primitive, operands) => return self.primitive(*primitive, operands),
            Node::Sequence(items) => ("begin", self.forms(items)),
            Node::Dispatch(clauses) => ("dispatch", self.forms(clauses)),
            Node::Labels(blocks, body) => {
                let mut parts = vec![self.form(body)];
                for Block { label, parameters, body } in blocks {
                    let formals = parameters.iter().map(|&var| self.variable(var)).collect();
                    let block = self.with_body(Syntax::list(formals, span), body, parameters);
                    parts.push(self.headed(&format!("L{}", label.0), block));
                }
                ("labels", parts)
            }
            Node::Goto(label, arguments) => (
                "goto",
                [vec![self.word(&format!("L{}", label.0))], self.forms(arguments)].concat(),
            ),
        };
        self.headed(keyword, operands)
    }

    fn primitive(&mut self, primitive: Primitive, operands: &[Expr]) -> Syntax {
        let mut operands = self.forms(operands);
        let name = match primitive {
            Primitive::GetRegister(index) | Primitive::SetRegister(index) => {
                let register = self.board.registers().find(|entry| entry.index == index);
                let name = self.word(&register.map(|entry| entry.item.name).unwrap_or_default());
                if operands.is_empty() {
                    return name;
                }
                operands.insert(0, name);
                Some("set!".to_owned())
            }
            Primitive::Service(index) => self
                .board
                .services()
                .find(|entry| entry.index == index)
                .map(|entry| entry.item.name),
            _ => Primitive::NAMED.iter().find(|row| row.1 == primitive).map(|row| row.0.to_owned()),
        };
        self.headed(&name.unwrap_or_else(|| format!("%{primitive:?}")), operands)
    }
}
