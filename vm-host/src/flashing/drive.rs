//! Boards that appear as a USB drive, and write to their flash whatever file is copied there.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context as _, bail, ensure};

use super::File;
use crate::exit::note;

/// Copies `file` to the `chosen` drive, or else to the one mounted drive whose file `sign` has a
/// text that `says` lists. With no such drive it leaves the file and gives the `advice`.
pub fn copy(
    file: &File,
    chosen: Option<&Path>,
    sign: &str,
    says: &[String],
    advice: &str,
) -> anyhow::Result<()> {
    let is_board = |drive: &Path| {
        let text = fs::read(drive.join(sign)).unwrap_or_default();
        says.iter().any(|said| String::from_utf8_lossy(&text).contains(said))
    };
    let mut drives = chosen.map_or_else(mounted, |drive| vec![drive.into()]);
    drives.retain(|drive| is_board(drive));
    match (&drives[..], chosen) {
        ([drive], _) => write(file, drive),
        ([], Some(drive)) => bail!("{} is not this board's drive; {advice}", drive.display()),
        ([], None) => {
            super::leave(file)?;
            note(format_args!("wrote {}, since the board's drive is not mounted", file.name));
            note(format_args!("help: {advice}, and copy the file there"));
            Ok(())
        }
        (several, _) => {
            let names: Vec<_> = several.iter().map(|drive| drive.to_string_lossy()).collect();
            bail!("several boards are mounted; choose with --drive from {}", names.join(", "))
        }
    }
}

fn write(file: &File, drive: &Path) -> anyhow::Result<()> {
    // The board takes each block as it comes, so the file cannot be written aside and renamed.
    let path = drive.join(&file.name);
    let failure = || format!("cannot write {}", path.display());
    let mut copy = fs::File::create(&path).with_context(failure)?;
    copy.write_all(&file.contents).with_context(failure)?;
    // A board restarts at the last block, and its drive may go before the system has finished.
    let synced = copy.sync_all();
    ensure!(synced.is_ok() || !path.exists(), failure());
    note(format_args!("wrote {}; the board restarts when it has taken it", path.display()));
    Ok(())
}

/// The drives that might be a board's.
fn mounted() -> Vec<PathBuf> {
    if cfg!(windows) {
        ('D'..='Z').map(|letter| format!("{letter}:\\").into()).collect()
    } else if cfg!(target_os = "linux") {
        fat_mounts(&fs::read_to_string("/proc/self/mounts").unwrap_or_default())
    } else {
        fs::read_dir("/Volumes").into_iter().flatten().flatten().map(|it| it.path()).collect()
    }
}

/// The FAT drives in Linux's table. Looking into others could wait for a network.
fn fat_mounts(table: &str) -> Vec<PathBuf> {
    let mount = |line: &str| match line.split(' ').collect::<Vec<_>>()[..] {
        [_, place, "vfat" | "msdos", ..] => Some(place.replace("\\040", " ").into()),
        _ => None,
    };
    table.lines().filter_map(mount).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_fat_drives_are_looked_into() {
        let table = "/dev/sda1 / ext4 rw 0 0\n/dev/sdb /media/a\\040b/MICROBIT vfat rw 0 0\n";
        assert_eq!(super::fat_mounts(table), [std::path::Path::new("/media/a b/MICROBIT")]);
    }
}
