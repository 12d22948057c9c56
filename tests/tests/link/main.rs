//! The store, the loader and the stock firmware: against models, and on the emulated boards.

/// Defines a test for each board from a function of the board's name.
macro_rules! on_boards {
    ($test:ident: $($board:ident)*) => {
        mod $test {
            $(#[test]
            fn $board() {
                super::$test(stringify!($board));
            })*
        }
    };
    ($test:ident) => {
        on_boards!($test: uno mega microbit stm32f405 pico);
    };
}

mod bad_ports;
mod cortex_m;
mod fast_path;
mod firmware;
mod loader;
mod lossy;
mod minimal;
mod own_board;
mod peripherals;
mod pico;
mod power_cuts;
mod programs;
mod repl_files;
mod settings;
mod stock;
mod storage;
mod store;
mod updates;
mod uploads;
mod wire;

// The fuzzers' board.
#[path = "../../../fuzz/src/fake.rs"]
mod fake;

// The STM32's flash driver, which QEMU cannot run, is compiled here as it is for the chip.
#[path = "../../../vm-arm/src/flash.rs"]
mod flash;
#[path = "../../../vm-arm/src/stm32f405/flash.rs"]
mod stm32_flash;
