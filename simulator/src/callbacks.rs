//! Calls of the program's procedures, made as its firmware would make them: one at a time, in order.

use std::collections::VecDeque;

use smidge_compiler::board::{Reply, Sample};
use smidge_vm::Datum;

use crate::Simulator;
use crate::inspect::Inspection;

/// Bytes of a callback's value that the log shows.
const VALUE_LIMIT: usize = 300;

/// The calls that the attachments have asked for.
#[derive(Default)]
pub struct Callbacks {
    /// The slot and the arguments of each that has not begun.
    pub waiting: VecDeque<(u8, Vec<Reply>)>,
    /// The slot of the latest to begin.
    running: u8,
}

impl Simulator {
    /// Begins the next call, if the program can be interrupted. An empty slot is waited for as long
    /// as the program is busy, since it may be about to fill it.
    pub(crate) fn begin_callback(&mut self) {
        let Some((slot, arguments)) = self.host.callbacks.waiting.front() else { return };
        let slot = *slot;
        if !self.machine.can_call(slot) && !self.host.is_waiting {
            return;
        }
        let arguments: Vec<_> = arguments.iter().filter_map(datum).collect();
        match self.machine.call(slot, &arguments).map_err(|failure| failure.fault()) {
            Ok(()) => self.host.callbacks.running = slot,
            Err(None) => return,
            Err(Some(fault)) => {
                let why = if self.machine.can_call(slot) {
                    fault.describe()
                } else {
                    "the slot is empty"
                };
                self.host.hardware_mut().log(format_args!("callback {slot} is not called: {why}"));
            }
        }
        self.host.callbacks.waiting.pop_front();
        // The next call must get its turn before time moves on.
        self.was_idle = false;
    }

    /// Logs the value of the call that has just returned.
    pub(crate) fn end_callback(&mut self) {
        let inspection = Inspection { state: &*self.machine, debug: None };
        let value = inspection.print(self.machine.result(), VALUE_LIMIT);
        let slot = self.host.callbacks.running;
        self.host.hardware_mut().log(format_args!("callback {slot} gave {value}"));
    }

    /// Whether a program that has finished is yet to be called.
    pub(crate) fn awaits_callback(&self) -> bool {
        let mut attachments = self.host.hardware().attachments.iter();
        !self.host.callbacks.waiting.is_empty() || attachments.any(|one| one.will_call())
    }
}

fn datum(argument: &Reply) -> Option<Datum<'_>> {
    match argument {
        &Reply::Scalar(Sample::Integer(value)) => Some(value.into()),
        &Reply::Scalar(Sample::Float(value)) => Some((value as f32).into()),
        &Reply::Scalar(Sample::Boolean(value)) => Some(value.into()),
        Reply::Text(text) => Some(text.as_str().into()),
        Reply::Items(_) => None,
    }
}
