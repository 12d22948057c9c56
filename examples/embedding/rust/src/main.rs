//! Embeds the VM in a pretend oven. `cargo run` runs ../oven.scm, which build.rs has compiled, and
//! `cargo run IMAGE` runs another program.

use std::error::Error;
use std::time::Instant;

use smidge_vm::hal::{Chip, Standard};
use smidge_vm::{Call, Failure, FaultCode, Outcome, Parts, Vm};

include!(concat!(env!("OUT_DIR"), "/smidge.rs"));

/// The clock and the console. A real chip would add its pins and buses.
struct Computer(Instant);

impl Chip for Computer {
    const PARTS: Parts = PARTS;

    fn milliseconds(&mut self) -> u32 {
        self.0.elapsed().as_millis() as u32
    }

    fn transmit(&mut self, byte: u8) -> bool {
        print!("{}", char::from(byte));
        true
    }
}

struct Oven {
    temperature: i32,
}

impl Oven {
    fn temperature(&mut self, _cookie: ()) -> i32 {
        self.temperature
    }

    fn heat(&mut self, degrees: i32, on: bool) {
        self.temperature += if on { degrees } else { 0 };
    }

    /// Takes an array of readings and gives their mean.
    fn record(&mut self, call: &mut impl Call) -> Result<i32, Failure> {
        let count = call.length(0)?;
        let sum: Result<i64, _> = (0..count).map(|index| call.item(0, index).map(i64::from)).sum();
        Ok(sum?.checked_div(count as i64).ok_or(FaultCode::BOUNDS)? as i32)
    }
}

smidge_vm::tables! { Oven, callbacks: 1;
    register "$temperature" { cookie: (), get: Oven::temperature }
    register "$heater" { cookie: 10, set: Oven::heat };
    svc "record" { arity: 1, run: Oven::record }
}

fn main() -> Result<(), Box<dyn Error>> {
    let image = std::env::args().nth(1).map_or(Ok(OVEN.into()), std::fs::read)?;

    let mut host = Standard::new(Computer(Instant::now()), Oven { temperature: 20 });
    let mut vm = Vm::new([0 as Word; ARENA_WORDS], image);
    vm.start(&host)?;
    while vm.run_for(2, &mut host).is_alive() {
        // The firmware's other work goes here.
    }

    vm.call(0, &[35]).map_err(|_| format!("{:?}", vm.step(0, &mut host)))?;
    while vm.step(100, &mut host) == Outcome::Running {}
    let values = vm.inspect();
    println!("to go from 35: {}", values.integer(values.result()).ok_or("no integer")?);
    Ok(())
}

#[test]
fn the_board_file_has_these_tables() {
    for line in
        ["name = \"$heater\"", "holds = \"boolean\"", "gives = \"integer\"", "callbacks = 1"]
    {
        assert!(BOARD_FILE.contains(line), "{BOARD_FILE}");
    }
}
