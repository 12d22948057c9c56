//! Draws the turtle commands in a program's output as an SVG picture.
//!
//! A command is a line such as `forward 10`; other lines are ignored. Only numbers reach the
//! picture, never the program's text.

use std::fmt::Write;
use std::path::PathBuf;

use crate::exit::note;
use crate::output;

/// No command is longer than this.
const LONGEST_LINE: usize = 80;

/// The picture's longer side in pixels.
const PIXELS: f64 = 800.0;

type Point = [f64; 2];

pub struct Turtle {
    path: PathBuf,
    line: Vec<u8>,
    place: Point,
    /// Degrees clockwise from the right, since y grows downward.
    heading: f64,
    pen_down: bool,
    strokes: Vec<Vec<Point>>,
}

impl Turtle {
    pub fn new(path: PathBuf) -> Self {
        Self {
            path,
            line: Vec::new(),
            place: [0.0; 2],
            heading: 0.0,
            pen_down: true,
            strokes: Vec::new(),
        }
    }

    pub fn output(&mut self, byte: u8) {
        if byte == b'\n' {
            self.obey_line();
        } else if self.line.len() <= LONGEST_LINE {
            self.line.push(byte);
        }
    }

    fn obey_line(&mut self) {
        let line = std::mem::take(&mut self.line);
        let text = str::from_utf8(&line).ok().filter(|text| text.len() <= LONGEST_LINE);
        let text = text.unwrap_or_default().trim();
        let (word, amount) = text.split_once(' ').unwrap_or((text, ""));
        let amount = amount.trim().parse().ok().filter(|amount: &f64| amount.abs() < 1e12);
        match (word, amount) {
            ("forward", Some(distance)) => self.walk(distance),
            ("backward", Some(distance)) => self.walk(-distance),
            ("right", Some(degrees)) => self.heading = (self.heading + degrees) % 360.0,
            ("left", Some(degrees)) => self.heading = (self.heading - degrees) % 360.0,
            _ if text == "start" => {
                (self.place, self.heading, self.pen_down) = ([0.0; 2], 0.0, true)
            }
            _ if text == "pen-down" => self.pen_down = true,
            _ if text == "pen-up" || text == "end" => self.pen_down = false,
            _ => {}
        }
    }

    fn walk(&mut self, distance: f64) {
        let (sine, cosine) = self.heading.to_radians().sin_cos();
        let from = self.place;
        self.place = [from[0] + distance * cosine, from[1] + distance * sine];
        match self.strokes.last_mut() {
            _ if !self.pen_down => {}
            Some(stroke) if stroke.last() == Some(&from) => stroke.push(self.place),
            _ => self.strokes.push(vec![from, self.place]),
        }
    }

    pub fn save(mut self) -> anyhow::Result<()> {
        self.obey_line();
        if self.strokes.is_empty() {
            note("warning: the picture is blank, as the program printed no line like `forward 10`");
        }
        output::write(&self.path, self.picture()?.as_bytes())
    }

    /// The drawing is scaled to fit, so that any size of step is as sharp as any other.
    fn picture(&self) -> Result<String, std::fmt::Error> {
        const MARGIN: f64 = 10.0;
        let along = |axis: usize| self.strokes.iter().flatten().map(move |point| point[axis]);
        let least = [0, 1].map(|axis| along(axis).reduce(f64::min).unwrap_or(0.0));
        let extent =
            [0, 1].map(|axis| along(axis).fold(0.0, |most, at| (at - least[axis]).max(most)));
        let scale = (PIXELS - 2.0 * MARGIN) / extent[0].max(extent[1]).max(1e-9);
        let [width, height] = extent.map(|length| (length * scale + 2.0 * MARGIN).round());
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" fill=\"none\" stroke=\"black\" \
             stroke-linejoin=\"round\">\n\
             <rect width=\"100%\" height=\"100%\" fill=\"white\" stroke=\"none\"/>\n"
        );
        for stroke in &self.strokes {
            svg += "<polyline points=\"";
            for point in stroke {
                let [x, y] = [0, 1].map(|axis| (point[axis] - least[axis]) * scale + MARGIN);
                writeln!(svg, "{x:.2},{y:.2}")?;
            }
            svg += "\"/>\n";
        }
        Ok(svg + "</svg>\n")
    }
}
