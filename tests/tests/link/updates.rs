//! Updates in the field: the loader in a firmware that is not the stock one, on a link of its own.

use std::cell::RefCell;

use smidge_bytecode::message::frame::{self, REQUEST};
use smidge_bytecode::message::{Description, Refusal, Reply, Request, State};
use smidge_bytecode::{Features, Parts};
use smidge_vm::hal::Standard;
use smidge_vm::loader::{Change, Firmware, Load, Loader, Notice, VmOf};
use smidge_vm::store::{InPlace, Medium, Shared, Slot, Store, with_appended};
use smidge_vm::{NoAccelerator, Tables, Vm};

use crate::fake::Fake;
use crate::firmware::{Talk, compile};
use crate::loader::holding;
use crate::power_cuts::cut_everywhere;
use crate::storage::{Chip, Lc256};
use crate::store::{UNO, eeprom, i2c_eeprom, nrf_flash, stored};

const OLD: &str = "(display \"old\")";
const NEW: &str = "(display \"new\")";
const FAULTY: &str = "(display \"bad\") (sleep-ms 20) (error \"no\")";

const FEATURES: Features = Features::LANGUAGE.with(Features::PINS);

/// A firmware whose console is the program's alone.
struct Gadget<'a, M> {
    vm: Vm<u16, Vec<u16>, InPlace<'a, M>, NoAccelerator>,
    host: Standard<Fake<'a, M, { FEATURES.0 }>>,
    loader: Loader<32>,
    medium: Shared<'a, M>,
    replies: Vec<u8>,
    notices: Vec<Notice>,
    has_trials: bool,
    wants_signature: bool,
}

impl<'a, M: Medium> Gadget<'a, M> {
    fn boot(medium: &'a RefCell<M>) -> Self {
        let code = Shared(medium).code(Slot::default());
        let mut gadget = Self {
            vm: Vm::with_accelerator(vec![0; 736], code, NoAccelerator),
            host: Standard::new(Fake::new(medium), ()),
            loader: Loader::new(),
            medium: Shared(medium),
            replies: Vec::new(),
            notices: Vec::new(),
            has_trials: false,
            wants_signature: false,
        };
        _ = gadget.start_stored();
        gadget.notices.clear();
        gadget
    }

    fn with_trials(medium: &'a RefCell<M>) -> Self {
        Self { has_trials: true, ..Self::boot(medium) }
    }

    fn upload(&mut self, image: &[u8]) -> Result<(), Refusal> {
        self.store(image).and_then(|()| self.act(Request::Start))
    }
}

/// Stands in for a real signature.
fn sign(image: impl IntoIterator<Item = u8>) -> [u8; 4] {
    let mix = |sum: u32, byte| sum.wrapping_mul(31).wrapping_add(u32::from(byte));
    image.into_iter().fold(7, mix).to_le_bytes()
}

fn signed(image: &[u8]) -> Vec<u8> {
    with_appended(image, &sign(image.to_vec())).collect()
}

impl<'a, M: Medium> Firmware<32> for Gadget<'a, M> {
    type Word = u16;
    type Arena = Vec<u16>;
    type Code = InPlace<'a, M>;
    type Accelerator = NoAccelerator;
    type Host = Standard<Fake<'a, M, { FEATURES.0 }>>;
    type Medium = Shared<'a, M>;

    fn name(&self) -> &'static str {
        "gadget"
    }

    fn vm_and_host(&mut self) -> (&mut VmOf<Self, 32>, &mut Self::Host) {
        (&mut self.vm, &mut self.host)
    }

    fn loader_and_medium(&mut self) -> (&mut Loader<32>, &mut Self::Medium) {
        (&mut self.loader, &mut self.medium)
    }

    fn own_tables(&self) -> &impl Tables {
        &()
    }

    fn code(&mut self, slot: Slot) -> Self::Code {
        self.medium.code(slot)
    }

    fn send(&mut self, byte: u8) {
        self.replies.push(byte);
    }

    fn permits(&mut self, change: Change) -> bool {
        match change {
            _ if !self.wants_signature => true,
            Change::Begin { displaces, .. } => !displaces,
            Change::Accept { image, appended } => {
                let expected = sign(self.medium.bytes(image));
                self.medium.bytes(appended).eq(expected)
            }
            _ => false,
        }
    }

    fn has_trials(&self) -> bool {
        self.has_trials
    }

    fn notice(&mut self, notice: Notice) {
        self.notices.push(notice);
    }
}

impl<M: Medium> Talk for Gadget<'_, M> {
    fn run_for(&mut self, milliseconds: u32) -> Vec<u8> {
        for _ in 0..milliseconds {
            self.host.chip.now += 1;
            self.serve();
            self.vm.step(400, &mut self.host);
        }
        std::mem::take(&mut self.host.chip.sent)
    }

    fn ask_as(&mut self, sequence: u8, request: Request) -> Vec<u8> {
        let message = postcard::to_stdvec(&request).unwrap();
        let bytes: Vec<_> = frame::enclose(REQUEST, sequence, &message).collect();
        // Noise comes first, and the link's packets ignore the frame's bounds.
        self.feed(b"noise");
        bytes.chunks(7).for_each(|packet| self.feed(packet));
        let replies = std::mem::take(&mut self.replies);
        let (number, reply) = frame::open(&replies).unwrap();
        assert_eq!((number, replies.len()), (sequence, reply.len() + frame::OVERHEAD));
        reply.to_vec()
    }
}

fn output_after_reset<M: Medium>(medium: &RefCell<M>) -> Vec<u8> {
    Gadget::boot(medium).run_for(5)
}

#[test]
fn a_loader_on_its_own_link_takes_uploads_and_tells_the_firmware() {
    let medium = holding(OLD);
    let mut gadget = Gadget::boot(&medium);
    for source in [NEW, OLD, NEW] {
        gadget.upload(&compile(source)).unwrap();
        assert_eq!(std::mem::take(&mut gadget.notices), [Notice::Replaced, Notice::Started]);
    }
    assert_eq!(gadget.run_for(5), b"new");
    assert_eq!(gadget.status().state, State::Finished);
    assert_eq!(output_after_reset(&medium), b"new");
}

#[test]
fn a_firmware_describes_its_parts_and_its_trial() {
    let medium = holding(OLD);
    let mut gadget = Gadget::with_trials(&medium);
    for on_trial in [false, true] {
        let expected = Description { callbacks: 0, parts: Parts::of(FEATURES).0, on_trial };
        let reply = gadget.ask(Request::Describe);
        assert_eq!(postcard::from_bytes(&reply), Ok(Reply::Description(expected)));
        gadget.upload(&compile(NEW)).unwrap();
    }
}

#[test]
fn a_checked_save_refuses_what_could_not_start_before_it_writes() {
    let chip = Chip::blank(UNO);
    let medium = RefCell::new(eeprom(&chip));
    let mut gadget = Gadget::boot(&medium);
    let mut save = |image: &[u8]| gadget.medium.save_checked(image, &gadget.vm, &gadget.host);
    save(&compile(OLD)).unwrap();
    let before = chip.cells().operations;
    let new = compile(NEW);
    assert_eq!(save(&compile("(analog-read 0)")), Err(Refusal::Incompatible));
    assert_eq!(save(&new[..new.len() - 1]), Err(Refusal::Damaged));
    assert_eq!(save(&[&new[..], b"unclosed"].concat()), Err(Refusal::Damaged));
    gadget.start_stored().unwrap();
    assert_eq!(gadget.install(&compile("(analog-read 0)")), Err(Refusal::Incompatible));
    assert_eq!(chip.cells().operations, before);
    assert_eq!(gadget.run_for(5), b"old");
    gadget.install(&signed(&new)).unwrap();
    assert_eq!(gadget.run_for(5), b"new");
}

#[test]
fn an_image_with_any_appended_bytes_is_stored_and_runs_from_either_slot() {
    let (medium, image) = (holding(OLD), compile(NEW));
    let mut random = fastrand::Rng::with_seed(1);
    for length in 0..40 {
        let appended: Vec<_> = (0..length).map(|_| random.u8(..)).collect();
        let bytes: Vec<_> = with_appended(&image, &appended).collect();
        medium.borrow_mut().save(&bytes).unwrap();
        assert_eq!(output_after_reset(&medium), b"new");
    }
}

#[test]
fn a_hook_sees_the_signature_and_nothing_gets_round_it() {
    let (medium, new) = (holding(OLD), compile(NEW));
    let mut gadget = Gadget { wants_signature: true, ..Gadget::boot(&medium) };
    let wrong: Vec<_> = with_appended(&new, &sign(compile(OLD))).collect();
    for image in [&new, &wrong] {
        assert_eq!(gadget.store(image), Err(Refusal::Forbidden));
        assert_eq!(gadget.act(Request::Run { address: 0 }), Err(Refusal::NotBegun));
    }
    gadget.begin_upload(new.len()).and_then(|()| gadget.write_upload(0, &new)).unwrap();
    let too_long = Request::Begin { length: 990 };
    for request in [Request::Run { address: 0 }, too_long, Request::Erase, Request::Stop] {
        assert_eq!(gadget.act(request), Err(Refusal::Forbidden), "{request:?}");
    }
    assert_eq!(gadget.run_for(5), b"");
    assert_eq!(gadget.install(&new), Err(Refusal::Forbidden));
    assert_eq!(gadget.run_for(5), b"old");

    for _ in 0..2 {
        gadget.upload(&signed(&new)).unwrap();
        assert_eq!(output_after_reset(&medium), b"new");
    }
}

#[test]
fn a_trial_outlasts_a_reset_only_once_it_is_confirmed() {
    let medium = holding(OLD);
    let mut gadget = Gadget::with_trials(&medium);
    assert_eq!([gadget.confirm(), gadget.revert()], [Err(Refusal::NotBegun); 2]);
    gadget.upload(&compile(NEW)).unwrap();
    assert_eq!(gadget.run_for(40_000), b"new");
    assert_eq!(gadget.write(0, &[0]), Err(Refusal::NotBegun));
    assert_eq!(output_after_reset(&medium), b"old");
    gadget.confirm().unwrap();
    assert_eq!(gadget.notices, [Notice::Started, Notice::OnTrial, Notice::Replaced]);
    assert_eq!(output_after_reset(&medium), b"new");

    gadget.install(&compile(OLD)).unwrap();
    assert_eq!(gadget.run_for(5), b"old");
    gadget.revert().unwrap();
    assert_eq!(gadget.run_for(5), b"new");
}

#[test]
fn a_trial_that_faults_gives_way_to_the_old_program() {
    let medium = holding(OLD);
    let mut gadget = Gadget::with_trials(&medium);
    gadget.install(&compile(FAULTY)).unwrap();
    assert_eq!(gadget.run_for(30), b"badold");
    assert_eq!(gadget.notices[2..], [Notice::Reverted, Notice::Started]);

    // A PC that follows the trial gets to see the fault, but cannot hold it by asking for ever.
    gadget.upload(&compile(FAULTY)).unwrap();
    assert_eq!(gadget.status().state, State::Running);
    assert_eq!(gadget.run_for(30), b"bad");
    assert_eq!(gadget.confirm(), Err(Refusal::NotBegun));
    for expected in [&b""[..], b"", b"old"] {
        assert_eq!(gadget.status().state, State::Faulted);
        assert_eq!(gadget.run_for(400), expected);
    }
}

#[test]
fn a_refused_or_abandoned_upload_gives_way_to_the_old_program() {
    let medium = holding(OLD);
    let mut gadget = Gadget::with_trials(&medium);
    assert_eq!(gadget.store(&compile("(analog-read 0)")), Err(Refusal::Incompatible));
    assert_eq!(gadget.run_for(5), b"old");
    gadget.act(Request::Begin { length: 100 }).unwrap();
    for offset in [0, 4] {
        assert_eq!(gadget.run_for(29_000), b"");
        gadget.write(offset, &[0; 4]).unwrap();
    }
    assert_eq!(gadget.run_for(31_000), b"old");
}

#[test]
fn with_nothing_to_go_back_to_an_upload_is_stored_at_once() {
    let medium = RefCell::new(eeprom(&Chip::blank(UNO)));
    let mut gadget = Gadget::with_trials(&medium);
    let (old, new) = (compile(OLD), compile(NEW));
    let long: Vec<_> = with_appended(&new, &vec![0; 995 - new.len()]).collect();
    for (image, output) in [(old, b"old"), (long, b"new")] {
        gadget.upload(&image).unwrap();
        assert!(!gadget.loader.is_on_trial());
        assert_eq!(output_after_reset(&medium), output);
    }
}

/// Tries an image in each slot. Until it is confirmed, every cut must leave the old one.
fn cut_trials<M: Medium>(chip: &Chip, open: fn(&Chip) -> M) {
    let images = [OLD, NEW, "(display 3)"].map(compile);
    open(chip).save(&images[0]).unwrap();
    for [old, new] in images.array_windows() {
        for confirms in [false, true] {
            let attempt = |chip: &Chip| {
                let medium = RefCell::new(open(chip));
                let mut gadget = Gadget::with_trials(&medium);
                if gadget.install(new).is_ok() && confirms {
                    _ = gadget.confirm();
                }
            };
            let check = |victim: &Chip| {
                let found = stored(&mut open(victim)).unwrap();
                assert!(found == *old || confirms && found == *new);
            };
            assert!(cut_everywhere(chip, attempt, check) > 0);
            assert_eq!(stored(&mut open(chip)).as_ref(), Some(if confirms { new } else { old }));
        }
    }
}

#[test]
fn power_cuts_in_a_trial_leave_the_old_program_or_the_confirmed_one() {
    cut_trials(&Chip::blank(UNO), eeprom);
    cut_trials(&Chip::blank(3 * 1024), nrf_flash);
    cut_trials(&Chip::blank(Lc256::SIZE), i2c_eeprom);
}
