//! The target for what an Arduino's boot loader answers.

use std::io;
use std::time::Duration;

use smidge_compiler::board::Board;
use smidge_link::{Contents, Device, Port, block_on};
use smidge_prebuilt::Memory;

/// No answers should keep the command waiting this long.
const PATIENCE: Duration = Duration::from_secs(3600);

/// The bytes that a count of 255 stands for.
const MEGA_PAGE_FRAME: usize = 264;

/// A port whose other end answers each write with the next piece of a script. A piece is a count,
/// and that many bytes.
struct Scripted<'a> {
    script: &'a [u8],
    answer: &'a [u8],
    now: Duration,
}

impl Port for Scripted<'_> {
    fn name(&self) -> &str {
        "the port"
    }

    fn is_wire(&self) -> bool {
        true
    }

    async fn read(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize> {
        let count = io::Read::read(&mut self.answer, buffer)?;
        self.sleep(if count == 0 { timeout } else { Duration::ZERO }).await;
        Ok(count)
    }

    async fn write(&mut self, _: &[u8], _: Duration) -> io::Result<()> {
        if let [count, rest @ ..] = self.script {
            let count = if *count == u8::MAX { MEGA_PAGE_FRAME } else { usize::from(*count) };
            (self.answer, self.script) = rest.split_at(count.min(rest.len()));
        }
        Ok(())
    }

    async fn set_baud(&mut self, _: u32) -> io::Result<()> {
        Ok(())
    }

    async fn set_dtr(&mut self, _: bool) -> io::Result<()> {
        Ok(())
    }

    fn now(&self) -> Duration {
        self.now
    }

    async fn sleep(&mut self, time: Duration) {
        self.now += time;
        assert!(self.now < PATIENCE, "the command does not give up");
    }
}

/// Writing a firmware, or finding out what a board holds. The first byte picks which, and the board.
pub fn boot_loader(bytes: &[u8]) {
    thread_local! {
        static BOARDS: [Board; 2] = ["uno", "mega"].map(|it| Board::named(it).expect("it is built in"));
    }
    let [choice, script @ ..] = bytes else { return };
    let mut device = Device::new(Scripted { script, answer: &[], now: Duration::ZERO }, 115_200);
    if choice & 2 == 0 {
        let mut firmware = Memory::default();
        firmware.append(0, &[0; 300]).expect("it is empty");
        BOARDS.with(|boards| {
            let board = &boards[usize::from(choice & 1)];
            let contents = Contents::own(board, &firmware).expect("it fits");
            _ = block_on(device.flash(board, &contents, |done, all| assert!(done <= all)));
        });
    } else {
        _ = block_on(device.unfinished_board());
    }
}
