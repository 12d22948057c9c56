//! The files that the page has, and what can be made of them.

use std::collections::BTreeMap;

use anyhow::{Context as _, Result, anyhow, bail};
use serde::Deserialize;
use serde_json::{Value, json};
use smidge_bytecode::FaultCode;
use smidge_compiler::Options;
use smidge_compiler::board::{Board, Flashing};
use smidge_language::{Built, Document, Place, Problem, Range};
use smidge_link::{Edition, File};
use smidge_simulator::circuit::{Circuit, no_images};
use smidge_simulator::inspect::Inspection;
use smidge_simulator::mistake::Mistake;
use smidge_simulator::stimulus::{self, Script};

/// A program's files by name, which may include a wiring file and a stimulus file.
#[derive(Deserialize)]
pub struct Project {
    files: BTreeMap<String, String>,
    main: String,
    board: String,
}

/// The built-in boards, and what the page draws and offers for each.
pub fn boards() -> Value {
    let describe = |board: Board| {
        let flashing = board.flashing.as_ref().filter(|_| Edition::stock(&board).is_ok());
        let (flashing, advice) = match flashing {
            Some(Flashing::BootLoader { .. }) => ("boot-loader", ""),
            Some(Flashing::Drive { advice, .. }) => ("drive", advice.as_str()),
            Some(Flashing::Probe { advice, .. }) => ("probe", advice.as_str()),
            None => ("none", ""),
        };
        json!({
            "name": board.name, "description": board.description, "pins": board.pins,
            "led": board.led, "analog": board.analog, "pin_names": board.pin_names,
            "flashing": flashing, "advice": advice,
        })
    };
    Board::built_in().map(describe).collect()
}

/// The report of the fault `code`, and the place to mark.
pub fn fault(inspection: &Inspection, code: FaultCode, built: &Built) -> Value {
    let place = inspection.debug.zip(inspection.place_of_fault());
    json!({
        "text": inspection.report(code, &built.program.image, &built.board, false),
        "place": place.map(|(debug, span)| Place::of(&debug.sources, span)),
    })
}

impl Project {
    pub fn board(&self) -> Result<Board> {
        Board::named(&self.board).with_context(|| format!("no board is called `{}`", self.board))
    }

    pub fn document(&self, file: &str) -> Result<Document> {
        Ok(self.document_for(file, self.board()?))
    }

    fn document_for(&self, file: &str, board: Board) -> Document {
        Document {
            path: file.into(),
            program: self.main.as_str().into(),
            options: Options::new(board),
            unsaved: self.files.iter().map(|(name, text)| (name.into(), text.clone())).collect(),
        }
    }

    /// The problems to mark in `file`, and the program's size.
    pub fn check(&self, file: &str) -> Result<Value> {
        let mut report = self.document(file)?.check();
        if let Err((name, Mistake { message, range })) = self.wire(&self.board()?)
            && name == file
        {
            let range = Range::of(&self.files[file], range);
            report.problems.push(Problem { range, is_error: true, message, related: Vec::new() });
        }
        Ok(json!({ "problems": report.problems, "size": report.built.map(|it| it.size()) }))
    }

    /// The program for `board`, or else its first error.
    pub fn build(&self, board: Board) -> Result<Built> {
        let report = self.document_for(&self.main, board).check();
        if let Some(error) = report.problems.iter().find(|problem| problem.is_error) {
            bail!("{}:{}: {}", self.main, error.range.start.line + 1, error.message);
        }
        report.built.context("a library is no program")
    }

    /// The stock firmware with the program in it.
    pub fn firmware(&self) -> Result<Value> {
        let stock = Edition::stock(&self.board()?)?;
        let Built { program, board, .. } = self.build(stock.board.clone())?;
        let File { name, contents } = File::new(&board, &stock.with_stored(&program.image)?)?;
        Ok(json!({ "name": name, "contents": contents }))
    }

    /// The devices of the wiring file, and the events of the stimulus file.
    pub fn surroundings(&self, board: &Board) -> Result<(Circuit, Script)> {
        let shown = |name, mistake: Mistake| mistake.render(name, &self.files[name], false);
        self.wire(board).map_err(|(name, mistake)| anyhow!(shown(name, mistake)))
    }

    fn wire(&self, board: &Board) -> Result<(Circuit, Script), (&str, Mistake)> {
        let file = |extension| {
            let found = self.files.iter().find(|(name, _)| name.ends_with(extension));
            found.map_or(("", ""), |(name, text)| (name.as_str(), text.as_str()))
        };
        let ((wiring, devices), (script, events)) = (file(".wiring"), file(".stim"));
        let mut circuit = Circuit::default();
        circuit.wire(devices, board, &mut no_images).map_err(|mistake| (wiring, mistake))?;
        let script = stimulus::parse(events, board, &mut circuit).map_err(|it| (script, it))?;
        Ok((circuit, script))
    }
}
