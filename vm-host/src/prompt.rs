//! Reads what a person types, with editing, history and completion; or lines from a pipe, with no
//! prompt, so that a script's output is only its answers.

use std::io::{self, BufRead, IsTerminal};
use std::path::PathBuf;

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter, MatchingBracketHighlighter};
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Context, Editor};

use crate::interrupt;
use crate::simulator::Console;

/// How many entries the history keeps.
const HISTORY: usize = 1000;

/// What came of asking for a line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reply {
    /// A line, without its ending.
    Line(String),
    /// Ctrl-C.
    Interrupt,
    /// Ctrl-D, or the end of the pipe.
    End,
}

/// A source of lines.
pub struct Prompt {
    /// `None` when stdin is no terminal.
    editor: Option<Editor<Helper, FileHistory>>,
    history: Option<PathBuf>,
}

impl Prompt {
    /// A prompt whose history is kept between runs under `name`. At a terminal this catches Ctrl-C,
    /// and must be the first to: making an editor replaces any handler from before.
    pub fn new(name: &str) -> anyhow::Result<Self> {
        if !io::stdin().is_terminal() {
            return Ok(Self { editor: None, history: None });
        }
        let config =
            Config::builder().max_history_size(HISTORY)?.completion_type(CompletionType::List);
        let mut editor = Editor::with_config(config.build())?;
        editor.set_helper(Some(Helper::default()));
        let folder =
            dirs::state_dir().or_else(dirs::data_local_dir).map(|folder| folder.join("smidge"));
        // History is a convenience: a missing or read-only file must not stop a session.
        let folder = folder.filter(|folder| std::fs::create_dir_all(folder).is_ok());
        let history = folder.map(|folder| folder.join(format!("{name}-history")));
        let _ = history.as_ref().map(|path| editor.load_history(path));
        interrupt::catch();
        Ok(Self { editor: Some(editor), history })
    }

    /// Whether a person is typing.
    pub fn is_interactive(&self) -> bool {
        self.editor.is_some()
    }

    /// Sets the words that Tab completes, if there is anyone to press it.
    pub fn complete_from(&mut self, words: impl FnOnce() -> Vec<String>) {
        if let Some(helper) = self.editor.as_mut().and_then(Editor::helper_mut) {
            helper.words = words();
            helper.words.sort();
            helper.words.dedup();
        }
    }

    /// Asks for a line.
    pub fn read(&mut self, prompt: &str) -> anyhow::Result<Reply> {
        let reply = match self.editor.as_mut().map(|editor| editor.readline(prompt)) {
            None => read_piped()?,
            Some(Ok(line)) => Reply::Line(line),
            Some(Err(ReadlineError::Interrupted)) => Reply::Interrupt,
            Some(Err(ReadlineError::Eof)) => Reply::End,
            Some(Err(error)) => return Err(error.into()),
        };
        // A Ctrl-C from before this line must not stop what the line starts.
        interrupt::take();
        Ok(reply)
    }

    /// Reads a line for a program that waits for input. Gives false for Ctrl-C.
    pub fn feed(&mut self, console: &mut Console) -> anyhow::Result<bool> {
        if self.is_interactive() {
            // The editor would draw over a question that the program left open.
            console.end_line()?;
        }
        match self.read("")? {
            Reply::Line(line) => console.feed(format!("{line}\n").as_bytes()),
            Reply::End => console.close(),
            Reply::Interrupt => return Ok(false),
        }
        Ok(true)
    }

    /// Adds an entry, which may have several lines, to the history.
    pub fn remember(&mut self, entry: &str) {
        if let Some(editor) = &mut self.editor
            && editor.add_history_entry(entry.trim_end()).is_ok()
        {
            let _ = self.history.as_ref().map(|path| editor.append_history(path));
        }
    }
}

fn read_piped() -> anyhow::Result<Reply> {
    let mut line = Vec::new();
    if io::stdin().lock().read_until(b'\n', &mut line)? == 0 {
        return Ok(Reply::End);
    }
    let text = smidge_compiler::source::decode(&line).map_err(anyhow::Error::msg)?;
    Ok(Reply::Line(text.strip_suffix('\n').unwrap_or(&text).into()))
}

#[derive(Default)]
struct Helper {
    words: Vec<String>,
    brackets: MatchingBracketHighlighter,
}

impl Completer for Helper {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        at: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let separates = |one: char| one.is_whitespace() || "()[]'`\"".contains(one);
        let word = line[..at].rsplit(separates).next().unwrap_or_default();
        let found = self.words.iter().filter(|known| !word.is_empty() && known.starts_with(word));
        Ok((at - word.len(), found.cloned().collect()))
    }
}

impl Highlighter for Helper {
    fn highlight<'line>(&self, line: &'line str, at: usize) -> std::borrow::Cow<'line, str> {
        self.brackets.highlight(line, at)
    }

    fn highlight_char(&self, line: &str, at: usize, kind: CmdKind) -> bool {
        self.brackets.highlight_char(line, at, kind)
    }
}

impl rustyline::hint::Hinter for Helper {
    type Hint = String;
}

impl rustyline::validate::Validator for Helper {}

impl rustyline::Helper for Helper {}
