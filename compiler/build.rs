//! Lists the files under `lib/` as a Rust array of paths and texts, sorted by path.

use std::path::Path;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=lib");
    let mut files = Vec::new();
    collect(Path::new("lib"), "", &mut files)?;
    files.sort();
    let out = env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
    fs::write(Path::new(&out).join("lib.rs"), format!("&{files:?}"))
}

fn collect(folder: &Path, prefix: &str, files: &mut Vec<(String, String)>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let (path, name) = (entry.path(), format!("{prefix}{}", entry.file_name().display()));
        if path.is_dir() {
            collect(&path, &format!("{name}/"), files)?;
        } else if path.extension().is_some_and(|it| it == "sld" || it == "scm" || it == "ms") {
            files.push((name, fs::read_to_string(path)?.replace("\r\n", "\n")));
        }
    }
    Ok(())
}
