//! The libraries under `lib/` are embedded, so a change to one must rebuild the compiler.

fn main() {
    println!("cargo::rerun-if-changed=lib");
}
