//! The simulated board as the VM sees it: vm-core's standard tables over [`Hardware`], the PC's
//! own SVCs, and the entries of a user's description.

use smidge_bytecode::Parts;
use smidge_bytecode::image::Signature;
use smidge_bytecode::request::system::WRITE_ERROR;
use smidge_bytecode::standard::{FIRST_OWN, register, service};
use smidge_compiler::board::{Board, Sample};
use smidge_system::System;
use smidge_vm::hal::{Chip, Standard};
use smidge_vm::{Call, Failure, FaultCode, Host as _, SERVICE_COST};

use super::callbacks::Callbacks;
use super::circuit::MICROSECOND;
use super::hardware::Hardware;
use super::own::Own;
use super::{Attachment, Console, Input};
use crate::inspect::State;

pub struct Host {
    /// All that the stock firmware has.
    pub standard: Standard<Hardware>,
    own: Own,
    pub callbacks: Callbacks,
    pub system: System,
    budget: usize,
    /// The current step has taken an event, or completed a use of a register or an SVC.
    pub was_used: bool,
    /// The last step ended with nothing to do.
    pub is_waiting: bool,
    /// A program that lacks fewer words than this will get a larger arena.
    pub growable_words: usize,
    /// The run ends at a set time, so a program need not find the end of its input in order to end.
    pub has_deadline: bool,
}

impl Host {
    pub fn new(
        board: &Board,
        console: Console,
        attachments: Vec<Box<dyn Attachment>>,
        system: System,
    ) -> Self {
        Self {
            standard: Standard::new(Hardware::new(board.clone(), console, attachments), ()),
            own: Own::new(board),
            callbacks: Callbacks::default(),
            system,
            budget: 0,
            was_used: false,
            is_waiting: false,
            growable_words: 0,
            has_deadline: false,
        }
    }

    pub fn hardware(&self) -> &Hardware {
        &self.standard.chip
    }

    pub fn hardware_mut(&mut self) -> &mut Hardware {
        &mut self.standard.chip
    }

    /// The reading of the clock at which a timer is next due.
    pub fn next_timer(&self) -> Option<u32> {
        self.standard.timers.next_due(self.hardware().clock.milliseconds() as u32)
    }

    /// What a register holds, without the effects of reading it.
    pub fn peek(&self, index: u8) -> Option<Sample> {
        let Hardware { board, clock, pins, events, uart, .. } = self.hardware();
        Some(match index {
            register::TICK => Sample::Integer(clock.milliseconds() as i32),
            register::MICROS => Sample::Integer(clock.microseconds() as i32),
            register::LED => Sample::Boolean(pins.get(usize::from(board.led))?.latch),
            register::LED_PIN => Sample::Integer(board.led.into()),
            register::LOST_EVENTS => Sample::Integer(events.lost().into()),
            register::LOST_BYTES => Sample::Integer(uart.lost.into()),
            _ => self.own.peek(index)?,
        })
    }

    pub fn prepare_step(&mut self, budget: usize) {
        (self.budget, self.was_used, self.is_waiting) = (budget, false, false);
    }

    /// Applies the attachments' inputs that are due, and says whether the run is to go on.
    pub fn take_inputs(&mut self, state: &dyn State) -> bool {
        self.hardware_mut().settle();
        let Hardware { attachments, clock, uart, .. } = self.hardware_mut();
        uart.catch_up(clock.microseconds());
        if attachments.is_empty() {
            return true;
        }
        let (time, memory) = (clock.microseconds(), state.usage());
        // An instruction may have run past an input. What times a pin gets the input's own time.
        let mut inputs = Vec::new();
        for one in attachments {
            let mut reached = None;
            while reached < Some(time) {
                let next = one.next_time().filter(|&next| Some(next) > reached);
                let due = next.map_or(time, |next| next.min(time));
                inputs.extend(one.advance(due, memory).into_iter().map(|input| (due, input)));
                reached = Some(due);
            }
        }
        for (due, input) in inputs {
            let hardware = self.hardware_mut();
            match input {
                Input::Pin(number, level) => {
                    hardware.signals.input_time = Some(due * MICROSECOND);
                    hardware.wire(number).iter_mut().for_each(|wire| wire.drive(level));
                    hardware.signals.input_time = None;
                }
                Input::Analog(channel, level) => hardware.set_analog(channel, level),
                Input::Serial(bytes) if hardware.uart.is_timed() => {
                    hardware.uart.deliver(time, &bytes)
                }
                Input::Serial(bytes) => hardware.console.feed(&bytes),
                Input::Uart(number, bytes) => hardware.receive_on_uart(number, &bytes),
                Input::Register(index, value) => self.own.hold(index, value),
                Input::Fill(index, items) => self.own.supply(index, items),
                Input::Call(slot, arguments) => self.callbacks.waiting.push_back((slot, arguments)),
                Input::Stop => return false,
            }
        }
        true
    }

    /// Runs a getter, a setter or an SVC at the exact time that the step has reached.
    fn serve<C: Call>(
        &mut self,
        call: &mut C,
        entry: impl FnOnce(&mut Self, &mut C) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let spent = self.budget.saturating_add_signed(-call.fuel());
        self.hardware_mut().clock.reach(spent as u64);
        entry(self, call).inspect(|()| self.was_used = true)
    }

    fn run(&mut self, index: u8, call: &mut impl Call) -> Result<(), Failure> {
        let hardware = &mut self.standard.chip;
        hardware.is_polled =
            index == service::SERIAL_READY && self.has_deadline && !hardware.board.is_desktop();
        match index {
            service::MATH if hardware.board.is_desktop() => smidge_system::math(call)?,
            service::SYSTEM if hardware.board.is_desktop() => {
                if call.byte(0) == Ok(WRITE_ERROR) {
                    // The two streams keep their order. A failure recurs at the next flush.
                    let _ = hardware.console.flush();
                }
                self.system.request(call)?;
            }
            service::PAUSE | service::PAUSE_UNTIL => {
                // The wait has let its own time pass, and the instruction is to add none.
                let before = call.fuel();
                self.standard.service(index, call)?;
                let charged = before.abs_diff(call.fuel()) as u64 + u64::from(SERVICE_COST);
                self.hardware_mut().clock.refund(charged);
            }
            FIRST_OWN.. => self.own.run(index, call, &mut self.standard.chip)?,
            _ => self.standard.service(index, call)?,
        }
        Ok(())
    }
}

impl smidge_vm::Host for Host {
    const PARTS: Parts = Hardware::PARTS;
    const PARTS_VARY: bool = Hardware::PARTS_VARY;
    const CALLBACKS: u8 = Board::MOST_CALLBACKS;

    fn parts(&self) -> Parts {
        self.standard.parts()
    }

    fn restart(&mut self) {
        self.standard.restart();
    }

    fn begin_step(&mut self) -> Result<(), FaultCode> {
        self.standard.begin_step()
    }

    fn next_step_due(&mut self) -> Option<u32> {
        self.standard.next_step_due()
    }

    fn has_more_memory(&self, words: usize) -> bool {
        words < self.growable_words
    }

    fn now(&mut self) -> u32 {
        self.standard.now()
    }

    fn write(&mut self, byte: u8) -> bool {
        self.standard.write(byte)
    }

    fn event(&mut self) -> Option<u8> {
        self.standard.event().inspect(|_| self.was_used = true)
    }

    fn signature(&self, registers: u8, services: u8) -> Option<Signature> {
        self.hardware().board.tables(registers, services).map(|tables| tables.signature)
    }

    fn get(&mut self, index: u8, call: &mut impl Call) -> Result<(), Failure> {
        self.serve(call, |host, call| match index {
            FIRST_OWN.. => host.own.get(index, call, &mut host.standard.chip),
            _ => host.standard.get(index, call),
        })
    }

    fn set(&mut self, index: u8, call: &mut impl Call) -> Result<(), Failure> {
        self.serve(call, |host, call| match index {
            FIRST_OWN.. => host.own.set(index, call, &mut host.standard.chip),
            _ => host.standard.set(index, call),
        })
    }

    fn arity(&self, index: u8) -> u8 {
        self.own.arity(index).unwrap_or_else(|| self.standard.arity(index))
    }

    fn service(&mut self, index: u8, call: &mut impl Call) -> Result<(), Failure> {
        self.serve(call, |host, call| host.run(index, call))
    }
}
