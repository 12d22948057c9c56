//! The BME280 and the DS3231, and what every I2C driver says when its device is missing.

use crate::{TRY, printed};

/// Prints the three readings, in hundredths of a degree, of a pascal and of a per cent, twice.
const READINGS: &str = "(import (smidge drivers bme280))
    (define sensor (make-bme280))
    (define (show x) (display (exact (round x))) (display \" \"))
    (do ((count 0 (+ count 1))) ((= count 2))
      (show (* (bme280-temperature sensor) 100))
      (show (* (bme280-pressure sensor) 10000))
      (show (* (bme280-humidity sensor) 100))
      (sleep-ms 1000))";

#[test]
fn the_bme280_gives_boschs_example_and_the_ends_of_its_range() {
    let stimulus = "0 bme280 raw 519888 415148 30000
        0.6s bme280 temperature -40\n+0s bme280 pressure 300\n+0s bme280 humidity 100";
    let text = printed(READINGS, "bme280", stimulus);
    let found: Vec<i64> = text.split_whitespace().map(|it| it.parse().unwrap()).collect();
    // Bosch's example has no humidity: 55.00 is what its formula gives in doubles.
    let wanted = [(2508, 0), (10_065_327, 2), (5500, 0), (-4000, 0), (3_000_000, 20), (10_000, 1)];
    assert_eq!(found.len(), wanted.len());
    for (found, (wanted, margin)) in found.into_iter().zip(wanted) {
        assert!((found - wanted).abs() <= margin, "{text}");
    }
}

#[test]
fn the_ds3231_keeps_the_calendar_and_refuses_what_is_not_in_it() {
    let source = format!(
        "(import (smidge drivers ds3231)) {TRY}
         (define clock (make-ds3231))
         (try (ds3231-stopped? clock))
         (ds3231-set-time! clock 2026 12 31 23 59 59) (try (ds3231-weekday clock))
         (sleep-ms 1100)
         (try (ds3231-set-time! clock 2027 2 29 0 0 0)) (try (ds3231-set-time! clock 26 1 1 0 0 0))
         (try (ds3231-time clock)) (try (ds3231-weekday clock)) (try (ds3231-stopped? clock))
         (i2c-write #x68 #u8(2 #x71)) (try (ds3231-text clock))
         (try (exact (* (ds3231-temperature clock) 4)))"
    );
    assert_eq!(
        printed(&source, "ds3231 temperature -3.25", ""),
        "#t\n4\nds3231: no date or time has\nds3231: the year is from 2000 to 2099, not\n\
         (2027 1 1 0 0 0)\n5\n#f\n2027-01-01 23:00:00\n-13\n"
    );
}

#[test]
fn a_missing_device_is_named_in_time() {
    let source = format!(
        "(import (smidge drivers bme280) (smidge drivers ds3231) (smidge drivers hd44780)
                 (smidge drivers ssd1306)) {TRY}
         (try (make-bme280)) (try (make-bme280 #x48)) (try (make-ds3231)) (try (make-ssd1306))
         (try (make-lcd-i2c)) (try (< (ticks-between 0 $tick) 200))"
    );
    assert_eq!(
        printed(&source, "registers", ""),
        "bme280: no answer at\nbme280: another chip is at\nds3231: no answer at\n\
         ssd1306: no answer at\nlcd: no answer at\n#t\n"
    );
}
