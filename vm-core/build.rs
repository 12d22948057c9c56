//! Tells the crate whether it is built for a Cortex-M, and for one with all of Thumb-2. No built-in
//! `cfg` says either.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(cortex_m, thumb_2)");
    let target = std::env::var("TARGET").unwrap_or_default();
    let profiles = ["thumbv6m-", "thumbv7m-", "thumbv7em-", "thumbv8m."];
    if profiles.iter().any(|profile| target.starts_with(profile)) {
        println!("cargo::rustc-cfg=cortex_m");
    }
    if ["thumbv7m-", "thumbv7em-", "thumbv8m.main-"].iter().any(|it| target.starts_with(it)) {
        println!("cargo::rustc-cfg=thumb_2");
    }
}
