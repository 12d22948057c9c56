//! The documents that the editor has open, and the answers to its requests.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use lsp_server::{ErrorCode, Message, Notification, Request};
use lsp_types::{self as protocol, TextDocumentPositionParams, Uri};
use serde::de::DeserializeOwned;
use serde_json::{Value, from_value, json};
use smidge_language::{Document, Position, Problem, Report};

use super::convert;
use crate::project::{self, Project};
use crate::target::Target;

type Answer<T = Value> = Result<T, (ErrorCode, String)>;

struct Open {
    uri: Uri,
    version: i32,
    text: String,
}

pub struct Server {
    target: Target,
    open: BTreeMap<PathBuf, Open>,
    /// Something has changed since the documents were checked.
    is_stale: bool,
    is_initialised: bool,
    pub is_shut_down: bool,
}

impl Server {
    pub fn new(target: Target) -> Self {
        let open = BTreeMap::new();
        Self { target, open, is_stale: false, is_initialised: false, is_shut_down: false }
    }

    pub fn answer(&mut self, Request { method, params, .. }: Request) -> Answer {
        Ok(match method.as_str() {
            "initialize" => {
                self.is_initialised = true;
                convert::introduction()
            }
            _ if !self.is_initialised => {
                return Err((ErrorCode::ServerNotInitialized, "`initialize` comes first".into()));
            }
            _ if self.is_shut_down => {
                return Err((ErrorCode::InvalidRequest, "the server has shut down".into()));
            }
            "shutdown" => {
                self.is_shut_down = true;
                Value::Null
            }
            "textDocument/completion" => {
                let (document, position) = self.asked_about(params)?;
                json!(convert::completions(document.complete(position)))
            }
            "textDocument/hover" => {
                let (document, position) = self.asked_about(params)?;
                json!(document.hover(position).map(|(range, help)| convert::hover(range, &help)))
            }
            "textDocument/definition" => {
                let (document, position) = self.asked_about(params)?;
                json!(document.definition(position).and_then(|place| self.location(&place)))
            }
            "textDocument/inlayHint" => {
                let asked: protocol::InlayHintParams = parse(params)?;
                let (document, report) = self.report(&self.opened(&asked.text_document.uri)?);
                let end = document.first_line().end;
                json!(Vec::from_iter(report.built.map(|it| convert::hint(end, &it.size()))))
            }
            _ => return Err((ErrorCode::MethodNotFound, format!("there is no `{method}`"))),
        })
    }

    /// Takes note of what the editor says, and gives what is to be sent back at once.
    pub fn take(&mut self, told: Notification) -> serde_json::Result<Vec<Message>> {
        match told.method.as_str() {
            "textDocument/didOpen" => {
                let item = from_value::<protocol::DidOpenTextDocumentParams>(told.params)?;
                let protocol::TextDocumentItem { uri, version, text, language_id } =
                    item.text_document;
                self.open.insert(convert::path(&uri, &language_id), Open { uri, version, text });
            }
            "textDocument/didChange" => {
                let mut change = from_value::<protocol::DidChangeTextDocumentParams>(told.params)?;
                let open = self.open.values_mut().find(|it| it.uri == change.text_document.uri);
                if let (Some(open), Some(whole)) = (open, change.content_changes.pop()) {
                    (open.version, open.text) = (change.text_document.version, whole.text);
                }
            }
            "textDocument/didClose" => {
                let closed = from_value::<protocol::DidCloseTextDocumentParams>(told.params)?;
                let uri = closed.text_document.uri;
                self.open.retain(|_, open| open.uri != uri);
                self.is_stale = true;
                return Ok(vec![published(uri, Vec::new(), None)]);
            }
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {}
            _ => return Ok(Vec::new()),
        }
        self.is_stale = true;
        Ok(Vec::new())
    }

    /// The diagnostics and sizes of every document, if any has changed, since one may use another.
    pub fn check(&mut self) -> Vec<Message> {
        let mut messages = Vec::new();
        if !std::mem::take(&mut self.is_stale) {
            return messages;
        }
        for (path, Open { uri, version, .. }) in &self.open {
            if convert::is_built_in(path) {
                continue;
            }
            let (_, Report { problems, built, .. }) = self.report(path);
            let diagnostic = |problem| convert::diagnostic(problem, |place| self.location(place));
            let diagnostics = problems.into_iter().map(diagnostic).collect();
            messages.push(published(uri.clone(), diagnostics, Some(*version)));
            let size = json!({ "uri": uri, "text": built.map(|built| built.size().to_string()) });
            messages.push(Notification::new("smidge/size".into(), size).into());
        }
        messages
    }

    fn opened(&self, uri: &Uri) -> Answer<PathBuf> {
        let path =
            self.open.iter().find(|(_, open)| open.uri == *uri).map(|(path, _)| path.clone());
        path.ok_or_else(|| (ErrorCode::InvalidParams, format!("{} is not open", uri.as_str())))
    }

    fn asked_about(&self, params: Value) -> Answer<(Document, Position)> {
        let TextDocumentPositionParams { text_document, position } = parse(params)?;
        let path = self.opened(&text_document.uri)?;
        let (mut document, _) = self.document(&path);
        if document.program != path {
            (document, _) = self.report(&path);
        }
        Ok((document, Position { line: position.line, column: position.character }))
    }

    /// Checks the file at `path` as a part of its project's program, or if it is none by itself.
    fn report(&self, path: &Path) -> (Document, Report) {
        let (mut document, trouble) = self.document(path);
        let mut report = document.check();
        if !report.has_document && document.program != path {
            document.program = path.into();
            report = document.check();
        }
        if let Some(message) = trouble {
            let range = document.first_line();
            report.problems.insert(0, Problem { range, is_error: true, message, related: vec![] });
        }
        (document, report)
    }

    /// The file at `path` with its project's board and program, and why not if those are broken.
    fn document(&self, path: &Path) -> (Document, Option<String>) {
        let mut program = path.to_owned();
        let options = Project::around(path.parent().unwrap_or(path)).and_then(|project| {
            let Some(project) = project else { return self.target.options() };
            let main = project.program.and_then(|main| std::path::absolute(main).ok());
            program = main.unwrap_or(path.into());
            Target { board: Some(project.board), ..Target::default() }.options()
        });
        let trouble = options.is_err().then(|| {
            format!("the board is unknown: `smidge check` says what is wrong in {}", project::FILE)
        });
        let options =
            options.or_else(|_| Target::default().options()).expect("desktop is built in");
        let unsaved = self.open.iter().map(|(path, open)| (path.clone(), open.text.clone()));
        (Document { path: path.into(), program, options, unsaved: unsaved.collect() }, trouble)
    }

    /// An editor knows an open file best by its own spelling of the address.
    fn location(&self, place: &smidge_language::Place) -> Option<protocol::Location> {
        let known = self.open.get(&place.path).map(|open| open.uri.clone());
        let uri = known.or_else(|| convert::uri(place))?;
        Some(protocol::Location { uri, range: convert::range(place.range) })
    }
}

fn parse<T: DeserializeOwned>(params: Value) -> Answer<T> {
    from_value(params).map_err(|error| (ErrorCode::InvalidParams, error.to_string()))
}

fn published(uri: Uri, diagnostics: Vec<protocol::Diagnostic>, version: Option<i32>) -> Message {
    let params = protocol::PublishDiagnosticsParams { uri, diagnostics, version };
    Notification::new("textDocument/publishDiagnostics".into(), params).into()
}
