//! What only the algorithm can say of a step by hand: what else might have happened.

use apf_runner::{Act, Event, Header, Point};
use serde::Serialize;

use crate::fault::Fault;
use crate::game::witness::{Ending, Witness};

pub(super) struct LastStep {
    colours: Vec<String>,
    /// The number of steps that robots have taken.
    pub(super) count: u64,
    event: Option<Event>,
}

/// The ways in which a coin could have fallen.
#[derive(Serialize)]
pub(super) struct Toss {
    robot: u32,
    options: Vec<String>,
    taken: u8,
}

impl Witness for LastStep {
    fn see(&mut self, events: &[Event]) -> Result<(), Fault> {
        for &event in events.iter().filter(|event| event.robot().is_some()) {
            (self.count, self.event) = (self.count + 1, Some(event));
        }
        Ok(())
    }
}

impl LastStep {
    pub(super) fn new(header: &Header) -> Self {
        Self { colours: header.model().lights.clone(), count: 0, event: None }
    }

    /// A sentence, if the step was a Move that a fresh Look would not have led to.
    pub(super) fn regret(&self, ending: &Ending) -> Option<String> {
        let Event::Move { robot, to } = self.event? else { return None };
        let (from, choice) = ending.fresh_look.as_ref()?;
        let goal = |act: &Act| act.step.map(|way| from.step(way));
        let instead = match choice.options() {
            options if options.iter().any(|act| goal(act) == Some(to)) => return None,
            [act] => self.plan(*act, *from),
            _ => "toss a coin".into(),
        };
        Some(format!("A stale move: after a fresh Look, robot {robot} would {instead}."))
    }

    pub(super) fn toss(&self, ending: &Ending) -> Option<Toss> {
        let Event::Choose { robot, option, options: 2.., .. } = self.event? else { return None };
        let (at, choice) = ending.fresh_look.as_ref()?;
        let options = choice.options().iter().map(|&act| self.plan(act, *at)).collect();
        Some(Toss { robot, options, taken: option })
    }

    /// It names points and not directions, since the view may be turned.
    fn plan(&self, act: Act, at: Point) -> String {
        let colour = act.colour.and_then(|colour| self.colours.get(usize::from(colour)));
        let show = colour.map(|name| format!("show “{name}”"));
        match (show, act.step.map(|way| format!("step to {}", at.step(way)))) {
            (Some(show), Some(step)) => format!("{show} and {step}"),
            (show, step) => show.or(step).unwrap_or_else(|| "stay".into()),
        }
    }
}
