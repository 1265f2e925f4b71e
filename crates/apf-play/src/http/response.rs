//! Answers as HTTP responses.

use std::convert::Infallible;
use std::pin::Pin;
use std::task::{Context, Poll};

use http_body_util::{Either, Full};
use hyper::body::{Body, Bytes, Frame};
use hyper::header::{self, HeaderValue};
use serde_json::Value;
use tokio::sync::mpsc::Receiver;

use crate::fault::Fault;
use crate::job::{Answer, Word};

pub(crate) type Response = hyper::Response<Either<Full<Bytes>, Lines>>;

const POLICY: &str = "default-src 'self'; style-src 'self' 'unsafe-inline'; base-uri 'none'; \
                      form-action 'none'; frame-ancestors 'none'";

pub(super) fn whole(answer: Answer) -> Response {
    with_headers(answer.media_type, Either::Left(answer.bytes.into()))
}

pub(super) fn refusal(fault: &Fault) -> Response {
    let mut response = whole(fault.json().into());
    *response.status_mut() = fault.status;
    response
}

/// One line of JSON for each of a worker's words, as they come.
pub(super) fn stream(first: Value, rest: Receiver<Word>) -> Response {
    let first = Some(Word::Progress(first));
    with_headers("application/x-ndjson", Either::Right(Lines { first, rest }))
}

fn with_headers(media_type: &'static str, body: Either<Full<Bytes>, Lines>) -> Response {
    let mut response = Response::new(body);
    let headers = [
        (header::CONTENT_TYPE, media_type),
        (header::CACHE_CONTROL, "no-store"),
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    ];
    response.headers_mut().extend(headers.map(|(name, v)| (name, HeaderValue::from_static(v))));
    response
}

pub(crate) struct Lines {
    first: Option<Word>,
    rest: Receiver<Word>,
}

impl Body for Lines {
    type Data = Bytes;
    type Error = Infallible;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, Infallible>>> {
        let word = match self.first.take() {
            None => self.rest.poll_recv(context),
            first => Poll::Ready(first),
        };
        word.map(|word| {
            let mut answer = match word? {
                Word::Progress(progress) => progress.into(),
                Word::Done(result) => result.unwrap_or_else(|fault| fault.json().into()),
            };
            answer.bytes.push(b'\n');
            Some(Ok(Frame::data(answer.bytes.into())))
        })
    }
}
