//! The BME280 temperature, pressure and humidity sensor, on the I2C bus.
//!
//! The chip gives raw counts, which a driver corrects with the chip's own calibration. So the model
//! searches for the counts that the data sheet's formulas turn into its readings. Its calibration of
//! temperature and pressure is that of Bosch's worked example. The IIR filter is left out.

use crate::circuit::{Action, Context, Device, I2c, Kind, MICROSECOND, MILLISECOND, Reading, Time};

pub const KIND: Kind = Kind {
    i2c: Some(I2c { usual: 0x76, addresses: 0x76..=0x77, fastest: 3_400_000 }),
    readings: &[
        Reading { name: "temperature", unit: "°C", range: -40.0..=85.0, initial: 20.0 },
        Reading { name: "pressure", unit: "hPa", range: 300.0..=1100.0, initial: 1013.25 },
        Reading { name: "humidity", unit: "%", range: 0.0..=100.0, initial: 50.0 },
    ],
    actions: &[Action {
        name: "raw",
        arguments: &[
            ("a temperature count", 0..=0xf_ffff),
            ("a pressure count", 0..=0xf_ffff),
            ("a humidity count", 0..=0xffff),
        ],
    }],
    ..Kind::new("bme280", |_| Ok(Box::<Bme280>::default()))
};

const T: [i32; 3] = [27_504, 26_435, -1000];
const P: [i32; 9] = [36_477, -10_685, 3024, 2855, 140, -7, 15_500, -14_600, 6000];
const H: [i32; 6] = [75, 362, 0, 313, 50, 30];

const CALIBRATION: u8 = 0x88;
const FIRST_HUMIDITY_CALIBRATION: u8 = 0xa1;
const IDENTITY: u8 = 0xd0;
const RESET: u8 = 0xe0;
const HUMIDITY_CALIBRATION: u8 = 0xe1;
const CONTROL_HUMIDITY: u8 = 0xf2;
const STATUS: u8 = 0xf3;
const CONTROL: u8 = 0xf4;
const CONFIGURATION: u8 = 0xf5;
const DATA: u8 = 0xf7;

const MODE: u8 = 3;
const NORMAL: u8 = 3;
const MEASURING: u8 = 8;
const START_UP: Time = 2 * MILLISECOND;
/// The pause between measurements in normal mode, in microseconds.
const STANDBY: [Time; 8] = [500, 62_500, 125_000, 250_000, 500_000, 1_000_000, 10_000, 20_000];

/// The counts of temperature, pressure and humidity.
type Counts = [u32; 3];
/// What stands for a measurement that was not made.
const SKIPPED: Counts = [0x8_0000, 0x8_0000, 0x8000];

#[derive(Default)]
struct Bme280 {
    pointer: u8,
    /// The next byte written is a value, and not a register's address.
    has_pointer: bool,
    control: u8,
    control_humidity: u8,
    configuration: u8,
    /// How many samples of each are taken. They are chosen when `control` is written.
    samples: [Time; 3],
    counts: Counts,
    /// When the measurement that is under way ends, and what it found as it began.
    measuring: Option<(Time, Counts)>,
    /// Counts that stand in for the readings for as long as those are as given.
    raw: Option<(Counts, [f64; 3])>,
    reset: Time,
}

/// The data sheet's `t_fine`, which is 5,120 times the temperature.
fn fine(count: f64) -> f64 {
    let [t1, t2, t3] = T.map(f64::from);
    let offset = count / 16_384.0 - t1 / 1024.0;
    offset * t2 + (offset / 8.0).powi(2) * t3
}

fn pascals(count: f64, fine: f64) -> f64 {
    let [p1, p2, p3, p4, p5, p6, p7, p8, p9] = P.map(f64::from);
    let heat = fine / 2.0 - 64_000.0;
    let offset = (heat * heat * p6 / 32_768.0 + heat * p5 * 2.0) / 4.0 + p4 * 65_536.0;
    let scale = (1.0 + (p3 * heat * heat / 524_288.0 + p2 * heat) / 524_288.0 / 32_768.0) * p1;
    let rough = (1_048_576.0 - count - offset / 4096.0) * 6250.0 / scale;
    rough + (p9 * rough * rough / 2_147_483_648.0 + rough * p8 / 32_768.0 + p7) / 16.0
}

fn percent(count: f64, fine: f64) -> f64 {
    let [h1, h2, h3, h4, h5, h6] = H.map(f64::from);
    let heat = fine - 76_800.0;
    let scale = 1.0 + h6 / 67_108_864.0 * heat * (1.0 + h3 / 67_108_864.0 * heat);
    let rough = (count - (h4 * 64.0 + h5 / 16_384.0 * heat)) * h2 / 65_536.0 * scale;
    rough * (1.0 - h1 * rough / 524_288.0)
}

/// The count of so many `bits` at which `rising` reaches `wanted`.
fn solve(bits: u32, wanted: f64, rising: impl Fn(f64) -> f64) -> u32 {
    (0..bits).rev().fold(0, |count, bit| {
        let more = count | 1 << bit;
        if rising(f64::from(more) - 0.5) <= wanted { more } else { count }
    })
}

fn readings(context: &Context) -> [f64; 3] {
    [0, 1, 2].map(|index| context.reading(index))
}

impl Bme280 {
    fn measure(&self, context: &Context) -> Counts {
        let wanted @ [degrees, hectopascals, humidity] = readings(context);
        let temperature = solve(20, degrees * 5120.0, fine);
        let fine = fine(temperature.into());
        let solved = [
            temperature,
            solve(20, -100.0 * hectopascals, |count| -pascals(count, fine)),
            solve(16, humidity, |count| percent(count, fine)),
        ];
        let counts = self.raw.filter(|raw| raw.1 == wanted).map_or(solved, |raw| raw.0);
        [0, 1, 2].map(|it| if self.samples[it] == 0 { SKIPPED[it] } else { counts[it] })
    }

    /// The longest that a measurement may take.
    fn duration(&self) -> Time {
        let switches = self.samples[1..].iter().filter(|&&samples| samples > 0).count() as Time;
        (1250 + 2300 * self.samples.iter().sum::<Time>() + 575 * switches) * MICROSECOND
    }

    fn catch_up(&mut self, context: &Context) {
        let Some((end, counts)) = self.measuring.take_if(|(end, _)| *end <= context.now) else {
            return;
        };
        if self.control & MODE == NORMAL {
            let standby = STANDBY[usize::from(self.configuration >> 5)] * MICROSECOND;
            let period = self.duration() + standby;
            self.counts = self.measure(context);
            self.measuring = Some((end + ((context.now - end) / period + 1) * period, self.counts));
        } else {
            self.counts = counts;
            self.control &= !MODE;
        }
    }

    fn restart(&mut self, now: Time) {
        *self = Self { counts: SKIPPED, raw: self.raw, reset: now, ..Self::default() };
    }

    fn store(&mut self, context: &mut Context, value: u8) {
        match self.pointer {
            RESET if value == 0xb6 => self.restart(context.now),
            RESET => {}
            CONTROL_HUMIDITY => self.control_humidity = value & 7,
            CONFIGURATION => self.configuration = value,
            CONTROL => {
                self.control = value;
                let codes = [value >> 5, value >> 2 & 7, self.control_humidity];
                self.samples = codes.map(|code| 1 << code.min(5) >> 1);
                self.measuring = (value & MODE != 0)
                    .then(|| (context.now + self.duration(), self.measure(context)));
            }
            other => context.complain(&format!("the register {other:#04x} cannot be written")),
        }
    }

    fn fetch(&self, now: Time) -> u8 {
        let from = |first: u8| usize::from(self.pointer - first);
        match self.pointer {
            CALIBRATION..=0x9f => {
                let words = T.into_iter().chain(P).flat_map(|word| (word as u16).to_le_bytes());
                words.collect::<Vec<_>>()[from(CALIBRATION)]
            }
            FIRST_HUMIDITY_CALIBRATION => H[0] as u8,
            HUMIDITY_CALIBRATION..0xe8 => {
                let [_, h2, h3, h4, h5, h6] = H;
                let bytes = [h2, h2 >> 8, h3, h4 >> 4, h4 & 15 | h5 << 4, h5 >> 4, h6];
                bytes[from(HUMIDITY_CALIBRATION)] as u8
            }
            IDENTITY => 0x60,
            CONTROL_HUMIDITY => self.control_humidity,
            STATUS if self.measuring.is_some_and(|(end, _)| now + self.duration() >= end) => {
                MEASURING
            }
            CONTROL => self.control,
            CONFIGURATION => self.configuration,
            DATA..=0xfe => {
                let [temperature, pressure, humidity] = self.counts.map(u64::from);
                (pressure << 44 | temperature << 20 | humidity).to_be_bytes()[from(DATA)]
            }
            _ => 0,
        }
    }
}

impl Device for Bme280 {
    fn power_up(&mut self, context: &mut Context) {
        self.restart(context.now);
    }

    fn i2c_start(&mut self, context: &mut Context, _is_read: bool) -> bool {
        // Results change only between transfers, so one burst reads one measurement.
        self.catch_up(context);
        self.has_pointer = false;
        context.require("the wait after power-up or a reset", context.now - self.reset, START_UP..)
    }

    fn i2c_write(&mut self, context: &mut Context, byte: u8) {
        self.has_pointer = !self.has_pointer;
        if self.has_pointer { self.pointer = byte } else { self.store(context, byte) }
    }

    fn i2c_read(&mut self, context: &mut Context) -> u8 {
        let is_stale = self.control & MODE != NORMAL || self.counts == SKIPPED;
        if self.pointer >= DATA && self.measuring.is_some() && is_stale {
            context.complain("the results were read before the measurement had ended");
        }
        let byte = self.fetch(context.now);
        self.pointer = self.pointer.saturating_add(1);
        byte
    }

    fn act(&mut self, context: &mut Context, _action: &str, counts: &[i64]) {
        self.raw = Some(([0, 1, 2].map(|index| counts[index] as u32), readings(context)));
    }
}
