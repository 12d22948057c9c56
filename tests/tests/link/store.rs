//! The store's layout and habits, with the power on.

use smidge_bytecode::image::seal;
use smidge_vm::store::{Eeprom, Flash, I2cEeprom, Medium, Refusal, Slot, Store, contents};

use crate::flash::Region;
use crate::stm32_flash::Interface;
use crate::storage::{AvrEeprom, Chip, Lc256, NrfFlash, Stm32Flash};

/// Bytes of an Uno's EEPROM that hold programs.
pub const UNO: usize = 1008;

/// Any bytes with the right checksum, which is all that the store asks.
pub fn image(length: usize, seed: u64) -> Vec<u8> {
    let mut bytes = vec![0; length];
    fastrand::Rng::with_seed(seed).fill(&mut bytes);
    seal(&mut bytes);
    bytes
}

/// What a boot finds.
pub fn stored(medium: &mut impl Medium) -> Option<Vec<u8>> {
    let Slot { start, length } = medium.program()?;
    Some((start..start + length).map(|address| medium.read(address)).collect())
}

pub fn eeprom(chip: &Chip) -> Eeprom<AvrEeprom> {
    Eeprom(AvrEeprom(chip.clone()))
}

pub fn nrf_flash(chip: &Chip) -> impl Medium + use<> {
    let sectors = chip.cells().bytes.len() / 1024;
    Flash(Region::<_, 1024> { controller: NrfFlash(chip.clone()), start: 0, sectors })
}

/// The two sectors of `SIZE` bytes that follow the first `SIZE` bytes, as the firmware has them.
pub fn stm32_flash<const SIZE: usize>(chip: &Chip) -> impl Medium + use<SIZE> {
    let mut controller = Interface(Stm32Flash::new(chip.clone()));
    assert!(controller.exists());
    Flash(Region::<_, SIZE> { controller, start: Stm32Flash::START + SIZE as u32, sectors: 2 })
}

pub fn i2c_eeprom(chip: &Chip) -> I2cEeprom<Lc256> {
    I2cEeprom::new(Lc256::new(chip.clone()), 0x50)
}

#[test]
fn the_slots_lie_at_the_two_ends() {
    let (chip, low, high) = (Chip::blank(UNO), image(300, 1), image(700, 2));
    eeprom(&chip).save(&low).unwrap();
    assert_eq!(chip.cells().bytes[..304], [&[0x2c, 0x01, 0xd3, 0xfe], &low[..]].concat());
    assert!(contents(&low).eq(chip.cells().bytes[..304].iter().copied()));
    eeprom(&chip).save(&high).unwrap();
    let both = [&[0; 4], &low[..], &high, &[0xbc, 0x02, 0x43, 0xfd]].concat();
    assert_eq!(chip.cells().bytes, both);
}

#[test]
fn an_image_may_fill_the_medium_and_a_larger_one_changes_nothing() {
    let (chip, largest) = (Chip::blank(UNO), image(1000, 1));
    eeprom(&chip).save(&largest).unwrap();
    let before = chip.cells().operations;
    assert_eq!(eeprom(&chip).save(&image(1001, 2)), Err(Refusal::TooLarge));
    assert_eq!((stored(&mut eeprom(&chip)), chip.cells().operations), (Some(largest), before));
}

#[test]
fn unchanged_bytes_are_not_rewritten() {
    let (chip, mut program) = (Chip::blank(UNO), image(900, 1));
    eeprom(&chip).save(&program).unwrap();
    program[500] ^= 1;
    seal(&mut program);
    let before = chip.cells().operations;
    eeprom(&chip).save(&program).unwrap();
    // The mark is cleared and set, and the checksum and one byte differ.
    assert_eq!(chip.cells().operations - before, 4 + 4 + 2 + 1);
}

#[test]
fn blank_flash_is_not_erased() {
    let chip = Chip::blank(4096);
    nrf_flash(&chip).save(&image(2000, 1)).unwrap();
    assert_eq!(chip.cells().operations, 2000 / 4 + 1);
}

#[test]
fn blank_or_damaged_storage_holds_no_program() {
    let chip = Chip::blank(64);
    assert_eq!(stored(&mut eeprom(&chip)), None);
    chip.cells().bytes.fill(0);
    assert_eq!(stored(&mut eeprom(&chip)), None);
    for seed in 0..3 {
        eeprom(&chip).save(&image(20, seed)).unwrap();
    }
    // The VM checks the image's first two bytes. No older program may come to light either.
    for (address, bit) in (0..4).chain(6..24).flat_map(|at| (0..8).map(move |bit| (at, bit))) {
        chip.cells().bytes[address] ^= 1 << bit;
        assert_eq!(stored(&mut eeprom(&chip)), None, "bit {bit} of {address}");
        chip.cells().bytes[address] ^= 1 << bit;
    }
}

#[test]
fn a_damaged_upload_is_not_committed() {
    let (chip, old, mut new) = (Chip::blank(UNO), image(50, 1), image(50, 2));
    eeprom(&chip).save(&old).unwrap();
    new[20] ^= 4;
    assert_eq!(eeprom(&chip).save(&new), Err(Refusal::Damaged));
    assert_eq!(stored(&mut eeprom(&chip)), Some(old));
}

#[test]
fn a_write_protected_24lc256_is_found_out() {
    let (chip, old) = (Chip::blank(Lc256::SIZE), image(200, 1));
    let mut medium = i2c_eeprom(&chip);
    medium.save(&old).unwrap();
    chip.cells().write_protected = true;
    assert_eq!(medium.save(&image(200, 2)), Err(Refusal::NotStored));
    assert_eq!(stored(&mut medium), Some(old));
}

#[test]
fn an_absent_24lc256_holds_nothing() {
    let mut medium: I2cEeprom<_> = I2cEeprom::new(Lc256::new(Chip::blank(Lc256::SIZE)), 0x51);
    assert_eq!(stored(&mut medium), None);
    assert_eq!(medium.save(&image(20, 1)), Err(Refusal::NotStored));
}

#[test]
fn the_stm32_driver_erases_the_right_large_sectors() {
    let chip = Chip::blank(384 * 1024);
    chip.cells().bytes.fill(0);
    let mut medium = stm32_flash::<{ 128 * 1024 }>(&chip);
    for seed in 0..2 {
        medium.save(&image(999, seed)).unwrap();
        assert_eq!(stored(&mut medium), Some(image(999, seed)));
    }
    assert!(chip.cells().bytes[..128 * 1024].iter().all(|&byte| byte == 0));
}
