//! The scenario file.

use apf_grid::Configuration;
use apf_scheduler::{Stale, Strategy};
use ron::extensions::Extensions;
use serde::Deserialize;

use crate::{Builtin, FORMAT_VERSION, Scenario, ScenarioError};

impl Scenario {
    /// Reads a scenario file. Only `version` and `pattern` are required.
    pub fn from_ron(text: &str) -> Result<Self, ScenarioError> {
        let text = text.trim_start_matches('\u{feff}');
        let options = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
        let stored: Stored =
            options.from_str(text).map_err(|error| match options.from_str::<Versioned>(text) {
                Ok(Versioned { version }) if version != FORMAT_VERSION => {
                    ScenarioError::Version(version)
                }
                _ => ScenarioError::Syntax {
                    line: error.span.end.line,
                    column: error.span.end.col,
                    cause: crate::trace::brief(&error.code),
                },
            })?;
        if stored.version != FORMAT_VERSION {
            return Err(ScenarioError::Version(stored.version));
        }
        Ok(Self {
            name: stored.name.unwrap_or_default(),
            start: stored.start,
            pattern: stored.pattern,
            algorithm: stored.algorithm.unwrap_or_default(),
            scheduler: stored.scheduler.unwrap_or_default(),
            seed: stored.seed.unwrap_or_default(),
            side: stored.side,
            fairness: stored.fairness.unwrap_or(Stale::DEFAULT_FAIRNESS),
            timed_moves: stored.timed_moves.unwrap_or_default(),
            finite: stored.finite,
        })
    }
}

/// Version 1 of the file.
#[derive(Deserialize)]
#[serde(rename = "Scenario", deny_unknown_fields)]
struct Stored {
    version: u32,
    name: Option<String>,
    start: Option<Configuration>,
    pattern: Configuration,
    algorithm: Option<Builtin>,
    scheduler: Option<Strategy>,
    seed: Option<u64>,
    side: Option<u32>,
    fairness: Option<u32>,
    timed_moves: Option<bool>,
    finite: Option<(u32, u32)>,
}

/// What every version of the file has.
#[derive(Deserialize)]
#[serde(rename = "Scenario")]
struct Versioned {
    version: u32,
}

pub(crate) fn unknown_version(version: u32) -> String {
    if version > FORMAT_VERSION {
        format!(
            "format version {version} is newer than this release, which reads up to version \
             {FORMAT_VERSION}; update apf"
        )
    } else {
        format!("there is no format version {version}; write `version: {FORMAT_VERSION}`")
    }
}
