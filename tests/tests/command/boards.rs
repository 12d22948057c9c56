//! A user's own board description.

use smidge_compiler::board::Board;
use smidge_tests::command::Scratch;

use crate::scheme;

const KETTLE: &str = r#"base = "uno"
arena = 600

[[register]]
name = "$temperature"
read = true
simulate = { values = [20, 55.5, 100] }

[[register]]
name = "$heater"
read = true
write = true
simulate = { value = false, log = true }

[[svc]]
name = "beep"
arity = 2
simulate = { log = true, delay = 250, values = [1, 2], repeat = true }

[[svc]]
name = "descale"
arity = 0
simulate = { fail = true, log = true }
"#;

fn kettle(name: &str, source: &str) -> Scratch {
    let scratch = Scratch::with("kettle.toml", KETTLE);
    scratch.write(name, source);
    scratch
}

#[test]
fn every_built_in_description_passes_the_checks_on_a_users() {
    for board in Board::built_in() {
        let parsed = Board::parse("other", Board::built_in_file(&board.name).unwrap());
        assert_eq!(parsed.unwrap().name, board.name);
    }
}

#[test]
fn own_entries_behave_as_described() {
    let source = r#"(define (show x) (display x) (display " "))
        (show $temperature) (show $temperature) (show $temperature) (show $temperature)
        (show $heater) (set! $heater #t) (show $heater)
        (show (beep "hot" #(1 2))) (show (beep 440 0.5)) (show (beep 0 0))
        (show (quotient $tick 250)) (show (cond-expand (kettle 'kettle) (else 'other)))
        (descale)"#;
    let outcome = kettle("main.scm", source).smidge("run main.scm --board kettle.toml --linked");
    let log =
        ["] $heater #t", "] beep \"hot\" #(1 2)", "] beep 440 0.5", "descale: the SVC failed"];
    assert_eq!(outcome.failure(1, &log).stdout, "20 55.5 100 100 #f #t 1 2 1 3 kettle ");
}

#[test]
fn a_failed_svc_that_no_handler_takes_runs_once() {
    let scratch = kettle("main.scm", "(guard (e ((string? e) e))\n  (descale))");
    let outcome = scratch.smidge("run main.scm --board kettle.toml");
    let report = outcome.failure(1, &["main.scm:2:3: fault: descale: the SVC failed"]).stderr;
    assert_eq!(report.matches("] descale").count(), 1, "{report}");
}

#[test]
fn only_the_stock_firmware_has_the_stock_firmwares_limits() {
    for (source, board, refusal) in [
        ("(export-procedure 0 car)", "uno", "the stock firmware calls no exported procedure"),
        ("(export-procedure 7 car)", "microbit", "the stock firmware calls no exported procedure"),
        ("(poke 256 1)", "uno", "poke: out of range: 256"),
        ("(serial-begin 1200)", "stm32f405", "serial-begin: out of range: 1200"),
    ] {
        scheme(source, &format!("run --board {board}")).failure(1, &[refusal]);
        kettle("main.scm", source).smidge("run main.scm --board kettle.toml").success();
        scheme(source, "run").success();
    }
}

#[test]
fn basic_sees_the_same_entries() {
    let scratch = kettle("main.bas", "Print $TEMPERATURE; $Heater; Beep(1, 2)\n");
    assert_eq!(scratch.smidge("run main.bas --board kettle.toml").success(), "2001\n");
}

#[test]
fn an_image_runs_where_entries_were_appended_or_renamed_and_nowhere_else() {
    let scratch = kettle("main.scm", "(display (+ $temperature (beep 0 0)))");
    scratch.smidge("build main.scm --board kettle.toml").success();
    let later = KETTLE.replace("beep", "chirp") + "[[svc]]\nname = \"pour\"\narity = 1\n";
    scratch.write("later.toml", later);
    assert_eq!(scratch.smidge("run main.smg --board later.toml").success(), "21");

    scratch.write("other.toml", KETTLE.replace("arity = 2", "arity = 3"));
    for board in ["other.toml", "uno"] {
        let outcome = scratch.smidge(&format!("run main.smg --board {board}"));
        let name = board.trim_end_matches(".toml");
        assert_eq!(outcome.failure(1, &["other tables", name]).stdout, "");
    }
}

#[test]
fn an_image_that_needs_a_missing_feature_is_refused_with_both_sides_named() {
    let scratch = kettle("main.scm", "(display 1) (analog-read 0)");
    scratch.write("bare.toml", "word = 32\narena = 4096\nimage = 4096\nfeatures = [\"serial\"]");
    scratch.smidge("build main.scm --board uno").success();
    let outcome = scratch.smidge("run main.smg --board bare.toml");
    assert_eq!(outcome.failure(1, &["needs analog", "bare has only serial"]).stdout, "");
}

#[test]
fn a_mistake_in_a_description_is_shown_where_it_is() {
    let scratch = Scratch::new();
    let register = |name: &str, rest: &str| format!("[[register]]\nname = \"{name}\"\n{rest}");
    for (text, place, message) in [
        ("aerna = 100".into(), ":2:1", "unknown field `aerna`"),
        ("arena = \"big\"".into(), ":2:9", "invalid type"),
        ("word = 24".into(), ":2:8", "16, 32 or 64"),
        ("word = 64".into(), ":2:8", "`wide`"),
        ("speed = 0".into(), ":2:9", "nonzero"),
        ("pwm = [3, 40]".into(), ":2:7", "pin 40"),
        ("features = [\"wifi\"]".into(), ":2:12", "no feature is called `wifi`"),
        ("name = “kettle”".into(), ":2:8", "typographic double quote"),
        ("arena\u{a0}= 100".into(), ":2:", "non-breaking space"),
        (register("heat", "read = true"), ":3:8", "write `$`"),
        (register("$heat", ""), ":3:8", "`read = true`"),
        (register("$LED", "read = true"), ":3:8", "already taken"),
        (register("$heat", "read = true\nsimulate.value = 5000000000"), ":5:", "32-bit"),
        ("[[svc]]\nname = \"pour\"\narity = 64".into(), ":3:8", "at most 63"),
    ] {
        scratch.write("mine.toml", format!("base = \"uno\"\n{text}\n"));
        scratch.smidge("boards mine.toml").failure(1, &[&format!("mine.toml{place}"), message]);
    }
    for (text, message) in [("", "has no `word`"), ("base = \"due\"", "there are desktop, uno")] {
        scratch.write("mine.toml", text);
        scratch.smidge("boards mine.toml").failure(1, &["mine.toml:1:", message]);
    }
    scratch.smidge("boards absent.toml").failure(1, &["absent.toml"]);
}
