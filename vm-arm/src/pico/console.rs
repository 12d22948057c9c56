//! The serial port over USB, which the loader and the program share.
//!
//! A UART sends whether or not anything listens, and a program must run alike with no PC. So output
//! waits for room only while a PC is taking it. Otherwise the oldest bytes give way, and the next PC
//! to open the port gets the newest. Input is never lost, since USB makes the PC wait.

use heapless::Deque;
use rp2040_hal::usb::UsbBus;
use usb_device::bus::UsbBusAllocator;
use usb_device::device::{
    StringDescriptors, UsbDevice, UsbDeviceBuilder, UsbDeviceState, UsbVidPid,
};
use usbd_serial::{CdcAcmClass, USB_CLASS_CDC};

use super::clock::microseconds;

/// Raspberry Pi's numbers for an RP2040 that is a plain serial port.
const IDENTITY: UsbVidPid = UsbVidPid(0x2e8a, 0x000a);

const PACKET: usize = 64;

/// Microseconds from the opening of the port to the first output. Until a Unix program has set the
/// port up, the system would send that output back as an echo.
const SETTLING: u32 = 100_000;

/// Microseconds after which a PC that takes no output no longer holds up the program.
const PATIENCE: u32 = 1_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Listener {
    Absent,
    /// It has opened the port at this time.
    Opening(u32),
    /// It has had time to settle, or has sent a byte.
    Ready,
}

pub struct Console {
    device: UsbDevice<'static, UsbBus>,
    port: CdcAcmClass<'static, UsbBus>,
    listener: Listener,
    /// Whether DTR, which says that the port is open, was on at the last look.
    was_open: bool,
    output: Deque<u8, 1024>,
    /// Since when the output has been full.
    full_since: Option<u32>,
    input: Deque<u8, PACKET>,
}

impl Console {
    pub fn start(bus: UsbBus) -> Option<Self> {
        let bus = cortex_m::singleton!(: UsbBusAllocator<UsbBus> = UsbBusAllocator::new(bus))?;
        let port = CdcAcmClass::new(bus, PACKET as u16);
        let names = StringDescriptors::default().manufacturer("Smidge").product("Smidge on a Pico");
        let device = UsbDeviceBuilder::new(bus, IDENTITY).strings(&[names]).ok()?;
        let device =
            device.max_packet_size_0(PACKET as u8).ok()?.device_class(USB_CLASS_CDC).build();
        Some(Self {
            device,
            port,
            listener: Listener::Absent,
            was_open: false,
            output: Deque::new(),
            full_since: None,
            input: Deque::new(),
        })
    }

    pub fn transmit(&mut self, byte: u8) -> bool {
        if self.output.is_full() {
            self.poll();
        }
        if self.output.is_full() {
            let now = microseconds();
            let waited = now.wrapping_sub(*self.full_since.get_or_insert(now));
            if self.listener != Listener::Absent && waited < PATIENCE {
                return false;
            }
            // This keeps the wait from wrapping.
            self.full_since = (waited >= PATIENCE).then(|| now.wrapping_sub(PATIENCE));
            self.output.pop_front();
        }
        self.output.push_back(byte).is_ok()
    }

    pub fn receive(&mut self) -> Option<u8> {
        if self.input.is_empty() {
            self.poll();
        }
        self.input.pop_front()
    }

    pub fn has_input(&self) -> bool {
        !self.input.is_empty()
    }

    /// Answers the PC, and moves a packet each way if it can. The loader's turn does this, through
    /// [`Console::receive`].
    #[inline(never)]
    pub fn poll(&mut self) {
        let has_news = self.device.poll(&mut [&mut self.port]);
        if self.device.state() != UsbDeviceState::Configured {
            self.listener = Listener::Absent;
            return;
        }
        self.follow_listener();
        if has_news && self.input.is_empty() {
            let mut packet = [0; PACKET];
            let length = self.port.read_packet(&mut packet).unwrap_or(0);
            for &byte in packet.iter().take(length) {
                _ = self.input.push_back(byte);
                self.listener = Listener::Ready;
            }
        }
        if self.listener == Listener::Ready && !self.output.is_empty() {
            // A full packet would leave the PC waiting for the rest.
            let (bytes, _) = self.output.as_slices();
            if let Ok(length) = self.port.write_packet(&bytes[..bytes.len().min(PACKET - 1)]) {
                (0..length).for_each(|_| _ = self.output.pop_front());
                self.full_since = None;
            }
        }
    }

    fn follow_listener(&mut self) {
        let is_open = self.port.dtr();
        let was_open = core::mem::replace(&mut self.was_open, is_open);
        self.listener = match self.listener {
            _ if was_open && !is_open => Listener::Absent,
            Listener::Absent if is_open => Listener::Opening(microseconds()),
            Listener::Opening(time) if microseconds().wrapping_sub(time) >= SETTLING => {
                Listener::Ready
            }
            unchanged => unchanged,
        };
    }
}
