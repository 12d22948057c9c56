//! Replays each input in `findings/TARGET` that once made its target fail.

use std::fs;
use std::path::Path;

use smidge_fuzz::{TARGETS, upload_script};

#[test]
fn no_finding_has_come_back() {
    let folders = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("findings")).unwrap();
    for folder in folders.map(|entry| entry.unwrap().path()) {
        let (_, target) = TARGETS.iter().find(|(name, _)| folder.ends_with(name)).unwrap();
        for finding in fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path()) {
            eprintln!("{}", finding.display());
            target(&fs::read(finding).unwrap());
        }
    }
}

#[test]
fn every_target_takes_plain_inputs() {
    let image = smidge_cli::assembly::assemble("loop: Newline\nJump loop").unwrap();
    for input in [&[][..], b"(display 1)", b"Print 1", b"Halt", &image, &upload_script(&image)] {
        TARGETS.iter().for_each(|(_, target)| target(input));
    }
}
