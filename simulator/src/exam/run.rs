//! Runs a program against an exam.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;
use std::time::Duration;

use super::expectation::{Expectation, Facts};
use super::{Check, Exam};
use crate::circuit::{Circuit, Complaint, MICROSECOND, Shared};
use crate::inspect::Usage;
use crate::mistake::Mistake;
use crate::stimulus::Script;
use crate::{Attachment, Ending, Input, Setup, Signal, Simulation};

/// How many microseconds a program gets to end, after the last expectation that has a time.
const PATIENCE: u64 = 60_000_000;

/// All that went wrong in a test.
#[derive(Debug, Default)]
pub struct Verdict {
    /// The expectations that were not met, each with what was found.
    pub unmet: Vec<Mistake>,
    /// What the devices complained of.
    pub complaints: Vec<Complaint>,
    /// The report of a fault or a status that nothing expected.
    pub surprise: Option<String>,
}

impl Verdict {
    /// Whether nothing went wrong.
    pub fn is_pass(&self) -> bool {
        self.unmet.is_empty() && self.complaints.is_empty() && self.surprise.is_none()
    }
}

struct Examiner {
    script: Script,
    checks: VecDeque<Check>,
    circuit: Shared,
    facts: Facts,
    unmet: Vec<Mistake>,
}

impl Examiner {
    /// Judges the expectations whose time is at most `now`.
    fn judge_until(&mut self, now: u64) {
        let mut circuit = self.circuit.borrow_mut();
        while let Some(check) = self.checks.pop_front_if(|it| it.time.unwrap_or(u64::MAX) <= now) {
            circuit.advance(check.time.unwrap_or(0) * MICROSECOND);
            let (holds, found) = check.expectation.judge(&mut self.facts, &circuit);
            if holds == check.is_negated {
                self.unmet.push(Mistake { message: found, range: check.range });
            }
        }
    }
}

impl Attachment for Rc<RefCell<Examiner>> {
    fn pin_changed(&mut self, _time: u64, pin: u8, signal: Signal) {
        self.borrow_mut().facts.pins[usize::from(pin)] = signal;
    }

    fn output(&mut self, _time: u64, byte: u8) {
        self.borrow_mut().facts.output.push(byte);
    }

    fn next_time(&self) -> Option<u64> {
        let Examiner { script, checks, .. } = &*self.borrow();
        checks.front().and_then(|check| check.time).into_iter().chain(script.next_time()).min()
    }

    fn advance(&mut self, time: u64, _memory: Usage) -> Vec<Input> {
        let examiner = &mut *self.borrow_mut();
        examiner.judge_until(time);
        examiner.script.due(time, &mut examiner.circuit.borrow_mut())
    }

    fn will_send(&self) -> bool {
        self.borrow().script.will_send()
    }

    fn will_call(&self) -> bool {
        self.borrow().script.will_call()
    }
}

impl Exam {
    /// Runs `simulation` with `circuit`, for `limit` microseconds or as long as the exam needs.
    pub fn take(
        self,
        simulation: &Simulation,
        circuit: Circuit,
        limit: Option<u64>,
        mut setup: Setup,
    ) -> anyhow::Result<Verdict> {
        let last = self.checks.iter().filter_map(|check| check.time).max().unwrap_or(0);
        let awaits_end = self.checks.iter().any(|check| check.time.is_none());
        let limit = limit.unwrap_or(if awaits_end { last + PATIENCE } else { last });
        let expects_fault = self.has(|it| matches!(it, Expectation::Fault(_)));
        let expects_status = self.has(|it| matches!(it, Expectation::Status(_)));

        let circuit = Shared::new(circuit.into());
        let pins = vec![Signal::Level(false); simulation.board.pins.into()];
        let examiner = Rc::new(RefCell::new(Examiner {
            script: self.script,
            checks: self.checks.into(),
            circuit: circuit.clone(),
            facts: Facts { pins, ..Facts::default() },
            unmet: Vec::new(),
        }));
        setup.attachments.push(Box::new(examiner.clone()));
        (setup.circuit, setup.duration) =
            (Some(circuit.clone()), Some(Duration::from_micros(limit)));
        let mut simulator = simulation.start(setup)?;
        let ending = simulator.run()?;
        let report = simulation.explain(&simulator, ending, false);
        let fault = report.filter(|_| matches!(ending, Ending::Fault(_)));
        simulator.finish()?;

        let examiner = &mut *examiner.borrow_mut();
        examiner.facts.ending = Some(ending);
        examiner.facts.fault = fault.as_deref().and_then(|it| it.lines().next()).map(String::from);
        // A program that has ended leaves its pins as they are, but one that was stopped might not.
        let was_stopped = |check: &mut Check| ending == Ending::TimeUp && check.time.is_some();
        while let Some(Check { range, .. }) = examiner.checks.pop_front_if(was_stopped) {
            examiner.unmet.push(Mistake { message: "the run was over by then".into(), range });
        }
        examiner.judge_until(u64::MAX);
        let surprise = match ending {
            Ending::Finished(status @ 1..) if !expects_status => {
                Some(format!("error: the program ended with status {status}"))
            }
            _ => fault.filter(|_| !expects_fault),
        };
        let complaints = circuit.borrow().complaints().to_vec();
        Ok(Verdict { unmet: std::mem::take(&mut examiner.unmet), complaints, surprise })
    }

    fn has(&self, is_wanted: impl Fn(&Expectation) -> bool) -> bool {
        self.checks.iter().any(|check| !check.is_negated && is_wanted(&check.expectation))
    }
}
