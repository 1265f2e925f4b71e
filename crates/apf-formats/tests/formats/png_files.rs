use apf_formats::Format::Png;
use apf_formats::{NoteKind, Remedy};
use png::{BitDepth, ColorType, Encoder, Info, chunk};

use crate::notes::read;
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

/// A plus sign on a ground of 5 x 5.
fn plus(figure: [u8; 4], ground: [u8; 4]) -> Vec<u8> {
    let mut info = Info::with_size(5, 5);
    info.color_type = ColorType::Rgba;
    let colour = |index| if [7, 11, 12, 13, 17].contains(&index) { figure } else { ground };
    encode(info, &(0..25).flat_map(colour).collect::<Vec<_>>())
}

const PLUS: &str = "2,1 1,2 2,2 3,2 2,3";
const WHITE: [u8; 4] = [255; 4];
const ORANGE: [u8; 4] = [255, 165, 0, 255];
const NAVY: [u8; 4] = [0, 0, 128, 255];

#[test]
fn with_no_dark_and_light_the_robots_are_what_stands_out() {
    let (clear, red) = ([255, 255, 255, 0], [200, 0, 0, 255]);
    for (figure, ground) in [(ORANGE, WHITE), (WHITE, ORANGE), (WHITE, clear), (red, NAVY)] {
        let reading = read(None, false, plus(figure, ground));
        assert_eq!(reading.points, PLUS.parse().unwrap());
        assert_eq!(reading.notes[0].remedy(), Some(Remedy::Invert));
        assert_eq!(read(None, true, plus(figure, ground)).points.len(), 20);
    }
    refuses(None, plus([250, 250, 250, 255], WHITE), "there are no robots");
    assert_eq!(read(None, false, plus(NAVY, NAVY)).points.len(), 25);
    assert_eq!(read(None, false, plus(NAVY, ORANGE)).notes, []);
}

#[test]
fn a_dark_ground_is_pointed_out() {
    let reading = read(None, false, plus(WHITE, NAVY));
    assert_eq!((reading.points.len(), reading.notes[0].remedy()), (20, Some(Remedy::Invert)));
    let inverted = read(None, true, plus(WHITE, NAVY));
    assert_eq!((inverted.points, inverted.notes), (PLUS.parse().unwrap(), vec![]));

    let mut pixels = vec![0; 1500 * 1500];
    pixels[1501] = 255;
    let large = encode(Info::with_size(1500, 1500), &pixels);
    assert_eq!(apf_formats::parse(&large, None).unwrap_err().remedy(), Some(Remedy::Invert));
    assert_eq!(read(None, true, large).points, "1,1498".parse().unwrap());
}

#[test]
fn light_colours_beside_dark_ones_are_pointed_out() {
    let mut info = Info::with_size(4, 1);
    info.color_type = ColorType::Rgba;
    let reading = read(None, false, encode(info, [WHITE, NAVY, ORANGE, WHITE].as_flattened()));
    assert_eq!((reading.points.len(), reading.notes[0].kind()), (1, NoteKind::Colours));
}

#[test]
fn greys_that_mislead_are_pointed_out() {
    let check = |pixels: &[u8], robots, words: &str| {
        let reading = read(None, false, encode(Info::with_size(pixels.len() as u32, 1), pixels));
        assert_eq!(reading.points.len(), robots);
        assert!(reading.notes[0].to_string().contains(words), "{:?}", reading.notes);
    };
    check(&[&[255; 20][..], &[130; 10], &[126]].concat(), 11, "between dark and");
    check(&[255, 255, 0, 255, 170, 170, 170, 170, 255, 255, 255, 255], 1, "were left out");
    check(&[0, 0, 1, 1, 0, 0, 1, 0, 0, 0, 0, 0], 12, "a mask of small values");
}

#[test]
fn another_picture_under_the_name_of_png_is_named() {
    refuses(Some(Png), b"RIFF\x1a\0\0\0WEBPVP8L", "this is a WebP picture");
}
