//! The rows of the panel that show a device.

use smidge_simulator::circuit::{Part, View};

use super::screen::Row;
use super::view::HEADING;

/// Its name and readings, and then its display if it has one.
pub fn rows(part: &Part, columns: usize) -> Vec<Row> {
    let readings = part.kind().readings.iter().zip(part.readings());
    let mut facts: Vec<_> = readings.map(|(it, value)| format!("{value} {}", it.unit)).collect();
    let indented = |text: &str| format!("{:HEADING$}{text}", "");
    let display: Vec<_> = match part.view() {
        _ if !part.is_plugged() => {
            facts = vec!["unplugged".into()];
            Vec::new()
        }
        level @ View::Level(..) => {
            facts.extend(level.lines());
            Vec::new()
        }
        View::Colours(lights) => {
            let rows = lights.chunks((columns.saturating_sub(HEADING + 1) / 2).max(1));
            rows.map(|lights| Row { text: indented(""), lights: lights.into() }).collect()
        }
        view => view.lines().iter().map(|line| indented(line).into()).collect(),
    };
    let title = format!("{:1$} {2}", part.name, HEADING - 1, facts.join("  "));
    [title.into()].into_iter().chain(display).collect()
}
