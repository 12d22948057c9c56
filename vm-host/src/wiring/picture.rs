//! Displays as PNG files, and such files as pictures to compare a display with.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use font8x8::{BASIC_FONTS, BLOCK_FONTS, GREEK_FONTS, LATIN_FONTS, UnicodeFonts};
use png::{ColorType, Decoder, Encoder, Transformations};
use smidge_simulator::circuit::{Colour, Picture, View};

/// A display is enlarged until it is about this wide, but each of its pixels at most this much.
const WIDTH: usize = 512;
const MOST_SCALE: usize = 32;

/// The pixels of a character, and those with the gap round it.
const GLYPH: usize = 8;
const CELL: usize = GLYPH + 2;

/// Lights in a row of the picture.
const LIGHTS: usize = 16;

/// The most pixels in a picture that is read.
const MOST_PIXELS: usize = 1 << 24;

/// Whether [`encode`] can draw `view`.
pub fn can_draw(view: &View) -> bool {
    matches!(view, View::Text(_) | View::Pixels(_) | View::Colours(_))
}

/// `view` as a PNG file, lit on black.
pub fn encode(view: &View) -> anyhow::Result<Vec<u8>> {
    let white = |picture: &Picture| {
        (picture.width, picture.lit.iter().map(|&lit| [u8::MAX * u8::from(lit); 3]).collect())
    };
    let (width, pixels): (usize, Vec<Colour>) = match view {
        View::Pixels(picture) => white(picture),
        View::Text(rows) => white(&typeset(rows)),
        View::Colours(lights) => (lights.len().min(LIGHTS), lights.clone()),
        View::Nothing | View::Level(..) => anyhow::bail!("this device has no picture"),
    };
    let scale = (WIDTH / width).clamp(1, MOST_SCALE);
    let (across, down) = (width * scale, pixels.len().div_ceil(width) * scale);
    let at = |index: usize| pixels.get(index / across / scale * width + index % across / scale);
    let bytes: Vec<u8> =
        (0..across * down).flat_map(|it| at(it).copied().unwrap_or_default()).collect();

    let mut file = Vec::new();
    let mut encoder = Encoder::new(&mut file, across as u32, down as u32);
    encoder.set_color(ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&bytes)?;
    writer.finish()?;
    Ok(file)
}

fn typeset(rows: &[String]) -> Picture {
    let glyph = |one| {
        let found = BASIC_FONTS.get(one).or(LATIN_FONTS.get(one));
        found.or(BLOCK_FONTS.get(one)).or(GREEK_FONTS.get(one)).or(BASIC_FONTS.get('?'))
    };
    let glyphs: Vec<Vec<_>> =
        rows.iter().map(|row| row.chars().filter_map(glyph).collect()).collect();
    Picture::new(glyphs[0].len() * CELL, rows.len() * CELL, |x, y| {
        let (column, row) = ((x % CELL).wrapping_sub(1), (y % CELL).wrapping_sub(1));
        column < GLYPH && row < GLYPH && glyphs[y / CELL][x / CELL][row] >> column & 1 == 1
    })
}

/// The PNG file at `path`, in which whatever is brighter than half counts as lit.
pub fn read(path: &Path) -> anyhow::Result<Picture> {
    let mut decoder = Decoder::new(BufReader::new(File::open(path)?));
    decoder.set_transformations(Transformations::normalize_to_color8());
    let mut reader = decoder.read_info()?;
    let size = reader.output_buffer_size().filter(|&size| size <= 4 * MOST_PIXELS);
    let mut bytes = vec![0; size.ok_or_else(|| anyhow::anyhow!("it is too large"))?];
    let frame = reader.next_frame(&mut bytes)?;
    let samples = frame.color_type.samples();
    let colours = if samples < 3 { 1 } else { 3 };
    Ok(Picture::new(frame.width as usize, frame.height as usize, |x, y| {
        bytes[y * frame.line_size + x * samples..][..colours].iter().any(|&part| part > 127)
    }))
}
