//! The standard SVC `%system`: what Scheme's libraries ask of the operating system.
//!
//! The other side is `compiler/lib/smidge/internal/system.sld`.
//! An SVC cannot allocate, so a request that has text to give keeps it here and answers with its
//! length; the program then makes a string and has it filled.
//!
//! The simulator and the compiler's macros share this crate. It is no promised interface, and may
//! change in any release.

mod integers;
mod math;
#[cfg(not(target_family = "wasm"))]
mod native;
mod platform;
mod unicode;

use std::io;

use smidge_bytecode::FaultCode;
use smidge_bytecode::request::system;
use smidge_vm::{Call, Failure};

pub use math::math;
pub use platform::{Bare, Handle, Platform, local};

/// Whether the request with this number is about files.
pub fn is_about_files(request: u8) -> bool {
    matches!(
        request,
        system::OPEN_FILE..=system::FILE_EXISTS | system::PEEK_TEXT..=system::WRITE_TEXT
    )
}

/// One program's files, arguments and clock.
pub struct System {
    command_line: Vec<String>,
    environment: Option<Vec<(String, String)>>,
    platform: Box<dyn Platform>,
    text: String,
    /// Why the latest request about a file failed.
    reason: String,
    /// The latest result of arithmetic on integers was negative.
    is_negative: bool,
}

/// What a request gives.
enum Answer {
    Boolean(bool),
    Integer(i64),
    Float(f64),
    Text(String),
}

impl Answer {
    const DONE: Self = Self::Boolean(true);
    const NONE: Self = Self::Boolean(false);

    fn text_or_none(text: Option<&String>) -> Self {
        text.cloned().map_or(Self::NONE, Self::Text)
    }
}

impl System {
    /// The system as a program with this command line, its own name first, sees it.
    pub fn new(command_line: Vec<String>, platform: Box<dyn Platform>) -> Self {
        Self {
            command_line,
            environment: None,
            platform,
            text: String::new(),
            reason: String::new(),
            is_negative: false,
        }
    }

    /// Serves the request that argument 0 numbers.
    ///
    /// # Errors
    ///
    /// If there is no such request, or an argument is of the wrong type. Trouble with a file is no
    /// failure: the program gets false, and can ask for the reason.
    pub fn request(&mut self, call: &mut impl Call) -> Result<(), Failure> {
        if call.byte(0)? == system::INTEGER_OPERATION {
            return integers::operate(call).map(|is_negative| self.is_negative = is_negative);
        }
        match self.answer(call)? {
            Answer::Boolean(value) => call.give_boolean(value),
            Answer::Integer(value) => call.give_long(value),
            Answer::Float(value) => call.give_double(value),
            Answer::Text(text) => {
                call.give_long(text.chars().count() as i64);
                self.text = text;
            }
        }
        Ok(())
    }

    /// Closes the files that the program has left open.
    ///
    /// # Errors
    ///
    /// If what was held back for one of them cannot be written.
    pub fn finish(&mut self) -> io::Result<()> {
        self.platform.close_all()
    }

    fn answer(&mut self, call: &mut impl Call) -> Result<Answer, Failure> {
        Ok(match call.byte(0)? {
            system::FILL_TEXT => {
                for (index, character) in self.text.chars().enumerate() {
                    call.set_item(1, index, character as i32)?;
                }
                Answer::DONE
            }
            system::FILE_ERROR => Answer::Text(self.reason.clone()),
            request if is_about_files(request) => {
                self.file_request(request, call)?.unwrap_or_else(|error| {
                    self.reason = describe(&error);
                    Answer::NONE
                })
            }
            system::WRITE_ERROR => {
                Answer::Boolean(self.platform.write_error(character(call)?).is_ok())
            }
            system::ARGUMENT => Answer::text_or_none(self.command_line.get(index(call)?)),
            system::VARIABLE_NAME => {
                Answer::text_or_none(self.variable(index(call)?).map(|(name, _)| name))
            }
            system::VARIABLE_VALUE => {
                Answer::text_or_none(self.variable(index(call)?).map(|(_, value)| value))
            }
            system::SECONDS => Answer::Float(self.platform.since_epoch().as_secs_f64()),
            system::MICROSECONDS => Answer::Integer(self.platform.since_start().as_micros() as i64),
            system::DESCRIBE_FAULT => Answer::Text(FaultCode(call.byte(1)?).describe().into()),
            system::CHAR_HAS => Answer::Boolean(pick(call, unicode::PROPERTIES)?(character(call)?)),
            system::DIGIT_VALUE => {
                unicode::digit_value(character(call)?).map_or(Answer::NONE, Answer::Integer)
            }
            system::CHAR_CASE => {
                Answer::Integer(pick(call, unicode::CASES)?.of_character(character(call)?) as i64)
            }
            system::STRING_CASE => {
                Answer::Text(pick(call, unicode::CASES)?.of_text(&string(call)?))
            }
            system::INTEGER_SIGN => Answer::Integer(if self.is_negative { -1 } else { 1 }),
            system::INTEGER_COMPARE => {
                Answer::Integer(integers::operand(call, 1)?.cmp(&integers::operand(call, 2)?) as i64)
            }
            system::INTEGER_BITS => Answer::Integer(integers::operand(call, 1)?.bits() as i64),
            system::INTEGER_TEXT => {
                let radix = Some(call.byte(2)?).filter(|radix| (2..=36).contains(radix));
                let radix = radix.ok_or(FaultCode::BOUNDS)?;
                Answer::Text(integers::operand(call, 1)?.to_str_radix(radix.into()))
            }
            system::LOCATION => Answer::Integer(call.location(1) as i64),
            _ => return Err(FaultCode::UNSUPPORTED.into()),
        })
    }

    fn file_request(
        &mut self,
        request: u8,
        call: &mut impl Call,
    ) -> Result<io::Result<Answer>, Failure> {
        let number = call.long(1);
        let handle = || number.map(Handle);
        let done = |()| Answer::DONE;
        Ok(match request {
            system::OPEN_FILE => {
                self.platform.open(&string(call)?, call.boolean(2)).map(|it| Answer::Integer(it.0))
            }
            system::CLOSE_FILE => self.platform.close(handle()?).map(done),
            system::READ_FILE => self
                .platform
                .read(handle()?)
                .map(|byte| Answer::Integer(byte.map_or(-1, i64::from))),
            system::WRITE_FILE => self.platform.write(handle()?, call.byte(2)?).map(done),
            system::PEEK_TEXT => match self.platform.peek(handle()?) {
                Ok(bytes) => {
                    let (mut count, room) = (0, call.length(2)?);
                    for character in well_formed(bytes).chars().take(room) {
                        call.set_item(2, count, character as i32)?;
                        count += 1;
                    }
                    Ok(Answer::Integer(count as i64))
                }
                Err(error) => Err(error),
            },
            system::SKIP_TEXT => {
                let (handle, count) = (handle()?, call.integer(2)? as usize);
                let size = |bytes| well_formed(bytes).chars().take(count).map(char::len_utf8).sum();
                let size = self.platform.peek(handle).map(size);
                size.map(|size| self.platform.skip(handle, size)).map(done)
            }
            system::WRITE_TEXT => {
                let text = match call.integer(2) {
                    Ok(code) => from_code(code)?.into(),
                    Err(_) => string_at(call, 2)?,
                };
                self.platform.write_text(handle()?, &text).map(done)
            }
            system::FLUSH_FILE => self.platform.flush(handle()?).map(done),
            system::DELETE_FILE => self.platform.remove(&string(call)?).map(done),
            _ => self.platform.exists(&string(call)?).map(Answer::Boolean),
        })
    }

    fn variable(&mut self, index: usize) -> Option<&(String, String)> {
        self.environment.get_or_insert_with(|| self.platform.environment()).get(index)
    }
}

fn index(call: &impl Call) -> Result<usize, Failure> {
    usize::try_from(call.long(1)?).map_err(|_| FaultCode::BOUNDS.into())
}

fn from_code(code: i32) -> Result<char, Failure> {
    char::from_u32(code as u32).ok_or(FaultCode::NOT_A_CHARACTER.into())
}

fn character(call: &impl Call) -> Result<char, Failure> {
    from_code(call.integer(1)?)
}

fn string(call: &impl Call) -> Result<String, Failure> {
    string_at(call, 1)
}

fn string_at(call: &impl Call, argument: u8) -> Result<String, Failure> {
    if call.kind(argument) != smidge_bytecode::Kind::String {
        return Err(FaultCode::NOT_A_STRING.into());
    }
    (0..call.length(argument)?).map(|index| from_code(call.item(argument, index)?)).collect()
}

/// The text that `bytes` open with, up to anything that is not a whole character in UTF-8.
fn well_formed(bytes: &[u8]) -> &str {
    bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid())
}

/// The choice that argument 2 numbers.
fn pick<T: Copy>(call: &impl Call, choices: &[T]) -> Result<T, Failure> {
    choices.get(usize::from(call.byte(2)?)).copied().ok_or(FaultCode::BOUNDS.into())
}

/// The system's words for `error`, without its number.
fn describe(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_owned()
}
