//! Writing through each real boot loader, over the model of a real port.

use smidge_compiler::board::Board;
use smidge_link::{Contents, block_on};
use smidge_prebuilt::Memory;

use crate::cable::{Cable, MEGA, OLD_NANO, UNO};

/// Bytes that are no firmware, but differ from page to page and with `seed`.
fn pattern(board: &Board, seed: u64, length: usize) -> Contents {
    let (mut random, mut memory) = (fastrand::Rng::with_seed(seed), Memory::default());
    let endless_loop = [0xff, 0xcf, 0, 0];
    let bytes: Vec<_> =
        endless_loop.into_iter().chain((4..length).map(|_| random.u8(..))).collect();
    memory.append(0, &bytes).unwrap();
    Contents::own(board, &memory).unwrap()
}

#[test]
fn each_boot_loader_replaces_what_was_there_and_leaves_the_eeprom() {
    for model in [UNO, OLD_NANO, MEGA] {
        let (board, mut chip) = (Board::named(model.name).unwrap(), model.blank());
        chip.set_flash(0, pattern(&board, 1, 2000).bytes()).unwrap();
        chip.set_eeprom(&[7; 1024]).unwrap();
        let (contents, mut device) = (pattern(&board, 2, 1000), Cable::to(chip).unasked());
        let mut last = (0, 0);
        block_on(device.flash(&board, &contents, |done, all| last = (done, all))).unwrap();
        let chip = &mut device.port().chip;
        assert_eq!(chip.flash(0..1024).unwrap(), contents.bytes(), "{}", model.boot_loader);
        assert_eq!((last, &chip.eeprom().unwrap()[..1024]), ((2048, 2048), &[7; 1024][..]));
    }
}

#[test]
fn the_wrong_chip_is_refused_by_its_signature() {
    for (model, other, signature) in [(UNO, "mega", "1e 95 0f"), (MEGA, "uno", "1e 98 01")] {
        let (board, mut device) =
            (Board::named(other).unwrap(), Cable::to(model.blank()).unasked());
        let error = block_on(device.flash(&board, &pattern(&board, 1, 9), |_, _| {})).unwrap_err();
        let phrases = [signature, "nothing was written", &format!("`{}`", model.name)];
        smidge_tests::command::assert_contains(&error.to_string(), &phrases);
        assert_eq!(device.port().chip.flash(0..256).unwrap(), [0xff; 256]);
    }
}

#[test]
fn an_old_boot_loader_is_not_overwritten_by_what_fits_an_uno() {
    let (uno, mut device) = (Board::named("uno").unwrap(), Cable::to(OLD_NANO.blank()).unasked());
    let error = block_on(device.flash(&uno, &pattern(&uno, 1, 31_000), |_, _| {})).unwrap_err();
    assert!(error.to_string().contains("leaves 30720; nothing was written"), "{error}");
}
