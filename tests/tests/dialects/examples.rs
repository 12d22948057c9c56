//! The examples of both dialects, and the turtle's pictures.

use smidge_tests::command::{Scratch, example, root, smidge};
use smidge_tests::program::{Program, sources};

use crate::trace::assert_changes;

fn with_example(name: &str) -> Scratch {
    Scratch::with(name, example(name))
}

/// The points of each line that the program `name` draws.
fn strokes(scratch: &Scratch, name: &str) -> Vec<Vec<(f64, f64)>> {
    scratch.smidge(&format!("run {name} --board uno --svg a.svg")).success();
    let svg = String::from_utf8(scratch.read("a.svg")).unwrap();
    assert!(svg.starts_with("<svg ") && svg.ends_with("</svg>\n") && !svg.contains("script"));
    let point = |text: &str| {
        let (x, y) = text.split_once(',').unwrap();
        (x.parse().unwrap(), y.parse().unwrap())
    };
    let lists = svg.split("points=\"").skip(1).map(|rest| rest.split('"').next().unwrap());
    lists.map(|list| list.split_whitespace().map(point).collect()).collect()
}

#[test]
fn blink_toggles_every_half_second() {
    let scratch = with_example("blink.bas");
    scratch.smidge("run blink.bas --board uno --for 1.8s --vcd a.vcd").success();
    let edges = [(0, "1"), (500, "0"), (1000, "1"), (1500, "0")];
    assert_changes(&scratch.read("a.vcd"), "pin13", &edges);
}

#[test]
fn the_thermostat_switches_outside_its_margin() {
    let line = "run examples/thermostat.bas --board uno --stimulus examples/thermostat.stim";
    assert_eq!(
        smidge(line.split(' ')).success(),
        "60 s: 18 C, heater on\n180 s: 23 C, heater off\n300 s: 19 C, heater on\n"
    );
}

#[test]
fn the_snowflake_closes_and_the_arrowhead_spans_its_base() {
    let [koch] = &strokes(&with_example("koch.ms"), "koch.ms")[..] else { panic!("one line") };
    assert_eq!((koch.len(), koch.first()), (3 * 4 * 4 * 4 * 4 + 1, koch.last()));
    let curve = strokes(&with_example("sierpinski.ms"), "sierpinski.ms").remove(0);
    let (first, last) = (curve[0], curve[curve.len() - 1]);
    assert_eq!((curve.len(), first.0, last.0, first.1), (3usize.pow(6) + 1, 10.0, 790.0, last.1));
}

#[test]
fn any_program_can_draw_and_its_other_text_is_left_out() {
    let scratch = Scratch::with(
        "a.bas",
        r#"Print "forward "; 2 : Print "<script>" : Print "forward nan" : Print "right 90"
           Print "pen-up" : Print "forward 1" : Print "pen-down" : Print "backward 0.5";"#,
    );
    let expected = [vec![(10.0, 10.0), (790.0, 10.0)], vec![(790.0, 400.0), (790.0, 205.0)]];
    assert_eq!(strokes(&scratch, "a.bas"), expected);
}

/// The program runners excuse what is too large for a board, which must not happen to these.
#[test]
fn every_test_program_of_the_dialects_fits_an_uno() {
    let folders = ["basic", "microscheme"].map(|name| root().join("tests/programs").join(name));
    let programs = folders.iter().flat_map(|folder| sources(folder)).filter_map(Program::read);
    for program in programs.filter(|program| program.suits("uno")) {
        assert!(program.build("uno", "eeprom").is_some(), "{}", program.name);
    }
}
