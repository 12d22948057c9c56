//! Exact integers of any size, for `compiler/lib/smidge/internal/bignum-host.scm`.
//!
//! A request's arguments 1 and 2 are each one of the VM's integers or the magnitude of a bignum, and
//! the two low bits of argument 3 say which magnitudes are of negative numbers. A magnitude is a
//! bytevector, low byte first, or a literal's vector of limbs.

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use smidge_bytecode::instruction::Action;
use smidge_bytecode::{FaultCode, Kind};
use smidge_vm::{Call, Failure};

/// The bits in each of a literal's limbs.
const LIMB_BITS: usize = 30;

/// The operations, which the program numbers as the VM does.
const ACTIONS: [Action; 10] = {
    use Action::*;
    [Add, Subtract, Multiply, Quotient, Remainder, Modulo, And, Or, Xor, Shift]
};

/// Argument 1 or 2.
pub fn operand(call: &impl Call, argument: u8) -> Result<BigInt, Failure> {
    let magnitude = match call.kind(argument) {
        Kind::Bytevector => {
            let mut bytes = vec![0; call.length(argument)?.next_multiple_of(4)];
            call.read_bytes(argument, &mut bytes)?;
            BigUint::new(bytes.as_chunks().0.iter().map(|&it| u32::from_le_bytes(it)).collect())
        }
        Kind::Vector => (0..call.length(argument)?).try_rfold(BigUint::ZERO, |high, index| {
            call.item(argument, index).map(|limb| (high << LIMB_BITS) + limb.unsigned_abs())
        })?,
        _ => return Ok(call.long(argument)?.into()),
    };
    let is_negative = call.byte(3)? & argument != 0;
    Ok(BigInt::from_biguint(if is_negative { Sign::Minus } else { Sign::Plus }, magnitude))
}

/// Does the operation that the rest of argument 3 numbers, and says whether the result is negative.
/// It gives that as one of the VM's integers if it can, and otherwise its magnitude.
pub fn operate(call: &mut impl Call) -> Result<bool, Failure> {
    let number = call.byte(3)? >> 2;
    let action = ACTIONS.into_iter().find(|&it| it as u8 == number).ok_or(FaultCode::BOUNDS)?;
    let (left, right) = (operand(call, 1)?, operand(call, 2)?);
    let result = match action {
        Action::Add => left + right,
        Action::Subtract => left - right,
        Action::Multiply => left * right,
        Action::And => left & right,
        Action::Or => left | right,
        Action::Xor => left ^ right,
        Action::Shift => shift(call, left, &right)?,
        _ if right == BigInt::ZERO => return Err(FaultCode::DIVISION_BY_ZERO.into()),
        Action::Quotient => quotient(left, right),
        Action::Remainder => left % right,
        _ => left.mod_floor(&right),
    };
    if let Ok(small) = i64::try_from(&result) {
        call.give_long(small);
    } else {
        let digits: Vec<_> = result.iter_u64_digits().map(u64::to_le_bytes).collect();
        call.give_bytes(digits.as_flattened())?;
    }
    Ok(result.sign() == Sign::Minus)
}

/// A short divisor has a quicker method.
fn quotient(left: BigInt, right: BigInt) -> BigInt {
    match u64::try_from(&right) {
        Ok(short) => left / short,
        Err(_) => left / right,
    }
}

fn shift(call: &mut impl Call, number: BigInt, count: &BigInt) -> Result<BigInt, Failure> {
    let places = u64::try_from(count.magnitude()).unwrap_or(u64::MAX);
    if count.sign() == Sign::Minus || number == BigInt::ZERO {
        let places = places.min(number.bits());
        return Ok(number >> places);
    }
    // What the arena cannot hold must not be asked of this computer either.
    call.reserve(usize::try_from(places / u64::from(u64::BITS)).unwrap_or(usize::MAX))?;
    Ok(number << places)
}
