//! The syntax tree of a BASIC program. Names in it are not yet resolved.

use std::fmt;
use std::rc::Rc;

use smidge_bytecode::instruction::Relation;

use crate::source::Span;

/// A whole program.
#[derive(Debug)]
pub struct Program {
    /// Its top level.
    pub statements: Vec<Statement>,
    /// Every label at any depth, to explain a `GoTo` that cannot reach one.
    pub labels: Vec<Name>,
    /// Its last position.
    pub end: Span,
}

/// One use of a name.
#[derive(Clone, Debug)]
pub struct Name {
    /// As it was spelt.
    pub spelling: Rc<str>,
    /// In lower case, which is how names are compared.
    pub key: Rc<str>,
    /// Where it stands.
    pub span: Span,
}

impl Name {
    /// Whether it names a register.
    pub fn is_register(&self) -> bool {
        self.key.starts_with('$')
    }
}

impl fmt::Display for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "`{}`", self.spelling)
    }
}

/// A statement and its place; for a block, that of its first word.
#[derive(Debug)]
pub struct Statement {
    /// What it does.
    pub action: Action,
    /// Where it stands.
    pub span: Span,
}

/// The forms of statement.
#[derive(Debug)]
pub enum Action {
    /// `Dim name [= value]`
    Dim(Name, Option<Expression>),
    /// `Dim name(length)`
    DimArray(Name, Expression),
    /// `[Let] name = value`
    Assign(Name, Expression),
    /// `[Let] name(index) = value`
    AssignItem(Name, Expression, Expression),
    /// `name arguments`, with or without brackets.
    Call(Name, Vec<Expression>),
    /// `Print`, its items, and whether it ends the line.
    Print(Vec<Expression>, bool),
    /// `Option Explicit`, on or off.
    Explicit(bool),
    /// The arms of an `If` and its `ElseIf`s, then what `Else` does.
    If(Vec<(Expression, Vec<Statement>)>, Vec<Statement>),
    /// An `If` on one line, whose arms are not scopes.
    LineIf(Expression, Vec<Statement>, Vec<Statement>),
    /// `Do`, its test, its body and the test of its `Loop`.
    Do(Option<Test>, Vec<Statement>, Option<Test>),
    /// `For` to `Next`.
    For(Box<For>),
    /// `Exit Do` or `Exit For`.
    Exit(Loop),
    /// `Return [value]` or `Exit Sub`.
    Return(Option<Expression>),
    /// `name:`
    Label(Name),
    /// `GoTo name`
    GoTo(Name),
    /// `Sub` to `End Sub`; only at the top level.
    Sub(Sub),
    /// `End`
    End,
}

/// The two kinds of loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loop {
    /// `Do` to `Loop`.
    Do,
    /// `For` to `Next`.
    For,
}

/// `While` or `Until`, and a condition.
#[derive(Debug)]
pub struct Test {
    /// The loop ends when the condition holds, not when it fails.
    pub until: bool,
    /// The condition.
    pub condition: Expression,
}

/// A counting loop.
#[derive(Debug)]
pub struct For {
    /// The variable or register that counts.
    pub counter: Name,
    /// Its first value.
    pub first: Expression,
    /// Its last value.
    pub last: Expression,
    /// What is added each round, if not 1.
    pub step: Option<Expression>,
    /// What is repeated.
    pub body: Vec<Statement>,
}

/// A procedure.
#[derive(Debug)]
pub struct Sub {
    /// Its name, which inside it is also the variable that holds its result.
    pub name: Name,
    /// Its parameters.
    pub parameters: Vec<(Name, Shape)>,
    /// What it does.
    pub body: Vec<Statement>,
    /// Where its `End Sub` is.
    pub end: Span,
}

/// What a variable can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// A number or a string.
    Scalar,
    /// An array of those.
    Array,
}

/// An expression and its place.
#[derive(Debug)]
pub struct Expression {
    /// What it computes.
    pub form: Form,
    /// Where it stands.
    pub span: Span,
    /// How many levels of expression it has.
    pub height: u32,
}

/// The forms of expression.
#[derive(Debug)]
pub enum Form {
    /// An integer.
    Integer(i32),
    /// A float.
    Float(f32),
    /// A string.
    Text(Rc<str>),
    /// `True` or `False`.
    Truth(bool),
    /// A variable, register, array, Sub or named constant.
    Name(Name),
    /// `name(arguments)`: an array's item or a call.
    Apply(Name, Vec<Expression>),
    /// `-operand`
    Negate(Box<Expression>),
    /// `Not operand`
    Not(Box<Expression>),
    /// An operator and its two operands.
    Binary(Operator, Box<Expression>, Box<Expression>),
}

/// The operators that take two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Xor,
    Or,
    And,
    Compare(Relation),
    Unequal,
    ShiftLeft,
    ShiftRight,
    Add,
    Subtract,
    Multiply,
    Divide,
    Quotient,
    Remainder,
    Power,
}
