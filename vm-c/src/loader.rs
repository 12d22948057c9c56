//! The loader, which answers `smidge upload`, `monitor` and `repl --port`. A firmware has one.

use core::ffi::c_char;
use core::mem::MaybeUninit;

use smidge_vm::Tables;
use smidge_vm::hal::{Direct, Input};
use smidge_vm::loader::{Change, Firmware, Load, Loader, Notice, Refusal};
use smidge_vm::store::Slot;

use crate::callback::items;
use crate::image::Image;
use crate::state::{self, Host, Machine, SmidgeVm, State};
use crate::store::{SmidgeMedium, SmidgeUpdate, Storage};

/// Bytes for a request, and on the console for the program's input.
const BUFFER: usize = if cfg!(target_arch = "avr") { 32 } else { 133 };

/// What the loader is about to do. Later versions may add kinds.
#[repr(u8)]
#[derive(Clone, Copy)]
pub enum SmidgeChangeKind {
    /// Stop the program and make room for `length` bytes.
    Begin,
    /// Keep an upload that is whole and that this firmware can start.
    Accept,
    /// Run code from a REPL, which never comes to SMIDGE_CHANGE_KIND_ACCEPT.
    Session,
    /// Stop the program.
    Stop,
    /// Remove the stored program.
    Erase,
}

/// What a link's `permits` is asked.
#[repr(C)]
pub struct SmidgeChange {
    /// What is to be done.
    pub kind: SmidgeChangeKind,
    /// To begin: the two images do not fit, so the stored one would be removed first.
    pub displaces: bool,
    /// To accept: the image's address in the medium.
    pub start: usize,
    /// To begin or accept: its length.
    pub length: usize,
    /// To accept: how many bytes follow it that `smidge upload --append` added, such as a signature.
    pub appended: usize,
}

/// What has become of the program. Later versions may add notices.
#[repr(u8)]
pub enum SmidgeNotice {
    /// A program has started, so the callbacks of the one before are gone.
    Started,
    /// That program is on trial.
    OnTrial,
    /// Another program is now the stored one.
    Replaced,
    /// A trial was given up, and the stored program starts next.
    Reverted,
}

/// How a PC reaches the firmware. Only `medium` is required. Later versions add fields only at the end.
#[repr(C)]
pub struct SmidgeLink {
    /// Where programs are stored.
    pub medium: SmidgeMedium,
    /// The name of the firmware's board file, in ASCII.
    pub name: *const c_char,
    /// Sends a byte of a reply, waiting if need be; what arrives is given to `smidge_feed`. If this is
    /// NULL, the loader shares the console with the program, through the board's `read` and `write`.
    pub send: Option<extern "C" fn(byte: u8)>,
    /// Undoes what a program may have done to the link, such as changing its speed.
    pub restore: Option<extern "C" fn()>,
    /// Stops what a program has left running, when it is replaced or started again.
    pub release: Option<extern "C" fn()>,
    /// Says whether something may be done. Say no to a kind that you do not know.
    pub permits: Option<extern "C" fn(change: &SmidgeChange) -> bool>,
    /// Is told what has become of the program. Like `permits`, it must not use the VM.
    pub notice: Option<extern "C" fn(notice: SmidgeNotice)>,
    /// Whether an upload that fits beside the stored program is put on trial. It then runs, but the
    /// old one comes back at a fault or a reset, unless `smidge_confirm` has been called.
    pub trials: bool,
}

/// The loader and what it works on.
struct Listener {
    loader: Loader<BUFFER>,
    storage: Storage<'static>,
    link: &'static SmidgeLink,
    /// The state of the VM, while one of the functions here runs.
    state: *mut State,
}

static mut LISTENER: MaybeUninit<Listener> = MaybeUninit::zeroed();

/// The VM that `smidge_listen` was given. Until that is called, [`LISTENER`] is not filled.
static mut LISTENING: *mut SmidgeVm = core::ptr::null_mut();

/// # Safety
/// It must be filled, and not borrowed.
#[inline(always)]
unsafe fn listener() -> &'static mut Listener {
    let place = &raw mut LISTENER;
    // SAFETY: the caller's.
    unsafe { (*place).assume_init_mut() }
}

/// Does `work` with the loader, if it listens for `vm`.
#[inline(always)]
fn with<T>(vm: *mut SmidgeVm, work: impl FnOnce(&mut Listener) -> T) -> Option<T> {
    // SAFETY: no interrupt uses the loader.
    let vm = if unsafe { LISTENING } == vm { vm } else { core::ptr::null_mut() };
    state::with(vm, |state| {
        // SAFETY: it is filled, since `vm` is not NULL, and none of these functions calls another.
        let listener = unsafe { listener() };
        state.follow_board();
        listener.state = state;
        work(listener)
    })
}

impl Listener {
    #[inline(always)]
    fn state(&self) -> &'static mut State {
        // SAFETY: `with` has lent it, and no method keeps two borrows.
        #[cfg(target_arch = "avr")]
        return unsafe { state::current() };
        // SAFETY: likewise.
        #[cfg(not(target_arch = "avr"))]
        return unsafe { &mut *self.state };
    }
}

/// The next byte of the console that is no request.
extern "C" fn take_input() -> i16 {
    // SAFETY: only `smidge_listen` gives out this function, and it runs only in a step.
    let loader = &mut unsafe { listener() }.loader;
    let byte = loader.input();
    loader.advance();
    byte.map_or(-1, i16::from)
}

impl Firmware<BUFFER> for Listener {
    type Word = state::Word;
    type Arena = state::Arena;
    type Code = Image;
    type Accelerator = state::Accelerator;
    type Host = Host;
    type Medium = Storage<'static>;

    fn name(&self) -> &'static str {
        let name = self.link.name.cast::<u8>();
        // SAFETY: the name ends with a 0, and ASCII is UTF-8.
        unsafe {
            let is_letter = |at: usize| matches!(name.add(at).read_volatile(), 1..0x80);
            let length = (0..127).take_while(|&at| !name.is_null() && is_letter(at)).count();
            core::str::from_utf8_unchecked(items(name, length))
        }
    }

    #[inline(always)]
    fn vm_and_host(&mut self) -> (&mut Machine, &mut Host) {
        let State { machine, host, .. } = self.state();
        (machine, host)
    }

    #[inline(always)]
    fn loader_and_medium(&mut self) -> (&mut Loader<BUFFER>, &mut Storage<'static>) {
        (&mut self.loader, &mut self.storage)
    }

    fn own_tables(&self) -> &impl Tables {
        &self.state().host.tables
    }

    fn code(&mut self, slot: Slot) -> Image {
        self.storage.image(slot)
    }

    fn receive(&mut self) -> Option<u8> {
        let read = self.state().host.chip.board.read.filter(|_| self.link.send.is_none());
        read?().try_into().ok()
    }

    #[inline(never)]
    fn send(&mut self, byte: u8) {
        match (self.link.send, self.state().host.chip.board.write) {
            (Some(send), _) => send(byte),
            (None, write) => while write.is_some_and(|write| !write(byte)) {},
        }
    }

    fn restore_link(&mut self) {
        self.link.restore.inspect(|restore| restore());
    }

    fn release(&mut self) {
        self.link.release.inspect(|release| release());
        let host = &mut self.state().host;
        host.chip.forget_events();
        host.input = Direct::default();
    }

    #[inline(always)]
    fn permits(&mut self, change: Change) -> bool {
        let Some(permits) = self.link.permits else { return true };
        let none = Slot::default();
        let (kind, displaces, image, appended) = match change {
            Change::Begin { length, displaces } => {
                (SmidgeChangeKind::Begin, displaces, Slot { length, ..none }, 0)
            }
            Change::Accept { image, appended } => {
                (SmidgeChangeKind::Accept, false, image, appended.length)
            }
            Change::Session => (SmidgeChangeKind::Session, false, none, 0),
            Change::Stop => (SmidgeChangeKind::Stop, false, none, 0),
            Change::Erase => (SmidgeChangeKind::Erase, false, none, 0),
            _ => return false,
        };
        permits(&SmidgeChange {
            kind,
            displaces,
            start: image.start,
            length: image.length,
            appended,
        })
    }

    fn has_trials(&self) -> bool {
        self.link.trials
    }

    #[inline(never)]
    fn notice(&mut self, notice: Notice) {
        let Some(tell) = self.link.notice else { return };
        match notice {
            Notice::Started => tell(SmidgeNotice::Started),
            Notice::OnTrial => tell(SmidgeNotice::OnTrial),
            Notice::Replaced => tell(SmidgeNotice::Replaced),
            Notice::Reverted => tell(SmidgeNotice::Reverted),
            _ => {}
        }
    }
}

#[inline(always)]
fn update(
    vm: *mut SmidgeVm,
    work: impl FnOnce(&mut Listener) -> Result<(), Refusal>,
) -> SmidgeUpdate {
    SmidgeUpdate::of(with(vm, work))
}

/// Gives `vm` the loader, and starts the stored program if there is one. From now on, call
/// `smidge_serve` between steps.
///
/// # Safety
/// `link` must last as long as the VM is used.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smidge_listen(
    vm: *mut SmidgeVm,
    link: &'static SmidgeLink,
) -> SmidgeUpdate {
    let (loader, storage) = (Loader::new(), Storage(&link.medium));
    // SAFETY: no interrupt uses the loader.
    unsafe {
        LISTENER =
            MaybeUninit::new(Listener { loader, storage, link, state: core::ptr::null_mut() });
        LISTENING = vm;
    }
    update(vm, |listener| {
        listener.state().host.chip.input = link.send.is_none().then_some(take_input);
        listener.start_stored()
    })
}

/// Answers a request if one has come, and ends a trial that has failed. Unlike a step, this waits
/// for the medium and the link. Returns whether the link is quiet, so that the firmware may sleep.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_serve(vm: *mut SmidgeVm) -> bool {
    with(vm, Listener::serve).unwrap_or(true)
}

/// Takes bytes that a link of its own has received, and answers the requests that they complete.
///
/// # Safety
/// `bytes` must point to `count` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smidge_feed(vm: *mut SmidgeVm, bytes: *const u8, count: usize) {
    // SAFETY: the caller vouches for the bytes.
    with(vm, |listener| listener.feed(unsafe { items(bytes, count) }));
}

/// Whether the program is on trial, and has not faulted.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_is_on_trial(vm: *mut SmidgeVm) -> bool {
    with(vm, |listener| listener.loader.is_on_trial()).unwrap_or(false)
}

/// Makes the program that is on trial the stored one. It keeps running.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_confirm(vm: *mut SmidgeVm) -> SmidgeUpdate {
    update(vm, Listener::confirm)
}

/// Gives up the program that is on trial, and starts the stored one.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_revert(vm: *mut SmidgeVm) -> SmidgeUpdate {
    update(vm, Listener::revert)
}

/// Treats an image in memory as an upload, and starts it.
///
/// # Safety
/// `image` must point to `size` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smidge_install(
    vm: *mut SmidgeVm,
    image: *const u8,
    size: usize,
) -> SmidgeUpdate {
    // SAFETY: the caller vouches for the bytes.
    update(vm, |listener| listener.install(unsafe { items(image, size) }))
}

/// Stops the program and makes room for an image that arrives in pieces, by your own protocol.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_begin_upload(vm: *mut SmidgeVm, length: usize) -> SmidgeUpdate {
    update(vm, |listener| listener.begin_upload(length))
}

/// Writes a piece of that image. On flash, `offset` must be a multiple of four.
///
/// # Safety
/// `bytes` must point to `count` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn smidge_write_upload(
    vm: *mut SmidgeVm,
    offset: usize,
    bytes: *const u8,
    count: usize,
) -> SmidgeUpdate {
    // SAFETY: the caller vouches for the bytes.
    update(vm, |listener| listener.write_upload(offset, unsafe { items(bytes, count) }))
}

/// Checks that image and starts it. If it is refused, the stored program starts again.
#[unsafe(no_mangle)]
pub extern "C" fn smidge_finish_upload(vm: *mut SmidgeVm) -> SmidgeUpdate {
    update(vm, |listener| {
        let finished = listener.finish_upload();
        finished.and(listener.restart())
    })
}
