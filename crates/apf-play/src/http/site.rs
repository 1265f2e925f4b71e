//! Routes each request, and rations the workers.

use std::sync::Arc;
use std::time::Duration;

use http_body_util::{BodyExt, Limited};
use hyper::body::{Body, Bytes, Incoming};
use hyper::{Method, Request, StatusCode};
use tokio::sync::Semaphore;
use tokio::time::timeout;

use super::response::{self, Response};
use super::{assets, guard};
use crate::api::menu::Stock;
use crate::api::{Call, menu};
use crate::fault::Fault;
use crate::job::{Job, Word};
use crate::limits::{ANSWER_TIME, BODY_BYTES, FILE_BYTES, QUEUE_TIME, WORKERS};

pub(crate) struct Site {
    port: u16,
    stock: Arc<Stock>,
    workers: Arc<Semaphore>,
    /// A check is long, so it has a place of its own and never holds up the page.
    checker: Arc<Semaphore>,
}

impl Site {
    pub(crate) fn new(port: u16, stock: Stock) -> Self {
        let places = |count| Arc::new(Semaphore::new(count));
        Self { port, stock: Arc::new(stock), workers: places(WORKERS), checker: places(1) }
    }

    pub(crate) async fn respond(&self, request: Request<Incoming>) -> Response {
        self.route(request).await.unwrap_or_else(|fault| response::refusal(&fault))
    }

    /// Gives workers a moment to notice that their requests are gone. One that hangs is left behind.
    pub(crate) async fn wait_for_workers(&self) {
        let all = async {
            _ = self.workers.acquire_many(WORKERS as u32).await;
            _ = self.checker.acquire().await;
        };
        _ = timeout(Duration::from_secs(1), all).await;
    }

    async fn route(&self, request: Request<Incoming>) -> Result<Response, Fault> {
        guard::admit(self.port, request.method(), request.headers())?;
        let missing =
            || Fault::with_status(StatusCode::NOT_FOUND, "the playground has no such page");
        match (request.method(), request.uri().path()) {
            (&Method::GET, "/api/menu") => Ok(response::whole(menu::list(&self.stock).into())),
            (&Method::GET, path) => assets::at(path).map(response::whole).ok_or_else(missing),
            (&Method::POST, path) => self.work(Call::at(path).ok_or_else(missing)?, request).await,
            _ => Err(missing()),
        }
    }

    async fn work(&self, call: Call, request: Request<Incoming>) -> Result<Response, Fault> {
        let (places, busy) = match call {
            Call::Check => (&self.checker, "another check is running; stop it first"),
            _ => (&self.workers, "the playground is busy; try again"),
        };
        let busy = format!("{busy}. If this lasts, an algorithm hangs: restart `apf play`");
        // The place is taken first, so that the places also bound the memory of bodies.
        let place = timeout(QUEUE_TIME, places.clone().acquire_owned()).await;
        let place =
            place.map_err(|_| Fault::with_status(StatusCode::SERVICE_UNAVAILABLE, busy))??;
        let query = request.uri().query().unwrap_or_default().to_owned();
        let most = if call == Call::Open { FILE_BYTES } else { BODY_BYTES };
        let (stock, body) = (self.stock.clone(), read(request.into_body(), most).await?);

        let mut words = Job::spawn(place, move |job| call.answer(&stock, &query, &body, job))?;
        match timeout(ANSWER_TIME, words.recv()).await {
            Ok(Some(Word::Done(result))) => result.map(response::whole),
            Ok(Some(Word::Progress(first))) => Ok(response::stream(first, words)),
            _ => Err(Fault::with_status(
                StatusCode::SERVICE_UNAVAILABLE,
                format!(
                    "this takes more than {} seconds; save the scenario, and give it to `apf run`",
                    ANSWER_TIME.as_secs()
                ),
            )),
        }
    }
}

async fn read(body: Incoming, most: usize) -> Result<Bytes, Fault> {
    let too_large = || Fault::too_large(format!("the playground takes up to {} MiB", most >> 20));
    if body.size_hint().lower() > most as u64 {
        return Err(too_large());
    }
    match timeout(ANSWER_TIME, Limited::new(body, most).collect()).await {
        Ok(body) => body.map(|body| body.to_bytes()).map_err(|_| too_large()),
        Err(_) => Err(Fault::with_status(StatusCode::REQUEST_TIMEOUT, "the request is cut off")),
    }
}
