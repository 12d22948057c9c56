//! The values that pass between a program and the simulated firmware.

use smidge_bytecode::{FaultCode, Kind, Type};
use smidge_compiler::board::{Gives, Reply, Sample};
use smidge_vm::{Call, Failure};

/// How many items of an array a log line shows.
const LOGGED_ITEMS: usize = 64;

/// Gives `value` as the type that its entry declares.
pub fn give<C: Call>(call: &mut C, value: &Reply, gives: &Gives) -> Result<(), Failure> {
    match (value, gives) {
        (Reply::Items(items), Gives::One(Type::Bytes)) => {
            return call.give_bytes(&items.iter().filter_map(Reply::byte).collect::<Vec<_>>());
        }
        (Reply::Items(items), _) => {
            let types = if let Gives::Several(types) = gives { &types[..] } else { &[] };
            return call.give_list(|call, index| {
                let given = Gives::One(types.get(index).copied().unwrap_or(Type::Any));
                items.get(index).map_or(Ok(false), |item| give(call, item, &given).map(|()| true))
            });
        }
        (Reply::Text(text), Gives::One(Type::Bytes)) => return call.give_bytes(text.as_bytes()),
        (Reply::Text(text), _) => return call.give_string(text),
        (&Reply::Scalar(Sample::Integer(value)), Gives::One(Type::Float)) => {
            call.give_double(value.into())
        }
        (&Reply::Scalar(Sample::Integer(value)), _) => call.give_integer(value),
        (&Reply::Scalar(Sample::Boolean(value)), _) => call.give_boolean(value),
        (&Reply::Scalar(Sample::Float(value)), _) => call.give_double(value),
    }
    Ok(())
}

/// What an entry gives that is simulated with no values.
pub fn blank(gives: &Gives) -> Option<Reply> {
    let one = |given: &Type| match given {
        Type::Boolean => Reply::Scalar(Sample::Boolean(false)),
        Type::String => Reply::Text(String::new()),
        Type::Bytes | Type::List => Reply::Items(Vec::new()),
        _ => Reply::Scalar(Sample::Integer(0)),
    };
    match gives {
        Gives::One(Type::Nothing | Type::Plain | Type::Any) => None,
        Gives::One(given) => Some(one(given)),
        Gives::Several(types) => Some(Reply::Items(types.iter().map(one).collect())),
    }
}

/// Reads an argument as firmware would that takes the type `taken`, and fails as that would. Gives
/// it if it is a number, a boolean or a string.
pub fn take(call: &impl Call, argument: u8, taken: Type) -> Result<Option<Reply>, Failure> {
    let kind = call.kind(argument);
    let sample = match (taken, kind) {
        (Type::Boolean, _) | (Type::Plain | Type::Any, Kind::Special) => {
            Sample::Boolean(call.boolean(argument))
        }
        (Type::Integer, _) | (Type::Plain | Type::Any | Type::Number, Kind::Integer) => {
            Sample::Integer(call.integer(argument)?)
        }
        (Type::Float | Type::Number, _) | (Type::Plain | Type::Any, Kind::Float) => {
            Sample::Float(call.double(argument)?)
        }
        (Type::String | Type::Any, Kind::String) => {
            return Ok(Some(Reply::Text(text(call, argument, usize::MAX))));
        }
        (Type::String, _) => return Err(FaultCode::NOT_A_STRING.into()),
        (Type::Bytes | Type::Buffer | Type::Floats, _) => {
            return call.length(argument).map(|_| None);
        }
        (Type::Procedure, _) if kind != Kind::Procedure => {
            return Err(FaultCode::NOT_A_PROCEDURE.into());
        }
        _ => return Ok(None),
    };
    Ok(Some(Reply::Scalar(sample)))
}

/// Stores as many of `items` as fit in an array argument, and says how many that is.
pub fn fill(call: &mut impl Call, argument: u8, items: &[Sample]) -> Result<usize, Failure> {
    let count = items.len().min(call.length(argument)?);
    for (index, &item) in items[..count].iter().enumerate() {
        match item {
            Sample::Integer(value) => call.set_item(argument, index, value),
            Sample::Boolean(value) => call.set_item(argument, index, value.into()),
            Sample::Float(value) => call.set_float_item(argument, index, value as f32),
        }?;
    }
    Ok(count)
}

fn text(call: &impl Call, argument: u8, most: usize) -> String {
    let items = 0..call.length(argument).unwrap_or(0).min(most);
    let codes = items.filter_map(|index| call.item(argument, index).ok());
    codes.filter_map(|code| char::from_u32(code as u32)).collect()
}

/// An argument of the type `taken`, as far as firmware could read it.
pub fn show(call: &impl Call, argument: u8, taken: Type) -> String {
    match call.kind(argument) {
        Kind::String => format!("{:?}", text(call, argument, LOGGED_ITEMS)),
        Kind::Vector | Kind::Bytevector => {
            // BASIC's floats can be read as integers too, so a fraction is looked for first.
            let item = |index| match (call.float_item(argument, index), call.item(argument, index))
            {
                (Ok(float), Ok(_)) if float.fract() != 0.0 => format!("{float:?}"),
                (_, Ok(integer)) => integer.to_string(),
                (float, _) => float.map_or("?".into(), |float| format!("{float:?}")),
            };
            let items = 0..call.length(argument).unwrap_or(0).min(LOGGED_ITEMS);
            format!("#({})", items.map(item).collect::<Vec<_>>().join(" "))
        }
        kind => match take(call, argument, taken) {
            Ok(Some(Reply::Scalar(Sample::Float(float)))) => format!("{:?}", float as f32),
            Ok(Some(value)) => value.to_string(),
            _ => format!("#<{kind:?}>").to_lowercase(),
        },
    }
}
