//! The syntax tree of a BASIC program. Names in it are not yet resolved.

use std::fmt;
use std::rc::Rc;

use smidge_bytecode::instruction::Relation;

use crate::source::Span;

/// A whole program.
#[derive(Debug, Default)]
pub struct Program {
    /// Its top level.
    pub statements: Vec<Statement>,
    /// Every label at any depth, to explain a `GoTo` that cannot reach one.
    pub labels: Vec<Name>,
    /// The items of every `Data`, in order.
    pub data: Vec<Expression>,
    /// How many of those come before each of the `labels`.
    pub data_before: Vec<usize>,
    /// Some `Print` has a `Tab`, so every `Print` must count columns.
    pub has_tab: bool,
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

    /// The type that its last character gives it.
    pub fn suffix(&self) -> Declared {
        match self.key.chars().last() {
            Some('$') => Declared::Text,
            Some('%' | '&') => Declared::Integer,
            Some('!' | '#') => Declared::Float,
            _ => Declared::Any,
        }
    }
}

/// The type of a variable, of an array's items or of a result. What is assigned is converted to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Declared {
    Any,
    Boolean,
    Byte,
    Integer,
    Float,
    Text,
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
    /// `Dim`, `Local`, `Static` or `Const`.
    Declare(Vec<Declaration>),
    /// `[Let] target = value`
    Assign(Target, Expression),
    /// `target, target = value`
    Unpack(Vec<Target>, Expression),
    /// `Swap target, target`
    Swap(Target, Target),
    /// `name arguments`, with or without brackets.
    Call(Name, Vec<Expression>),
    /// `Print`, its items, and whether it ends the line.
    Print(Vec<Expression>, bool),
    /// `Print Using`, its format, its items, and whether it ends the line.
    PrintUsing(Expression, Vec<Expression>, bool),
    /// `Input`, its prompt and its targets.
    Input(Option<Expression>, Vec<Target>),
    /// `Line Input`, its prompt and its target.
    LineInput(Option<Expression>, Target),
    /// `Read targets`
    Read(Vec<Target>),
    /// `Restore [label]`
    Restore(Option<Name>),
    /// `Import`; only at the top level.
    Import(Import),
    /// `Option Explicit`, on or off.
    Explicit(bool),
    /// The arms of an `If` and its `ElseIf`s, then what `Else` does.
    If(Vec<(Expression, Vec<Statement>)>, Vec<Statement>),
    /// An `If` on one line, whose arms are not scopes.
    LineIf(Expression, Vec<Statement>, Vec<Statement>),
    /// `Do`, its test, its body and the test of its `Loop`.
    Do(Option<Test>, Vec<Statement>, Option<Test>),
    /// `While` to `Wend`.
    While(Test, Vec<Statement>),
    /// `For` to `Next`.
    For(Box<For>),
    /// `Select Case`, its value, its arms, and what `Case Else` does.
    Select(Expression, Vec<(Vec<Case>, Vec<Statement>)>, Vec<Statement>),
    /// What `Try` attempts, and what its `Catch` does.
    Try(Vec<Statement>, Vec<Statement>),
    /// `On Error`.
    OnError(Reaction),
    /// `Resume`.
    Resume(Resumption),
    /// `Exit Do`, `Exit For` or `Exit While`.
    Exit(Loop),
    /// `Return [value]` or `Exit Sub`.
    Return(Option<Expression>),
    /// `name:`
    Label(Name),
    /// `GoTo name`
    GoTo(Name),
    /// `Sub` or `Function`, to its end; only at the top level.
    Sub(Sub),
    /// `End`
    End,
}

/// What an assignment can change: a variable, a register, an array's item, or with no indices a
/// whole array.
#[derive(Debug)]
pub struct Target {
    pub name: Name,
    pub indices: Option<Vec<Expression>>,
}

/// One variable or constant of a declaration.
#[derive(Debug)]
pub struct Declaration {
    pub storage: Storage,
    pub name: Name,
    pub declared: Declared,
    /// An array's length in each dimension; none if its first value decides.
    pub lengths: Option<Vec<Expression>>,
    pub initial: Option<Initial>,
}

/// The word that starts a declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    Dim,
    Static,
    Const,
}

/// What follows the `=` of a declaration.
#[derive(Debug)]
pub enum Initial {
    Value(Expression),
    /// An array's items, row after row.
    Items(Vec<Expression>),
}

/// A Scheme library that the program uses.
#[derive(Debug)]
pub struct Import {
    /// The parts of its name.
    pub parts: Vec<String>,
    /// What `As` puts before each of its names.
    pub prefix: Option<Name>,
}

/// One test of a `Case`.
#[derive(Debug)]
pub enum Case {
    /// `Is operator value`, or the value alone for `=`.
    Is(Operator, Expression),
    /// `least To greatest`
    Range(Expression, Expression),
}

/// What follows `On Error`.
#[derive(Debug)]
pub enum Reaction {
    GoTo(Name),
    /// `Ignore` or `Resume Next`.
    Ignore,
    /// `Abort` or `GoTo 0`.
    Abort,
    Clear,
    /// `Skip`, with the statements that it covers.
    Skip(Vec<Statement>),
}

/// Where `Resume` goes on.
#[derive(Debug)]
pub enum Resumption {
    /// At the statement that failed.
    Again,
    /// After it.
    Next,
    At(Name),
}

/// The kinds of loop. Each prints as its keyword.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loop {
    Do,
    For,
    While,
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

/// A Sub or a Function.
#[derive(Debug)]
pub struct Sub {
    /// What its callers need to know.
    pub heading: Rc<Heading>,
    /// What it does.
    pub body: Vec<Statement>,
    /// Where its `End Sub` is.
    pub end: Span,
}

/// The first line of a Sub or a Function.
#[derive(Debug)]
pub struct Heading {
    /// Its name, which inside it is also the variable that holds its result.
    pub name: Name,
    pub parameters: Vec<Parameter>,
    pub result: Declared,
    pub is_function: bool,
}

impl Heading {
    /// Whether its name without brackets is a call, and not the procedure itself.
    pub fn stands_alone(&self) -> bool {
        self.is_function && self.parameters.is_empty()
    }
}

/// One parameter of a Sub.
#[derive(Debug)]
pub struct Parameter {
    pub name: Name,
    pub declared: Declared,
    pub is_array: bool,
}

impl Action {
    /// The runs of statements directly inside it, except for a Sub's.
    pub fn bodies(&self) -> Vec<&[Statement]> {
        match self {
            Self::If(arms, last) => arms.iter().map(|arm| &*arm.1).chain([&**last]).collect(),
            Self::Select(_, arms, last) => {
                arms.iter().map(|arm| &*arm.1).chain([&**last]).collect()
            }
            Self::LineIf(_, first, second) | Self::Try(first, second) => vec![first, second],
            Self::Do(_, body, _) | Self::While(_, body) | Self::OnError(Reaction::Skip(body)) => {
                vec![body]
            }
            Self::For(counting) => vec![&counting.body],
            _ => Vec::new(),
        }
    }
}

/// Whether `holds` for one of `statements`, or for a statement inside one.
pub fn any_action(statements: &[Statement], holds: fn(&Action) -> bool) -> bool {
    statements.iter().any(|Statement { action, .. }| {
        holds(action) || action.bodies().into_iter().any(|body| any_action(body, holds))
    })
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

impl Expression {
    /// The name that is all of it.
    pub fn name(&self) -> Option<&Name> {
        if let Form::Name(name) = &self.form { Some(name) } else { None }
    }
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
    ShiftRightUnsigned,
    Add,
    Subtract,
    Multiply,
    Divide,
    Quotient,
    Remainder,
    Power,
}
