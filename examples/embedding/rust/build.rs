//! Compiles the oven's script for the tables that src/main.rs declares.

fn main() -> Result<(), smidge_build::Error> {
    smidge_build::Firmware::new("oven.toml").tables("src/main.rs").script("../oven.scm").build()
}
