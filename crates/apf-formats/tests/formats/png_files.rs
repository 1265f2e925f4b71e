use apf_formats::Format::Png;
use png::{BitDepth, ColorType, Encoder, Info, chunk};

use crate::pictures::GLIDER;
use crate::{reads, refuses};

pub(crate) fn encode(info: Info<'static>, pixels: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut writer = Encoder::with_info(&mut file, info).unwrap().write_header().unwrap();
    writer.write_image_data(pixels).unwrap();
    writer.finish().unwrap();
    file
}

/// A file with one stored block of `rows`, which the encoder would refuse or cannot interlace.
fn by_hand(info: Info<'static>, rows: &[u8]) -> Vec<u8> {
    let length = u8::try_from(rows.len()).unwrap();
    let adler = rows.iter().fold((1, 0), |(low, high), &byte| {
        let low = (low + u32::from(byte)) % 65521;
        (low, (high + low) % 65521)
    });
    let checksum = (adler.1 << 16 | adler.0).to_be_bytes();
    let data = [&[0x78, 1, 1, length, 0, !length, 0xff], rows, &checksum].concat();
    let mut file = Vec::new();
    let mut writer = Encoder::with_info(&mut file, info).unwrap().write_header().unwrap();
    writer.write_chunk(chunk::IDAT, &data).unwrap();
    drop(writer);
    file
}

#[test]
fn dark_opaque_pixels_are_robots() {
    let check = |colour, depth, pixels: &[u8]| {
        let mut info = Info::with_size(3, 1);
        (info.color_type, info.bit_depth) = (colour, depth);
        if colour == ColorType::Indexed {
            info.palette = Some(vec![0, 0, 0, 0, 0, 0, 255, 255, 0].into());
            info.trns = Some(vec![0].into());
        }
        reads(Png, encode(info, pixels), "1,0");
    };
    check(ColorType::Grayscale, BitDepth::One, &[0b1010_0000]);
    check(ColorType::Grayscale, BitDepth::Eight, &[128, 127, 255]);
    check(ColorType::Grayscale, BitDepth::Sixteen, &[128, 0, 127, 255, 255, 0]);
    check(ColorType::GrayscaleAlpha, BitDepth::Eight, &[0, 127, 0, 128, 255, 255]);
    check(ColorType::Rgb, BitDepth::Eight, &[0, 255, 0, 255, 0, 0, 255, 255, 255]);
    check(ColorType::Rgba, BitDepth::Eight, &[0, 0, 0, 0, 0, 0, 255, 255, 0, 255, 255, 255]);
    check(ColorType::Indexed, BitDepth::Two, &[0b0001_1000]);
}

#[test]
fn interlaced_pixels_land_in_their_places() {
    let mut info = Info::with_size(3, 3);
    info.interlaced = true;
    // Each row of each pass starts with the filter 0.
    let rows: [&[u8]; 6] = [&[0, 255], &[0, 255], &[0, 0, 0], &[0, 0], &[0, 0], &[0, 255, 255, 0]];
    reads(Png, by_hand(info, &rows.concat()), GLIDER);
}

#[test]
fn a_header_is_not_trusted() {
    refuses(None, by_hand(Info::with_size(65536, 65536), &[0]), "65536 x 65536 pixels are over");
    refuses(None, by_hand(Info::with_size(8192, 8192), &[0]), "the PNG cannot be read");
    refuses(Some(Png), "#.#\n#.#\n#.#\n", "the PNG cannot be read");
}
