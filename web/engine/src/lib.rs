//! The compiler, the simulator and the link as one WebAssembly module, for Smidge's page.
//!
//! The module imports nothing. Its caller writes a [`Request`] as JSON into the buffer that
//! [`reserve`] gives, and reads the answer to [`call`] from that buffer. `web/src/messages.ts` has
//! the same requests and answers in TypeScript.

mod port;
mod probe;
mod project;
mod run;
mod session;

use std::cell::RefCell;

use anyhow::Context as _;
use project::Project;
use serde::Deserialize;
use serde_json::{Value, json};
use smidge_language::Position;

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Request {
    Boards {},
    Check { project: Project, file: String },
    Complete { project: Project, file: String, position: Position },
    Hover { project: Project, file: String, position: Position },
    Definition { project: Project, file: String, position: Position },
    Image { project: Project },
    Firmware { project: Project },
    Start { project: Project, now: u64 },
    Advance { until: u64, events: Vec<String>, typed: String },
    Connect { project: Project, job: session::Job },
    Resume(port::Outcome),
}

/// What lasts from one request to the next.
#[derive(Default)]
struct Engine {
    run: Option<run::Run>,
    session: Option<session::Session>,
}

impl Engine {
    fn answer(&mut self, request: &[u8]) -> anyhow::Result<Value> {
        Ok(match serde_json::from_slice(request)? {
            Request::Boards {} => project::boards(),
            Request::Check { project, file } => project.check(&file)?,
            Request::Complete { project, file, position } => {
                json!(project.document(&file)?.complete(position))
            }
            Request::Hover { project, file, position } => {
                json!(project.document(&file)?.hover(position))
            }
            Request::Definition { project, file, position } => {
                json!(project.document(&file)?.definition(position))
            }
            Request::Image { project } => json!(project.build(project.board()?)?.program.image),
            Request::Firmware { project } => project.firmware()?,
            Request::Start { project, now } => {
                self.run = Some(run::Run::start(&project, now)?);
                Value::Null
            }
            Request::Advance { until, events, typed } => {
                self.run.as_mut().context("nothing runs")?.advance(until, &events, &typed)?
            }
            Request::Connect { project, job } => {
                self.session = Some(session::Session::new(project, job));
                Value::Null
            }
            Request::Resume(outcome) => {
                self.session.as_mut().context("no board is connected")?.resume(outcome)
            }
        })
    }
}

thread_local! {
    static ENGINE: RefCell<Engine> = RefCell::default();
    static BUFFER: RefCell<Vec<u8>> = RefCell::default();
}

/// Makes the buffer `length` bytes long, keeping what it holds, and gives its address.
#[expect(unsafe_code, reason = "an export needs a plain name")]
#[unsafe(no_mangle)]
pub extern "C" fn reserve(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(length, 0);
        buffer.as_mut_ptr()
    })
}

/// Replaces the request in the buffer with `{"ok": answer}` or `{"error": text}`, and gives its
/// length.
#[expect(unsafe_code, reason = "an export needs a plain name")]
#[unsafe(no_mangle)]
pub extern "C" fn call() -> usize {
    BUFFER.with_borrow_mut(|buffer| {
        let reply = match ENGINE.with_borrow_mut(|engine| engine.answer(buffer)) {
            Ok(answer) => json!({ "ok": answer }),
            Err(error) => json!({ "error": format!("{error:#}") }),
        };
        *buffer = reply.to_string().into_bytes();
        buffer.len()
    })
}
