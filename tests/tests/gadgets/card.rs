//! The SD card, against dosfstools and mtools.

use std::process::Command;

use smidge_tests::command::{Outcome, Scratch};

use crate::{TRY, simulate};

/// The flags and kilobytes for `mkfs.fat`. Clusters are one block, so that chains get long.
const FAT16: &str = "-F 16 -s 1 -r 32 -n LABEL -C card.img 2200";
const FAT32: &str = "-F 32 -s 1 -C card.img 34000";

const WIRING: &str = "sd-card select 4 image card.img";

/// Runs a line of the shell beside the card, and gives what it printed.
#[track_caller]
fn shell(card: &Scratch, line: &str) -> String {
    let mut shell = Command::new("sh");
    shell.arg("-c").arg(format!("PATH=$PATH:/usr/sbin:/sbin; set -e; {line}"));
    Outcome::of(shell.current_dir(card.path("")), b"").failure(0, &[]).stdout
}

fn formatted(flags: &str) -> Scratch {
    let card = Scratch::new();
    shell(&card, &format!("mkfs.fat {flags}"));
    card
}

/// `fsck.fat` must have nothing to say between its heading and its totals.
#[track_caller]
fn assert_sound(card: &Scratch) {
    let report = shell(card, "fsck.fat -n card.img");
    assert_eq!(report.lines().count(), 2, "{report}");
}

#[track_caller]
fn run(card: &Scratch, board: &str, wiring: &str, stimulus: &str, forms: &str) -> String {
    let source = format!("(import (smidge drivers sd-card)) {TRY} {forms}");
    simulate(card, board, &source, wiring, stimulus).failure(0, &[]).stdout
}

#[test]
fn files_pass_both_ways_between_smidge_and_a_pc() {
    let small_card = format!("{WIRING} type sdsc");
    for (board, flags, wiring) in
        [("mega", FAT32, WIRING), ("microbit", FAT16, &small_card), ("desktop", FAT32, WIRING)]
    {
        let card = formatted(flags);
        shell(
            &card,
            "seq 400 > in.txt; mmd -i card.img ::logs; mcopy -i card.img in.txt ::logs/IN.TXT
             mcopy -i card.img in.txt '::A long name.text'; mcopy -i card.img in.txt ::OLD",
        );
        let text = run(&card, board, wiring, "", include_str!("files.scm"));
        assert_eq!(
            text, "(LOGS/ ALONGN~1.TEX OLD)\n(LOGS/ OLD COPY.TXT)\n1495\n17\n#f\n",
            "{board}"
        );
        assert_sound(&card);
        let read = |name| shell(&card, &format!("mtype -i card.img ::{name}"));
        assert_eq!(read("copy.txt"), shell(&card, "cat in.txt") + "é\n");
        assert_eq!((read("old"), read("logs/15.n")), ("new".into(), "15".into()));
        assert!(shell(&card, "mdir -i card.img ::copy.txt").contains("2026-12-31  23:59"));
    }
}

#[test]
fn a_partition_is_found() {
    let card = formatted("-F 16 --offset 2048 -C card.img 32768");
    let mut image = card.read("card.img");
    image[450..462].copy_from_slice(&[6, 0, 0, 0, 0, 8, 0, 0, 0, 0, 1, 0]);
    image[510..512].copy_from_slice(&[0x55, 0xaa]);
    card.write("card.img", image);
    let forms =
        "(mount-sd-card 4) (call-with-output-file \"a\" (lambda (port) (write-u8 65 port)))";
    run(&card, "mega", WIRING, "", forms);
    assert_eq!(shell(&card, "mtype -i card.img@@1M ::a"), "A");
}

#[test]
fn a_card_that_is_absent_unformatted_or_pulled_out_is_an_error() {
    let mount = "(try (mount-sd-card 4)) (try (< $tick 600))";
    let zeros = Scratch::with("card.img", [0; 2048]);
    assert_eq!(run(&zeros, "mega", "", "", mount), "sd-card: no answer on pin\n#t\n");
    for card in [zeros, formatted("-F 12 -C card.img 1000")] {
        assert_eq!(
            run(&card, "mega", WIRING, "", mount),
            "sd-card: no FAT16 or FAT32 on pin\n#t\n"
        );
    }
    let card = formatted(FAT16);
    let forms = "(mount-sd-card 4) (define log (open-append-file \"log\"))
        (define (add text) (write-string text log) (flush-output-port log) text)
        (try (add \"a\")) (sleep-until 2000) (try (add \"b\")) (try (< $tick 2600))
        (sleep-until 4000) (try (add \"c\")) (set! log (open-append-file \"log\")) (try (add \"d\"))";
    assert_eq!(
        run(&card, "mega", WIRING, "1.9s sd-card unplug\n3s sd-card plug", forms),
        "a\nsd-card: no answer on pin\n#t\nsd-card: lost while this was open:\nd\n"
    );
    assert_sound(&card);
    assert_eq!(shell(&card, "mtype -i card.img ::log"), "ad");
}

#[test]
fn a_full_card_and_wrong_names_are_errors_that_lose_nothing() {
    let card = formatted(FAT16);
    shell(
        &card,
        "free=$(mdir -i card.img | grep 'bytes free' | tr -cd 0-9); head -c $((free - 1024)) /dev/zero > big
         mcopy -i card.img big ::BIG; mattrib -i card.img +r ::BIG",
    );
    assert_eq!(
        run(&card, "mega", WIRING, "", include_str!("refusals.scm")),
        include_str!("refusals.txt")
    );
    assert_sound(&card);
    assert_eq!(shell(&card, "mtype -i card.img ::log"), "x".repeat(1024));
}

#[test]
fn a_power_cut_while_appending_loses_nothing_that_was_flushed() {
    let card = formatted(FAT32);
    let forms = "(mount-sd-card 4) (define log (open-append-file \"log\"))
        (do () (#f) (write-string (make-string 300 #\\x) log) (flush-output-port log) (display 1))";
    card.write("a.scm", format!("(import (smidge drivers sd-card)) {forms}"));
    card.write("a.wiring", WIRING);
    card.smidge("build a.scm --board mega -o a.smg").failure(0, &[]);
    let (mut kept, mut flushes) = (0, 0);
    for milliseconds in (1000..3000).step_by(173) {
        let line = format!("run a.smg --board mega --wiring a.wiring --for {milliseconds}ms");
        let flushed = card.smidge(&line).failure(0, &[]).stdout.len();
        let text = shell(&card, "mtype -i card.img ::log || true");
        assert!(text.len() >= kept + 300 * flushed && text.bytes().all(|byte| byte == b'x'));
        (kept, flushes) = (text.len(), flushes + flushed);
    }
    assert!(flushes > 10, "{flushes}");
}
