//! What the simulator does in place of the firmware behind a board's own register or SVC.

use serde::{Deserialize, Deserializer};
use smidge_bytecode::Type;

use super::Gives;

/// The `simulate` table of a register or an SVC.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Behaviour {
    /// What reads or calls give, in turn; the last stays. A register that has been set gives what
    /// it was set to, and one with no values gives 0.
    #[serde(alias = "value", deserialize_with = "one_or_many")]
    pub values: Vec<Reply>,
    /// After the last value comes the first again.
    pub repeat: bool,
    /// Each write or call is shown on stderr, with its time and arguments.
    pub log: bool,
    /// Milliseconds that each use takes.
    pub delay: u32,
    /// Each use fails.
    pub fail: bool,
    /// The callback slot in which an SVC keeps the procedure that it is given.
    pub keep: Option<u8>,
}

/// A value that simulated hardware can hold.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(untagged, expecting = "expected a 32-bit integer, a float or a boolean")]
pub enum Sample {
    /// True or false.
    Boolean(bool),
    /// An integer.
    Integer(i32),
    /// A float.
    #[serde(deserialize_with = "only_float")]
    Float(f64),
}

impl std::fmt::Display for Sample {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Boolean(value) => out.write_str(if *value { "#t" } else { "#f" }),
            Self::Integer(value) => write!(out, "{value}"),
            Self::Float(value) => write!(out, "{value:?}"),
        }
    }
}

/// A value that simulated firmware gives to the program.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(untagged, expecting = "expected a 32-bit integer, a float, a boolean, a string or a list")]
pub enum Reply {
    /// A number or a boolean.
    Scalar(Sample),
    /// A string.
    Text(String),
    /// The items of a list or a bytevector, or several values.
    Items(Vec<Reply>),
}

impl Reply {
    /// Itself as a byte, if it is one.
    pub fn byte(&self) -> Option<u8> {
        if let Self::Scalar(Sample::Integer(value)) = *self { value.try_into().ok() } else { None }
    }

    /// Whether an entry that `gives` that can give this.
    pub fn suits(&self, gives: &Gives) -> bool {
        match (self, gives) {
            (_, Gives::One(given)) => self.is_of(*given),
            (Self::Items(items), Gives::Several(types)) => {
                items.len() == types.len()
                    && items.iter().zip(types).all(|(item, given)| item.is_of(*given))
            }
            _ => false,
        }
    }

    fn is_of(&self, given: Type) -> bool {
        use Sample::{Boolean, Float, Integer};
        match (self, given) {
            (Self::Items(items), Type::Bytes) => items.iter().all(|item| item.byte().is_some()),
            (_, Type::Any)
            | (Self::Scalar(_), Type::Plain)
            | (Self::Scalar(Boolean(_)), Type::Boolean)
            | (Self::Scalar(Integer(_)), Type::Integer)
            | (Self::Scalar(Integer(_) | Float(_)), Type::Float | Type::Number)
            | (Self::Text(_), Type::String | Type::Bytes)
            | (Self::Items(_), Type::List) => true,
            _ => false,
        }
    }
}

impl std::fmt::Display for Reply {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Scalar(value) => value.fmt(out),
            Self::Text(text) => write!(out, "{text:?}"),
            Self::Items(items) => {
                write!(out, "({})", items.iter().map(Self::to_string).collect::<Vec<_>>().join(" "))
            }
        }
    }
}

/// Serde would quietly read an integer too large for 32 bits as a float.
fn only_float<'de, D: Deserializer<'de>>(input: D) -> Result<f64, D::Error> {
    toml::Value::deserialize(input)?
        .as_float()
        .ok_or_else(|| serde::de::Error::custom("expected a float"))
}

fn one_or_many<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<Reply>, D::Error> {
    Ok(match Reply::deserialize(input)? {
        Reply::Items(values) => values,
        value => vec![value],
    })
}
