//! What the page can ask. Each call is a function of its request alone.

mod check;
mod last_step;
pub(crate) mod menu;
mod open;
mod play;
mod save;
mod verdict;

use serde_json::from_slice;

use crate::fault::Fault;
use crate::job::{Answer, Job};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Call {
    Shape,
    Verdict,
    Open,
    Play,
    Check,
    Save,
}

impl Call {
    pub(crate) fn at(path: &str) -> Option<Self> {
        Some(match path.strip_prefix("/api/")? {
            "shape" => Self::Shape,
            "verdict" => Self::Verdict,
            "open" => Self::Open,
            "play" => Self::Play,
            "check" => Self::Check,
            "save" => Self::Save,
            _ => return None,
        })
    }

    pub(crate) fn answer(
        self,
        stock: &menu::Stock,
        query: &str,
        body: &[u8],
        job: &Job,
    ) -> Result<Answer, Fault> {
        let catalogue = &stock.catalogue;
        match self {
            Self::Shape => menu::shape(from_slice(body)?, stock).map(Answer::from),
            Self::Verdict => verdict::judge(&from_slice(body)?, catalogue).map(Answer::from),
            Self::Open => open::read(query, body, catalogue).map(Answer::from),
            Self::Play => play::play(from_slice(body)?, catalogue, job),
            Self::Check => check::check(&from_slice(body)?, catalogue, job).map(Answer::from),
            Self::Save => save::save(from_slice(body)?, catalogue, job),
        }
    }
}
