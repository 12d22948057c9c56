//! The devices that answer in pulses: the DHT22, the HC-SR04 and the remote.

use smidge_simulator::circuit::{Drive, MICROSECOND, MILLISECOND, SECOND, Time};

use crate::Bench;

/// The frame that a start pulse of `width` gets, if any.
fn ask_dht22(bench: &mut Bench, width: Time) -> Vec<u8> {
    bench.drive(2, Drive::Low, width);
    bench.drive(2, Drive::Released, 0);
    let widths = bench.widths(10 * MILLISECOND);
    let Some(([80, 80], bits)) = widths.split_first_chunk() else { return Vec::new() };
    let byte =
        |widths: &[Time]| widths.chunks(2).fold(0, |it, bit| it << 1 | u8::from(bit[1] > 50));
    bits.chunks_exact(16).map(byte).collect()
}

#[test]
fn a_dht22_sends_the_frames_of_its_data_sheet() {
    let mut bench = Bench::new("dht22 data 2 humidity 65.2 temperature 35.1");
    assert_eq!(ask_dht22(&mut bench, MILLISECOND), [0x02, 0x8c, 0x01, 0x5f, 0xee]);
    bench.wait(2 * SECOND);
    bench.event("dht22 temperature -10.1");
    bench.event("dht22 corrupt");
    assert_eq!(ask_dht22(&mut bench, MILLISECOND), [0x02, 0x8c, 0x80, 0x65, 0x73 ^ 1]);
    bench.has_complained(&[]);
}

#[test]
fn a_dht22_is_silent_when_asked_wrongly_or_unplugged() {
    let mut bench = Bench::cold("dht22 data 2");
    bench.circuit.take_edges();
    assert_eq!(ask_dht22(&mut bench, MILLISECOND), []);
    bench.wait(SECOND);
    assert_eq!(ask_dht22(&mut bench, 300 * MICROSECOND), []);
    assert_eq!(ask_dht22(&mut bench, MILLISECOND).len(), 5);
    assert_eq!(ask_dht22(&mut bench, MILLISECOND), []);
    bench.wait(2 * SECOND);
    bench.event("dht22 unplug");
    assert_eq!((ask_dht22(&mut bench, MILLISECOND), bench.circuit.level(2)), (vec![], None));
    bench.event("dht22 plug");
    bench.wait(SECOND);
    bench.drive(2, Drive::Low, MILLISECOND);
    bench.drive(2, Drive::High, MILLISECOND);
    bench.has_complained(&[
        "the wait after power-up was 1 ms, but must be at least 1 s",
        "the start pulse was 300 µs, but must be at least 800 µs",
        "the time between readings was 11 ms, but must be at least 2 s",
        "pin 2 is an output while the device drives its `data`",
    ]);
}

#[test]
fn an_echo_takes_58_microseconds_a_centimetre() {
    let mut bench = Bench::new("hc-sr04 trigger 7 echo 8 distance 25");
    let ping = |bench: &mut Bench, width, wait| {
        bench.set(7, true, width * MICROSECOND);
        bench.set(7, false, 0);
        bench.widths(wait * MILLISECOND)
    };
    assert_eq!(ping(&mut bench, 10, 60), [1450]);
    bench.event("hc-sr04 distance 500");
    assert_eq!(ping(&mut bench, 10, 40), [38_000]);
    assert_eq!(ping(&mut bench, 9, 1), []);
    ping(&mut bench, 10, 1);
    bench.has_complained(&[
        "the trigger pulse was 9 µs, but must be at least 10 µs",
        "the time between measurements was 41.019 ms, but must be at least 60 ms",
    ]);
}

#[test]
fn a_remote_sends_nec_frames_and_repeats() {
    let mut bench = Bench::new("remote out 2");
    let mut frame = |events: &[&str]| {
        events.iter().for_each(|event| bench.event(event));
        let widths = bench.widths(108 * MILLISECOND - 1);
        assert_eq!((&widths[..3], widths.len()), (&[9000, 4500, 562][..], 67));
        widths[2..66].chunks(2).rfold(0u32, |bits, bit| bits << 1 | u32::from(bit[1] == 1687))
    };
    assert_eq!(frame(&["remote send 4 0x45"]), 0xba45_fb04);
    assert_eq!(frame(&["remote corrupt", "remote send 0x1234 1", "remote repeat"]), 0xff01_1234);
    assert_eq!(bench.widths(SECOND), [9000, 2250, 562]);
}
