//! Runs the real `smidge` command as a user would.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

/// Far longer than any test needs on a busy machine; it only ends one that would never end.
pub const PATIENCE: Duration = Duration::from_secs(120);

/// The root of the workspace.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the tests are inside the workspace")
}

/// The command, ready for arguments, and deaf to the environment of whoever runs the tests.
pub fn command() -> Command {
    let test = std::env::current_exe().expect("the test knows its own path");
    let name = format!("smidge-under-test{}", std::env::consts::EXE_SUFFIX);
    let binary = test.ancestors().map(|folder| folder.join(&name)).find(|path| path.is_file());
    let mut command = Command::new(binary.expect("cargo builds the command before the tests"));
    command.env_remove("SMIDGE_PATH").env("NO_COLOR", "1");
    // Few emulated boards have a boot loader to wait for.
    command.env_remove("SMIDGE_PORT").env("SMIDGE_BOOT_WAIT", "0");
    command
}

/// Runs `smidge` with `arguments` and no input, in the root of the workspace.
pub fn smidge<S: AsRef<OsStr>>(arguments: impl IntoIterator<Item = S>) -> Outcome {
    Outcome::of(command().current_dir(root()).args(arguments), b"")
}

/// Runs `smidge` with the words of `line` and then `name`, in a folder where that file has `source`.
pub fn smidge_on(name: &str, source: &str, line: &str) -> Outcome {
    Scratch::with(name, source).smidge(&format!("{line} {name}"))
}

/// The text of the file `name` in `examples`.
pub fn example(name: &str) -> String {
    fs::read_to_string(root().join("examples").join(name)).expect("the example can be read")
}

/// What a command did.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// Its exit status, unless a signal or the lack of [`PATIENCE`] ended it.
    pub status: Option<i32>,
    /// Its stdout, with U+FFFD for bytes that are not UTF-8.
    pub stdout: String,
    /// Its stdout as it was.
    pub bytes: Vec<u8>,
    /// Its stderr.
    pub stderr: String,
}

impl Outcome {
    /// Runs `command` to its end with `input` on stdin.
    pub fn of(command: &mut Command, input: &[u8]) -> Self {
        Self::capture(command, input).unwrap_or_else(|error| panic!("{command:?}: {error}"))
    }

    fn capture(command: &mut Command, input: &[u8]) -> std::io::Result<Self> {
        // Files never fill up and block as pipes do.
        let [mut stdin, stdout, stderr] =
            [tempfile::tempfile()?, tempfile::tempfile()?, tempfile::tempfile()?];
        stdin.write_all(input)?;
        stdin.rewind()?;
        command.stdin(stdin).stdout(stdout.try_clone()?).stderr(stderr.try_clone()?);
        let mut child = command.spawn()?;
        let start = Instant::now();
        while child.try_wait()?.is_none() {
            if start.elapsed() > PATIENCE {
                child.kill()?;
            }
            std::thread::sleep(Duration::from_millis(2));
        }
        let contents = |mut file: File| {
            let mut bytes = Vec::new();
            file.rewind().and_then(|()| file.read_to_end(&mut bytes)).map(|_| bytes)
        };
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let bytes = contents(stdout)?;
        let status = child.wait()?.code();
        Ok(Self { status, stdout: text(&bytes), bytes, stderr: text(&contents(stderr)?) })
    }

    /// Asserts success, and gives stdout.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!(self.status, Some(0), "stderr:\n{}\nstdout:\n{}", self.stderr, self.stdout);
        self.stdout
    }

    /// Asserts that the command ended with `status` and that stderr has each of `phrases`.
    #[track_caller]
    pub fn failure(self, status: i32, phrases: &[&str]) -> Self {
        assert_eq!(self.status, Some(status), "stderr:\n{}\nstdout:\n{}", self.stderr, self.stdout);
        assert_contains(&self.stderr, phrases);
        self
    }
}

/// Asserts that `text` has each of `phrases`.
#[track_caller]
pub fn assert_contains(text: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(text.contains(phrase), "`{phrase}` is not in:\n{text}");
    }
}

/// An empty folder to work in, which is removed afterwards.
#[derive(Debug)]
pub struct Scratch(tempfile::TempDir);

impl Default for Scratch {
    fn default() -> Self {
        Self::new()
    }
}

impl Scratch {
    /// A new folder.
    pub fn new() -> Self {
        Self(tempfile::tempdir().expect("a temporary folder can be made"))
    }

    /// A new folder with the file `name` in it.
    pub fn with(name: &str, contents: impl AsRef<[u8]>) -> Self {
        let scratch = Self::new();
        scratch.write(name, contents);
        scratch
    }

    /// The path of `name` in the folder.
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Writes the file `name`, making its folders, and gives its path.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        let folder = fs::create_dir_all(path.parent().unwrap_or(&path));
        folder.and_then(|()| fs::write(&path, contents)).expect("a scratch file can be written");
        path
    }

    /// The contents of the file `name`.
    #[track_caller]
    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    /// The command with this as its working folder.
    pub fn command(&self) -> Command {
        let mut command = command();
        command.current_dir(self.0.path());
        command
    }

    /// Runs `smidge` in the folder, with the arguments that are the words of `line`.
    pub fn smidge(&self, line: &str) -> Outcome {
        self.smidge_with_input(line, "")
    }

    /// The same, with `input` on stdin.
    pub fn smidge_with_input(&self, line: &str, input: &str) -> Outcome {
        Outcome::of(self.command().args(line.split_whitespace()), input.as_bytes())
    }
}
