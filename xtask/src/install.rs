//! Installs the cross compilers, emulators and peers that the tests need. Nothing is ever removed.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, bail};

use crate::arm::{pico, qemu};
use crate::toolchain::Toolchain;
use crate::{process, web};

/// Each Debian package, with a program on the `PATH` or a file that shows it is not needed.
const PACKAGES: &[(&str, &str)] = &[
    ("gcc", "cc"),
    ("g++", "c++"),
    ("gcc-avr", "avr-gcc"),
    ("avr-libc", "/usr/lib/avr/include/avr/io.h"),
    ("libsimavr-dev", "/usr/include/simavr/sim_avr.h"),
    ("libelf-dev", "/usr/include/libelf.h"),
    ("arduino-core-avr", "/usr/share/arduino/hardware/arduino/avr"),
    ("arduino-builder", "arduino-builder"),
    ("dosfstools", "/sbin/mkfs.fat"),
    ("mtools", "mcopy"),
    ("cmake", "cmake"),
    ("make", "make"),
    ("gcc-arm-none-eabi", "arm-none-eabi-gcc"),
    ("nodejs", "node"),
    ("npm", "npm"),
    ("guile-3.0", "guile-3.0"),
    ("lua5.4", "lua5.4"),
    ("neovim", "nvim"),
];

/// Debian's matched Rust, for users whose own lacks `rust-src`.
const DEBIAN_RUST: [&str; 4] = ["rustc-web", "cargo-web", "rust-web-src", "rust-web-clippy"];

/// Installs what is missing, or says what to install where there is no apt.
pub fn everything() -> Result<()> {
    let absent = |sign: &str| !Path::new(sign).exists() && process::find(sign).is_none();
    let missing = PACKAGES.iter().filter(|(_, sign)| absent(sign));
    let linker = web::linker().is_none().then_some(&web::DEBIAN_LINKER);
    let missing: Vec<_> = missing.chain(linker).map(|(package, _)| *package).collect();
    let has_apt = process::find("apt-get").is_some();
    let lacks_rust = Toolchain::find().is_err();
    let lacks_qemu = qemu::find().is_none();
    if has_apt && (lacks_rust || lacks_qemu || !missing.is_empty()) {
        // One unreachable source fails the update, though the others may have all we need.
        if let Err(error) = process::run(apt().arg("update")) {
            eprintln!("warning: {error}");
        }
    }
    if !missing.is_empty() {
        if has_apt {
            install(&missing)?;
        } else {
            eprintln!("The tests need your system's versions of these Debian packages:");
            eprintln!("    {}", missing.join(" "));
        }
    }
    if lacks_qemu && has_apt {
        qemu::install()?;
    } else if lacks_qemu {
        eprintln!("The tests need qemu-system-arm.");
    }
    // Debian's set conflicts with its `rustc` and `rustup` packages; apt then refuses.
    if lacks_rust && !(has_apt && install(&DEBIAN_RUST).is_ok()) {
        add_component("rust-src")?;
    }
    for (subcommand, component) in [("fmt", "rustfmt"), ("clippy", "clippy")] {
        if process::output(process::cargo().args([subcommand, "--version"])).is_err() {
            add_component(component)?;
        }
    }
    if process::find("npm").is_some() {
        pico::harness::install()?;
        web::install()?;
    }
    Toolchain::find().map(drop)
}

pub(crate) fn install(packages: &[&str]) -> Result<()> {
    let options = ["install", "--yes", "--no-install-recommends", "--no-remove"];
    process::run(apt().args(options).args(packages))
        .with_context(|| format!("cannot install {}", packages.join(" ")))
}

fn apt() -> Command {
    let is_root = process::output(Command::new("id").arg("-u")).is_ok_and(|id| id.trim() == "0");
    let mut command = Command::new(if is_root { "env" } else { "sudo" });
    command.args(["DEBIAN_FRONTEND=noninteractive", "apt-get"]);
    command
}

fn add_component(component: &str) -> Result<()> {
    if process::find("rustup").is_none() {
        bail!("install Rust's `{component}` component");
    }
    process::run(Command::new("rustup").args(["component", "add", component]))
}
