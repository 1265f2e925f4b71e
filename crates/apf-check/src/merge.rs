use crate::report::Findings;
use crate::{Report, Shard, Verdict};

/// Why reports do not add up to one sweep. Reports are named by their index in the list.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MergeError {
    /// No report covers this shard.
    #[error("shard {0} is missing")]
    Missing(Shard),
    /// Two reports cover one shard.
    #[error("shard {shard} is given twice")]
    Repeated {
        /// The later report.
        report: usize,
        /// The shard.
        shard: Shard,
    },
    /// A report is not of the same sweep as the first.
    #[error("its {what} differs from that of the first report")]
    Mismatched {
        /// The report.
        report: usize,
        /// What differs.
        what: &'static str,
    },
    /// A report contradicts itself, so no check wrote it as it stands.
    #[error("its counts or its verdict do not fit the rest of it")]
    Inconsistent {
        /// The report.
        report: usize,
    },
}

impl MergeError {
    /// The index of the report at fault, if one is.
    pub fn report(&self) -> Option<usize> {
        match *self {
            Self::Missing(_) => None,
            Self::Repeated { report, .. }
            | Self::Mismatched { report, .. }
            | Self::Inconsistent { report } => Some(report),
        }
    }
}

/// The report of a whole sweep, from one report for each of its shards, in any order.
pub fn merge(reports: &[Report]) -> Result<Report, MergeError> {
    let first = reports.first().ok_or(MergeError::Missing(Shard::WHOLE))?;
    let mut by_shard = std::collections::BTreeMap::new();
    for (index, report) in reports.iter().enumerate() {
        if let Some(what) = difference(first, report) {
            return Err(MergeError::Mismatched { report: index, what });
        } else if !is_consistent(report) {
            return Err(MergeError::Inconsistent { report: index });
        } else if by_shard.insert(report.shard.index, report).is_some() {
            return Err(MergeError::Repeated { report: index, shard: report.shard });
        }
    }
    let mut whole = Report {
        patterns: first.all_patterns,
        pairs: first.starts.saturating_mul(first.all_patterns),
        states: 0,
        limit: None,
        violation: None,
        shard: Shard::WHOLE,
        ..first.clone()
    };
    for index in 1..=first.shard.count {
        let missing = MergeError::Missing(Shard { index, ..first.shard });
        let Report { states, transitions, limit, violation, .. } =
            (*by_shard.get(&index).ok_or(missing)?).clone();
        whole.absorb(Findings { states, transitions, limit, violation });
    }
    Ok(whole)
}

fn difference(a: &Report, b: &Report) -> Option<&'static str> {
    let agreements = [
        (a.release == b.release, "release of apf"),
        (a.algorithm == b.algorithm, "algorithm"),
        (a.robots == b.robots, "number of robots"),
        (a.side == b.side, "box"),
        (a.shard.count == b.shard.count, "number of shards"),
        (a.reduced == b.reduced, "use of symmetry"),
        ((a.starts, a.all_patterns) == (b.starts, b.all_patterns), "number of starts or patterns"),
    ];
    agreements.into_iter().find(|&(same, _)| !same).map(|(_, what)| what)
}

fn is_consistent(report: &Report) -> bool {
    let share = report.shard.share(report.all_patterns as usize).len() as u64;
    let clean = report.violation.is_none() && report.limit.is_none();
    report.patterns == share && clean == (report.verdict == Verdict::Verified)
}
