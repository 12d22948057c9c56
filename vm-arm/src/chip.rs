//! The part of `Chip` that is the same on every stock board.

/// Those items, for a board with the fields `pins`, `i2c`, `settings` and `cause`, in a module
/// that has the drivers `analog`, `edges`, `spi` and `watchdog`, and names its pins `OwnPins`.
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

        fn set_spi(&mut self, hertz: u32, mode: u8) -> Attempt {
            spi::set(hertz, mode).then_some(()).ok_or(Trouble::BOUNDS)
        }

        fn call_time(&self) -> u16 {
            <OwnPins as $crate::signals::Timing>::CALL_TIME
        }

        fn pause(&mut self, microseconds: u16) {
            $crate::signals::pause::<OwnPins>(microseconds);
        }

        fn tone(&mut self, pin: u8, hertz: u16, milliseconds: u16) -> Attempt {
            $crate::signals::tone(&mut self.pins, pin, hertz, milliseconds)
        }

        fn listen(
            &mut self,
            listener: smidge_vm::hal::signals::Listener,
            pin: u8,
            edge: smidge_vm::hal::Edge,
        ) -> Attempt {
            $crate::signals::listen::<OwnPins>(listener, pin, edge)
        }

        fn pulse_width(&mut self) -> Option<u32> {
            $crate::signals::pulse_width()
        }

        fn next_interval(&mut self) -> Option<u8> {
            $crate::signals::next_interval()
        }

        fn send_bits(
            &mut self,
            pin: u8,
            bytes: &[u8],
            times: smidge_vm::hal::signals::BitTimes,
        ) -> Attempt {
            $crate::signals::send_bits(&mut self.pins, pin, bytes, times)
        }

        fn one_wire(&mut self, pin: u8, slot: smidge_vm::hal::signals::WireSlot) -> Attempt<bool> {
            $crate::signals::one_wire(&mut self.pins, pin, slot)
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

/// The same for `StockBoard`.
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
            $crate::signals::release::<OwnPins>();
            $crate::events::stop(edges::watch);
            spi::release();
            self.i2c = Default::default();
            self.pins.release();
            self.after_release();
        }
    };
}

/// The further UARTs of a board that has the driver `uarts`.
#[cfg(any(feature = "pico", feature = "stm32f405"))]
macro_rules! uart_items {
    () => {
        fn uart_begin(&mut self, number: u8, baud: u32) -> Attempt {
            uarts::begin(number, baud)
        }

        fn uart_write(&mut self, number: u8, byte: u8) -> Attempt {
            uarts::write(number, byte)
        }

        fn uart_read(&mut self, number: u8) -> Attempt<Option<u8>> {
            uarts::read(number)
        }
    };
}

#[cfg(any(feature = "pico", feature = "stm32f405"))]
pub(crate) use uart_items;
pub(crate) use {common_board_items, common_items};
