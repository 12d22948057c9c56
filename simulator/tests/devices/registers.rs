//! The BME280 and the DS3231.

use smidge_simulator::circuit::{MILLISECOND, SECOND, View};

use crate::Bench;

/// The counts of temperature, pressure and humidity.
fn counts(bench: &mut Bench) -> [i64; 3] {
    let all = u64::from_be_bytes(bench.i2c(0x76, &[0xf7], 8).unwrap().try_into().unwrap());
    [all >> 20 & 0xf_ffff, all >> 44, all & 0xffff].map(|count| count as i64)
}

fn measure(bench: &mut Bench) -> [i64; 3] {
    bench.i2c(0x76, &[0xf2, 1, 0xf4, 0x25], 0);
    bench.wait(10 * MILLISECOND);
    counts(bench)
}

/// Degrees, hectopascals and percent, by the data sheet's integer method, which the model does not use.
fn compensate(bench: &mut Bench, [temperature, pressure, humidity]: [i64; 3]) -> [f64; 3] {
    let bytes =
        [bench.i2c(0x76, &[0x88], 26).unwrap(), bench.i2c(0x76, &[0xe1], 7).unwrap()].concat();
    let unsigned = |at: usize| i64::from(u16::from_le_bytes([bytes[at], bytes[at + 1]]));
    let signed = |at: usize| i64::from(unsigned(at) as i16);
    let cold = (temperature >> 4) - unsigned(0);
    let fine = ((((temperature >> 3) - 2 * unsigned(0)) * signed(2)) >> 11)
        + ((((cold * cold) >> 12) * signed(4)) >> 14);

    let (heat, p) = (fine - 128_000, |number: usize| signed(4 + 2 * number));
    let offset = heat * heat * p(6) + ((heat * p(5)) << 17) + (p(4) << 35);
    let scale =
        (((1 << 47) + ((heat * heat * p(3)) >> 8) + ((heat * p(2)) << 12)) * unsigned(6)) >> 33;
    let rough = (((1_048_576 - pressure) << 31) - offset) * 3125 / scale;
    let bend = ((p(9) * (rough >> 13) * (rough >> 13)) >> 25) + ((p(8) * rough) >> 19);
    let pressure = ((rough + bend) >> 8) + (p(7) << 4);

    let (heat, byte) = (fine - 76_800, |at: usize| i64::from(bytes[at]));
    let (h4, h5) = (byte(29) << 4 | byte(30) & 15, byte(31) << 4 | byte(30) >> 4);
    let gain = (((heat * byte(32)) >> 10) * (((heat * byte(28)) >> 11) + 32_768)) >> 10;
    let rough = (((humidity << 14) - (h4 << 20) - h5 * heat + 16_384) >> 15)
        * (((gain + 2_097_152) * signed(26) + 8192) >> 14);
    let humidity = (rough - (((((rough >> 15) * (rough >> 15)) >> 7) * byte(25)) >> 4)) >> 12;
    [((fine * 5 + 128) >> 8) as f64 / 100.0, pressure as f64 / 25_600.0, humidity as f64 / 1024.0]
}

#[test]
fn a_bme280_gives_counts_that_compensate_to_its_readings() {
    for wanted @ [degrees, pressure, humidity] in
        [[21.5, 1002.25, 40.0], [-40.0, 300.0, 1.0], [85.0, 1100.0, 99.0]]
    {
        let line = format!("bme280 temperature {degrees} pressure {pressure} humidity {humidity}");
        let mut bench = Bench::new(&line);
        let counts = measure(&mut bench);
        let found = compensate(&mut bench, counts);
        assert!((0..3).all(|it| (found[it] - wanted[it]).abs() < 0.02), "{found:?} for {wanted:?}");
        bench.has_complained(&[]);
    }
}

#[test]
fn raw_counts_give_the_worked_example_until_a_reading_changes() {
    let mut bench = Bench::new("bme280");
    bench.event("bme280 raw 519888 415148 30000");
    let counts = measure(&mut bench);
    let [degrees, pressure, _] = compensate(&mut bench, counts);
    assert_eq!(
        (counts, degrees, (pressure * 100.0) as u32),
        ([519_888, 415_148, 30_000], 25.08, 100_653)
    );
    bench.event("bme280 temperature 0");
    assert!(measure(&mut bench)[0] < 450_000);
}

#[test]
fn a_bme280_takes_its_time_and_skips_what_is_not_asked_for() {
    let mut bench = Bench::cold("bme280");
    assert_eq!(bench.i2c(0x76, &[0xd0], 1), None);
    bench.wait(2 * MILLISECOND);
    assert_eq!(bench.i2c(0x76, &[0xd0], 1).unwrap(), [0x60]);
    // Humidity's setting counts only from the next write to the control register.
    bench.i2c(0x76, &[0xf4, 0x27, 0xf2, 1], 0);
    assert_eq!(bench.i2c(0x76, &[0xf3], 1).unwrap(), [8]);
    assert_eq!(counts(&mut bench), [0x8_0000, 0x8_0000, 0x8000]);
    bench.wait(SECOND);
    let first = counts(&mut bench);
    bench.event("bme280 temperature 30");
    bench.wait(SECOND);
    assert!(first[2] == 0x8000 && counts(&mut bench)[0] > first[0]);
    bench.has_complained(&[
        "the wait after power-up or a reset was 0 ns, but must be at least 2 ms",
        "the results were read before the measurement had ended",
    ]);
}

#[test]
fn a_ds3231_carries_into_a_leap_day_and_a_new_century() {
    let mut bench = Bench::new("ds3231 temperature -3.25");
    assert_eq!(bench.i2c(0x68, &[15], 4).unwrap(), [0x88, 0, 0xfc, 0xc0]);
    bench.event("ds3231 time 2024 2 28 23 59 58");
    bench.event("ds3231 unplug");
    assert_eq!(bench.i2c(0x68, &[0], 7), None);
    bench.wait(3 * SECOND);
    bench.event("ds3231 plug");
    assert_eq!(bench.i2c(0x68, &[0], 7).unwrap(), [1, 0, 0, 4, 0x29, 2, 0x24]);
    // 11:59:59 in the afternoon, by the twelve-hour clock.
    bench.i2c(0x68, &[0, 0x59, 0x59, 0x71, 7, 0x31, 0x12, 0x99], 0);
    bench.wait(SECOND);
    assert_eq!(bench.i2c(0x68, &[0], 7).unwrap(), [0, 0, 0x52, 1, 1, 0x81, 0]);
    assert_eq!(bench.view(), View::Text(vec!["2100-01-01 00:00:00".into()]));
    bench.i2c(0x68, &[1, 45 + 1], 0);
    bench.has_complained(&["0x2e is no BCD value for register 1"]);
}

#[test]
fn its_pin_gives_an_alarm_or_a_square_wave() {
    let mut bench = Bench::new("ds3231 sqw 2");
    bench.i2c(0x68, &[7, 0x05, 0x80, 0x80, 0x80, 0, 0, 0, 0x05], 0);
    bench.wait(10 * SECOND);
    let edges = bench.circuit.take_edges();
    assert_eq!((edges.len(), edges[0].time, edges[0].level), (1, 5 * SECOND, Some(false)));
    bench.i2c(0x68, &[15, 0], 0);
    assert_eq!(bench.circuit.level(2), Some(true));
    bench.i2c(0x68, &[14, 0], 0);
    bench.circuit.take_edges();
    assert_eq!(bench.widths(2 * SECOND), [500_000; 3]);
}
