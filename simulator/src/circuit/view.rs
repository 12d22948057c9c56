//! What there is to see of a device, in forms that a terminal, a test or a page can use.

/// Red, green and blue.
pub type Colour = [u8; 3];

/// A picture wider than this is drawn in Braille dots, eight to a character.
const WIDEST_IN_SPOTS: usize = 16;

/// What a device shows.
#[derive(Clone, Debug, PartialEq)]
pub enum View {
    /// Nothing.
    Nothing,
    /// Rows of characters, all of one length.
    Text(Vec<String>),
    /// Pixels that are lit or dark.
    Pixels(Picture),
    /// A row of coloured lights.
    Colours(Vec<Colour>),
    /// A quantity and its unit.
    Level(f64, &'static str),
}

/// A grid of pixels that are lit or dark.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Picture {
    /// Pixels in a row.
    pub width: usize,
    /// How many rows there are.
    pub height: usize,
    /// The pixels, row by row from the top left.
    pub lit: Vec<bool>,
}

impl Picture {
    /// The picture whose pixel at each column and row is what `is_lit` says.
    pub fn new(width: usize, height: usize, is_lit: impl Fn(usize, usize) -> bool) -> Self {
        let lit = (0..width * height).map(|index| is_lit(index % width, index / width)).collect();
        Self { width, height, lit }
    }

    /// Whether there is a lit pixel at column `x` of row `y`.
    pub fn is_lit(&self, x: usize, y: usize) -> bool {
        x < self.width && y < self.height && self.lit[y * self.width + x]
    }

    fn rows(&self) -> Vec<String> {
        if self.width <= WIDEST_IN_SPOTS {
            let row = |row: &[bool]| row.iter().map(|&lit| if lit { '#' } else { '.' }).collect();
            return self.lit.chunks(self.width).map(row).collect();
        }
        // The column and row of each bit of a Braille character.
        const DOTS: [(usize, usize); 8] =
            [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)];
        let cell = |x, y| {
            let dots = DOTS.iter().map(|(right, down)| self.is_lit(x + right, y + down));
            let bits = dots.rfold(0, |bits, lit| bits << 1 | u32::from(lit));
            char::from_u32(0x2800 + bits).filter(|_| bits != 0).unwrap_or(' ')
        };
        let row = |y| (0..self.width).step_by(2).map(|x| cell(x, y)).collect();
        (0..self.height).step_by(4).map(row).collect()
    }
}

impl View {
    /// It as lines of plain text.
    pub fn lines(&self) -> Vec<String> {
        match self {
            Self::Nothing => Vec::new(),
            Self::Text(rows) => framed(rows),
            Self::Pixels(picture) => framed(&picture.rows()),
            Self::Colours(colours) => {
                let code = |[red, green, blue]: &Colour| format!("{red:02x}{green:02x}{blue:02x}");
                let line = |some: &[Colour]| some.iter().map(code).collect::<Vec<_>>().join(" ");
                colours.chunks(8).map(line).collect()
            }
            Self::Level(value, unit) => vec![format!("{} {unit}", (value * 10.0).round() / 10.0)],
        }
    }
}

fn framed(rows: &[String]) -> Vec<String> {
    let edge = format!("+{}+", "-".repeat(rows.first().map_or(0, |row| row.chars().count())));
    let rows = rows.iter().map(|row| format!("|{row}|"));
    [edge.clone()].into_iter().chain(rows).chain([edge]).collect()
}
