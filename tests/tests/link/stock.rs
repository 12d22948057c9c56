//! The stock main loop: booting from each kind of store, sleeping, and showing faults.

use std::cell::RefCell;

use smidge_bytecode::message::{Refusal, Request, State};
use smidge_vm::hal::{EventQueue, Standard};
use smidge_vm::store::{Linked, Medium};
use smidge_vm::{NoAccelerator, Outcome, Vm};

use crate::fake::Fake;
use crate::firmware::{Talk, boot, compile, reset};
use crate::loader::holding;
use crate::storage::{AvrEeprom, Chip, Lc256};
use crate::store::{i2c_eeprom, nrf_flash};

fn uploads_and_runs_in_place(medium: impl Medium) {
    let medium = RefCell::new(medium);
    for (source, output) in [("(display \"first\")", "first"), ("(display (* $tick 0))", "0")] {
        boot(&medium).store(&compile(source)).unwrap();
        assert_eq!(boot(&medium).run_for(100), output.as_bytes());
    }
}

#[test]
fn programs_run_in_place_from_flash_and_from_a_24lc256() {
    uploads_and_runs_in_place(nrf_flash(&Chip::blank(4096)));
    uploads_and_runs_in_place(i2c_eeprom(&Chip::blank(Lc256::SIZE)));
}

#[test]
fn a_linked_image_runs_and_cannot_be_replaced() {
    let (image, chip) = (compile("(display \"linked\")"), Chip::blank(0));
    chip.cells().bytes = image;
    let medium = RefCell::new(Linked(AvrEeprom(chip)));
    let mut firmware = boot(&medium);
    assert_eq!(firmware.run_for(5), b"linked");
    assert_eq!(firmware.store(&compile("1")), Err(Refusal::ReadOnly));
    assert_eq!(firmware.act(Request::Erase), Err(Refusal::ReadOnly));
}

#[test]
fn a_table_in_flash_can_be_linked() {
    smidge_vm::rom! { static IMAGE: [u8; 3] = [7, 8, 9]; }
    let mut medium = Linked(&IMAGE);
    let bytes: Vec<_> = (0..medium.capacity()).map(|address| medium.read(address)).collect();
    assert_eq!(bytes, [3, 0, !3, !0, 7, 8, 9, 0xff, 0xff, 0xff, 0xff]);
}

#[test]
fn the_skip_pin_leaves_the_program_stored_but_stopped() {
    let medium = holding("(display \"ran\")");
    let mut firmware = reset(&medium, ());
    firmware.board().skip_is_held = true;
    firmware.boot();
    assert_eq!((firmware.run_for(100), firmware.status().state), (vec![], State::Stopped));
    firmware.act(Request::Start).unwrap();
    assert_eq!(firmware.run_for(5), b"ran");
}

#[test]
fn the_board_sleeps_only_while_the_program_does() {
    let medium = holding("(let loop () (if (< $tick 100) (loop))) (sleep-ms 1000)");
    let mut firmware = boot(&medium);
    firmware.run_for(99);
    assert_eq!(firmware.board().sleeps, 0);
    firmware.run_for(500);
    assert!(firmware.board().sleeps > 200);
}

/// The lengths, in beats, of the dark spells between the first seven flashes.
fn dark_spells(source: &str) -> (String, Vec<u32>) {
    let medium = holding(source);
    let mut firmware = boot(&medium);
    let line = String::from_utf8(firmware.run_for(128)).unwrap();
    let status = firmware.status();
    assert_eq!(line, format!("\nfault {} at {}\n", status.code, status.address));
    let mut beat = || (firmware.run_for(256), firmware.board().led.0).1;
    let beats: Vec<_> = (0..40).map(|_| beat()).collect();
    let spells = beats.split(|&lit| lit).skip(1).take(6).map(|dark| dark.len() as u32);
    (line.split(" at").next().unwrap().trim().into(), spells.collect())
}

#[test]
fn a_fault_is_sent_and_blinked_in_counts() {
    assert_eq!(dark_spells("($tick)"), ("fault 1".into(), vec![4; 6]));
    assert_eq!(dark_spells("(car $tick)"), ("fault 4".into(), vec![1, 1, 1, 4, 1, 1]));
    assert_eq!(dark_spells("(error \"no\")"), ("fault 8".into(), vec![1; 6]));
}

#[test]
fn a_sleeping_program_names_the_time_of_its_next_timer() {
    let medium = holding("1");
    let mut host = Standard::new(Fake::<_>::new(&medium), ());
    let image = compile("(attach-timer 1 (lambda () (display $tick)) 30) (sleep-ms 70)");
    let mut vm = Vm::with_accelerator(vec![0u16; 736], image, NoAccelerator);
    vm.start(&host).unwrap();
    let mut wakings = Vec::new();
    for _ in 0..20 {
        if let Outcome::Sleeping { until: until @ ..=70 } = vm.step(10_000, &mut host) {
            wakings.push(until);
            host.chip.now = until;
        }
    }
    assert_eq!((wakings, host.chip.sent), (vec![30, 60, 70], b"3060".into()));
}

#[test]
fn a_full_queue_counts_what_it_loses() {
    let mut queue = EventQueue::<2>::new();
    // Only the events of pins, which are below 8, have counts of their own.
    (11..=15).for_each(|event| queue.push(event));
    assert_eq!(([(); 3].map(|()| queue.pop()), queue.lost()), ([Some(11), Some(12), None], 3));
}

#[test]
fn a_firmware_calls_back_each_program_that_is_uploaded() {
    struct OneSlot;
    smidge_vm::tables! { OneSlot, callbacks: 1; ; }

    let medium = holding("1");
    let mut firmware = reset(&medium, OneSlot);
    firmware.boot();
    for (source, expected) in [("(+ n 1)", 21), ("(* n 2)", 40)] {
        firmware.store(&compile(&format!("(export-procedure 0 (lambda (n) {source}))"))).unwrap();
        firmware.act(Request::Start).unwrap();
        firmware.run_for(5);
        firmware.vm().call(0, &[20]).unwrap();
        assert_eq!(firmware.step(), Outcome::Returned);
        let inspector = firmware.vm().inspect();
        assert_eq!(inspector.integer(inspector.result()), Some(expected));
        firmware.run_for(5);
        assert_eq!(firmware.status().state, State::Finished);
    }
}
