//! A device in its place: with a name, pins and perhaps an address, plugged in or not.

use super::{Context, Device, Drive, Kind, Role, Sound, Time, View};

/// A device that has been wired.
pub struct Part {
    /// What files and messages call it.
    pub name: String,
    /// Its I2C address.
    pub address: Option<u8>,
    pub(super) is_plugged: bool,
    pub(super) device: Box<dyn Device>,
    pub(super) context: Context,
}

impl Part {
    /// What kind of device it is.
    pub fn kind(&self) -> &'static Kind {
        self.context.kind
    }

    /// Whether it is plugged in.
    pub fn is_plugged(&self) -> bool {
        self.is_plugged
    }

    /// The values of [`Kind::readings`].
    pub fn readings(&self) -> &[f64] {
        &self.context.readings
    }

    /// The pins that it is on.
    pub fn pins(&self) -> impl Iterator<Item = u8> {
        self.context.lines.iter().filter_map(|line| line.pin)
    }

    /// What there is to see of it, at the time that the circuit has reached.
    pub fn view(&self) -> View {
        self.device.view(&self.context)
    }

    /// What there has been to hear of it.
    pub fn sound(&self) -> Option<&Sound> {
        self.device.sound()
    }

    /// Starts it afresh, with power or without. A display without power is as blank as a new one.
    pub(super) fn plug(&mut self, is_plugged: bool) {
        self.is_plugged = is_plugged;
        self.context.powered = self.context.now;
        (self.context.alarm, self.context.planned) = Default::default();
        for (index, line) in self.kind().lines.iter().enumerate() {
            self.context.lines[index].device = None;
            if line.role == Role::PulledUp {
                self.context.set(index, true);
            }
        }
        self.device.power_up(&mut self.context);
        if !is_plugged {
            (self.context.alarm, self.context.planned) = Default::default();
        }
    }

    pub(super) fn chip_drives(&mut self, pin: u8, drive: Drive) {
        let context = &mut self.context;
        let Some(line) = context.lines.iter().position(|line| line.pin == Some(pin)) else {
            return;
        };
        let (old, was_high) = (context.drive(line), context.is_high(line));
        context.lines[line].chip = drive;
        let is_wave = |drive| matches!(drive, Drive::Wave { .. });
        if was_high != context.is_high(line) || old != drive && (is_wave(old) || is_wave(drive)) {
            context.lines[line].changed = [context.now, context.lines[line].changed[0]];
            if self.is_plugged {
                self.device.line_changed(context, line);
            }
        }
        self.check_contention(line);
    }

    /// Does the first thing that it has planned, which is due at `time`.
    pub(super) fn do_next(&mut self, time: Time) {
        self.context.now = time;
        match self.context.planned.pop_front_if(|&mut (due, ..)| due == time) {
            Some((_, line, high)) => {
                self.context.lines[line].device = Some(high);
                self.check_contention(line);
            }
            None => {
                self.context.alarm = None;
                self.device.wake(&mut self.context);
            }
        }
    }

    fn check_contention(&mut self, line: usize) {
        let (connection, about) = (self.context.lines[line], self.kind().lines[line]);
        let fights = match (connection.chip, connection.device) {
            (Drive::High, Some(false)) => true,
            (Drive::Low, Some(true)) => about.role == Role::Output,
            _ => false,
        };
        if let Some(pin) = connection.pin.filter(|_| fights) {
            let name = about.name;
            let message = format!("pin {pin} is an output while the device drives its `{name}`");
            self.context.complain(&message);
        }
    }
}
