//! What the real assembler keeps of a listing with gates, for each choice of parts.

use std::io::Write;
use std::process::{Command, Stdio};

use smidge_compactor::gates::conditional;

/// Each `mark` and each jump prints a word when it is assembled.
const LISTING: &str = "
.macro mark number
\t.print \"\\number\"
.endm
.macro rjmp to
\t.print \"jump\"
.endm
.macro ret
.endm
.macro rcall to
.endm
\t.globl f
f:
\tmark start
smidge_gate = 1
\trjmp .L1
\tmark one
\trcall both
smidge_gate = 2
\trjmp .L2
\tmark one-and-two
\tret
.L1:
\tmark not-one
smidge_gate = 2
\trjmp .L2
\trcall both
.L2:
\tmark end
\tret
both:
\tmark one-or-two
\tret
unused:
\tmark never
\tret
";

fn kept(parts: u64) -> String {
    let source = conditional(LISTING, |set| u8::from(set & parts != 0).to_string());
    let mut assembler = Command::new("avr-as");
    assembler.args(["-o", "/dev/null"]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut assembler = assembler.spawn().expect("avr-as is installed");
    assembler.stdin.take().unwrap().write_all(source.as_bytes()).unwrap();
    let done = assembler.wait_with_output().unwrap();
    assert!(done.status.success(), "{source}");
    String::from_utf8(done.stdout).unwrap().trim().replace('\n', " ")
}

#[test]
fn exactly_what_can_be_reached_is_kept() {
    assert_eq!(kept(0), "start jump not-one jump end");
    assert_eq!(kept(1), "start one jump end one-or-two");
    assert_eq!(kept(2), "start jump not-one end one-or-two");
    assert_eq!(kept(3), "start one one-and-two one-or-two");
}
