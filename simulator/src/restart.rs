//! What the firmware does about a fault: it releases the pins, and may start the program again.

use smidge_vm::{Fault, Host as _, Outcome};

use super::{Ending, Simulator};

impl Simulator {
    /// Deals with `fault`, in a step that began at `start`.
    pub(super) fn after_fault(&mut self, fault: Fault, start: u64) -> Option<Ending> {
        if self.is_session {
            return Some(Ending::Fault(fault.code));
        }
        let is_new = !self.host.standard.awaits_restart();
        let is_due = self.host.standard.is_restart_due(Outcome::Fault(fault));
        if is_new {
            self.host.hardware_mut().release();
        }
        if !self.host.standard.awaits_restart() {
            return Some(Ending::Fault(fault.code));
        }
        if is_new {
            let Fault { code, address } = fault;
            let what = code.describe();
            let hardware = self.host.hardware_mut();
            hardware
                .log(format_args!("fault {} ({what}) at address {address}; restarting", code.0));
        }
        if !is_due {
            let due =
                self.host.standard.next_step_due().map(|due| self.host.hardware().clock.when(due));
            let wake = due.into_iter().chain(self.next_stop(start)).min();
            self.host.hardware_mut().clock.skip_to(wake.unwrap_or(start));
            return None;
        }
        self.host.hardware_mut().uart.restart(start);
        self.machine.start(&self.host).err().map(|_| Ending::Fault(fault.code))
    }
}
