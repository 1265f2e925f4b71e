use std::io::BufRead;
use std::ops::ControlFlow;

use apf_robot::Algorithm;
use apf_scheduler::{Scheduler, Scripted};

use crate::finite::{self, OnFiniteGrid};
use crate::referee::Referee;
use crate::simulation::BATCH;
use crate::trace::{End, TraceReader};
use crate::world::World;
use crate::{Event, Header, Outcome, Summary, TraceError, Violation, judge};

/// Plays a stored trace back, as a stream. See [`TraceWriter`](crate::TraceWriter) for an example.
///
/// The validator checks every event. If the algorithm is known, it is also run again under the
/// trace's schedule, and must do the same.
pub struct Replay<'a, R> {
    reader: TraceReader<R>,
    header: Header,
    algorithm: Option<Box<dyn Algorithm + 'a>>,
}

impl<'a, R: BufRead> Replay<'a, R> {
    /// Reads the header. The algorithms that come with apf are known by their names.
    pub fn open(reader: R) -> Result<Self, TraceError> {
        let (reader, header) = TraceReader::open(reader)?;
        let algorithm: Option<Box<dyn Algorithm>> = match (header.builtin(), header.coil()) {
            (Some(builtin), _) => Some(Box::new(builtin.build(&header.pattern))),
            (None, Some(coil)) if header.algorithm == finite::NAME => {
                Some(Box::new(OnFiniteGrid { coil, targets: header.pattern.clone() }))
            }
            _ => None,
        };
        Ok(Self { reader, header, algorithm })
    }

    /// Holds the trace to an algorithm of your own.
    #[must_use]
    pub fn algorithm(mut self, algorithm: impl Algorithm + 'a) -> Self {
        self.algorithm = Some(Box::new(algorithm));
        self
    }

    /// Whether the decisions are computed again, rather than taken from the trace.
    pub fn knows_algorithm(&self) -> bool {
        self.algorithm.is_some()
    }

    /// What was fixed before the first event.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// Plays to the end. The outcome is what the events prove, not what the trace claims.
    pub fn run(self) -> Result<Summary, TraceError> {
        self.observe(|_| ControlFlow::Continue(()))
    }

    /// Plays, and hands the events to `observer` as [`Simulation::observe`] does. An event that is
    /// [illegal](Violation::Illegal) ends the replay and is not handed over.
    ///
    /// [`Simulation::observe`]: crate::Simulation::observe
    pub fn observe(
        self,
        mut observer: impl FnMut(&[Event]) -> ControlFlow<()>,
    ) -> Result<Summary, TraceError> {
        let Self { mut reader, header, algorithm } = self;
        let mut audit = Audit {
            referee: Referee::new(&header),
            world: algorithm.as_deref().map(|algorithm| World::new(&header, algorithm, false)),
            seen: 0,
        };
        let mut events = Vec::with_capacity(BATCH);
        let outcome = loop {
            events.clear();
            while let Some(event) = if events.len() < BATCH { reader.event()? } else { None } {
                events.push(event);
            }
            if events.is_empty() {
                break audit.conclude(&header, reader.end()?);
            }
            let violation = audit.batch(&mut events).err();
            let stopped = observer(&events).is_break();
            if let Some(violation) = violation {
                break Outcome::Violated(violation);
            } else if stopped {
                break Outcome::Interrupted;
            }
        };
        Ok(audit.referee.summary(&header, outcome))
    }
}

impl<R> std::fmt::Debug for Replay<'_, R> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Replay").field("header", &self.header).finish_non_exhaustive()
    }
}

struct Audit<'a> {
    referee: Referee,
    world: Option<World<'a>>,
    seen: u64,
}

impl Audit<'_> {
    /// On a violation, cuts `events` down to those that really happened.
    fn batch(&mut self, events: &mut Vec<Event>) -> Result<(), Violation> {
        let mut script = Scripted::new(events.iter().filter_map(|event| event.robot()));
        for (index, &event) in events.iter().enumerate() {
            self.seen += 1;
            match self.event(event, &mut script) {
                Ok(()) => {}
                Err(Violation::Illegal(cause)) => {
                    events.truncate(index);
                    return Err(Violation::Illegal(format!("at event {}, {cause}", self.seen)));
                }
                Err(violation) => {
                    events.truncate(index + 1);
                    return Err(violation);
                }
            }
        }
        Ok(())
    }

    fn event(&mut self, event: Event, script: &mut Scripted) -> Result<(), Violation> {
        let before = self.referee.phase();
        self.referee.see(event)?;
        let Some(world) = &mut self.world else { return Ok(()) };
        let (phase, stated) = (world.phase(), self.referee.phase());
        if phase != stated {
            return Err(Violation::Illegal(format!("the phase is {phase}, not {stated}")));
        } else if event == Event::Phase(before) {
            return Err(Violation::Illegal(format!("phase {before} has begun already")));
        }
        let Some(robot) = event.robot().and_then(|_| script.next(world.activities())) else {
            return Ok(());
        };
        if world.step(robot, |_, own| own != event) {
            return Err(Violation::Illegal(format!("robot {robot} would decide otherwise")));
        }
        if let Event::Move { .. } = event {
            world.accept_move(robot);
        }
        Ok(())
    }

    fn conclude(&self, header: &Header, claim: End) -> Outcome {
        let proved = self.referee.outcome().or_else(|| match claim {
            End::Limit => Some(Outcome::Limit),
            End::Interrupted => Some(Outcome::Interrupted),
            End::Impossible | End::Unsupported if self.seen == 0 && header.finite.is_none() => {
                judge(&header.start, &header.pattern).refusal()
            }
            _ => None,
        });
        match proved {
            Some(outcome) if End::from(&outcome) == claim => outcome,
            Some(violated @ Outcome::Violated(_)) => violated,
            _ => Outcome::Violated(Violation::Illegal(format!(
                "it ends in `{claim:?}`, which its events do not show"
            ))),
        }
    }
}
