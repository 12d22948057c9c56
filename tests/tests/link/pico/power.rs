//! Power cuts, resets and the watchdog.

use std::time::Duration;

use smidge_cli::link::{Device, Port};

use super::Bench;

impl Bench {
    /// Runs the command `line` with the power cut during the flash's operation number `operation`,
    /// and says whether it got that far. Either way the board has then just started.
    fn is_cut(&mut self, line: &str, operation: u32) -> bool {
        let starts = self.number("starts");
        self.ask(&format!("cut {operation}"));
        let mut command = self.desk.background(line);
        while self.number("starts") == starts && command.child.try_wait().unwrap().is_none() {
            std::thread::sleep(Duration::from_millis(5));
        }
        drop(command);
        self.ask("cut 0");
        let is_cut = self.number("starts") > starts;
        self.ask("power");
        is_cut
    }

    fn stored_output(&self) -> String {
        // What the last start printed may still be in the port.
        drop(Device::open(&Port::named(self.desk.port.to_str().unwrap())).unwrap());
        self.desk.smidge("monitor --restart").success()
    }
}

#[test]
fn a_cut_at_any_write_of_an_upload_leaves_the_old_program_or_the_new() {
    let mut pico = Bench::new();
    let texts = ["old", "new"].map(|word| word.repeat(100));
    for (name, text) in ["old", "new"].iter().zip(&texts) {
        pico.desk.scratch.write("text.scm", format!("(display {text:?})"));
        pico.desk.scratch.smidge(&format!("build text.scm --board pico -o {name}.smg")).success();
    }
    pico.run("(setting-set! 9 99)").success();
    let mut outcomes = Vec::new();
    for operation in 1.. {
        pico.desk.smidge("upload old.smg").success();
        if !pico.is_cut("upload new.smg", operation) {
            break;
        }
        let output = pico.stored_output();
        outcomes.push(texts.iter().position(|text| *text == output).expect(&output));
    }
    println!("after each cut, the old program (0) or the new (1): {outcomes:?}");
    assert!(outcomes.contains(&0) && outcomes.contains(&1), "{outcomes:?}");
    assert_eq!(pico.stored_output(), texts[1]);
    assert_eq!(pico.run("(display (setting-ref 9))").success(), "99");
}

#[test]
fn settings_are_erased_in_slices_and_outlast_a_cut_at_any_write() {
    let mut pico = Bench::new();
    // The log holds 64 changes, so this fills it three times, and the next change must erase.
    let fill = "(do ((n 0 (+ n 1))) ((= n 192)) (setting-set! (* 100 (modulo n 2)) n))";
    let show = "(display (list (setting-ref 0) (setting-ref 100)))";
    pico.desk.upload(&format!("(sleep-ms 300) {fill}"), "").success();
    pico.ask("flash");
    pico.desk.smidge("monitor").success();
    let report = pico.ask("flash");
    let (erases, longest) = report.split_once(' ').unwrap();
    println!("{erases} erase, and the longest stall was {longest} µs");
    assert!(erases == "1" && longest.parse::<u32>().unwrap() < 600, "{report}");
    assert_eq!(pico.run(show).success(), "(190 191)");

    let mut cuts = 0;
    for operation in 1.. {
        let mut pico = Bench::new();
        let source = format!(
            "(if (= (setting-ref 0) 255)
               (begin {fill} (display \"full\\n\")
                      (let wait () (unless (digital-read 10) (sleep-ms 5) (wait)))
                      (setting-set! 0 7))
               {show})"
        );
        pico.desk.scratch.write("change.scm", source);
        let monitor = pico.desk.background("upload change.scm --monitor");
        monitor.expect("full");
        drop(monitor);
        pico.ask(&format!("cut {operation}"));
        pico.ask("drive 10 1");
        pico.desk.smidge("monitor");
        if pico.number("starts") == 1 {
            pico.ask("power");
            assert_eq!(pico.stored_output(), "(7 191)");
            break;
        }
        assert_eq!(pico.stored_output(), "(190 191)", "cut {operation}");
        cuts += 1;
    }
    // The erase, a block for each setting, the bank's mark and the change.
    assert_eq!(cuts, 5);
}

#[test]
fn it_knows_why_it_started_and_keeps_its_last_fault() {
    let mut pico = Bench::new();
    let source = "(display (list $reset-cause $last-fault)) (%watchdog 60000)
        (when (digital-read 10) (car $tick))";
    pico.ask("drive 10 1");
    assert_eq!(pico.run(source).failure(1, &["not a pair"]).stdout, "(1 0)");
    pico.ask("drive 10 0");
    pico.ask("reset");
    assert_eq!(pico.stored_output(), "(2 4)");

    pico.ask("hang");
    while pico.number("starts") == 2 {
        assert!(pico.number("milliseconds") < 60_000, "the chip's watchdog did not reset it");
    }
    assert_eq!(pico.stored_output(), "(4 4)");
    pico.ask("power");
    assert_eq!(pico.stored_output(), "(1 0)");
}
