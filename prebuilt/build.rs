//! Lists the packed files under `files/` as a Rust array of names and contents.

use std::fmt::Write;
use std::path::Path;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=files");
    let mut names: Vec<_> =
        fs::read_dir("files")?.map(|entry| Ok(entry?.file_name())).collect::<io::Result<_>>()?;
    names.sort();
    // The page has no use for the libraries, and every visitor would download them.
    if env::var("CARGO_CFG_TARGET_FAMILY").is_ok_and(|family| family == "wasm") {
        names.retain(|name| name.to_string_lossy().starts_with("firmware-"));
    }
    let mut list = String::new();
    for name in names.iter().filter_map(|name| name.to_str()?.strip_suffix(".pack")) {
        let path = format!(r#"concat!(env!("CARGO_MANIFEST_DIR"), "/files/{name}.pack")"#);
        let _ = write!(list, "({name:?}, include_bytes!({path})),");
    }
    let out = env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
    fs::write(Path::new(&out).join("files.rs"), format!("&[{list}]"))
}
