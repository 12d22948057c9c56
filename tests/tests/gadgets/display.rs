//! Lines on the SSD1306.

use smidge_tests::command::Scratch;

/// Lines that cross, share bytes, go every way and leave the display. None has a pixel half-way
/// between two places.
const LINES: [[i32; 4]; 7] = [
    [0, 0, 127, 63],
    [127, 0, 0, 63],
    [20, 60, 27, 3],
    [70, 2, 61, 61],
    [-20, 30, 141, 35],
    [64, 70, 64, -5],
    [5, 5, 5, 5],
];

fn is_on([x0, y0, x1, y1]: [i32; 4], x: i32, y: i32) -> bool {
    let steps = (x1 - x0).abs().max((y1 - y0).abs()).max(1);
    let at = |from: i32, to: i32, step: i32| {
        from + (f64::from((to - from) * step) / f64::from(steps)).round() as i32
    };
    (0..=steps).any(|step| (at(x0, x1, step), at(y0, y1, step)) == (x, y))
}

/// Checks every pixel after `LINES` have been drawn between the forms `before` and `after`.
fn assert_draws(board: &str, height: i32, before: &str, after: &str, lit: fn(i32, i32) -> bool) {
    let mut source =
        format!("(import (smidge drivers ssd1306)) (define s (make-ssd1306 {height}))");
    source += before;
    source.extend(LINES.map(|[x0, y0, x1, y1]| format!("(ssd1306-line! s {x0} {y0} {x1} {y1})")));
    let scratch = Scratch::with("a.scm", source + after);
    scratch.write("a.wiring", format!("ssd1306 size 128x{height}"));
    let mut test = format!("program a.scm\nboard {board}\nwiring a.wiring\n");
    for (x, y) in (0..128).flat_map(|x| (0..height).map(move |y| (x, y))) {
        test +=
            &format!("end expect ssd1306 pixel {x} {y} {}\n", if lit(x, y) { "on" } else { "off" });
    }
    scratch.write("a.test", test);
    scratch.smidge("test").success();
}

#[test]
fn lines_cross_and_can_be_erased_with_no_frame_buffer() {
    assert_draws("uno", 64, "", "(ssd1306-pixel! s 5 5 0)", |x, y| {
        LINES[..6].iter().any(|&line| is_on(line, x, y))
    });
}

#[test]
fn a_frame_buffer_keeps_any_number_of_them() {
    let before = "(ssd1306-buffer! s) (do ((x 0 (+ x 2))) ((= x 128)) (ssd1306-pixel! s x 9))";
    assert_draws("mega", 32, before, "", |x, y| {
        y == 9 && x % 2 == 0 || LINES.iter().any(|&line| is_on(line, x, y))
    });
}
