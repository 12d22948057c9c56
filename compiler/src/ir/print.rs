//! The IR as indented text, for the dump after each pass.

use std::fmt::{self, Display, Formatter};

use smidge_bytecode::Special;

use super::{Constant, Expr, Lambda, Node, Primitive, Program, Var};

/// A form that is no longer than this stays on one line.
const WIDTH: usize = 80;

/// Lines are indented no further, so that a dump's size stays in proportion to the program's.
const DEEPEST_INDENT: usize = 120;

enum Form {
    Word(String),
    /// The length on one line, and the items.
    List(usize, Vec<Form>),
}

impl Form {
    fn word(text: impl Display) -> Self {
        Self::Word(text.to_string())
    }

    fn list(items: impl IntoIterator<Item = Form>) -> Self {
        let items: Vec<_> = items.into_iter().collect();
        Self::List(items.iter().map(|item| item.length() + 1).sum::<usize>() + 1, items)
    }

    fn headed(head: impl Display, rest: impl IntoIterator<Item = Form>) -> Self {
        Self::list([Self::word(head)].into_iter().chain(rest))
    }

    fn length(&self) -> usize {
        match self {
            Self::Word(text) => text.len(),
            Self::List(length, _) => *length,
        }
    }

    fn write(&self, indent: usize, out: &mut Formatter) -> fmt::Result {
        let items = match self {
            Self::Word(text) => return out.write_str(text),
            Self::List(_, items) => items,
        };
        let indent = DEEPEST_INDENT.min(indent + 2);
        out.write_str("(")?;
        for (index, item) in items.iter().enumerate() {
            let beside = self.length() <= WIDTH || index == 1 && items[0].length() <= WIDTH / 4;
            match index {
                0 => {}
                _ if beside => out.write_str(" ")?,
                _ => write!(out, "\n{:indent$}", "")?,
            }
            item.write(indent, out)?;
        }
        out.write_str(")")
    }
}

impl Program {
    fn name(&self, var: Var) -> Form {
        Form::word(format_args!("{}.{}", self[var].name, var.0))
    }

    fn names(&self, variables: &[Var]) -> Form {
        Form::list(variables.iter().map(|&var| self.name(var)))
    }

    fn lambda_form(&self, lambda: &Lambda) -> Form {
        let required = lambda.parameters.iter().map(|&var| self.name(var));
        let rest = lambda.rest.into_iter().flat_map(|var| [Form::word("."), self.name(var)]);
        Form::headed("lambda", [Form::list(required.chain(rest)), self.form(&lambda.body)])
    }

    fn form(&self, expr: &Expr) -> Form {
        let all = |items: &[Expr]| items.iter().map(|item| self.form(item)).collect::<Vec<_>>();
        let binding = |head, bindings: &[(Var, Expr)], body| {
            let pair = |(var, value): &(Var, Expr)| Form::list([self.name(*var), self.form(value)]);
            Form::headed(head, [Form::list(bindings.iter().map(pair)), self.form(body)])
        };
        match &expr.node {
            Node::Constant(constant) => constant_form(constant),
            Node::Get(var) => self.name(*var),
            Node::Set(var, value) => Form::headed("set!", [self.name(*var), self.form(value)]),
            Node::Define(var, value) => Form::headed("define", [self.name(*var), self.form(value)]),
            Node::If(test, yes, no) => Form::headed("if", [test, yes, no].map(|e| self.form(e))),
            Node::Sequence(items) => Form::headed("begin", all(items)),
            Node::Let(bindings, body) => binding("let", bindings, body),
            Node::Letrec(bindings, body) => binding("letrec", bindings, body),
            Node::Lambda(lambda) => self.lambda_form(lambda),
            Node::CaseLambda(clauses) => {
                Form::headed("case-lambda", clauses.iter().map(|clause| self.lambda_form(clause)))
            }
            Node::Dispatch(clauses) => Form::headed("dispatch", all(clauses)),
            Node::Call(operator, arguments) => {
                Form::list([self.form(operator)].into_iter().chain(all(arguments)))
            }
            Node::Primitive(primitive, operands) => {
                match Primitive::NAMED.iter().find(|(_, named, _)| named == primitive) {
                    Some((name, ..)) => Form::headed(name, all(operands)),
                    None => Form::headed(format_args!("%{primitive:?}"), all(operands)),
                }
            }
            Node::Labels(blocks, body) => {
                let blocks = blocks.iter().map(|block| {
                    let parts = [self.names(&block.parameters), self.form(&block.body)];
                    Form::headed(format_args!("L{}", block.label.0), parts)
                });
                Form::headed("labels", [self.form(body)].into_iter().chain(blocks))
            }
            Node::Goto(label, arguments) => {
                Form::headed(format_args!("goto L{}", label.0), all(arguments))
            }
        }
    }
}

fn constant_form(constant: &Constant) -> Form {
    let all = |head, items: &[Constant]| Form::headed(head, items.iter().map(constant_form));
    match constant {
        Constant::Special(Special::False) => Form::word("#f"),
        Constant::Special(Special::True) => Form::word("#t"),
        Constant::Special(special) => Form::word(format_args!("#{special:?}")),
        Constant::Integer(value) => Form::word(value),
        Constant::Float(value) => Form::word(format_args!("{value:?}")),
        Constant::Character(code) => Form::word(format_args!("#\\{}", code.escape_debug())),
        Constant::String(text) => Form::word(format_args!("{text:?}")),
        Constant::Symbol(name) => Form::word(format_args!("'{name}")),
        Constant::Bytevector(bytes) => Form::headed("#u8", bytes.iter().map(Form::word)),
        Constant::List(items, end) => Form::list([all("#list", items), constant_form(end)]),
        Constant::Vector(items) => all("#vector", items),
        Constant::Record(fields) => all("#record", fields),
        Constant::Labelled(label, datum) => {
            Form::headed(format_args!("#{label}="), [constant_form(datum)])
        }
        Constant::Backward(label) => Form::word(format_args!("#{label}#")),
    }
}

impl Display for Program {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let definition = |(var, value): &(Var, Expr)| {
            Form::headed("library", [self.name(*var), self.form(value)])
        };
        let body = self.body.iter().map(|form| self.form(form));
        self.library.iter().map(definition).chain(body).try_for_each(|form| {
            form.write(0, out)?;
            writeln!(out)
        })
    }
}
