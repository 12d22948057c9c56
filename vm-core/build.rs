//! Tells the crate whether it is built for a Cortex-M, which no built-in `cfg` says.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(cortex_m)");
    let target = std::env::var("TARGET").unwrap_or_default();
    let profiles = ["thumbv6m-", "thumbv7m-", "thumbv7em-", "thumbv8m."];
    if profiles.iter().any(|profile| target.starts_with(profile)) {
        println!("cargo::rustc-cfg=cortex_m");
    }
}
