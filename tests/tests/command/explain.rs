//! `smidge explain`, on what a firmware would log.

use smidge_tests::command::{Scratch, assert_contains};
use smidge_vm::{Features, Host, Outcome, Vm};

const PROGRAM: &str = "(define (inner x n) (+ 1 (car x) n))
(define (middle x n) (inner x n))
(define (outer f x n) (+ n (f x n)))
(define (decoy n) (+ 1 (inner (list n) n)))
(define (unrelated n) (+ 1 (decoy n)))
(unrelated 1)
(outer middle 5 NUMBER)
";

struct Bare;

impl Host for Bare {
    const FEATURES: Features = Features::LANGUAGE;

    fn now(&mut self) -> u32 {
        0
    }

    fn write(&mut self, _byte: u8) -> bool {
        true
    }
}

/// Builds and runs the program, and gives its length and the log of its fault.
fn log(scratch: &Scratch, number: usize) -> (usize, String) {
    scratch.write("a.scm", PROGRAM.replace("NUMBER", &number.to_string()));
    scratch.smidge("build a.scm --board mega --no-optimise -o a.smg").success();
    let image = std::fs::read(scratch.path("a.smg")).unwrap();
    let (length, mut vm) = (image.len(), Vm::new([0u32; 256], image));
    vm.start(&Bare).unwrap();
    let Outcome::Fault(fault) = vm.step(10_000, &mut Bare) else { panic!("it must fault") };
    let returns: String = vm.inspect().return_addresses().map(|back| format!(" {back}")).collect();
    (length, format!("{} {}{returns}", fault.code.0, fault.address))
}

#[test]
fn the_backtrace_is_the_same_whatever_integer_is_on_the_stack() {
    let scratch = Scratch::new();
    let mut misled = 0;
    for number in 4..log(&scratch, 4).0 {
        let report =
            scratch.smidge(&format!("explain a.smg {}", log(&scratch, number).1)).success();
        let lines =
            "in inner at a.scm:1:26\n  in outer at a.scm:3:28\n  in (top level) at a.scm:7:1\n";
        assert_contains(&report, &["a.scm:1:26: fault:", "not a pair", lines]);
        misled += usize::from(report.contains("note: left out"));
    }
    assert!(misled >= 4, "only {misled} numbers looked like return addresses");
}

#[test]
fn wrong_input_is_refused() {
    let scratch = Scratch::new();
    let (_, logged) = log(&scratch, 4);
    scratch.smidge("explain a.smg 4 9999").failure(1, &["no instruction at 9999"]);
    scratch.smidge("explain a.smg 4").failure(2, &["ADDRESS"]);
    scratch.smidge("explain a.smg 300 9").failure(2, &["a fault's code"]);
    std::fs::remove_file(scratch.path("a.smd")).unwrap();
    scratch.smidge(&format!("explain a.smg {logged}")).failure(1, &["debug file"]);
}
