//! The run as the bytes that `page/tape.js` plays.
//!
//! Every number is a little-endian base-128 varint, zigzagged if it has a sign. An operation is
//! `8 * robot + kind`. Kinds 0 to 3 are a Look that decides on that [`Direction`]. A frame of the
//! page begins at each `MOVE` and each `SNAPSHOT`.

use apf_grid::{Direction, Point};
use apf_phases::Phase;
use apf_runner::Event;

use super::sentry::Sentry;
use crate::Recording;
use crate::analyst::Reading;
use crate::recorder::Log;
use crate::swarm::{Intent, Swarm};

const STAY: u64 = 4;
const DEPART: u64 = 5;
const MOVE: u64 = 6;
/// Followed by the step, and for each robot its shift, its intent and the age of its last Look.
const SNAPSHOT: u64 = 7;
/// Followed by a bit for each fact that changes, and by how much each does.
const FACTS: u64 = 15;

/// In Base64 this leaves the page under 10 MB.
const MAX_BYTES: usize = 7_000_000;

/// Every event of the log, unless that is too long.
pub(super) fn whole(recording: &Recording, log: &Log) -> Option<Vec<u8>> {
    let mut swarm = Swarm::new(&recording.header);
    let mut stream = Stream::default();
    stream.snapshot(&swarm);
    let mut sentry: Option<Sentry> = None;
    for &event in &log.events {
        let robot = event.robot().unwrap_or(0);
        let kind = match event {
            Event::Look { step: Some(direction), .. } => Some(direction as u64),
            Event::Look { .. } | Event::Wait { .. } => Some(STAY),
            Event::Depart { .. } => Some(DEPART),
            Event::Move { to, .. } => {
                if sentry.is_none() {
                    let reading = recording.read(&swarm);
                    stream.facts(swarm.phase, reading);
                    let reading = reading.filter(|_| swarm.phase == Phase::Rearrange.number());
                    sentry = reading.and_then(|reading| Sentry::new(&swarm.points, &reading));
                }
                sentry.take_if(|sentry| !sentry.allows(swarm.points[robot], to));
                Some(MOVE)
            }
            _ => {
                sentry = None;
                None
            }
        };
        swarm.see(event);
        if let Some(kind) = kind {
            stream.unsigned(8 * robot as u64 + kind);
        }
        if stream.bytes.len() > MAX_BYTES {
            return None;
        }
    }
    stream.facts(swarm.phase, recording.read(&swarm));
    Some(stream.bytes)
}

/// The recording's frames alone.
pub(super) fn thinned(recording: &Recording) -> Vec<u8> {
    let mut stream = Stream::default();
    for frame in recording.frames() {
        stream.snapshot(frame);
        stream.facts(frame.phase, recording.read(frame));
    }
    stream.bytes
}

#[derive(Default)]
struct Stream {
    bytes: Vec<u8>,
    /// As of the last snapshot.
    points: Vec<Point>,
    facts: [i64; 17],
}

impl Stream {
    fn snapshot(&mut self, swarm: &Swarm) {
        self.unsigned(SNAPSHOT);
        self.unsigned(swarm.step);
        for (robot, &point) in swarm.points.iter().enumerate() {
            let shift = point - self.points.get(robot).copied().unwrap_or_default();
            self.signed(shift.x.into());
            self.signed(shift.y.into());
            self.unsigned(match swarm.intents[robot] {
                Intent::Idle => 0,
                Intent::Decided(direction) => 1 + direction as u64,
                Intent::Moving(direction) => 5 + direction as u64,
            });
            self.unsigned(swarm.step + 1 - swarm.looked[robot]);
        }
        self.points.clone_from(&swarm.points);
    }

    /// In the order of `FACT_NAMES` in `page/tape.js`.
    fn facts(&mut self, phase: u8, reading: Option<Reading>) {
        let Reading { to_world, frames, head, tail, coil, conditions, sides } =
            reading.unwrap_or_default();
        let robot = |robot: Option<usize>| robot.map_or(-1, |robot| robot as i64);
        let (columns, rows) = coil.unwrap_or_default();
        let facts = [
            sides.width.cast_signed(),
            sides.height.cast_signed(),
            sides.body_width.cast_signed(),
            sides.body_height.cast_signed(),
            conditions.values().iter().rev().fold(0, |bits, &value| 2 * bits + i64::from(value)),
            to_world.shift.x.into(),
            to_world.shift.y.into(),
            to_world.orientation.turn(Direction::Right) as i64,
            to_world.orientation.turn(Direction::Up) as i64,
            frames as i64,
            robot(head),
            robot(tail),
            columns.into(),
            rows.into(),
            sides.target_width.cast_signed(),
            sides.target_height.cast_signed(),
            phase.into(),
        ];
        let before = std::mem::replace(&mut self.facts, facts);
        let changed = || (0..facts.len()).filter(|&fact| facts[fact] != before[fact]);
        if facts != before {
            self.unsigned(FACTS);
            self.unsigned(changed().map(|fact| 1 << fact).sum());
            changed().for_each(|fact| self.signed(facts[fact] - before[fact]));
        }
    }

    fn signed(&mut self, number: i64) {
        self.unsigned(((number << 1) ^ (number >> 63)).cast_unsigned());
    }

    fn unsigned(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.bytes.push(number as u8);
    }
}
