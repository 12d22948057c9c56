//! Models of gadgets, one to a file, each written from its data sheet.
//!
//! A file has the model, which is a [`Device`](crate::circuit::Device), and its `KIND`. Listing that
//! here is all it takes for wiring files, stimulus files, the panel and tests to know it.

mod bme280;
mod buzzer;
mod dht22;
mod ds18b20;
mod ds3231;
mod encoder;
mod hc_sr04;
pub mod hd44780;
pub mod lcd;
mod memory;
mod microbit;
mod remote;
mod sd_card;
mod ssd1306;
mod stepper;
mod ws2812;

use crate::circuit::Kind;

/// Every kind of device.
pub const KINDS: &[&Kind] = &[
    &bme280::KIND,
    &buzzer::KIND,
    &dht22::KIND,
    &ds18b20::KIND,
    &ds3231::KIND,
    &memory::EEPROM,
    &encoder::KIND,
    &hc_sr04::KIND,
    &lcd::ON_PINS,
    &lcd::ON_EXPANDER,
    &microbit::KIND,
    &memory::REGISTERS,
    &remote::KIND,
    &sd_card::KIND,
    &ssd1306::KIND,
    &stepper::KIND,
    &ws2812::KIND,
];
