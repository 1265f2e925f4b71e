//! What tells apart shards of two algorithms that one program has run under one name.

use std::hash::{DefaultHasher, Hash, Hasher};

use apf_check::Report;

/// Makes the `source` of an algorithm that is loaded at run time a part of a shard's build.
pub fn add_to_build(report: &mut Report, source: &[u8]) {
    if let (Some(build), false) = (&mut report.build, source.is_empty()) {
        let mut hasher = DefaultHasher::new();
        (&*build, source).hash(&mut hasher);
        *build = format!("{:016x}", hasher.finish());
    }
}
