//! Tones, pulses and timed bits, whose code all the Cortex-M boards share.

use super::Bench;

impl Bench {
    /// What a program with no imports of its own prints.
    #[track_caller]
    fn printed(&self, source: &str) -> String {
        self.desk.upload(source, "--monitor").success()
    }

    /// The nanoseconds between the changes of `pin` while `source` runs.
    #[track_caller]
    fn changes(&mut self, pin: u8, source: &str) -> Vec<u64> {
        self.ask(&format!("record {pin}"));
        self.printed(source);
        self.ask("record 99").split_whitespace().map(|time| time.parse().unwrap()).collect()
    }

    fn reply(&mut self, trigger: u8, pin: u8, times: impl IntoIterator<Item = u32>) {
        let times: Vec<_> = times.into_iter().map(|time| time.to_string()).collect();
        self.ask(&format!("reply {trigger} {pin} {}", times.join(" ")));
    }
}

#[track_caller]
fn assert_near(found: &[u64], wanted: &[u64], margin: u64) {
    let is_near = found.iter().zip(wanted).all(|(one, other)| one.abs_diff(*other) <= margin);
    assert!(is_near && found.len() == wanted.len(), "{found:?}, not {wanted:?}");
}

#[test]
fn outputs_have_their_times() {
    let mut pico = Bench::new();
    for (hertz, milliseconds) in [(262, 50), (4186, 10), (38_000, 2)] {
        let source = format!("(tone 7 {hertz} {milliseconds}) (sleep-ms 60)");
        let halves = pico.changes(7, &source);
        assert_eq!(halves.len() as u64 + 1, 2 * u64::div_ceil(hertz * milliseconds, 1000));
        let found = halves.len() as f64 * 5e8 / halves.iter().sum::<u64>() as f64;
        assert!((found / hertz as f64 - 1.0).abs() < 0.005, "{hertz} Hz came out as {found}");
    }

    let source = "(pin-mode 6 output)
        (for-each (lambda (time) (digital-write 6 #t) (sleep-us time) (digital-write 6 #f))
                  '(10 149 150 999 7000))";
    let pulses: Vec<_> = pico.changes(6, source).into_iter().step_by(2).collect();
    assert_near(&pulses, &[10_000, 149_000, 150_000, 999_000, 7_000_000], 20_000);

    let source = "(import (smidge drivers ws2812)) (define strip (make-ws2812 5 1))
        (ws2812-set! strip 0 0 #xf0 0) (ws2812-show! strip)";
    let bits = pico.changes(5, source);
    let highs: Vec<_> = bits.iter().copied().step_by(2).collect();
    assert_near(&highs, &[[800; 4].as_slice(), &[400; 20]].concat(), 150);
    assert!(bits.iter().skip(1).step_by(2).all(|low| (300..5000).contains(low)), "{bits:?}");
}

#[test]
fn inputs_are_timed_and_raise_events() {
    let mut pico = Bench::new();
    pico.ask("drive 3 0");
    pico.reply(2, 3, [500, 1234]);
    let source = "(pin-mode 2 output) (digital-write 2 #t) (display (pulse-in 3 #t))";
    assert_near(&[pico.printed(source).parse().unwrap()], &[1234], 2);

    pico.reply(4, 3, [2000; 5]);
    let source = "(define count 0) (attach-pin 3 (lambda () (set! count (+ count 1))) rising)
        (pin-mode 4 output) (digital-write 4 #t) (sleep-ms 20) (display count) (exit)";
    assert_eq!(pico.printed(source), "3");

    // 65.2% and 35.1 °C.
    let frame = 0x02_8c_01_5f_ee_u64;
    let bits = (0..40).rev().flat_map(|bit| [50, if frame >> bit & 1 == 1 { 70 } else { 27 }]);
    pico.ask("drive 10 1");
    pico.reply(10, 10, [30, 80, 80].into_iter().chain(bits).chain([50]));
    let source = "(import (smidge drivers dht22)) (display (dht22-temperature (make-dht22 10)))";
    assert_eq!(pico.printed(source), "35.1");
}

#[test]
fn one_wire_slots_have_their_times() {
    let mut pico = Bench::new();
    pico.ask("drive 11 1");
    pico.reply(11, 11, [30, 120]);
    let source = "(import (smidge drivers one-wire))
        (when (one-wire-reset 11) (one-wire-write 11 #x0f))";
    let lows: Vec<_> = pico.changes(11, source).into_iter().step_by(2).collect();
    let [reset, _presence, slots @ ..] = &lows[..] else { panic!("{lows:?}") };
    assert!((480_000..960_000).contains(reset) && slots.len() == 8, "{lows:?}");
    assert!(slots[..4].iter().all(|low| (1000..15_000).contains(low)), "{lows:?}");
    assert!(slots[4..].iter().all(|low| (60_000..120_000).contains(low)), "{lows:?}");
}

#[test]
fn spi_takes_settings_and_the_uarts_send_and_receive() {
    let mut pico = Bench::new();
    let source = "(spi-settings 400000 3) (define bytes (bytevector 1 2)) (spi-swap! bytes)
        (display (bytevector-u8-ref bytes 1))
        (do ((uart 1 (+ uart 1))) ((= uart 3))
          (uart-begin uart (* uart 9600)) (uart-write uart #u8(65 200)) (sleep-ms 5)
          (do ((i 0 (+ i 1))) ((= i 3)) (display \" \") (display (uart-read uart))))";
    assert_eq!(pico.printed(source), "253 65 200 -1 65 200 -1");
    let settings = pico.ask("spi");
    let hertz = settings.strip_prefix("3 ").and_then(|hertz| hertz.parse().ok());
    assert!(hertz.is_some_and(|hertz: u32| (350_000..=400_000).contains(&hertz)), "{settings}");
    let bauds = [0, 1].map(|uart| pico.number(&format!("baud {uart}")).into());
    assert_near(&bauds, &[9600, 19_200], 20);
}
