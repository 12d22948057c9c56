//! Replays each input in `findings/TARGET` that once made its target fail.

use std::fs;
use std::path::Path;

use crate::{TARGETS, upload_script};

#[test]
fn no_finding_has_come_back() {
    let findings = Path::new(env!("CARGO_MANIFEST_DIR")).join("findings");
    for (name, target) in TARGETS.into_iter().filter(|(name, _)| findings.join(name).exists()) {
        for entry in fs::read_dir(findings.join(name)).unwrap() {
            let finding = entry.unwrap().path();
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
