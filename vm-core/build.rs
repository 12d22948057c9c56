//! Tells the crate whether it is built for a Cortex-M, or for one with all of Thumb-2, or
//! with optimisation for an operating system. No built-in `cfg` says so.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(cortex_m, thumb_2, optimised_host)");
    let target = std::env::var("TARGET").unwrap_or_default();
    let is = |name, value| std::env::var(name).is_ok_and(|it| it == value);
    if !is("OPT_LEVEL", "0") && !is("CARGO_CFG_TARGET_OS", "none") {
        println!("cargo::rustc-cfg=optimised_host");
    }
    let profiles = ["thumbv6m-", "thumbv7m-", "thumbv7em-", "thumbv8m."];
    if profiles.iter().any(|profile| target.starts_with(profile)) {
        println!("cargo::rustc-cfg=cortex_m");
    }
    if ["thumbv7m-", "thumbv7em-", "thumbv8m.main-"].iter().any(|it| target.starts_with(it)) {
        println!("cargo::rustc-cfg=thumb_2");
    }
}
