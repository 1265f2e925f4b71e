//! The work for one request, on a thread of its own, where no algorithm can block or end the server.

use std::any::Any;
use std::error::Error;
use std::panic::{AssertUnwindSafe, catch_unwind};

use hyper::StatusCode;
use serde_json::Value;
use tokio::sync::{OwnedSemaphorePermit, mpsc};

use crate::fault::Fault;

/// As much as a main thread has, so that an algorithm which runs there also runs here.
const STACK_BYTES: usize = 8 << 20;

/// A worker's line to the request that it serves.
pub(crate) struct Job(mpsc::Sender<Word>);

/// What a worker says: any amount of progress, and then its result.
pub(crate) enum Word {
    Progress(Value),
    Done(Result<Answer, Fault>),
}

pub(crate) struct Answer {
    pub(crate) media_type: &'static str,
    pub(crate) bytes: Vec<u8>,
}

impl From<Value> for Answer {
    fn from(value: Value) -> Self {
        Self { media_type: "application/json", bytes: value.to_string().into_bytes() }
    }
}

impl Job {
    /// Starts `work`, which holds `place` until it ends. Dropping the receiver asks it to stop.
    pub(crate) fn spawn(
        place: OwnedSemaphorePermit,
        work: impl FnOnce(&Self) -> Result<Answer, Fault> + Send + 'static,
    ) -> Result<mpsc::Receiver<Word>, Fault> {
        let (sender, receiver) = mpsc::channel(4);
        let job = Self(sender);
        std::thread::Builder::new().name("playground".into()).stack_size(STACK_BYTES).spawn(
            move || {
                let result = catch_unwind(AssertUnwindSafe(|| work(&job)));
                let result = result.unwrap_or_else(|payload| Err(panicked(&*payload)));
                drop(place);
                _ = job.0.blocking_send(Word::Done(result));
            },
        )?;
        Ok(receiver)
    }

    /// Fails once nobody waits for the answer: the page gave up, or the time ran out.
    pub(crate) fn is_wanted(&self) -> Result<(), Fault> {
        if self.0.is_closed() { Err(Fault::new("the request was stopped")) } else { Ok(()) }
    }

    /// News that a slow page has no room for is dropped.
    pub(crate) fn tell(&self, progress: Value) {
        _ = self.0.try_send(Word::Progress(progress));
    }
}

fn panicked(payload: &(dyn Any + Send)) -> Fault {
    let cause = (payload.downcast_ref::<String>().cloned())
        .or_else(|| payload.downcast_ref::<&str>().map(ToString::to_string))
        .or_else(|| payload.downcast_ref::<Box<dyn Error + Send + Sync>>().map(|e| e.to_string()));
    let cause = cause.map(|cause| format!(": {cause}")).unwrap_or_default();
    Fault::with_status(StatusCode::INTERNAL_SERVER_ERROR, format!("the algorithm failed{cause}"))
}
