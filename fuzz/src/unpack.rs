//! The target for `unpack`, which is Scheme and so runs in the simulator.

use std::sync::LazyLock;
use std::time::Duration;

use smidge_bytecode::FaultCode;
use smidge_cli::simulation::Simulation;
use smidge_cli::simulator::{Ending, Setup};

use crate::text::simulation;

/// Virtual time that no input which fits in the arena can need.
const PATIENCE: Duration = Duration::from_secs(600);

static SIMULATIONS: LazyLock<[Simulation; 2]> = LazyLock::new(|| {
    ["mega", "microbit"].map(|board| simulation(board, include_str!("unpack.scm")))
});

/// `unpack`, on 16 and 32 bits: it gives a datum, raises an error or runs out of memory.
pub fn unpack(bytes: &[u8]) {
    for simulation in &*SIMULATIONS {
        let mut setup = Setup { duration: Some(PATIENCE), ..Setup::default() };
        setup.console.feed(bytes);
        let mut simulator = simulation.start(setup).expect("the program fits its board");
        let ending = simulator.run().expect("the output is only kept");
        let is_clean =
            matches!(ending, Ending::Finished(0) | Ending::Fault(FaultCode::OUT_OF_MEMORY));
        assert!(is_clean, "{ending:?} {:?}", simulation.explain(&simulator, ending, false));
    }
}
