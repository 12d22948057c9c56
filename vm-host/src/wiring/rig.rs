//! All that watches or scripts the board, as one attachment, so that the parts see each other: the
//! trace records the script's inputs, and the panel shows the devices.

use smidge_simulator::circuit::Shared;
use smidge_simulator::stimulus::Script;

use super::capture::Capture;
use super::panel::Panel;
use super::trace::Trace;
use super::turtle::Turtle;
use crate::exit::note;
use crate::inspect::Usage;
use crate::simulator::{Attachment, Input, Signal};

pub struct Rig {
    pub script: Option<Script>,
    pub circuit: Shared,
    pub captures: Vec<Capture>,
    pub trace: Option<Trace>,
    pub turtle: Option<Turtle>,
    pub panel: Option<Panel>,
}

impl Rig {
    pub fn has_devices(&self) -> bool {
        !self.circuit.borrow().parts().is_empty()
    }

    pub fn is_empty(&self) -> bool {
        let Self { script, trace, turtle, panel, .. } = self;
        !self.has_devices() && matches!((script, trace, turtle, panel), (None, None, None, None))
    }
}

impl Attachment for Rig {
    fn pin_changed(&mut self, time: u64, pin: u8, signal: Signal) {
        self.trace.iter_mut().for_each(|trace| trace.pin_changed(time, pin, signal));
        self.panel.iter_mut().for_each(|panel| panel.view.pin_changed(pin, signal));
    }

    fn output(&mut self, time: u64, byte: u8) {
        self.trace.iter_mut().for_each(|trace| trace.output(time, byte));
        self.turtle.iter_mut().for_each(|turtle| turtle.output(byte));
        self.panel.iter_mut().for_each(|panel| panel.view.output.push(byte));
    }

    fn next_time(&self) -> Option<u64> {
        let scripted = self.script.as_ref().and_then(Script::next_time);
        scripted.into_iter().chain(self.panel.as_ref().map(Panel::next_time)).min()
    }

    fn advance(&mut self, time: u64, memory: Usage) -> Vec<Input> {
        let mut inputs = Vec::new();
        if let Some(script) = &mut self.script {
            inputs = script.due(time, &mut self.circuit.borrow_mut());
        }
        if let Some(panel) = &mut self.panel {
            inputs.extend(panel.advance(time, memory, &self.circuit.borrow()));
            inputs.iter().for_each(|input| panel.view.take_in(input));
        }
        if let Some(trace) = &mut self.trace {
            inputs.iter().for_each(|input| trace.input(time, input));
        }
        inputs
    }

    fn will_call(&self) -> bool {
        self.script.as_ref().is_some_and(Script::will_call)
    }

    fn will_send(&self) -> bool {
        self.panel.is_some() || self.script.as_ref().is_some_and(Script::will_send)
    }

    fn finish(&mut self, time: u64) -> anyhow::Result<()> {
        let trace = self.trace.take().map(|trace| trace.save(time));
        let drawing = self.turtle.take().map(Turtle::save);
        let circuit = self.circuit.borrow();
        let panel = self.panel.take().map(|panel| panel.close(time, &circuit));
        for part in circuit.parts() {
            match &part.view().lines()[..] {
                [] => {}
                [line] => note(format_args!("{}: {line}", part.name)),
                lines if circuit.parts().len() == 1 => note(lines.join("\n")),
                lines => note(format_args!("{}:\n{}", part.name, lines.join("\n"))),
            }
        }
        let captures = self.captures.iter().map(|capture| Some(capture.save(&circuit)));
        let results: Vec<_> = captures.chain([trace, drawing, panel]).flatten().collect();
        results.into_iter().collect()
    }
}
