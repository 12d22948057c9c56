//! What the simulator does in place of the firmware behind a board's own register or SVC.

use serde::{Deserialize, Deserializer};

/// The `simulate` table of a register or an SVC.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Behaviour {
    /// What reads or calls give, in turn; the last stays. A register that has been set gives what
    /// it was set to, and one with no values gives 0.
    #[serde(alias = "value", deserialize_with = "one_or_many")]
    pub values: Vec<Sample>,
    /// After the last value comes the first again.
    pub repeat: bool,
    /// Each write or call is shown on stderr, with its time and arguments.
    pub log: bool,
    /// Milliseconds that each use takes.
    pub delay: u32,
    /// Each use fails.
    pub fail: bool,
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

/// Serde would quietly read an integer too large for 32 bits as a float.
fn only_float<'de, D: Deserializer<'de>>(input: D) -> Result<f64, D::Error> {
    toml::Value::deserialize(input)?
        .as_float()
        .ok_or_else(|| serde::de::Error::custom("expected a float"))
}

fn one_or_many<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<Sample>, D::Error> {
    #[derive(Deserialize)]
    #[serde(
        untagged,
        expecting = "expected a 32-bit integer, a float, a boolean or a list of them"
    )]
    enum Values {
        One(Sample),
        Many(Vec<Sample>),
    }
    Ok(match Values::deserialize(input)? {
        Values::One(value) => vec![value],
        Values::Many(values) => values,
    })
}
