//! PNG pictures, read a row at a time. Dark opaque pixels are robots or, if that tells no pixel
//! from another, those that stand out from the ground.

use std::io::Cursor;

use apf_grid::Configuration;
use png::{Decoder, DecodingError, Reader, Transformations};

use crate::bitmap::Bitmap;
use crate::error::{Error, Excerpt, Problem};
use crate::foreign;
use crate::note::{Context, NoteKind, Remedy};
use crate::palette::{Colour, Palette};
use crate::points::area;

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

pub(crate) fn read(bytes: &[u8], context: &mut Context) -> Result<Configuration, Error> {
    foreign::refuse(bytes)?;
    let reader = open(bytes)?;
    let (width, height) = (reader.info().width as usize, reader.info().height as usize);
    let mut palette = Palette::default();
    let mut robots = select(reader, |column, row, colour| {
        palette.add(colour, column == 0 || row == 0 || column + 1 == width || row + 1 == height);
        colour.is_dark()
    })?;
    let dark = robots.marked();
    let is_full = dark == width * height;
    if dark != 0 && !is_full && !palette.splits_one_colour() {
        if palette.has_light_figure(dark) {
            let message = "only the dark pixels are robots, and the light colours were left out; \
                           to have them too, darken them";
            context.note(NoteKind::Colours, message);
        }
    } else if let Some((ground, contrast)) = palette.ground() {
        robots = select(open(bytes)?, |_, _, colour| colour.distance(ground) >= contrast)?;
        if !context.invert {
            let cause = match dark {
                0 => "no pixel is dark",
                _ if is_full => "every pixel is dark",
                _ => "a colour lies between dark and light",
            };
            let message = format!(
                "{cause}, so the robots are what stands out from the {ground} ground; to take the \
                 ground,"
            );
            context.offer(NoteKind::Colours, &message, Remedy::Invert);
        }
    } else if is_full && dark > 1 {
        let message = "all pixels are dark and nearly alike, so every one is a robot; if this is \
                       a mask of small values, stretch them to black and white";
        context.note(NoteKind::Colours, message);
    }
    robots.finish("the picture needs a pixel that is dark or stands out from the ground", context)
}

fn open(bytes: &[u8]) -> Result<Reader<Cursor<&[u8]>>, Problem> {
    let mut decoder = Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(Transformations::normalize_to_color8());
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let header = decoder.read_header_info().map_err(broken)?;
    area(header.width as usize, header.height as usize)?;
    let reader = decoder.read_info().map_err(broken)?;
    if reader.info().animation_control.is_some_and(|animation| animation.num_frames > 1) {
        return Err(Problem::Foreign("an animated PNG", "export one frame"));
    }
    Ok(reader)
}

/// Marks the pixels that pass a test of their column, row and colour.
fn select(
    mut reader: Reader<Cursor<&[u8]>>,
    mut is_robot: impl FnMut(usize, usize, Colour) -> bool,
) -> Result<Bitmap, Problem> {
    let (width, height) = (reader.info().width as usize, reader.info().height as usize);
    let passes = if reader.info().interlaced { INTERLACED } else { SEQUENTIAL };
    let samples = reader.output_color_type().0.samples();
    let mut bitmap = Bitmap::new(width, height)?;
    for &[left, top, column_step, row_step] in passes.iter().filter(|[left, ..]| *left < width) {
        for row in (top..height).step_by(row_step) {
            let pixels = reader.next_row().map_err(broken)?;
            let pixels = pixels.ok_or_else(|| Problem::Png(Excerpt::of("rows are missing")))?;
            for (index, pixel) in pixels.data().chunks_exact(samples).enumerate() {
                let column = left + index * column_step;
                if is_robot(column, row, Colour::of(pixel)) {
                    bitmap.mark(column, row);
                }
            }
        }
    }
    // The checksum of the last rows comes after them.
    reader.next_row().map_err(broken)?;
    Ok(bitmap)
}

fn broken(error: DecodingError) -> Problem {
    Problem::Png(Excerpt::of_message(error.to_string().trim_end_matches('.')))
}
