//! What the panel knows of the board, and the lines of text that show it.

use smidge_compiler::board::Board;

use super::devices;
use super::screen::Row;
use crate::inspect::Usage;
use crate::simulator::circuit::Circuit;
use crate::simulator::{Input, Signal};

/// The columns of a heading, and of one pin or channel.
pub const HEADING: usize = 7;
const CELL: usize = 6;

/// How many of the output's last bytes are looked at.
const OUTPUT_SHOWN: usize = 4096;

/// What the keys act on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Focus {
    Pins,
    Analog,
    Serial,
}

#[derive(Clone, Copy)]
pub struct Pin {
    pub signal: Signal,
    /// The level that it is driven to from outside.
    pub driven: Option<bool>,
    /// When the button that holds it springs back.
    pub held_until: Option<u64>,
    /// Its signal has changed at some time.
    used: bool,
}

pub struct View {
    title: String,
    led: usize,
    pub time: u64,
    pub ended: bool,
    pub memory: Usage,
    pub output: Vec<u8>,
    pub pins: Vec<Pin>,
    pub analog: Vec<u16>,
    pub focus: Focus,
    /// The selected pin.
    pub pin: usize,
    /// The selected ADC channel.
    pub channel: usize,
}

impl View {
    pub fn new(title: String, board: &Board) -> Self {
        let idle =
            Pin { signal: Signal::Level(false), driven: None, held_until: None, used: false };
        Self {
            title,
            led: board.led.into(),
            time: 0,
            ended: false,
            memory: Usage::default(),
            output: Vec::new(),
            pins: vec![idle; board.pins.into()],
            analog: vec![0; board.analog.into()],
            focus: Focus::Pins,
            pin: board.interrupts.first().map_or(0, |&pin| pin.into()),
            channel: 0,
        }
    }

    pub fn pin_changed(&mut self, pin: u8, signal: Signal) {
        let pin = &mut self.pins[usize::from(pin)];
        (pin.signal, pin.used) = (signal, true);
    }

    /// Notes an input, from a key or from the script.
    pub fn take_in(&mut self, input: &Input) {
        match *input {
            Input::Pin(pin, driven) => self.pins[usize::from(pin)].driven = driven,
            Input::Analog(channel, level) => self.analog[usize::from(channel)] = level,
            Input::Serial(_) | Input::Register(..) | Input::Stop => {}
            Input::Uart(..) | Input::Fill(..) | Input::Call(..) => {}
        }
    }

    pub fn lines(&self, circuit: &Circuit, columns: usize, rows: usize) -> Vec<Row> {
        let lit = self.pins.get(self.led).is_some_and(|led| led.signal != Signal::Level(false));
        let (led, state) = (if lit { "●" } else { "○" }, if self.ended { "  ended" } else { "" });
        let seconds = self.time as f64 / 1e6;
        let mut lines =
            vec![format!("{}  {seconds:.1} s  LED {led}{state}", self.title), self.help()];
        lines.push(self.memory_line());
        let mut top: Vec<_> = lines.drain(..).map(Row::from).collect();
        top.extend(circuit.parts().iter().flat_map(|part| devices::rows(part, columns)));
        let selected = |focus, index| (self.focus == focus).then_some(index);
        let levels: Vec<_> =
            self.pins.iter().map(|pin| (pin_text(pin), pin.used || pin.driven.is_some())).collect();
        lines.extend(table("Pin", &levels, selected(Focus::Pins, self.pin), columns));
        let readings: Vec<_> =
            self.analog.iter().map(|&level| (level.to_string(), level > 0)).collect();
        lines.extend(table("ADC", &readings, selected(Focus::Analog, self.channel), columns));

        lines.push(if self.focus == Focus::Serial { "[UART]" } else { "UART" }.into());
        let recent = &self.output[self.output.len().saturating_sub(OUTPUT_SHOWN)..];
        let recent = String::from_utf8_lossy(recent);
        let hidden =
            recent.lines().count().saturating_sub(rows.saturating_sub(top.len() + lines.len()));
        lines.extend(recent.lines().skip(hidden).map(|line| format!("{:HEADING$}{line}", "")));
        top.extend(lines.into_iter().map(Row::from));
        top
    }

    fn help(&self) -> String {
        match self.focus {
            _ if self.ended => "q quit",
            Focus::Pins => "←→ select  space toggle  enter press  f float  tab ADC  q quit",
            Focus::Analog => "←→ select  ↑↓ by 32  + - by 1  tab UART  q quit",
            Focus::Serial => "what you type is sent  tab pins  esc quit",
        }
        .into()
    }

    fn memory_line(&self) -> String {
        const WIDTH: usize = 24;
        let Usage { stack, heap, free } = self.memory;
        let share = |bytes: usize| bytes * WIDTH / (stack + heap + free).max(1);
        let bar = "#".repeat(share(heap)) + &"=".repeat(share(stack));
        format!("{:HEADING$}[{bar:.<WIDTH$}] heap {heap}  stack {stack}  free {free}", "Bytes")
    }
}

fn pin_text(pin: &Pin) -> String {
    let driven = if pin.driven.is_some() { "*" } else { "" };
    match pin.signal {
        Signal::Level(high) => format!("{driven}{}", if high { "HIGH" } else { "low" }),
        Signal::Duty(duty) => format!("~{duty}"),
        Signal::Tone(hertz) => format!("♪{hertz}"),
        Signal::Pulse(microseconds) => format!("{microseconds}µ"),
    }
}

/// Numbers above their values, in pairs of lines that fit `columns`. Each value says whether it is
/// in use, and later lines with none in use or selected are left out, to leave room for the output.
fn table(
    heading: &str,
    values: &[(String, bool)],
    selected: Option<usize>,
    columns: usize,
) -> Vec<String> {
    let across = (columns.saturating_sub(HEADING + 1) / CELL).max(1);
    let mut lines = Vec::new();
    for (first, values) in (0..).step_by(across).zip(values.chunks(across)) {
        let has_selection = selected.is_some_and(|selected| selected / across == first / across);
        if first > 0 && !has_selection && !values.iter().any(|&(_, used)| used) {
            continue;
        }
        let mut numbers = format!("{:HEADING$}", if first == 0 { heading } else { "" });
        let mut cells = " ".repeat(HEADING);
        for (number, (value, _)) in (first..).zip(values) {
            let label =
                if selected == Some(number) { format!("[{number}]") } else { number.to_string() };
            numbers += &format!("{label:<CELL$}");
            cells += &format!("{value:<CELL$}");
        }
        lines.extend([numbers, cells]);
    }
    lines
}
