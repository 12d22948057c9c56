//! The page in headless Chromium. The tests themselves are `web/tests/page.ts`.

use smidge_tests::command::command;
use xtask::avr;
use xtask::avr::emulator::Emulator;
use xtask::avr::emulator::boot::OPTIBOOT;
use xtask::web;

#[test]
#[ignore = "a cold build of the page takes minutes; `cargo xtask web --test` runs this"]
fn the_page_passes_its_tests() -> anyhow::Result<()> {
    web::build()?;
    let mut uno = Emulator::with_boot_loader(avr::UNO, OPTIBOOT)?;
    let mut tests = web::script("test")?;
    tests.env("SMIDGE", command().get_program()).env("UNO_PORT", uno.serve()?);
    xtask::process::run(tests.env_remove("SMIDGE_PATH"))
}
