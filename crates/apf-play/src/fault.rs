use hyper::StatusCode;
use serde_json::{Value, json};

/// Why a request gets no answer, in words for the page to show.
#[derive(Debug)]
pub(crate) struct Fault {
    pub(crate) status: StatusCode,
    pub(crate) message: String,
    /// What the page may offer to mend it.
    pub(crate) remedy: Value,
}

impl Fault {
    pub(crate) fn with_status(status: StatusCode, message: impl Into<String>) -> Self {
        Self { status, message: message.into(), remedy: Value::Null }
    }

    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self::with_status(StatusCode::BAD_REQUEST, message)
    }

    pub(crate) fn too_large(message: impl Into<String>) -> Self {
        Self::with_status(StatusCode::PAYLOAD_TOO_LARGE, message)
    }

    pub(crate) fn json(&self) -> Value {
        json!({ "error": self.message, "remedy": self.remedy })
    }
}

impl<E: std::error::Error> From<E> for Fault {
    fn from(error: E) -> Self {
        Self::new(error.to_string())
    }
}
