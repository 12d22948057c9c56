//! Reaching the loader past a boot loader, over the model of a real port.

use std::time::Duration;

use smidge_bytecode::message::{BAUD, State};
use smidge_link::{Device, Monitor, Port, block_on};

use crate::cable::{Cable, MEGA, Model, OLD_NANO, UNO};
use crate::{edition, image};

/// Turns the UART off as soon as it is allowed to.
const DEAF: &str = "(poke #xc1 0) (let wait () (sleep-ms 1000) (wait))";

fn running(model: Model, source: &str) -> Cable {
    let stock = edition(model.name, "stock");
    Cable::to(model.with(&stock, Some(&image(source, &stock.board))))
}

/// Follows the program to its end, and gives its output.
pub fn output(device: &mut Device<Cable>, input: &str) -> String {
    let (mut monitor, mut output) = (Monitor::default(), Vec::new());
    monitor.feed(input.as_bytes());
    for _ in 0..100 {
        let glance = block_on(monitor.glance(device)).unwrap();
        output.extend(glance.output);
        if glance.status.state != State::Running {
            break;
        }
        block_on(monitor.pause(device));
    }
    String::from_utf8_lossy(&output).into()
}

#[test]
fn a_monitor_gets_the_first_output_and_sends_no_junk() {
    for model in [UNO, OLD_NANO, MEGA] {
        let mut device = running(model, "(display \"first \") (write-char (read-char))").connect();
        assert_eq!(output(&mut device, "x"), "first x", "{}", model.boot_loader);
        let writes = &device.port().writes;
        assert!(writes[0].0 > Duration::from_millis(800), "{writes:?}");
        assert!(writes.iter().all(|&(_, baud)| baud == BAUD), "{writes:?}");
    }
}

#[test]
fn a_program_that_deafens_the_uart_is_replaced() {
    for model in [UNO, OLD_NANO, MEGA] {
        let mut device = running(model, DEAF).connect();
        // Compiling takes longer than the program waits.
        block_on(device.port().sleep(Duration::from_millis(400)));
        let next = image("(display 7)", &edition(model.name, "stock").board);
        block_on(device.store(&next, |_| {})).unwrap();
        block_on(device.start()).unwrap();
        assert_eq!(output(&mut device, ""), "7", "{}", model.boot_loader);
    }
}

#[test]
fn a_mega_without_dtr_is_erased_whenever_its_button_is_pressed() {
    for milliseconds in [2000, 3500, 5500] {
        let mut cable = running(MEGA, DEAF);
        block_on(cable.sleep(Duration::from_millis(1300)));
        cable.can_reset = false;
        cable.press = Some(cable.now() + Duration::from_millis(milliseconds));
        let mut device = cable.connect();
        block_on(device.erase()).unwrap();
        assert_eq!(block_on(device.identify()).unwrap().stored, 0);
    }
}

#[test]
fn a_program_at_another_speed_is_found() {
    let source = "(serial-begin 9600) (sleep-ms 60000)";
    let mut device = running(UNO, source).connect();
    block_on(device.port().sleep(Duration::from_millis(400)));
    assert_eq!(block_on(device.status()).unwrap().state, State::Running);
    assert_eq!(device.port().writes.last().unwrap().1, 9600);
}

#[test]
fn a_program_at_a_named_speed_is_sent_no_junk() {
    let mut cable = running(UNO, "(serial-begin 2400) (display 1) (write-char (read-char))");
    block_on(cable.set_baud(2400)).unwrap();
    let mut device = block_on(Device::connect(cable, 2400)).unwrap();
    assert_eq!(output(&mut device, "x"), "1x");
}
