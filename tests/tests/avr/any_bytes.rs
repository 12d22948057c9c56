//! Images that were damaged and then given a right checksum cannot harm the firmware.
//!
//! vm-core is safe Rust, so what is watched is every load and store of the assembly, and the depth
//! of the native stack.

use std::cell::RefCell;
use std::ops::Range;

use smidge_tests::generate;
use smidge_tests::simavr::{self, MILLISECOND, UNO, Variant};
use smidge_vm::store;
use xtask::avr::measure;
use xtask::bench::programs;
use xtask::firmware::{self, Symbol};

use crate::in_parallel;
use crate::limits::answers;

/// The linker's address of the data space.
const DATA: u32 = 0x80_0000;

/// The registers of the digital pins, and those that give a pin to a timer.
const PORTS: [Range<u32>; 4] = [0x23..0x2c, 0x44..0x45, 0x80..0x81, 0xb0..0xb1];

#[test]
fn mutated_images_leave_the_loop_running_and_other_memory_untouched() {
    let symbols = firmware::symbols(&UNO, &firmware::build(&UNO, Variant::Stock).unwrap()).unwrap();
    let find = |name: &str| symbols.iter().find(|symbol| symbol.name.ends_with(name)).unwrap();
    let extent = |symbol: &Symbol| symbol.address - DATA..symbol.address - DATA + symbol.size;
    let code = |first, next| find(first).address..find(next).address;
    let arena = extent(find("smidge_arena"));
    // The VM's registers and the collector's state are in this, which no handler may touch.
    let state = extent(find("FIRMWARE"));

    const RAM_END: u32 = 0x900;

    let files = [programs::all_in("wider").unwrap(), programs::all_in("steps").unwrap()].concat();
    let files: Vec<_> = (0..).zip(files).collect();
    in_parallel(&files, |(index, file)| {
        let flags = if index % 3 == 0 { &["--in-place"][..] } else { &[] };
        let image = simavr::compile_file(UNO, file, flags).split_off(store::MARK);
        let mut uno = simavr::boot(UNO, Variant::Stock, &[]);
        let everything = code("smidge_fast_path_start", "smidge_fast_path_end");
        uno.guard(everything, std::slice::from_ref(&arena)).unwrap();
        let pins = code("Service_copied", "GetRegister_copied");
        uno.guard(pins, &[std::slice::from_ref(&arena), &PORTS[..]].concat()).unwrap();
        for keeper in [code("write_back", "smidge_fetch"), code("smidge_fast_path", "smidge_wide")]
        {
            uno.guard(keeper, &[arena.clone(), state.clone()]).unwrap();
        }
        for teller in [code("smidge_leave", "smidge_fetch"), code("refill_copied", "widen_popped")]
        {
            uno.guard(teller, std::slice::from_ref(&state)).unwrap();
        }
        // This is given its numbers by vm-core, and reaches the registers as memory.
        let longs = code("smidge_long_operation", "smidge_long_operation_end");
        uno.guard(longs, &[2..26, state.clone(), arena.end..RAM_END]).unwrap();
        let shared = RefCell::new(uno);
        generate::for_all(24, generate::damage(), |damage| {
            let (mutant, uno) = (damage.done_to(&image), &mut *shared.borrow_mut());
            uno.set_eeprom(&store::contents(&mutant).collect::<Vec<_>>()).unwrap();
            uno.reset().unwrap();
            uno.run_for(60 * MILLISECOND).unwrap_or_else(|error| panic!("{error}: {mutant:?}"));
            assert!(answers(uno), "{mutant:?}");
        });
        assert!(measure::spare_stack(&shared.borrow(), Variant::Stock).unwrap() >= 64);
    });
}
