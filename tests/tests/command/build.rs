//! What `build`, `size` and the listing commands write.

use smidge_tests::command::{Scratch, assert_contains, root, smidge};
use smidge_vm::store::MARK;

use crate::scheme;

fn built(formats: &[&str]) -> Scratch {
    let scratch =
        Scratch::with("main.scm", "(display \"a line longer than one record */ of hex\")");
    for format in formats {
        scratch.smidge(&format!("build main.scm --board uno --format {format}")).success();
    }
    scratch
}

fn hex(digits: &str) -> u8 {
    u8::from_str_radix(digits, 16).unwrap()
}

#[test]
fn the_eeprom_holds_the_image_after_its_mark_and_the_hex_file_holds_that() {
    let scratch = built(&["image", "eeprom", "eeprom-hex"]);
    let eeprom = scratch.read("main.bin");
    assert_eq!(eeprom[MARK..], scratch.read("main.smg"));

    let text = String::from_utf8(scratch.read("main.eep")).unwrap();
    let mut data = Vec::<u8>::new();
    for line in text.strip_suffix(":00000001FF\n").unwrap().lines() {
        let record: Vec<_> = (1..line.len()).step_by(2).map(|at| hex(&line[at..at + 2])).collect();
        assert_eq!(record.iter().fold(0u8, |sum, &byte| sum.wrapping_add(byte)), 0);
        assert_eq!(record[1..4], [0, data.len() as u8, 0]);
        data.extend(&record[4..record.len() - 1]);
    }
    assert_eq!(data, eeprom);
}

#[test]
fn the_c_array_compiles_and_holds_the_image() {
    let scratch = built(&["image", "c --name greeting"]);
    let main = "int main(void) { return !fwrite(greeting, sizeof greeting, 1, stdout); }";
    scratch.write("dump.c", format!("#include <stdio.h>\n#include \"main.h\"\n{main}\n"));
    let mut compile = std::process::Command::new("cc");
    compile.args(["-Wall", "-Werror", "dump.c", "-o", "dump"]).current_dir(scratch.path(""));
    assert!(compile.status().unwrap().success());
    let dumped = std::process::Command::new(scratch.path("dump")).output().unwrap();
    assert_eq!(dumped.stdout, scratch.read("main.smg"));
}

#[test]
fn one_image_runs_on_every_board_whatever_its_name() {
    let scratch = built(&["image -o program"]);
    for board in ["desktop", "uno", "mega", "microbit", "stm32f405"] {
        let output = scratch.smidge(&format!("run program --board {board}")).success();
        assert_eq!(output, "a line longer than one record */ of hex");
    }
}

#[test]
fn in_place_and_dump_reach_the_compiler() {
    let source = "(display (* 6 $tick))";
    assert!(!scheme(source, "disasm").success().contains(".in-place"));
    assert_contains(&scheme(source, "disasm --in-place").success(), &[".in-place"]);
    assert_eq!(scheme(source, "check --dump").failure(0, &[";;; after "]).stdout, "");
}

#[test]
fn size_accounts_for_every_byte_by_procedure_and_by_library() {
    let source =
        "(define (tree n) (if (= n 0) \"leaf\" (list (tree (- n 1)) 'node))) (write (tree $tick))";
    let report = scheme(source, "size --board mega").success();
    assert_contains(&report, &["tree", "main.scm:1", "printer", "that mega stores"]);
    let number = |text: &str| text.split_whitespace().next().unwrap().parse::<usize>().unwrap();
    let [summary, procedures, libraries] = report.split("\n\n").collect::<Vec<_>>()[..] else {
        panic!("{report}")
    };
    let header = number(summary.split_once("; ").unwrap().1);
    for table in [procedures, libraries] {
        assert_eq!(header + table.lines().skip(1).map(number).sum::<usize>(), number(summary));
    }
}

#[test]
fn features_cost_about_what_the_manual_says() {
    let page = std::fs::read_to_string(root().join("docs/scheme.md")).unwrap();
    let (_, table) = page.split_once("| Program | Bytes |\n|---|--:|\n").unwrap();
    for row in table.lines().take_while(|row| !row.is_empty()) {
        let (source, said) = row.trim_matches(['|', ' ', '`']).split_once("` | ").unwrap();
        let said: usize = said.replace(',', "").parse().unwrap();
        let size = scheme(source, "build --board uno --linked -o -").failure(0, &[]).bytes.len();
        assert!(size.abs_diff(said) <= 10 + said / 50, "{source} takes {size} bytes");
    }
}

#[test]
fn boards_and_completions_list_what_there_is() {
    assert_contains(
        &smidge(["boards"]).success(),
        &["desktop", "uno", "mega", "microbit", "stm32f405"],
    );
    let uno = smidge(["boards", "UNO"]).success();
    assert_contains(&uno, &["ATmega328P", "$led", "digital-write", "[3, 5, 6, 9, 10, 11]"]);
    assert!(!uno.contains("%system"));
    for shell in ["bash", "zsh", "fish"] {
        assert_contains(&smidge(["completions", shell]).success(), &["disasm", "gc-stress"]);
    }
}
