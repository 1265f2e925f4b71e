//! A check's report, for people.

use apf_check::{Counterexample, Limit, Report, Shard, Starts, Time, Verdict};
use apf_runner::{Goal, Model};
use apf_symmetry::symmetries;

use crate::words::{count, grouped, printable};
use crate::work::sketch::Sketch;

/// The verdict, the counts, what the verdict rests on, and any failing starts.
pub fn describe(report: &Report) -> String {
    let mut lines = vec![headline(report), counts(report)];
    if report.pairs == 0 {
        lines.push(match report.starts {
            0 => "no start is asymmetric; --starts all takes the symmetric ones too".into(),
            _ => {
                format!("the sweep has {}, and none is left", count(report.all_patterns, "pattern"))
            }
        });
    }
    if !report.transitions.is_empty() {
        let name = |phase: u8| if phase == 0 { "formed".into() } else { phase.to_string() };
        let edges =
            report.transitions.iter().map(|&(from, to)| format!(" {}>{}", name(from), name(to)));
        lines.push(format!("transitions:{}", edges.collect::<String>()));
    }
    if report.verdict == Verdict::Verified {
        lines.extend(worst_case(report).into_iter().chain(trust(report)));
    }
    // One violation decides the verdict, so a limit then matters only to the counts of failures.
    if let Some(limit) =
        report.limit.filter(|_| report.violation.is_none() || report.failures.is_some())
    {
        lines.push(cut_short(limit, report));
        lines.push(format!("{} settled", count(report.pairs_checked, "pair")));
    }
    if let Some(failures) = report.failures.as_ref().filter(|failures| !failures.is_empty()) {
        let kinds: Vec<_> =
            failures.iter().map(|(kind, &pairs)| format!("{kind} {}", grouped(pairs))).collect();
        lines.push(printable(&format!("failing pairs: {}", kinds.join(", "))));
    }
    lines.extend(shown(report).map(|found| failing_start(found, report)));
    lines.join("\n") + "\n"
}

/// The smallest failure of each kind, and the violation if it is of none of those kinds.
pub(crate) fn shown(report: &Report) -> impl Iterator<Item = &Counterexample> {
    let other = report.violation.iter().filter(|found| !report.smallest.contains_key(&found.kind));
    other.chain(report.smallest.values())
}

fn headline(report: &Report) -> String {
    let verdict =
        if report.pairs == 0 { "nothing was checked".into() } else { report.verdict.to_string() };
    let room = report.side.map(|side| format!(" in {side} x {side}")).unwrap_or_default();
    let robots = count(report.robots as u64, "robot");
    let parts = [
        Some(format!("{verdict}: algorithm {}, {robots}{room}", report.algorithm)),
        (report.starts_kind == Some(Starts::All)).then(|| "all starts".into()),
        (report.goal != Goal::Pattern.name()).then(|| format!("goal {}", report.goal)),
        (report.scheduler != Time::Async).then(|| report.scheduler.to_string()),
        (report.shard != Shard::WHOLE).then(|| format!("shard {}", report.shard)),
    ];
    let headline = printable(&parts.into_iter().flatten().collect::<Vec<_>>().join(", "));
    if report.model == Model::default() {
        return headline;
    }
    format!("{headline}\nmodel: {}", report.model)
}

fn counts(report: &Report) -> String {
    let (starts, states) = (count(report.starts, "start"), count(report.states, "state"));
    if report.goal != Goal::Pattern.name() {
        return format!("{starts}, {states}");
    }
    let (patterns, pairs) = (count(report.patterns, "pattern"), count(report.pairs, "pair"));
    format!("{starts}, {patterns}, {pairs}, {states}")
}

fn worst_case(report: &Report) -> Option<String> {
    let moves = match report.worst_moves {
        Some(moves) => format!("at most {}", count(moves, "move")),
        None => "no bound on the moves".into(),
    };
    Some(match (report.model.coins, report.cycles?) {
        (_, false) => format!("worst case: {moves}; no state can recur"),
        (true, true) => {
            format!("worst case: {moves}, over all tosses; the robots stop with probability 1")
        }
        (false, true) => {
            format!("worst case: {moves}; a state can recur, but only while a robot is left out")
        }
    })
}

fn trust(report: &Report) -> Option<String> {
    let what = if report.cache_trusted { "cache" } else { "purity" };
    match report.spot_checks {
        0 if report.cache_trusted || report.pairs == 0 => None,
        0 => Some(
            "the first answer to each view was trusted; to test a sample, add --reference".into(),
        ),
        looks => {
            let sample = count(looks, "Look");
            Some(format!("the algorithm's {what} was tested on a sample of {sample}, not proved"))
        }
    }
}

fn cut_short(limit: Limit, report: &Report) -> String {
    String::from(match limit {
        Limit::States => "the search ran out of states; raise --max-states",
        Limit::Memory => {
            "the search ran out of memory; raise --max-memory, or where the process may have no \
             more, lower --threads"
        }
        Limit::Extent => "the swarm grew too wide, perhaps without end; raise --max-extent",
        Limit::Robots => "the search takes at most 32 robots",
        Limit::Refused => return printable(report.refusal.as_deref().unwrap_or("it was refused")),
        _ => "the search was stopped before its end",
    })
}

fn failing_start(found: &Counterexample, report: &Report) -> String {
    let start = Sketch::of(&found.start).draw();
    let mut text = format!("\n{}\n\nstart\n{start}", printable(&found.description));
    if report.goal == Goal::Pattern.name() {
        text += &format!("\npattern\n{}", Sketch::of(&found.pattern).draw());
    }
    let mut shared = symmetries(&found.start);
    shared.retain(|symmetry| report.model.axes.allows(symmetry.isometry().orientation));
    let symmetry = shared.iter().min_by_key(|symmetry| symmetry.fixed_points());
    if let (Some(symmetry), None) = (symmetry, found.contract) {
        text += &format!(
            "\nThe start has {symmetry}.\n\
             Robots that it exchanges can have axes in which they see the very same points, so an\n\
             algorithm that needs one of them to lead cannot count on it.\n"
        );
    }
    text
}
