//! A guess at which numbers are too large for a word, and so have boxes.
//!
//! A wrong guess costs a little time or a byte, and changes no result.

use rustc_hash::{FxHashMap, FxHashSet};
use smidge_bytecode::standard::register;

use crate::ir::{Constant, Expr, Kinds, Node, Primitive, Program, Var};

/// How far into an expression the guess looks.
const DEPTH: u32 = 6;

/// How many assignments in a row it follows against the order of the code.
const ROUNDS: usize = 2;

/// The variables that are likely to hold floats or large integers.
#[derive(Clone, Debug, Default)]
pub struct Magnitudes {
    large: FxHashSet<Var>,
    /// How many bits a small integer has, apart from its sign.
    bits: u32,
}

impl Magnitudes {
    pub fn of(program: &Program) -> Self {
        let is_float = |&var: &Var| {
            let kinds = program.kinds_of(var);
            kinds.meets(Kinds::FLOAT) && kinds.is_within(Kinds::NUMBER)
        };
        let large = program.all_variables().filter(is_float).collect();
        let mut guess = Self { large, bits: program.board.word - 2 };
        let library = program.library.iter();
        let procedures: FxHashMap<Var, &[Var]> = library
            .filter_map(|(var, value)| Some((*var, &value.lambda()?.parameters[..])))
            .collect();
        let mut blocks = FxHashMap::default();
        for root in (0..ROUNDS).flat_map(|_| program.roots()) {
            root.each(&mut |expr| match &expr.node {
                Node::Set(var, value) | Node::Define(var, value) => guess.note(&[*var], [&**value]),
                Node::Let(bindings, _) => {
                    bindings.iter().for_each(|(var, value)| guess.note(&[*var], [value]));
                }
                Node::Labels(all, _) => {
                    blocks.extend(all.iter().map(|block| (block.label, &block.parameters[..])));
                }
                Node::Goto(label, arguments) => guess.note(blocks[label], arguments),
                Node::Call(operator, arguments) => {
                    let parameters = operator.variable().and_then(|var| procedures.get(&var));
                    guess.note(parameters.copied().unwrap_or_default(), arguments);
                }
                // A counter gets as large as its bound.
                Node::Primitive(Primitive::Compare(_), operands)
                    if operands[1].integer().is_some() =>
                {
                    guess.note(operands[0].variable().as_slice(), [&operands[1]]);
                }
                _ => {}
            });
        }
        guess
    }

    pub fn has(&self, var: Var) -> bool {
        self.large.contains(&var)
    }

    pub fn is_large(&self, expr: &Expr) -> bool {
        self.is_large_within(expr, DEPTH)
    }

    fn note<'e>(&mut self, variables: &[Var], values: impl IntoIterator<Item = &'e Expr>) {
        for (&var, value) in variables.iter().zip(values) {
            if self.is_large(value) {
                self.large.insert(var);
            }
        }
    }

    fn is_large_within(&self, expr: &Expr, depth: u32) -> bool {
        use Primitive::*;
        let large = |part: &Expr| depth > 0 && self.is_large_within(part, depth - 1);
        let width = |value: i64| i64::BITS - value.unsigned_abs().leading_zeros();
        // Multiplying a sensor's ten bits by so much no longer fits.
        let is_steep = |bits: i64| bits + 10 > (self.bits + 2).into();
        match &expr.node {
            Node::Constant(Constant::Float(_)) => true,
            Node::Constant(Constant::Integer(value)) => width(*value) > self.bits,
            Node::Get(var) => self.has(*var),
            Node::If(_, yes, no) => large(yes) || large(no),
            Node::Let(_, body) => large(body),
            Node::Sequence(items) => items.last().is_some_and(large),
            Node::Primitive(primitive, operands) => match (primitive, &operands[..]) {
                (ToFloat | Divide, _) => true,
                (GetRegister(register::TICK | register::MICROS), _) => self.bits < 30,
                (Add | Subtract | Or | Xor, both) => both.iter().any(large),
                (Multiply, both) => {
                    let mut factors = both.iter().filter_map(Expr::integer);
                    both.iter().any(large) || factors.any(|it| is_steep(width(it).into()))
                }
                (Shift, [value, count]) => large(value) || count.integer().is_some_and(is_steep),
                (And, both) => {
                    both.iter().any(large)
                        && both.iter().all(|it| it.integer().is_none() || large(it))
                }
                (Quotient, [dividend, _]) => large(dividend),
                (Remainder | Modulo, [_, divisor]) => large(divisor),
                _ => false,
            },
            _ => false,
        }
    }
}
