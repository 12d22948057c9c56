//! A pseudo-terminal that stands in for a board's serial port.

use std::fs::File;
use std::path::PathBuf;

use anyhow::Result;

pub struct Pty {
    /// The board's end.
    pub board: File,
    /// The name of the PC's end.
    pub path: PathBuf,
    /// Keeping the PC's end open keeps its settings, and what the board sends between two commands.
    _port: File,
}

impl Pty {
    /// A new one that passes bytes unchanged.
    #[cfg(unix)]
    #[allow(unsafe_code)]
    pub fn open() -> Result<Self> {
        use std::ffi::CStr;
        use std::os::fd::AsRawFd;
        use std::os::unix::fs::OpenOptionsExt;
        use std::sync::{Mutex, PoisonError};

        static NAMING: Mutex<()> = Mutex::new(());
        let open = |path: &str| {
            File::options().read(true).write(true).custom_flags(libc::O_NOCTTY).open(path)
        };
        let check =
            |succeeded: bool| succeeded.then_some(()).ok_or_else(std::io::Error::last_os_error);
        let board = open("/dev/ptmx")?;
        let _turn = NAMING.lock().unwrap_or_else(PoisonError::into_inner);
        // SAFETY: the files are open, the name is copied before another thread here can replace
        // it, and any bits are terminal settings.
        unsafe {
            check(libc::grantpt(board.as_raw_fd()) == 0 && libc::unlockpt(board.as_raw_fd()) == 0)?;
            let name = libc::ptsname(board.as_raw_fd());
            check(!name.is_null())?;
            let path = CStr::from_ptr(name).to_str()?;
            let (port, mut settings) = (open(path)?, std::mem::zeroed());
            check(libc::tcgetattr(port.as_raw_fd(), &raw mut settings) == 0)?;
            libc::cfmakeraw(&raw mut settings);
            check(libc::tcsetattr(port.as_raw_fd(), libc::TCSANOW, &raw const settings) == 0)?;
            Ok(Self { board, path: path.into(), _port: port })
        }
    }

    #[cfg(not(unix))]
    pub fn open() -> Result<Self> {
        anyhow::bail!("the emulators need Linux or macOS")
    }
}
