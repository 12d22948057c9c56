//! The standard SVC `%math`: the host's elementary functions, and its shortest form of a float.
//!
//! The other side is `compiler/lib/smidge/internal/elementary.sld`.

use smidge_bytecode::FaultCode;
use smidge_bytecode::request::math;
use smidge_vm::{Call, Failure};

/// Applies the function that argument 0 numbers to the other two.
///
/// # Errors
///
/// If there is no such function, or an argument is not a number that it takes.
pub fn math(call: &mut impl Call) -> Result<(), Failure> {
    let (function, x, y) = (call.byte(0)?, call.double(1)?, call.double(2)?);
    let result = match function {
        math::SQRT => x.sqrt(),
        math::EXP => x.exp(),
        math::LOG => x.ln(),
        math::SIN => x.sin(),
        math::COS => x.cos(),
        math::TAN => x.tan(),
        math::ASIN => x.asin(),
        math::ACOS => x.acos(),
        math::ATAN2 => x.atan2(y),
        math::POWER => x.powf(y),
        math::DIGITS | math::EXPONENT => {
            let (digits, exponent) = shortest_decimal(x).ok_or(FaultCode::BOUNDS)?;
            call.give_long(if function == math::DIGITS { digits } else { exponent });
            return Ok(());
        }
        _ => return Err(FaultCode::UNSUPPORTED.into()),
    };
    call.give_double(result);
    Ok(())
}

/// The fewest digits that read back as the size of `x`, and the power of ten that scales them.
fn shortest_decimal(x: f64) -> Option<(i64, i64)> {
    let text = format!("{:e}", x.abs());
    let (mantissa, exponent) = text.split_once('e')?;
    let digits = mantissa.replace('.', "");
    Some((digits.parse().ok()?, exponent.parse::<i64>().ok()? + 1 - digits.len() as i64))
}
