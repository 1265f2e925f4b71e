//! PNG pictures, read a row at a time. Dark opaque pixels are robots.

use std::io::Cursor;

use apf_grid::Configuration;
use png::{Decoder, DecodingError, Transformations};

use crate::error::{Error, Excerpt, Problem};
use crate::points::{Picture, area};

/// The passes of Adam7 interlacing: first column, first row, column step, row step.
const INTERLACED: &[[usize; 4]] = &[
    [0, 0, 8, 8],
    [4, 0, 8, 8],
    [0, 4, 4, 8],
    [2, 0, 4, 4],
    [0, 2, 2, 4],
    [1, 0, 2, 2],
    [0, 1, 1, 2],
];
const SEQUENTIAL: &[[usize; 4]] = &[[0, 0, 1, 1]];

pub(crate) fn read(bytes: &[u8]) -> Result<Configuration, Error> {
    let mut decoder = Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(Transformations::normalize_to_color8());
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let header = decoder.read_header_info().map_err(broken)?;
    let (width, height) = (header.width as usize, header.height as usize);
    let passes = if header.interlaced { INTERLACED } else { SEQUENTIAL };
    area(width, height)?;

    let mut reader = decoder.read_info().map_err(broken)?;
    if reader.info().animation_control.is_some_and(|animation| animation.num_frames > 1) {
        return Err(Problem::Foreign("an animated PNG", "export one frame").into());
    }
    let samples = reader.output_color_type().0.samples();
    let mut picture = Picture::default();
    for &[left, top, column_step, row_step] in passes.iter().filter(|[left, ..]| *left < width) {
        for row in (top..height).step_by(row_step) {
            let pixels = reader.next_row().map_err(broken)?;
            let pixels = pixels.ok_or_else(|| Problem::Png(Excerpt::of("rows are missing")))?;
            for (index, pixel) in pixels.data().chunks_exact(samples).enumerate() {
                if is_robot(pixel) {
                    picture.push(left + index * column_step, row)?;
                }
            }
        }
    }
    // The checksum of the last rows comes after them.
    reader.next_row().map_err(broken)?;
    picture.finish(height, "the picture needs at least one dark opaque pixel")
}

/// Under half the brightness, by the luma of Rec. 601, and at least half opaque.
fn is_robot(pixel: &[u8]) -> bool {
    let (colour, alpha) = pixel.split_at(if pixel.len() < 3 { 1 } else { 3 });
    let weights: &[u32] = if colour.len() == 1 { &[1000] } else { &[299, 587, 114] };
    let luma: u32 =
        colour.iter().zip(weights).map(|(&level, weight)| u32::from(level) * weight).sum();
    luma < 127_500 && alpha.iter().all(|&alpha| alpha >= 128)
}

fn broken(error: DecodingError) -> Problem {
    Problem::Png(Excerpt::of_message(error.to_string().trim_end_matches('.')))
}
