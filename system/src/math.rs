//! The standard SVC `%math`: the host's elementary functions, and its shortest form of a float.
//!
//! The other side is `compiler/lib/smidge/internal/elementary.sld`, which numbers them alike.

use smidge_bytecode::FaultCode;
use smidge_vm::{Call, Failure};

/// Applies the function that argument 0 numbers to the other two.
///
/// # Errors
///
/// If there is no such function, or an argument is not a number that it takes.
pub fn math(call: &mut impl Call) -> Result<(), Failure> {
    let (function, x, y) = (call.byte(0)?, call.double(1)?, call.double(2)?);
    let result = match function {
        0 => x.sqrt(),
        1 => x.exp(),
        2 => x.ln(),
        3 => x.sin(),
        4 => x.cos(),
        5 => x.tan(),
        6 => x.asin(),
        7 => x.acos(),
        8 => x.atan2(y),
        9 => x.powf(y),
        10 | 11 => {
            let (digits, exponent) = shortest_decimal(x).ok_or(FaultCode::BOUNDS)?;
            call.give_long(if function == 10 { digits } else { exponent });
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
