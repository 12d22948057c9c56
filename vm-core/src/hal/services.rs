//! The standard SVCs: their arguments checked, and their work handed to the chip.

use embedded_hal::digital::{InputPin, OutputPin};
use embedded_hal::pwm::SetDutyCycle;
use embedded_hal::spi::SpiBus;
use smidge_bytecode::standard::Svc;

use super::signals::services as signals;
use super::{Chip, Edge, Input, Mode, Pin, Standard, Trouble, give};
use crate::{Call, Failure, FaultCode, Parts, has, links};

/// Budget units for an SVC that works a peripheral: a conversion takes an AVR 0.1 ms.
const PERIPHERAL_COST: u8 = 60;

pub(super) const BAUDS: core::ops::RangeInclusive<u32> = 300..=1_000_000;

const SLOWEST_I2C: u32 = 10_000;
const FASTEST_I2C: u32 = 400_000;

/// The microseconds from one servo pulse to the next.
const SERVO_PERIOD: u16 = 20_000;

pub(super) type Served<T = ()> = Result<T, Failure>;

impl From<Trouble> for Failure {
    #[inline(never)]
    fn from(trouble: Trouble) -> Self {
        if trouble == Trouble::NOT_YET { Self::BUSY } else { trouble.0.into() }
    }
}

/// A `match` that must name every SVC, so that a new row in the table has to be given a behaviour.
/// An arm is linked only if the chip has the part that its rows name.
macro_rules! behaviours {
    ($chip:ty, $svc:expr; $($($name:ident)|+ => $behaviour:expr,)*) => {
        match $svc {
            $($(Svc::$name)|+ => {
                if !links!($chip, Parts::NONE$(.with(Svc::$name.parts()))+) {
                    return Err(FaultCode::UNSUPPORTED.into());
                }
                $behaviour
            })*
        }
    };
}

impl<C: Chip, T, I: Input> Standard<C, T, I> {
    /// Each SVC looks at the pin last, so that it is the value shown if there is no such pin.
    #[inline(never)]
    pub(super) fn serve(&mut self, index: u8, call: &mut impl Call) -> Served {
        let svc = Svc::at(index).ok_or(FaultCode::UNSUPPORTED)?;
        let chip = &mut self.chip;
        let no_pin = FaultCode::NO_SUCH_PIN;
        match svc {
            // These are quick, or charge for themselves.
            Svc::PIN_MODE | Svc::DIGITAL_WRITE | Svc::DIGITAL_READ | Svc::I2C_TRANSFER => {}
            Svc::SERIAL_WRITE | Svc::SERIAL_READ | Svc::SERIAL_READY => {}
            Svc::PAUSE | Svc::MOMENT | Svc::PAUSE_UNTIL if has!(C, PAUSE) => {}
            Svc::NEXT_INTERVAL if has!(C, CAPTURE) => {}
            Svc::SERIAL_BEGIN | Svc::POKE
                if has!(C, SERIAL | MEMORY) && chip.milliseconds() < I::GRACE =>
            {
                return Err(Failure::BUSY);
            }
            _ => call.charge(PERIPHERAL_COST),
        }
        let value: u16 = behaviours! { C, svc;
            PIN_MODE | DIGITAL_WRITE | DIGITAL_READ => return use_pin(chip, svc, call),
            SERIAL_WRITE => {
                return if chip.transmit(call.byte(0)?) { Ok(()) } else { Err(Failure::BUSY) };
            },
            SERIAL_READ | SERIAL_READY => return self.read_input(svc == Svc::SERIAL_READY, call),
            I2C_TRANSFER => return self.transfer.advance(chip, call),
            SERIAL_BEGIN => {
                let baud = call.integer(0)?.cast_unsigned();
                within(BAUDS.contains(&baud))?;
                return Ok(chip.set_baud(baud)?);
            },
            ANALOG_READ => chip.analog_read(number(call)?)?,
            ANALOG_WRITE => {
                let duty = u16::from(call.byte(1)?);
                let mut output = chip.pwm(number(call)?).ok_or(no_pin)?;
                let scaled = match output.max_duty_cycle() {
                    255 => duty,
                    most => (u32::from(duty) * u32::from(most) / 255) as u16,
                };
                return answer(output.set_duty_cycle(scaled));
            },
            SERVO_PULSE => {
                let width = short(call, 1, SERVO_PERIOD)?;
                return Ok(chip.servo_pulse(number(call)?, width)?);
            },
            WATCH_INTERRUPT => {
                let edge = edge(call)?;
                return Ok(chip.watch_interrupt(interrupt(call)?, edge)?);
            },
            COUNT_EDGES => {
                let edge = edge(call)?;
                return Ok(chip.count_edges(interrupt(call)?, edge)?);
            },
            EDGE_COUNT | EDGE_TIME => {
                let edges = chip.edges(interrupt(call)?)?;
                let value = match svc {
                    Svc::EDGE_COUNT => Some(edges.count),
                    _ => edges.time(call.integer(1)?.cast_unsigned()),
                };
                if let Some(value) = value {
                    return give(call, value);
                }
                call.give_boolean(false);
                return Ok(());
            },
            CLOCK_LAPS => self.laps,
            WATCHDOG => {
                let milliseconds = call.integer(0)?;
                within(milliseconds >= 0)?;
                self.watchdog.set(chip.milliseconds(), milliseconds.cast_unsigned());
                return Ok(());
            },
            RESTART_AFTER_FAULT => {
                self.watchdog.set_pause(short(call, 0, u16::MAX)?);
                return Ok(());
            },
            I2C_SPEED => {
                let hertz = call.integer(0)?.cast_unsigned();
                within((SLOWEST_I2C..=FASTEST_I2C).contains(&hertz))?;
                return Ok(chip.set_i2c_speed(hertz)?);
            },
            MORE_SETTINGS => return Ok(()),
            START_TIMER => {
                let period = call.integer(1)?;
                within(period >= 0)?;
                let timer = call.byte(0)?;
                return within(self.timers.start_for_program(
                    timer,
                    chip.milliseconds(),
                    period.cast_unsigned(),
                ));
            },
            SPI_TRANSFER => {
                let mut byte = [call.byte(0)?];
                let mut bus = chip.spi().ok_or(FaultCode::UNSUPPORTED)?;
                answer(bus.transfer_in_place(&mut byte).and_then(|()| bus.flush()))?;
                byte[0].into()
            },
            PEEK => chip.peek(call.integer(0)?.cast_unsigned())?.into(),
            POKE => {
                let byte = call.byte(1)?;
                return Ok(chip.poke(call.integer(0)?.cast_unsigned(), byte)?);
            },
            SETTING_REF => chip.setting(short(call, 0, u16::MAX)?)?.into(),
            SETTING_SET => {
                let (byte, setting) = (call.byte(1)?, short(call, 0, u16::MAX)?);
                if chip.setting(setting)? != byte {
                    call.charge(u8::MAX);
                    chip.change_setting(setting, byte)?;
                }
                return Ok(());
            },
            TONE => return signals::tone(chip, call),
            MOMENT => signals::moment(chip, call)?,
            PAUSE | PAUSE_UNTIL => return signals::pause(chip, svc, call),
            TIME_PULSE | RECORD_EDGES | WATCH_PIN => return signals::listen(chip, svc, call),
            PULSE_WIDTH => return signals::give_if_any(call, chip.pulse_width()),
            NEXT_INTERVAL => return signals::give_if_any(call, chip.next_interval()),
            SEND_BITS => return signals::send_bits(chip, call),
            ONE_WIRE => signals::one_wire(chip, call)?,
            SPI_SETTINGS => return signals::set_spi(chip, call),
            SPI_BLOCK => return signals::spi_block(chip, call),
            UART_BEGIN | UART_WRITE | UART_READ => return signals::use_uart(chip, svc, call),
            // Only a PC has these, and its host serves them itself.
            MATH | SYSTEM => return Err(FaultCode::UNSUPPORTED.into()),
        };
        give(call, value.into())
    }

    #[inline(never)]
    pub(super) fn read_input(&mut self, only_looks: bool, call: &mut impl Call) -> Served {
        let next = self.input.peek(&mut self.chip).map(i16::from);
        let next = next.or_else(|| self.chip.input_has_ended().then_some(-1));
        if only_looks {
            call.give_boolean(next.is_some());
        } else {
            give(call, i32::from(next.ok_or(Failure::WAIT)?).cast_unsigned())?;
            self.input.advance();
        }
        Ok(())
    }
}

#[inline(always)]
fn use_pin(chip: &mut impl Chip, svc: Svc, call: &mut impl Call) -> Served {
    let setting = match svc {
        Svc::PIN_MODE => short(call, 1, 2)? as u8,
        Svc::DIGITAL_WRITE => call.boolean(1).into(),
        _ => 0,
    };
    let mut pin = chip.pin(number(call)?).ok_or(FaultCode::NO_SUCH_PIN)?;
    match svc {
        Svc::PIN_MODE => pin.set_mode(match setting {
            0 => Mode::Input,
            1 => Mode::Output,
            _ => Mode::InputPullup,
        }),
        Svc::DIGITAL_WRITE => {
            let Ok(()) = pin.set_state((setting != 0).into());
        }
        _ => {
            let Ok(high) = pin.is_high();
            call.give_boolean(high);
        }
    }
    Ok(())
}

/// The first argument as the number of a pin, a channel or an interrupt.
#[inline(never)]
pub(super) fn number(call: &impl Call) -> Served<u8> {
    let out_of_range = Failure::from(FaultCode::BOUNDS);
    call.byte(0)
        .map_err(|why| if why == out_of_range { FaultCode::NO_SUCH_PIN.into() } else { why })
}

/// The first argument as the number of an interrupt.
#[inline(always)]
fn interrupt(call: &impl Call) -> Served<u8> {
    Ok(Some(number(call)?).filter(|&number| number < 8).ok_or(FaultCode::NO_SUCH_PIN)?)
}

/// The second argument as the edges that an interrupt is to see.
#[inline(always)]
pub(super) fn edge(call: &impl Call) -> Served<Edge> {
    Ok(match short(call, 1, 3)? as u8 {
        0 => Edge::Never,
        1 => Edge::Change,
        2 => Edge::Falling,
        _ => Edge::Rising,
    })
}

/// An argument from 0 to `most`.
#[inline(never)]
pub(super) fn short(call: &impl Call, argument: u8, most: u16) -> Served<u16> {
    let value = u16::try_from(call.integer(argument)?).ok();
    Ok(value.filter(|&value| value <= most).ok_or(FaultCode::BOUNDS)?)
}

#[inline(always)]
pub(super) fn within(is_in_range: bool) -> Served {
    if is_in_range { Ok(()) } else { Err(FaultCode::BOUNDS.into()) }
}

#[inline(always)]
pub(super) fn answer<E>(result: Result<(), E>) -> Served {
    Ok(result.or(Err(FaultCode::NO_ANSWER))?)
}
