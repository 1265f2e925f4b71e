//! A check's report, for people.

use apf_check::{Limit, Report, Shard};
use apf_runner::{Configuration, sketch};

use crate::words::{count, indent, printable};

pub(super) fn describe(report: &Report) -> String {
    let room = report.side.map(|side| format!(" in {side} x {side}")).unwrap_or_default();
    let part = if report.shard == Shard::WHOLE {
        String::new()
    } else {
        format!(", shard {}", report.shard)
    };
    let mut lines = vec![
        format!(
            "{}: algorithm {}, {}{room}{part}",
            report.verdict,
            printable(&report.algorithm),
            count(report.robots as u64, "robot"),
        ),
        format!(
            "{}, {}, {}, {}",
            count(report.starts, "start"),
            count(report.patterns, "pattern"),
            count(report.pairs, "pair"),
            count(report.states, "state"),
        ),
    ];
    if report.starts == 0 {
        lines.push("no start is asymmetric, so there was nothing to check".into());
    }
    if !report.transitions.is_empty() {
        let name = |phase: u8| if phase == 0 { "formed".into() } else { phase.to_string() };
        let edges =
            report.transitions.iter().map(|&(from, to)| format!(" {}>{}", name(from), name(to)));
        lines.push(format!("transitions:{}", edges.collect::<String>()));
    }
    lines.extend(report.limit.map(|limit| {
        String::from(match limit {
            Limit::States => "the search ran out of states; raise --max-states",
            Limit::Memory => "the search ran out of memory; raise --max-memory",
            Limit::Extent => "the swarm grew too wide, perhaps without end; raise --max-extent",
            Limit::Robots => "the search takes at most 32 robots",
            _ => "the search was stopped before its end",
        })
    }));
    if let Some(found) = &report.violation {
        let grid = |points: &Configuration| indent(&sketch(points, points.rect(), false));
        let (start, pattern) = (grid(&found.start), grid(&found.pattern));
        lines.push(format!(
            "\n{}\n\nstart\n{start}\npattern\n{pattern}",
            printable(&found.description)
        ));
    }
    lines.join("\n") + "\n"
}
