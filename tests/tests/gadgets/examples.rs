//! These drivers' programs in examples/gadgets, in both languages.

use std::fs;

use smidge_cli::simulator::circuit::{Picture, View};
use smidge_compiler::board::Board;
use smidge_link::Edition;
use smidge_tests::command::{Outcome, command, root, smidge};
use smidge_tests::emulated::Desk;
use smidge_tests::simavr::{self, Arduino, Emulator, MEGA, MILLISECOND, UNO, Wired};
use xtask::firmware::Target as _;

/// A board as `smidge upload` of that program leaves it, with its clock at 0.
fn uploaded(board: Arduino, program: &str) -> Emulator {
    let mut build = command();
    build.current_dir(root()).args(["build", program, "--board", board.name(), "-o", "-"]);
    let Outcome { bytes: image, stderr, .. } = Outcome::of(&mut build, b"").failure(0, &[]);
    let editions = Edition::all(&Board::named(board.name()).unwrap());
    let named = editions.iter().find(|it| stderr.contains(&format!("`{}` edition", it.name)));
    simavr::uploaded(board, named.unwrap_or(&editions[0]), &image)
}

/// Runs an example's own tests in the simulator, and then each program in simavr until `is_done`.
fn check(name: &str, board: Arduino, is_done: impl Fn(&str, &Wired) -> bool) {
    let folder = format!("examples/gadgets/{name}");
    assert!(smidge(["test", &folder]).success().contains("2 passed"));
    for extension in ["scm", "bas"] {
        let mut chip = uploaded(board, &format!("{folder}/{name}.{extension}"));
        let wiring = fs::read_to_string(root().join(format!("{folder}/{name}.wiring"))).unwrap();
        let wired = Wired::new(&mut chip, board, &wiring, "");
        let finished = (0..200).any(|_| {
            chip.run_for(100 * MILLISECOND).unwrap();
            is_done(&chip.log().text(), &wired)
        });
        assert!(finished, "{name}.{extension}: {}", chip.log().text());
        assert_eq!(wired.complaints(), [""; 0]);
    }
}

fn picture(wired: &Wired) -> Picture {
    let View::Pixels(picture) = wired.view("ssd1306") else { panic!("no picture") };
    picture
}

/// The eight pixels from `top` down in the column `x`, lowest bit first.
fn column(picture: &Picture, x: usize, top: usize) -> u8 {
    (0..8).map(|bit| u8::from(picture.is_lit(x, top + bit)) << bit).sum()
}

#[test]
fn the_weather_station_runs() {
    check("weather", UNO, |text, wired| {
        let picture = picture(wired);
        // The h of hPa is the twelfth character of row 6.
        text.split_whitespace().eq(["21.5", "C", "40.0", "%", "1013.2", "hPa"])
            && (66..71).map(|x| column(&picture, x, 48)).eq([0x7f, 4, 4, 4, 0x78])
    });
}

#[test]
fn the_barometer_runs() {
    check("bme280", UNO, |text, _| text == "1002 hPa\n");
}

#[test]
fn the_clock_runs() {
    check("ds3231", UNO, |text, _| text.contains("2028-02-29 07:00:00 Wake up!\n"));
}

#[test]
fn the_envelope_is_drawn() {
    // Beside the right edge, the last line shares a byte with the first.
    check("ssd1306", UNO, |_, wired| column(&picture(wired), 89, 16) == 0x30);
}

#[test]
fn the_character_display_runs() {
    let rows = ["Running for     ", "1 s             "].map(String::from).to_vec();
    check("lcd-i2c", UNO, |_, wired| wired.view("lcd-i2c") == View::Text(rows.clone()));
}

#[test]
fn the_logger_runs_on_a_mega() {
    check("sd-card", MEGA, |text, _| text == "LOG.CSV\n1,0\n2,0\n3,0\n");
}

#[test]
fn the_weather_station_fits_an_uno_after_a_plain_upload() {
    let mut uno = simavr::blank(UNO);
    let folder = root().join("examples/gadgets/weather");
    Wired::new(&mut uno, UNO, &fs::read_to_string(folder.join("weather.wiring")).unwrap(), "");
    let desk = Desk::at(uno.serve().unwrap());
    desk.scratch.write("weather.bas", fs::read(folder.join("weather.bas")).unwrap());
    let patient = |line| {
        let mut command = desk.command(line);
        Outcome::of(command.env_remove("SMIDGE_BOOT_WAIT"), b"").failure(0, &[]);
    };
    patient("flash uno");
    patient("upload weather.bas");
    desk.background("monitor").expect("1013.2 hPa");
}
