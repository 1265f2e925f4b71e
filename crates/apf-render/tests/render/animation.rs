//! The GIF, read back.

use crate::{Run, odd_runs};

/// The last picture in RGBA, and the length in hundredths of a second.
fn play(run: &Run) -> (Vec<[u8; 4]>, u32) {
    let bytes = run.record(0).gif().unwrap();
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let mut decoder = options.read_info(&bytes[..]).unwrap();
    assert_eq!(decoder.width(), 800);
    let (mut picture, mut length) = (vec![[0; 4]; 800 * usize::from(decoder.height())], 0);
    while let Some(frame) = decoder.read_next_frame().unwrap() {
        length += u32::from(frame.delay);
        let changes = picture.iter_mut().zip(frame.buffer.as_chunks::<4>().0);
        changes.filter(|(_, new)| new[3] != 0).for_each(|(pixel, new)| *pixel = *new);
    }
    (picture, length)
}

#[test]
fn every_odd_run_ends_on_an_opaque_picture_that_is_red_only_after_a_fault() {
    for (run, heading) in odd_runs() {
        let (picture, length) = play(&run);
        assert!(picture.iter().all(|pixel| pixel[3] == 255) && (250..=2500).contains(&length));
        let is_red = picture.contains(&[0xd5, 0x28, 0x3b, 255]);
        assert_eq!(is_red, !["Formed", "Gathered", "Limit"].contains(&heading), "{heading}");
    }
}
