//! What the test programs cannot say about BASIC and Microscheme, and the things that can be wired
//! to the simulator.

mod basic;
mod devices;
mod examples;
mod exams;
mod panel;
mod stimulus;
mod trace;
mod uno;
mod wiring;
