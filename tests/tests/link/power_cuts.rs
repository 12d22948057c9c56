//! Cuts the power in every write and erase of a series of uploads, and boots.

use smidge_vm::store::{FlashSettings, MARK, Medium, Refusal, Store};

use crate::storage::{Chip, Lc256, Tear};
use crate::store::{UNO, eeprom, i2c_eeprom, image, nrf_flash, stm32_flash, stored};

const TEARS: [Tear; 3] = [Tear::Nothing, Tear::OneBitIn(2), Tear::OneBitIn(16)];

/// A longer image is only stored, to crowd the next one.
const LONGEST_CUT: usize = 2000;

/// Does `change` once for each way of cutting each of its operations, giving `check` each chip that
/// is left, and then does it whole. Says how many cuts there were.
pub fn cut_everywhere(chip: &Chip, change: impl Fn(&Chip), mut check: impl FnMut(&Chip)) -> usize {
    let before = chip.cells().clone();
    change(chip);
    let operations = before.operations..chip.cells().operations;
    for cut in operations.clone().flat_map(|operation| TEARS.map(|tear| (operation, tear))) {
        let victim = Chip::holding(before.clone());
        victim.cells().cut = Some(cut);
        change(&victim);
        assert!(victim.cells().has_failed());
        victim.cells().cut = None;
        check(&victim);
    }
    operations.len() * TEARS.len()
}

/// Writes in pieces and gives up at a refusal, as the loader and the PC do.
fn upload(mut medium: impl Medium, image: &[u8], piece: usize) -> Result<(), Refusal> {
    let slot = medium.begin(image.len())?;
    let mut pieces = image.chunks(piece).zip((0..).step_by(piece));
    pieces.try_for_each(|(bytes, offset)| medium.append(slot, offset, bytes))?;
    medium.commit(slot)
}

/// Uploads images of these lengths in turn, then erases. Says how many cuts there were.
fn series<M: Medium>(chip: &Chip, open: fn(&Chip) -> M, lengths: &[usize], piece: usize) -> usize {
    let sectors = |length: usize| (MARK + length + M::TAIL).next_multiple_of(M::SECTOR);
    let (mut old, mut cuts, mut losses) = (None::<Vec<u8>>, 0, 0);
    let small = image(8, 0);
    for (&length, seed) in lengths.iter().zip(1..) {
        let new = image(length, seed);
        if length > LONGEST_CUT {
            open(chip).save(&new).unwrap();
            old = Some(new);
            continue;
        }
        let both_fit = old
            .as_ref()
            .is_some_and(|old| sectors(old.len()) + sectors(length) <= open(chip).capacity());
        let mut turn = 0;
        let check = |victim: &Chip| {
            let found = stored(&mut open(victim));
            assert!(found == old || found.as_ref() == Some(&new) || found.is_none() && !both_fit);
            losses += usize::from(found.is_none() && old.is_some());
            // The next upload must cope with whatever was left. A sample is enough.
            turn += 1;
            if turn % 17 == 0 || found != old {
                open(victim).save(&small).unwrap();
                assert_eq!(stored(&mut open(victim)).as_ref(), Some(&small));
            }
        };
        cuts += cut_everywhere(chip, |chip| _ = upload(open(chip), &new, piece), check);
        assert_eq!(stored(&mut open(chip)).as_ref(), Some(&new));
        old = Some(new);
    }
    assert!(losses > 0, "the series should have an upload with no room for both");
    let check = |victim: &Chip| assert!([&old, &None].contains(&&stored(&mut open(victim))));
    cuts += cut_everywhere(chip, |chip| _ = open(chip).erase(), check);
    assert_eq!(stored(&mut open(chip)), None);
    cuts
}

/// Checks a figure that the manual gives.
#[track_caller]
fn assert_documented(storage: &str, cuts: usize) {
    let manual = include_str!("../../../docs/protocol.md");
    let row = manual.lines().find(|line| {
        line.starts_with(&format!("| {storage} |")) && line.ends_with(&format!("| {cuts} |"))
    });
    assert!(row.is_some(), "docs/protocol.md should give {cuts} cuts for {storage}");
}

#[test]
fn avr_eeprom() {
    // The fourth just fits beside the third, and the fifth is one byte too long to.
    let cuts = series(&Chip::blank(UNO / 4), eeprom, &[40, 61, 100, 144, 101, 244, 30], 20);
    assert_documented("AVR EEPROM", cuts);
}

#[test]
fn nrf51_flash() {
    let cuts = series(&Chip::blank(3 * 1024), nrf_flash, &[150, 1101, 62, 1100, 1017, 40], 124);
    assert_documented("nRF51 flash", cuts);
}

#[test]
fn stm32f4_flash() {
    let lengths = [30, 41, 22, 16_377, 50, 27];
    let cuts = series(&Chip::blank(48 * 1024), stm32_flash::<{ 16 * 1024 }>, &lengths, 124);
    assert_documented("STM32F4 flash", cuts);
}

#[test]
fn i2c_eeprom_24lc256() {
    let cuts = series(&Chip::blank(Lc256::SIZE), i2c_eeprom, &[200, 333, 61, 32_701, 59, 150], 20);
    assert_documented("24LC256", cuts);
}

#[test]
fn settings_in_flash() {
    const COUNT: usize = 64;
    let open = |chip: &Chip| FlashSettings::<_, COUNT>::new(nrf_flash(chip));
    // Reading one setting searches the log, so only the first few are used.
    let all = |chip: &Chip| {
        let mut settings = open(chip);
        [0, 1, 2, 3, 4, COUNT - 1].map(|index| settings.get(index).unwrap())
    };
    let (chip, mut random) = (Chip::blank(2048), fastrand::Rng::with_seed(1));
    let (mut old, mut cuts) = ([0xff; 6], 0);
    // Enough changes to come back to the first bank, which must then be erased.
    for _ in 0..140 {
        let (index, value) = (random.usize(..5), random.u8(..));
        let mut new = old;
        new[index] = value;
        let check = |victim: &Chip| {
            assert!([old, new].contains(&all(victim)));
            assert!(open(victim).set(index, value));
            assert_eq!(all(victim), new);
        };
        cuts += cut_everywhere(&chip, |chip| _ = open(chip).set(index, value), check);
        assert_eq!(all(&chip), new);
        old = new;
    }
    assert_eq!((open(&chip).get(COUNT), open(&chip).set(COUNT, 0)), (None, false));
    assert_documented("Settings in flash", cuts);
}
