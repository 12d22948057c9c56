//! Everything that is wired to the board, as one attachment, so that the parts see each other: the
//! trace records the script's inputs, and the panel shows the display.

use embedded_hal::i2c::Operation;

use super::panel::Panel;
use super::trace::Trace;
use super::turtle::Turtle;
use crate::exit::note;
use crate::inspect::Usage;
use crate::simulator::devices::i2c::Memory;
use crate::simulator::devices::lcd::Lcd;
use crate::simulator::stimulus::Script;
use crate::simulator::{Attachment, Input, Signal};

pub struct Rig {
    pub script: Option<Script>,
    pub lcd: Option<Lcd>,
    pub memories: Vec<Memory>,
    pub trace: Option<Trace>,
    pub turtle: Option<Turtle>,
    pub panel: Option<Panel>,
}

impl Rig {
    pub fn is_empty(&self) -> bool {
        let Self { script, lcd, memories, trace, turtle, panel } = self;
        matches!(
            (script, lcd, &memories[..], trace, turtle, panel),
            (None, None, [], None, None, None)
        )
    }
}

impl Attachment for Rig {
    fn pin_changed(&mut self, time: u64, pin: u8, signal: Signal) {
        self.lcd.iter_mut().for_each(|lcd| lcd.pin_changed(pin, signal));
        self.trace.iter_mut().for_each(|trace| trace.pin_changed(time, pin, signal));
        self.panel.iter_mut().for_each(|panel| panel.view.pin_changed(pin, signal));
    }

    fn output(&mut self, time: u64, byte: u8) {
        self.trace.iter_mut().for_each(|trace| trace.output(time, byte));
        self.turtle.iter_mut().for_each(|turtle| turtle.output(byte));
        self.panel.iter_mut().for_each(|panel| panel.view.output.push(byte));
    }

    fn i2c(&mut self, _time: u64, address: u8, operations: &mut [Operation<'_>]) -> bool {
        match self.memories.iter_mut().find(|memory| memory.address == address) {
            Some(memory) => {
                memory.transact(operations);
                true
            }
            None => self.lcd.as_mut().is_some_and(|lcd| lcd.i2c(address, operations)),
        }
    }

    fn next_time(&self) -> Option<u64> {
        let scripted = self.script.as_ref().and_then(Script::next_time);
        scripted.into_iter().chain(self.panel.as_ref().map(Panel::next_time)).min()
    }

    fn advance(&mut self, time: u64, memory: Usage) -> Vec<Input> {
        let mut inputs = Vec::new();
        if let Some(script) = &mut self.script {
            inputs = script.due(time, &mut self.memories);
        }
        if let Some(panel) = &mut self.panel {
            inputs.extend(panel.advance(time, memory, self.lcd.as_ref()));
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
        let panel = self.panel.take().map(|panel| panel.close(time, self.lcd.as_ref()));
        if let Some(lcd) = &self.lcd {
            note(lcd.framed().join("\n"));
        }
        [trace, drawing, panel].into_iter().flatten().collect()
    }
}
