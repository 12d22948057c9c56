//! The target for FAT volumes, whose reader is Scheme and so runs in the simulator.

use std::io;
use std::sync::{Arc, LazyLock, Mutex};
use std::time::Duration;

use smidge_cli::simulation::Simulation;
use smidge_cli::simulator::circuit::{BLOCK, Circuit, Medium, Shared, blank_card};
use smidge_cli::simulator::{Ending, Setup};

use crate::text::simulation;

/// Virtual time in which the program could read the whole card.
const PATIENCE: Duration = Duration::from_secs(3000);

const WRITER: &str = "(import (smidge drivers sd-card)) (mount-sd-card 4)
    (for-each (lambda (name)
                (call-with-output-file name (lambda (port) (write-string (make-string 2500 #\\a) port))))
              '(\"a.txt\" \"b.txt\" \"c.txt\"))";

static READER: LazyLock<Simulation> =
    LazyLock::new(|| simulation("stm32f405", include_str!("card.scm")));

/// Blocks by their numbers.
type Blocks = Vec<(u64, [u8; BLOCK])>;

/// The boot block, and the others that writing three files changes.
static USED: LazyLock<Blocks> = LazyLock::new(|| {
    let boot = blank_card().read(0).expect("it is in memory");
    let card = Card(Arc::new(Mutex::new(vec![(0, boot)])));
    assert_eq!(run(&simulation("stm32f405", WRITER), card.clone()), Ok(()));
    card.0.lock().expect("nothing has panicked").clone()
});

/// A blank card but for some blocks.
#[derive(Clone)]
struct Card(Arc<Mutex<Blocks>>);

impl Medium for Card {
    fn blocks(&self) -> u64 {
        u16::MAX.into()
    }

    fn read(&mut self, block: u64) -> io::Result<[u8; BLOCK]> {
        let blocks = self.0.lock().expect("nothing has panicked");
        let found = blocks.iter().find(|(number, _)| *number == block);
        found.map_or_else(|| blank_card().read(block), |(_, bytes)| Ok(*bytes))
    }

    fn write(&mut self, block: u64, bytes: &[u8; BLOCK]) -> io::Result<()> {
        let mut blocks = self.0.lock().expect("nothing has panicked");
        blocks.retain(|(number, _)| *number != block);
        blocks.push((block, *bytes));
        Ok(())
    }
}

fn run(simulation: &Simulation, card: Card) -> Result<(), String> {
    let mut circuit = Circuit::default();
    let mut open = |_: &str| Ok(Box::new(card.clone()) as Box<dyn Medium>);
    circuit.wire("sd-card select 4 image card", &simulation.board, &mut open).expect("it is right");
    let circuit = Some(Shared::new(circuit.into()));
    let setup = Setup { duration: Some(PATIENCE), circuit, ..Setup::default() };
    let mut simulator = simulation.start(setup).expect("the program fits its board");
    match simulator.run().expect("the output is only kept") {
        Ending::Finished(0) => Ok(()),
        ending => Err(format!("{ending:?} {:?}", simulation.explain(&simulator, ending, false))),
    }
}

/// A card with three files, in which each three bytes of the input name a block, a place and a new
/// byte. Every use of it must work, or raise an error that names the card.
pub fn card(bytes: &[u8]) {
    let mut blocks = USED.clone();
    // The files' own text is of no interest.
    blocks.retain(|(_, bytes)| bytes[..2] != *b"aa");
    let count = blocks.len();
    for &[block, place, byte] in bytes.as_chunks().0 {
        let place = usize::from(place) + 256 * usize::from(block >> 7);
        blocks[usize::from(block) % count].1[place] = byte;
    }
    assert_eq!(run(&READER, Card(Arc::new(Mutex::new(blocks)))), Ok(()));
}
