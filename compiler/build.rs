//! Lists the files under `lib/`, and those under `boards/`, as Rust arrays of paths and texts,
//! sorted by path.

use std::path::Path;
use std::{env, fs, io};

const EXTENSIONS: [&str; 5] = ["sld", "scm", "ms", "names", "toml"];

fn main() -> io::Result<()> {
    let out = env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
    for folder in ["lib", "boards"] {
        println!("cargo::rerun-if-changed={folder}");
        let mut files = Vec::new();
        collect(Path::new(folder), "", &mut files)?;
        files.sort();
        fs::write(Path::new(&out).join(format!("{folder}.rs")), format!("&{files:?}"))?;
    }
    Ok(())
}

fn collect(folder: &Path, prefix: &str, files: &mut Vec<(String, String)>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let (path, name) = (entry.path(), format!("{prefix}{}", entry.file_name().display()));
        if path.is_dir() {
            collect(&path, &format!("{name}/"), files)?;
        } else if path.extension().is_some_and(|it| EXTENSIONS.iter().any(|known| it == *known)) {
            files.push((name, fs::read_to_string(path)?.replace("\r\n", "\n")));
        }
    }
    Ok(())
}
