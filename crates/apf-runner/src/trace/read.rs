use std::io::BufRead;

use apf_grid::{Configuration, Direction, Orientation, Point};
use apf_path::Coil;
use apf_robot::PrivateFrame;
use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::scanner::Scanner;
use super::{End, TraceError};
use crate::finite::check_on_grid;
use crate::{Event, FORMAT_VERSION, Header, MAX_ROBOTS, ScenarioError};

/// Reads the fields of a trace in the order in which they are written.
pub(crate) struct TraceReader<R> {
    scanner: Scanner<R>,
    in_list: bool,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Robot {
    at: Point,
    origin: Point,
    x_axis: Direction,
    mirrored: bool,
}

#[derive(Deserialize)]
#[serde(rename = "Event")]
enum StoredEvent {
    Look(u32, Step),
    Wait(u32),
    Depart(u32),
    Move(u32, Point),
    Phase(u8),
    Cycle,
}

/// In the order of [`Direction::ALL`].
#[derive(Deserialize)]
enum Step {
    Right,
    Up,
    Left,
    Down,
    Stay,
}

impl<R: BufRead> TraceReader<R> {
    /// Reads up to the first event.
    pub(crate) fn open(reader: R) -> Result<(Self, Header), TraceError> {
        let mut trace = Self { scanner: Scanner::new(reader), in_list: false };
        trace.opening()?;
        let version = trace.field("version")?;
        if version != FORMAT_VERSION {
            return Err(TraceError::Version(version));
        }
        let (name, algorithm) = (trace.field("name")?, trace.field("algorithm")?);
        let (scheduler, seed) = (trace.field("scheduler")?, trace.field("seed")?);
        let (timed_moves, finite) = (trace.field("timed_moves")?, trace.field("finite")?);
        let pattern = trace.list("pattern")?;
        let pattern = trace.configuration(pattern)?;
        let robots: Vec<Robot> = trace.list("robots")?;
        let start: Vec<Point> = robots.iter().map(|robot| robot.at).collect();
        let sorted = trace.configuration(start.clone())?;
        if sorted.len() != pattern.len() {
            let error = ScenarioError::UnequalCounts { start: start.len(), pattern: pattern.len() };
            return Err(trace.scanner.error(error.to_string()));
        }
        if let Some((width, height)) = finite {
            let on_grid = check_on_grid(Coil::new(width, height), &sorted, &pattern);
            on_grid.map_err(|error| trace.scanner.error(error.to_string()))?;
        }
        let frame = |r: &Robot| PrivateFrame::new(r.origin, Orientation::new(r.x_axis, r.mirrored));
        let frames = robots.iter().map(frame).collect();
        trace.open_list("events")?;
        let header = Header {
            name,
            algorithm,
            scheduler,
            seed,
            timed_moves,
            finite,
            pattern,
            start,
            frames,
        };
        Ok((trace, header))
    }

    /// The next event, or `None` after the last.
    pub(crate) fn event(&mut self) -> Result<Option<Event>, TraceError> {
        Ok(self.item()?.map(|stored| match stored {
            StoredEvent::Look(robot, step) => {
                Event::Look { robot, step: Direction::ALL.get(step as usize).copied() }
            }
            StoredEvent::Wait(robot) => Event::Wait { robot },
            StoredEvent::Depart(robot) => Event::Depart { robot },
            StoredEvent::Move(robot, to) => Event::Move { robot, to },
            StoredEvent::Phase(phase) => Event::Phase(phase),
            StoredEvent::Cycle => Event::Cycle,
        }))
    }

    /// Reads what follows the last event.
    pub(crate) fn end(mut self) -> Result<End, TraceError> {
        self.expect("end", b':')?;
        let stop = self.scanner.until(b",)")?;
        let end = self.scanner.parse()?;
        if stop == b',' {
            self.expect("", b')')?;
        }
        match self.scanner.scan(b"")? {
            None if self.scanner.piece().is_empty() => Ok(end),
            _ => Err(self.scanner.error("there is text after the end of the trace")),
        }
    }

    fn opening(&mut self) -> Result<(), TraceError> {
        let stop = self.scanner.scan(b"(");
        let piece = self.scanner.piece();
        match (stop, piece.strip_prefix("\u{feff}".as_bytes()).unwrap_or(piece).trim_ascii()) {
            (Ok(Some(_)), b"Trace") => Ok(()),
            (Err(TraceError::Io(error)), _) => Err(error.into()),
            _ => Err(self.scanner.error("this is not a trace, which begins with `Trace(`")),
        }
    }

    fn expect(&mut self, word: &str, mark: u8) -> Result<(), TraceError> {
        if self.scanner.until(&[mark, b','])? == mark && self.scanner.piece() == word.as_bytes() {
            return Ok(());
        }
        Err(self.scanner.error(format!("expected `{word}{}`", char::from(mark))))
    }

    fn field<T: DeserializeOwned>(&mut self, name: &str) -> Result<T, TraceError> {
        self.expect(name, b':')?;
        self.scanner.until(b",")?;
        self.scanner.parse()
    }

    fn open_list(&mut self, name: &str) -> Result<(), TraceError> {
        self.expect(name, b':')?;
        self.in_list = true;
        self.expect("", b'[')
    }

    fn item<T: DeserializeOwned>(&mut self) -> Result<Option<T>, TraceError> {
        if !self.in_list {
            return Ok(None);
        }
        if self.scanner.until(b",]")? == b',' {
            return self.scanner.parse().map(Some);
        }
        self.in_list = false;
        let last = (!self.scanner.piece().is_empty()).then(|| self.scanner.parse()).transpose()?;
        self.expect("", b',')?;
        Ok(last)
    }

    fn list<T: DeserializeOwned>(&mut self, name: &str) -> Result<Vec<T>, TraceError> {
        self.open_list(name)?;
        let mut items = Vec::new();
        while let Some(item) = self.item()? {
            if items.len() == MAX_ROBOTS {
                return Err(self.scanner.error(format!("the limit is {MAX_ROBOTS} robots")));
            }
            items.push(item);
        }
        Ok(items)
    }

    fn configuration(&self, points: Vec<Point>) -> Result<Configuration, TraceError> {
        let in_list = |error| self.scanner.error(format!("in the list that ends here, {error}"));
        Configuration::new(points).map_err(in_list)
    }
}
