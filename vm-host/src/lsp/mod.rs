//! `smidge lsp`: the language service over the Language Server Protocol, on stdin and stdout.
//!
//! Messages are taken in order. Documents are checked only when no message waits, so that quick
//! typing costs one compilation and not one for each key.

mod convert;
mod server;

use std::io::{self, ErrorKind};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Receiver};

use lsp_server::{ErrorCode, Message, Response};
use server::Server;

use crate::exit::{Exit, note};
use crate::target::Target;

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// For a file that is in no project: a built-in board or the path of a description
    #[arg(short, long)]
    board: Option<std::path::PathBuf>,
    /// Some editors add this; there is no other way to connect
    #[arg(long, hide = true)]
    stdio: bool,
}

pub fn run(arguments: Arguments) -> anyhow::Result<()> {
    let target = Target { board: arguments.board, ..Target::default() };
    target.options()?;
    let (mut server, messages) = (Server::new(target), listen());
    loop {
        let message = match messages.try_recv() {
            Ok(message) => message,
            Err(_) => {
                send(survive(|| server.check()).unwrap_or_default())?;
                let Ok(message) = messages.recv() else { return Ok(()) };
                message
            }
        };
        match message {
            Message::Request(request) => {
                let id = request.id.clone();
                let failure = (ErrorCode::InternalError, "Smidge failed at this".to_owned());
                let response = match survive(|| server.answer(request)).unwrap_or(Err(failure)) {
                    Ok(result) => Response::new_ok(id, result),
                    Err((code, message)) => Response::new_err(id, code as i32, message),
                };
                send(vec![response.into()])?;
            }
            Message::Notification(told) if told.method == "exit" => {
                return if server.is_shut_down { Ok(()) } else { Err(Exit::FAILURE.into()) };
            }
            Message::Notification(told) => match server.take(told) {
                Ok(replies) => send(replies)?,
                Err(error) => note(format_args!("a notification is malformed: {error}")),
            },
            Message::Response(_) => {}
        }
    }
}

/// A fault in the compiler costs one answer, and not the editor's whole session.
fn survive<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()
}

/// The messages on stdin, until it ends. One that cannot be understood is passed over.
fn listen() -> Receiver<Message> {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        loop {
            match Message::read(&mut io::stdin().lock()) {
                Ok(Some(message)) => drop(sender.send(message)),
                Err(error) if error.kind() == ErrorKind::InvalidData => note(error),
                Ok(None) | Err(_) => break,
            }
        }
    });
    receiver
}

fn send(messages: Vec<Message>) -> io::Result<()> {
    messages.iter().try_for_each(|message| message.write(&mut io::stdout().lock()))
}
