//! The streaming reader of traces takes what the `ron` crate takes, and reads the same from it.

use std::ops::ControlFlow;

use apf_runner::{Event, Point, Replay};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use serde::Deserialize;

use crate::seeded;

/// A trace with a `|` between its tokens, and `NAME` for its name.
const TOKENS: &str = r#"|Trace|(|version|:|1|,|name|:|NAME|,|algorithm|:|"any"|,|scheduler|:|""|,|seed|:|17|,
|timed_moves|:|false|,|finite|:|Some|(|(|30|,|30|)|)|,|pattern|:|[|(|0|,|0|)|]|,|robots|:|[|(|at|:|(|10|,|12|)|,
|origin|:|(|0|,|0|)|,|x_axis|:|Right|,|mirrored|:|false|)|,|]|,|events|:|[|Phase|(|12|)|,|Phase|(|3|)|]|,
|end|:|Limit|,|)|"#;

/// Whatever may stand between tokens, and some things that may not.
#[rustfmt::skip]
const FILLERS: &[&str] = &[
    " ", "\n", "\r\n", "\t", "\u{b}", "\u{c}", "\u{85}", "\u{200e}", "\u{2028}", "\u{a0}",
    "/**/", "/* ], \" */", "/* /* ) */ , */", "/*/ */", "/***/", "// ) \" /*\n", "//\n", "\n// \r 1 \n",
    "/", "/*", "*/", "/* /* */", "\"",
];

const NAMES: &[&str] = &[
    r#""plain""#,
    r#""a \" , // ) \\""#,
    r##"r#"a"b"#"##,
    r#"r"\""#,
    r###"r##"/* "# , "##"###,
    r##"r#"""#"##,
    r#""\u{2764} \x41""#,
    "\"two\nlines\"",
    r##"r#"open""##,
];

const ATTRIBUTES: &[&str] = &[
    "",
    "",
    "#![enable(implicit_some)]",
    "#![enable(unwrap_newtypes)] /* , */ # ! [ enable ( implicit_some , ) ]\n",
    "#![enable(unwrap_variant_newtypes)]",
    "#![enable(nothing)]",
    "#![type = \"a(b\"]",
];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
#[expect(dead_code, reason = "every field must parse, and only some are compared")]
struct Trace {
    version: u32,
    name: String,
    algorithm: String,
    scheduler: String,
    seed: u64,
    timed_moves: bool,
    finite: Option<(u32, u32)>,
    pattern: Vec<Point>,
    robots: Vec<Robot>,
    events: Vec<Stored>,
    end: End,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
#[expect(dead_code, reason = "every field must parse, and only one is compared")]
struct Robot {
    at: Point,
    origin: Point,
    x_axis: apf_runner::Direction,
    mirrored: bool,
}

#[derive(Deserialize)]
enum Stored {
    Phase(u8),
}

#[derive(Deserialize)]
enum End {
    Limit,
}

type Reading = (String, u64, Option<(u32, u32)>, Vec<Point>, Vec<Event>);

fn by_ron(text: &str) -> Option<Reading> {
    let trace: Trace = ron::from_str(text).ok()?;
    let events = trace.events.iter().map(|&Stored::Phase(phase)| Event::Phase(phase)).collect();
    Some((
        trace.name,
        trace.seed,
        trace.finite,
        trace.robots.iter().map(|r| r.at).collect(),
        events,
    ))
}

/// Through a buffer of three bytes, so that every mark is split somewhere.
fn by_stream(text: &str) -> Option<Reading> {
    let replay = Replay::open(std::io::BufReader::with_capacity(3, text.as_bytes())).ok()?;
    let (header, mut events) = (replay.header().clone(), Vec::new());
    let keep = |batch: &[Event]| {
        events.extend_from_slice(batch);
        ControlFlow::Continue(())
    };
    replay.observe(keep).ok()?;
    Some((header.name().into(), header.seed(), header.finite(), header.start().to_vec(), events))
}

fn plain() -> String {
    TOKENS.replace('|', "").replace("NAME", "\"\"")
}

#[test]
fn comments_part_tokens_and_raw_strings_and_attributes_are_read() {
    assert_eq!(by_stream(&plain()).unwrap().1, 17);
    assert_eq!(by_stream(&plain().replace("17", "1/**/7")), None);
    assert_eq!(by_stream(&plain().replacen("\"\"", r##"r#"a"b"#"##, 1)).unwrap().0, "a\"b");
    let bare = plain().replace("Some((30,30))", "(30,30)");
    assert_eq!(by_stream(&bare), None);
    assert_eq!(by_stream(&format!("#![enable(implicit_some)]{bare}")), by_stream(&plain()));
    // Beyond RON: lines that end in a return alone.
    assert_eq!(by_stream(&plain().replace('\n', " // note\r")), by_stream(&plain()));
}

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn it_agrees_with_ron(
        (attributes, name) in (select(ATTRIBUTES), select(NAMES)),
        between in prop::collection::vec((any::<Index>(), select(FILLERS)), 0..4),
        anywhere in prop::option::weighted(0.2, (any::<Index>(), select(FILLERS))),
    ) {
        let mut tokens: Vec<String> = TOKENS.replace("NAME", name).split('|').map(Into::into).collect();
        for (index, filler) in between {
            index.get_mut(&mut tokens).push_str(filler);
        }
        let mut text = format!("{attributes}{}", tokens.concat());
        if let Some((index, filler)) = anywhere {
            text.insert_str(text.floor_char_boundary(index.index(text.len())), filler);
        }
        prop_assert_eq!(by_stream(&text), by_ron(&text), "{}", text);
    }
}
