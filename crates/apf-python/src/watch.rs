//! Giving Python a turn during long work, for Ctrl-C and for progress.

use std::ops::ControlFlow::{self, Break, Continue};
use std::panic::resume_unwind;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use apf_runner::Event;
use pyo3::prelude::*;

/// Taking the interpreter may mean a wait of 5 ms for another thread, so turns are rare.
const PAUSE: Duration = Duration::from_millis(100);

/// Does `work`, which cannot be stopped, on another thread. Ctrl-C leaves it to finish unheeded.
/// The caller must have released the interpreter.
pub(crate) fn aside<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> PyResult<T> {
    let (running, ended) = mpsc::channel::<()>();
    let worker = thread::Builder::new().spawn(move || {
        let _running = running;
        work()
    })?;
    while ended.recv_timeout(PAUSE) == Err(RecvTimeoutError::Timeout) {
        Python::attach(|py| py.check_signals())?;
    }
    Ok(worker.join().unwrap_or_else(|panic| resume_unwind(panic)))
}

pub(crate) struct Watch<'a> {
    /// Takes what is done, the total if it is known, and their unit.
    progress: &'a Py<PyAny>,
    last_turn: Instant,
    moves: u64,
    /// What a signal's handler or `progress` has raised.
    pub(crate) stop: Option<PyErr>,
}

impl<'a> Watch<'a> {
    pub(crate) fn new(progress: &'a Py<PyAny>) -> Self {
        Self { progress, last_turn: Instant::now(), moves: 0, stop: None }
    }

    pub(crate) fn tick(&mut self, done: u64, total: Option<u64>, unit: &str) -> ControlFlow<()> {
        if self.stop.is_none() && self.last_turn.elapsed() >= PAUSE {
            let turn = |py: Python<'_>| {
                py.check_signals()?;
                self.progress.call1(py, (done, total, unit)).map(drop)
            };
            (self.stop, self.last_turn) = (Python::attach(turn).err(), Instant::now());
        }
        if self.stop.is_some() { Break(()) } else { Continue(()) }
    }

    pub(crate) fn see(&mut self, events: &[Event]) -> ControlFlow<()> {
        self.moves += events.iter().filter(|e| matches!(e, Event::Move { .. })).count() as u64;
        self.tick(self.moves, None, "moves")
    }
}
