//! Netpbm bitmaps, as pbm(5) specifies them. Black, which is 1, is a robot.

use apf_grid::Configuration;

use crate::bitmap::Bitmap;
use crate::error::{Error, Excerpt, Problem};
use crate::note::Context;
use crate::points::area;

const NO_ROBOTS: &str = "the picture needs at least one black pixel";

/// Reads P1.
pub(crate) fn read_plain(text: &str, context: &mut Context) -> Result<Configuration, Error> {
    let start = text.trim_start();
    let mut rest = match start.as_bytes() {
        [b'P', b'1', rest @ ..] => rest,
        [b'P', b'2' | b'3' | b'5'..=b'7', ..] => {
            let kind = "a grey or colour Netpbm picture";
            return Err(Problem::Foreign(kind, "convert it to PBM or PNG").into());
        }
        _ => return Err(Problem::PbmHeader.at(text, start)),
    };
    let tail = |rest: &[u8]| &text[text.len() - rest.len()..];
    let (width, height) = size(&mut rest).map_err(|problem| problem.at(text, tail(rest)))?;
    let (expected, mut found) = (width * height, 0);
    let mut picture = Bitmap::new(width, height)?;
    loop {
        skip_blanks(&mut rest);
        match rest {
            [b'1', ..] if found < expected => picture.mark(found % width, found / width),
            [b'0' | b'1', ..] => {}
            [] => break,
            // The specification allows junk after the raster, but a second picture is not junk.
            _ if found >= expected && !rest.starts_with(b"P1") => break,
            _ => {
                let word = tail(rest).split_whitespace().next().unwrap_or_default();
                return Err(Problem::NotAPixel(Excerpt::of(word)).at(text, tail(rest)));
            }
        }
        (found, rest) = (found + 1, &rest[1..]);
    }
    if found != expected {
        return Err(Problem::RasterSize { expected, found, unit: "pixels" }.into());
    }
    picture.finish(NO_ROBOTS, context)
}

/// Reads P4, whose magic number the caller has seen.
pub(crate) fn read_raw(bytes: &[u8], context: &mut Context) -> Result<Configuration, Error> {
    let mut rest = &bytes[2..];
    let (width, height) = size(&mut rest)?;
    skip_comment(&mut rest);
    let stride = width.div_ceil(8);
    let expected = stride * height;
    // One blank ends the header, as the next may be pixels. CR LF is two if the length shows it.
    let raster = match rest {
        [b'\r', b'\n', raster @ ..] if raster.len() >= expected => raster,
        [blank, raster @ ..] if blank.is_ascii_whitespace() => raster,
        [] => rest,
        _ => return Err(Problem::PbmHeader.into()),
    };
    if !raster.get(expected..).is_some_and(|extra| matches!(extra, b"" | b"\n" | b"\r\n")) {
        return Err(Problem::RasterSize { expected, found: raster.len(), unit: "bytes" }.into());
    }
    let mut picture = Bitmap::new(width, height)?;
    for (index, byte) in raster[..expected].iter().enumerate().filter(|&(_, &byte)| byte != 0) {
        let first = index % stride * 8;
        for column in (first..width.min(first + 8)).filter(|column| byte << (column % 8) >= 0x80) {
            picture.mark(column, index / stride);
        }
    }
    picture.finish(NO_ROBOTS, context)
}

fn size(rest: &mut &[u8]) -> Result<(usize, usize), Problem> {
    let mut number = || {
        skip_blanks(rest);
        let (digits, after) = rest.split_at(rest.iter().take_while(|b| b.is_ascii_digit()).count());
        let number = str::from_utf8(digits).ok().and_then(|digits| digits.parse().ok());
        number.inspect(|_| *rest = after).ok_or(Problem::PbmHeader)
    };
    let (width, height) = (number()?, number()?);
    area(width, height).map(|_| (width, height))
}

fn skip_blanks(rest: &mut &[u8]) {
    *rest = rest.trim_ascii_start();
    while rest.starts_with(b"#") {
        skip_comment(rest);
        *rest = rest.trim_ascii_start();
    }
}

fn skip_comment(rest: &mut &[u8]) {
    if rest.starts_with(b"#") {
        *rest = &rest[rest.iter().take_while(|byte| !b"\r\n".contains(byte)).count()..];
    }
}
