//! Arithmetic. Small integers come first; the rest is for an opcode's second function.
//!
//! A loop of arithmetic should not fill the heap. So a result's box is marked *spent* if the next
//! instruction is sure to use it up, and that instruction gives the box back.

use smidge_bytecode::instruction::{Action, outcome};
use smidge_bytecode::{Kind, Op};

use super::Fast;
use super::boxes::Number;
use crate::number::{float_operation, integer_operation};
use crate::word::{Float, Integer, Value, Word};

/// What an instruction does with the value that it finds in the accumulator.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    /// It may store a reference.
    Kept,
    /// It is arithmetic, or leaves the value to arithmetic.
    Used,
    /// It loads another.
    Forgotten,
    /// It leaves that to the next instruction.
    Passed,
    /// It leaves that to its target.
    Carried,
}

static FATES: [Fate; 256] = {
    let (mut fates, mut opcode) = ([Fate::Kept; 256], 0);
    while let Some((op, _)) = Op::of(opcode) {
        fates[opcode as usize] = fate(op);
        opcode += 1;
    }
    fates
};

const fn fate(op: Op) -> Fate {
    use smidge_bytecode::instruction::Input;
    match (op, op.row().input, op.row().action) {
        (Op::Hold | Op::WithShort | Op::WithConstant | Op::Renew, ..) => Fate::Used,
        (Op::Jump, ..) => Fate::Carried,
        (Op::Drop, ..) => Fate::Passed,
        (Op::Load | Op::GetRegister, ..) | (_, Input::Update, _) => Fate::Forgotten,
        (_, Input::Acc, Action::Local | Action::Global | Action::Integer | Action::Constant)
        | (_, Input::Acc, Action::Special | Action::Character) => Fate::Forgotten,
        (.., action) if super::takes_boxes(action) => Fate::Used,
        _ => Fate::Kept,
    }
}

impl<W: Word> Fast<'_, W> {
    #[inline(always)]
    pub(super) fn arithmetic<const WIDE: bool>(
        &mut self,
        action: Action,
        left: Value<W>,
        right: Value<W>,
    ) -> Option<Value<W>> {
        if WIDE {
            if action <= Action::Divide
                && let Some(x) = self.double(left)
                && let Some(y) = self.double(right)
            {
                return self.produce(Number::Float(float_operation(action, x, y)), left, right);
            }
            let result = self.compute(action, left, right)?;
            return self.produce(result, left, right);
        }
        if !Value(left.0 | right.0).is_small() {
            return None;
        }
        Some(match action {
            Action::Add => Value(left.0.add(right.0)?),
            Action::Subtract => Value(left.0.subtract(right.0)?),
            Action::And => Value(left.0 & right.0),
            Action::Or => Value(left.0 | right.0),
            Action::Xor => Value(left.0 ^ right.0),
            _ => {
                let (result, exact) = integer_operation(action, left.number(), right.number())?;
                Value::small(exact.then_some(result)?)?
            }
        })
    }

    #[inline(always)]
    fn compute(&self, action: Action, left: Value<W>, right: Value<W>) -> Option<Number<W>> {
        let (x, y) = (self.number(left)?, self.number(right)?);
        if let (Number::Integer(x), Number::Integer(y)) = (x, y) {
            let (result, exact) = integer_operation(action, x, y)?;
            if exact || self.others.wrapping && action != Action::Divide {
                return Some(Number::Integer(result));
            }
            // An uneven division gives a float, unless a handler makes a ratio of it.
            if action != Action::Divide || !self.rules.has_floats || self.rules.has_handlers {
                return None;
            }
        }
        let is_valid = action < Action::Divide || action == Action::Divide && right.0 != W::new(0);
        is_valid.then(|| Number::Float(float_operation(action, x.float(), y.float())))
    }

    #[inline(always)]
    pub(super) fn low_15<const WIDE: bool>(&mut self) -> Option<Value<W>> {
        let acc = self.acc;
        if !WIDE {
            return acc.is_small().then(|| Value::small(acc.number() & 0x7fff.into()))?;
        }
        let Number::Integer(integer) = self.number(acc)? else { return None };
        self.produce(Number::Integer(integer & 0x7fff.into()), acc, acc)
    }

    /// `AddInto`, for numbers that are not small.
    #[inline(always)]
    pub(super) fn add_into(&mut self, old: Value<W>) -> Option<Value<W>> {
        let sum = self.compute(Action::Add, old, self.acc)?;
        self.overwrite(old, sum)
    }

    /// Gives what `Renew` is to store in place of `old`.
    #[inline(always)]
    pub(super) fn renew<const WIDE: bool>(&mut self, old: Value<W>) -> Option<Value<W>> {
        if !WIDE {
            return Value(old.0 | self.acc.0).is_small().then_some(self.acc);
        }
        match self.number(self.acc) {
            Some(number) if self.box_of(old).is_some() => self.overwrite(old, number),
            _ => Some(self.keep(self.acc)),
        }
    }

    #[inline(always)]
    pub(super) fn convert<const WIDE: bool>(&mut self, action: Action) -> Option<Value<W>> {
        let acc = self.acc;
        if !WIDE {
            return (action == Action::Truncate && acc.is_small()).then_some(acc);
        }
        let result = match self.number(acc)? {
            number if action == Action::ToFloat => {
                self.rules.has_floats.then_some(Number::Float(number.float()))?
            }
            Number::Float(float) => {
                let (integer, fits) = float.truncate();
                fits.then_some(Number::Integer(integer))?
            }
            integer => integer,
        };
        self.produce(result, acc, acc)
    }

    /// Gives back the operands' boxes if they are spent, and makes the result a value.
    #[inline(always)]
    fn produce(&mut self, result: Number<W>, left: Value<W>, right: Value<W>) -> Option<Value<W>> {
        self.can_hold(result)?;
        if self.rules.has_handlers {
            return self.value_of(result, false);
        }
        self.release(right);
        self.release(left);
        self.value_of(result, self.next_fate() == Fate::Used)
    }

    /// The fate of the accumulator, from `pc` on.
    #[inline(always)]
    fn next_fate(&self) -> Fate {
        let mut pc = self.pc;
        for _ in 0..4 {
            match self.image.get(pc).map_or(Fate::Kept, |&opcode| FATES[usize::from(opcode)]) {
                Fate::Passed => pc += 1,
                Fate::Carried => {
                    let offset = self.image.get(pc + 1).map_or(0, |byte| byte.cast_signed());
                    pc = (pc + 2).wrapping_add_signed(offset.into());
                }
                fate => return fate,
            }
        }
        Fate::Kept
    }

    /// Goes to `target` if the comparison has one of the `outcomes`.
    #[inline(always)]
    pub(super) fn compare<const WIDE: bool>(
        &mut self,
        outcomes: u8,
        (left, right): (Value<W>, Value<W>),
        target: usize,
    ) -> Option<Value<W>> {
        if !WIDE {
            let holds = meets(outcomes, left.0.signed(), right.0.signed());
            Value(left.0 | right.0).is_small().then_some(())?;
            return Some(self.branch(holds, target));
        }
        if self.rules.has_handlers
            && let Some(x) = self.double(left)
            && let Some(y) = self.double(right)
        {
            x.partial_cmp(&y)?;
            return Some(self.branch(meets(outcomes, x, y), target));
        }
        let holds = match (self.number(left)?, self.number(right)?) {
            (Number::Integer(x), Number::Integer(y)) => meets(outcomes, x, y),
            // A NaN is for the VM. So are numbers that look equal, if one may have been rounded.
            (x, y) => {
                let is_sure = x.is_exact_float() && y.is_exact_float();
                (x.float().partial_cmp(&y.float())?.is_ne() || is_sure).then_some(())?;
                meets(outcomes, x.float(), y.float())
            }
        };
        let mut acc = self.branch(holds, target);
        if self.is_spent(acc) {
            match self.next_fate() {
                Fate::Used => {}
                Fate::Forgotten => {
                    self.release(acc);
                    acc = Value::default();
                }
                _ => acc = self.keep(acc),
            }
        }
        if left != self.acc {
            self.release(left);
        }
        Some(acc)
    }
}

impl<W: Word> Number<W> {
    #[inline(always)]
    fn float(self) -> W::Float {
        match self {
            Self::Integer(integer) => Float::from_integer(integer),
            Self::Float(float) => float,
        }
    }

    /// Whether it is a float, or an integer that is sure to have one.
    #[inline(always)]
    fn is_exact_float(self) -> bool {
        const LIMIT: i32 = 1 << f32::MANTISSA_DIGITS;
        !matches!(self, Self::Integer(it) if it.narrow().is_none_or(|it| it.abs_diff(0) > LIMIT as u32))
    }

    #[inline(always)]
    pub(super) fn kind(self) -> Kind {
        if matches!(self, Self::Integer(_)) { Kind::Integer } else { Kind::Float }
    }
}

#[inline(always)]
fn meets<T: PartialOrd>(outcomes: u8, left: T, right: T) -> bool {
    const LESS_OR_EQUAL: u8 = outcome::LESS | outcome::EQUAL;
    const GREATER_OR_EQUAL: u8 = outcome::GREATER | outcome::EQUAL;
    match outcomes & !outcome::UNORDERED {
        outcome::LESS => left < right,
        outcome::EQUAL => left == right,
        outcome::GREATER => left > right,
        LESS_OR_EQUAL => left <= right,
        GREATER_OR_EQUAL => left >= right,
        _ => left != right,
    }
}
