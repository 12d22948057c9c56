//! The part of `Chip` that is the same on every stock board.

/// Those items, for a board with the fields `pins`, `i2c`, `settings` and `cause`, in a module
/// that has the drivers `analog`, `edges`, `spi` and `watchdog`.
macro_rules! common_items {
    () => {
        const PARTS: smidge_vm::Parts = $crate::board::PARTS;
        const HAS_I2C_STEPS: bool = true;

        fn led_pin(&self) -> u8 {
            $crate::board::LED
        }

        fn pin(&mut self, number: u8) -> Option<impl smidge_vm::hal::Pin> {
            self.pins.pin(number)
        }

        fn analog_read(&mut self, channel: u8) -> Attempt<u16> {
            if channel >= $crate::board::ANALOG {
                return Err(Trouble::NO_SUCH_PIN);
            }
            analog::read(channel)
        }

        fn pwm(&mut self, number: u8) -> Option<impl embedded_hal::pwm::SetDutyCycle> {
            let output = $crate::pin::Pwm(move |duty| self.pins.set_duty(number, duty));
            $crate::board::PWM.contains(&number).then_some(output)
        }

        fn servo_pulse(&mut self, number: u8, microseconds: u16) -> Attempt {
            let can_pulse = $crate::board::SERVO.contains(&number);
            can_pulse.then(|| self.pins.set_width(number, microseconds)).ok_or(Trouble::NO_SUCH_PIN)
        }

        fn watch_interrupt(&mut self, number: u8, edge: smidge_vm::hal::Edge) -> Attempt {
            $crate::events::watch(number, edge, false, edges::watch)
        }

        fn count_edges(&mut self, number: u8, edge: smidge_vm::hal::Edge) -> Attempt {
            $crate::events::watch(number, edge, true, edges::watch)
        }

        fn edges(&mut self, number: u8) -> Attempt<smidge_vm::hal::Edges> {
            $crate::events::edges(number)
        }

        fn next_event(&mut self) -> Option<u8> {
            $crate::events::next()
        }

        fn lost_events(&mut self) -> u16 {
            $crate::events::lost()
        }

        fn i2c(&mut self) -> Option<impl embedded_hal::i2c::I2c> {
            Some(&mut self.i2c)
        }

        fn i2c_step(&mut self, step: smidge_vm::hal::I2cStep, _is_begun: bool) -> Attempt<u8> {
            self.i2c.step(step)
        }

        fn set_i2c_speed(&mut self, hertz: u32) -> Attempt {
            self.i2c.set_speed(hertz);
            Ok(())
        }

        fn spi(&mut self) -> Option<impl embedded_hal::spi::SpiBus> {
            let exchange = |byte| spi::exchange(byte).ok_or(embedded_hal::spi::ErrorKind::Other);
            Some(smidge_vm::hal::BytewiseSpi(exchange))
        }

        fn setting(&mut self, index: u16) -> Attempt<u8> {
            self.settings.get(index)
        }

        fn change_setting(&mut self, index: u16, byte: u8) -> Attempt {
            self.settings.change(index, byte)
        }

        fn feed_watchdog(&mut self) {
            watchdog::feed();
        }

        fn reset_cause(&mut self) -> smidge_vm::hal::ResetCause {
            self.cause
        }

        fn keep_fault(&mut self, fault: smidge_vm::hal::LastFault) {
            $crate::record::keep(fault);
        }

        fn last_fault(&mut self) -> smidge_vm::hal::LastFault {
            $crate::record::fault().unwrap_or_default()
        }
    };
}

/// The same for `Board`.
macro_rules! common_board_items {
    () => {
        const NAME: &'static str = $crate::board::NAME;

        type Word = u32;
        type Code = $crate::memory::Mapped;
        type Accelerator = $crate::fast_path::FastPath;

        fn medium(&mut self) -> &mut Self::Medium {
            &mut self.store
        }

        fn probe(&mut self, _stepping: bool) {
            _ = self.i2c.finish_stop();
        }

        fn release(&mut self) {
            $crate::events::stop(edges::watch);
            self.i2c = Default::default();
            self.pins.release();
            self.after_release();
        }
    };
}

pub(crate) use {common_board_items, common_items};
