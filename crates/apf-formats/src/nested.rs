//! JSON and RON lists, which share one set of serde visitors.

use std::borrow::Cow;
use std::fmt;

use apf_grid::{Configuration, Point};
use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use crate::error::{Error, Excerpt, Place, Problem, offset};
use crate::note::Context;
use crate::points::List;
use crate::{MAX_NESTING, number};

pub(crate) fn read_json(text: &str, context: &Context) -> Result<Configuration, Error> {
    let advice = r#"JSON points look like [[0, 0], [1, 2]] or [{"x": 0, "y": 0}]"#;
    read(text, advice, context, |text, points| {
        let mut deserializer = serde_json::Deserializer::from_str(text);
        let list = Any(points).deserialize(&mut deserializer);
        list.and_then(|list| deserializer.end().map(|()| list)).map_err(|error| {
            // serde_json counts columns in bytes, and appends the place to its message.
            let line = text.split('\n').nth(error.line().saturating_sub(1)).unwrap_or(text);
            let place = Place::new(text, offset(text, line) + error.column().saturating_sub(1));
            let message = error.to_string();
            (place, message.rsplit_once(" at line ").map_or(&*message, |split| split.0).to_owned())
        })
    })
}

pub(crate) fn read_ron(text: &str, context: &Context) -> Result<Configuration, Error> {
    read(text, "RON points look like [(0, 0), (1, 2)]", context, |text, points| {
        ron::Options::default().from_str_seed(text, Any(points)).map_err(|error| {
            let ron::error::Position { line, col } = error.span.start;
            (Place { line, column: col }, error.code.to_string())
        })
    })
}

fn read(
    text: &str,
    advice: &'static str,
    context: &Context,
    parse: impl Fn(&str, Points) -> Result<List, (Place, String)>,
) -> Result<Configuration, Error> {
    let minus = '\u{2212}';
    let text: Cow<str> =
        if text.contains(minus) { text.replace(minus, "-").into() } else { text.into() };
    refuse_deep_nesting(&text)?;
    let list = parse(&text, Points { stop_at: None }).map_err(|(place, message)| {
        // The crate's own problems come with their advice.
        let advice = Some(advice).filter(|_| !message.contains("; "));
        Problem::Nested(Excerpt::of_message(&message), advice).at_place(place)
    })?;
    // Neither parser tells where it is until it fails, so a point is found by failing there.
    let place = |index| {
        let stopped = parse(&text, Points { stop_at: Some(index) });
        stopped.err().expect("the point was read before").0
    };
    list.finish(place, context)
}

/// Gives both parsers one limit, before either spends time or memory on the depth.
fn refuse_deep_nesting(text: &str) -> Result<(), Error> {
    let (mut depth, mut quoted) = (0_usize, false);
    let mut bytes = text.bytes().enumerate();
    while let Some((index, byte)) = bytes.next() {
        match byte {
            b'"' => quoted = !quoted,
            b'\\' if quoted => _ = bytes.next(),
            _ if quoted => {}
            b'/' if text[index..].starts_with("//") => _ = bytes.find(|&(_, byte)| byte == b'\n'),
            b'[' | b'{' | b'(' if depth == MAX_NESTING => {
                return Err(Problem::TooDeep.at(text, &text[index..]));
            }
            b'[' | b'{' | b'(' => depth += 1,
            b']' | b'}' | b')' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    Ok(())
}

/// Hands a visitor whatever value comes next.
struct Any<V>(V);

impl<'de, V: Visitor<'de>> DeserializeSeed<'de> for Any<V> {
    type Value = V::Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<V::Value, D::Error> {
        deserializer.deserialize_any(self.0)
    }
}

struct Points {
    stop_at: Option<usize>,
}

impl<'de> Visitor<'de> for Points {
    type Value = List;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of points")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<List, A::Error> {
        let mut list = List::default();
        for index in 0.. {
            let pair = Pair(Coordinate { stop: self.stop_at == Some(index) });
            let Some(point) = items.next_element_seed(Any(pair))? else { break };
            list.push(point, index).map_err(de::Error::custom)?;
        }
        Ok(list)
    }
}

struct Pair(Coordinate);

impl<'de> Visitor<'de> for Pair {
    type Value = Point;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a pair of x and y")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Point, A::Error> {
        let mut next = |name| {
            items.next_element_seed(Any(self.0))?.ok_or_else(|| de::Error::missing_field(name))
        };
        let point = Point::new(next("x")?, next("y")?);
        match items.next_element::<IgnoredAny>()? {
            Some(_) => Err(de::Error::custom("a point has more than two values")),
            None => Ok(point),
        }
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<Point, A::Error> {
        let (mut x, mut y) = (None, None);
        while let Some(key) = fields.next_key::<String>()? {
            let (slot, name) = match key.trim() {
                "x" | "X" => (&mut x, "x"),
                "y" | "Y" => (&mut y, "y"),
                _ => {
                    fields.next_value::<IgnoredAny>()?;
                    continue;
                }
            };
            if slot.replace(fields.next_value_seed(Any(self.0))?).is_some() {
                return Err(de::Error::duplicate_field(name));
            }
        }
        let given = |slot: Option<i32>, name| slot.ok_or_else(|| de::Error::missing_field(name));
        Ok(Point::new(given(x, "x")?, given(y, "y")?))
    }
}

#[derive(Clone, Copy)]
struct Coordinate {
    stop: bool,
}

impl Coordinate {
    fn pass<E: de::Error>(self, value: Result<i32, Problem>) -> Result<i32, E> {
        if self.stop { Err(E::custom("stopped")) } else { value.map_err(E::custom) }
    }
}

impl Visitor<'_> for Coordinate {
    type Value = i32;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a whole number")
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<i32, E> {
        self.visit_f64(value as f64)
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<i32, E> {
        self.visit_f64(value as f64)
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<i32, E> {
        self.pass(number::whole(value, || Excerpt::of(format!("{value:?}").trim_end_matches(".0"))))
    }

    /// Converters from CSV leave numbers as strings.
    fn visit_str<E: de::Error>(self, word: &str) -> Result<i32, E> {
        self.pass(number::coordinate(word.trim(), &[',']))
    }
}
