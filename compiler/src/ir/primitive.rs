//! The operations that the IR leaves to the VM, and their names in `(smidge primitives)`.
//!
//! Each checks its operands and faults as its instruction does. One that is done for its effect
//! has the unspecified value.

use smidge_bytecode::Kind;
use smidge_bytecode::instruction::{Job, Relation};

/// An operation of the VM.
///
/// Where an argument is called a literal, it must be an integer constant as the front end makes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Primitive {
    /// `a b`
    Add,
    /// `a b`
    Subtract,
    /// `a b`
    Multiply,
    /// `a b`: of integers, an integer if exact, else the tower's ratio or without it a float.
    Divide,
    /// `a b`, integers.
    Quotient,
    /// `a b`, integers.
    Remainder,
    /// `a b`, integers.
    Modulo,
    /// `a b`, integers.
    And,
    /// `a b`, integers.
    Or,
    /// `a b`, integers.
    Xor,
    /// `a count`, integers: left, or right if the count is negative.
    Shift,
    /// `a b`, numbers.
    Compare(Relation),
    /// `a b`: the same word.
    Eq,
    /// `a b`: the same word, or equal integers, floats or characters.
    Eqv,
    /// `a`
    Is(Kind),
    /// `procedure`: how many arguments it must have.
    Arity,
    /// `number`, an integer or a float.
    ToFloat,
    /// `number`, an integer or a float: toward zero; an overflow fault if the result does not fit.
    Truncate,
    /// `character`
    CharToInteger,
    /// `integer`
    IntegerToChar,
    /// `car cdr`
    Cons,
    /// `pair`
    Car,
    /// `pair`
    Cdr,
    /// `pair value`
    SetCar,
    /// `pair value`
    SetCdr,
    /// `length fill`: a vector, string or bytevector.
    Make(Kind),
    /// `array`
    Length(Kind),
    /// `array index`
    Ref(Kind),
    /// `array index value`
    Set(Kind),
    /// `array at other from count`, as the [`Job`] says. Only for a board with the part `bulk`.
    Bulk(Job, Kind),
    /// `item ...`, from 1 to 255 of them: a vector, a string, a record (its type first) or an
    /// uninterned symbol (its name).
    Pack(Kind),
    /// `record index`, a literal: any record's field, its type being field 0.
    Field,
    /// `record index value`, likewise. Only the optimiser makes it, once it has checked the type.
    SetField,
    /// `record type index`, a literal.
    RecordRef,
    /// `record type index value`, the index a literal.
    RecordSet,
    /// `value type`
    IsRecord,
    /// `symbol`: its name, a string that must not be changed.
    SymbolName,
    /// A constant list of every symbol among the program's constants.
    Symbols,
    /// `procedure list`; a tail call when in tail position.
    Apply,
    /// A copy of the stack, of [`Kind::Stack`]. It returns again at each [`Primitive::Restore`].
    Capture,
    /// Like `Capture`, but of the current frame alone. It may be restored only until that returns.
    CaptureFrame,
    /// `stack value`: makes the `Capture` return `value`.
    Restore,
    /// `value`: prints an integer, character, string or symbol on the console.
    Write,
    /// Reads the register with this index.
    GetRegister(u8),
    /// `value`
    SetRegister(u8),
    /// The SVC with this index, and as many arguments as it takes.
    Service(u8),
    /// `milliseconds`: the clock that much later.
    Deadline,
    /// `deadline`
    SleepUntil,
    /// `deadline`, or false to cancel.
    Alarm,
    /// With events masked, waits for one and gives its number.
    Wait,
    /// `masked`: gives whether events were masked.
    Mask,
    /// `handler procedure`, the first a literal.
    SetHandler,
    /// `what`, a literal.
    Measure,
    /// `code value`, the first a literal. An `error`'s value is the list of message and irritants.
    Fail,
    /// `status`
    Exit,
}

impl Primitive {
    /// Whether the numeric tower extends it.
    pub fn is_arithmetic(self) -> bool {
        use Primitive::*;
        matches!(self, Add | Subtract | Multiply | Divide | Compare(_)) || self.takes_integers()
    }

    /// Whether it is arithmetic that floats have no part in.
    pub fn takes_integers(self) -> bool {
        use Primitive::*;
        matches!(self, Quotient | Remainder | Modulo | And | Or | Xor | Shift)
    }

    /// Whether what follows it is never reached from it.
    pub fn never_returns(self) -> bool {
        matches!(self, Self::Fail | Self::Exit | Self::Restore)
    }

    /// Each primitive's name and its number of arguments, `None` for any number. Registers and SVCs
    /// take their names from the board.
    pub const NAMED: &[(&str, Primitive, Option<usize>)] = {
        use Primitive::*;
        &[
            ("%add", Add, Some(2)),
            ("%subtract", Subtract, Some(2)),
            ("%multiply", Multiply, Some(2)),
            ("%divide", Divide, Some(2)),
            ("%quotient", Quotient, Some(2)),
            ("%remainder", Remainder, Some(2)),
            ("%modulo", Modulo, Some(2)),
            ("%and", And, Some(2)),
            ("%or", Or, Some(2)),
            ("%xor", Xor, Some(2)),
            ("%shift", Shift, Some(2)),
            ("%<", Compare(Relation::Less), Some(2)),
            ("%=", Compare(Relation::Equal), Some(2)),
            ("%<=", Compare(Relation::LessOrEqual), Some(2)),
            ("%>", Compare(Relation::Greater), Some(2)),
            ("%>=", Compare(Relation::GreaterOrEqual), Some(2)),
            ("%eq?", Eq, Some(2)),
            ("%eqv?", Eqv, Some(2)),
            ("%vector?", Is(Kind::Vector), Some(1)),
            ("%string?", Is(Kind::String), Some(1)),
            ("%bytevector?", Is(Kind::Bytevector), Some(1)),
            ("%stack?", Is(Kind::Stack), Some(1)),
            ("%procedure?", Is(Kind::Procedure), Some(1)),
            ("%record?", Is(Kind::Record), Some(1)),
            ("%symbol?", Is(Kind::Symbol), Some(1)),
            ("%integer?", Is(Kind::Integer), Some(1)),
            ("%float?", Is(Kind::Float), Some(1)),
            ("%char?", Is(Kind::Character), Some(1)),
            ("%pair?", Is(Kind::Pair), Some(1)),
            ("%arity", Arity, Some(1)),
            ("%to-float", ToFloat, Some(1)),
            ("%truncate", Truncate, Some(1)),
            ("%char->integer", CharToInteger, Some(1)),
            ("%integer->char", IntegerToChar, Some(1)),
            ("%cons", Cons, Some(2)),
            ("%car", Car, Some(1)),
            ("%cdr", Cdr, Some(1)),
            ("%set-car!", SetCar, Some(2)),
            ("%set-cdr!", SetCdr, Some(2)),
            ("%make-vector", Make(Kind::Vector), Some(2)),
            ("%vector-length", Length(Kind::Vector), Some(1)),
            ("%vector-ref", Ref(Kind::Vector), Some(2)),
            ("%vector-set!", Set(Kind::Vector), Some(3)),
            ("%make-string", Make(Kind::String), Some(2)),
            ("%string-length", Length(Kind::String), Some(1)),
            ("%string-ref", Ref(Kind::String), Some(2)),
            ("%string-set!", Set(Kind::String), Some(3)),
            ("%make-bytevector", Make(Kind::Bytevector), Some(2)),
            ("%bytevector-length", Length(Kind::Bytevector), Some(1)),
            ("%bytevector-ref", Ref(Kind::Bytevector), Some(2)),
            ("%bytevector-set!", Set(Kind::Bytevector), Some(3)),
            ("%copy-items!", Bulk(Job::Copy, Kind::Vector), Some(5)),
            ("%copy-chars!", Bulk(Job::Copy, Kind::String), Some(5)),
            ("%copy-bytes!", Bulk(Job::Copy, Kind::Bytevector), Some(5)),
            ("%fill-items!", Bulk(Job::Fill, Kind::Vector), Some(5)),
            ("%fill-chars!", Bulk(Job::Fill, Kind::String), Some(5)),
            ("%match-chars", Bulk(Job::Match, Kind::String), Some(5)),
            ("%match-bytes", Bulk(Job::Match, Kind::Bytevector), Some(5)),
            ("%search-chars", Bulk(Job::Search, Kind::String), Some(5)),
            ("%vector", Pack(Kind::Vector), None),
            ("%string", Pack(Kind::String), None),
            ("%record", Pack(Kind::Record), None),
            ("%symbol", Pack(Kind::Symbol), Some(1)),
            ("%field", Field, Some(2)),
            ("%record-ref", RecordRef, Some(3)),
            ("%record-set!", RecordSet, Some(4)),
            ("%instance?", IsRecord, Some(2)),
            ("%symbol-name", SymbolName, Some(1)),
            ("%symbols", Symbols, Some(0)),
            ("%apply", Apply, Some(2)),
            ("%capture", Capture, Some(0)),
            ("%capture-frame", CaptureFrame, Some(0)),
            ("%restore", Restore, Some(2)),
            ("%write", Write, Some(1)),
            ("%deadline", Deadline, Some(1)),
            ("%sleep-until", SleepUntil, Some(1)),
            ("%alarm", Alarm, Some(1)),
            ("%wait", Wait, Some(0)),
            ("%mask", Mask, Some(1)),
            ("%set-handler!", SetHandler, Some(2)),
            ("%measure", Measure, Some(1)),
            ("%fail", Fail, Some(2)),
            ("%exit", Exit, Some(1)),
        ]
    };
}
