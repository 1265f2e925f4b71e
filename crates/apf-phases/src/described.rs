use apf_grid::Point;
use apf_robot::{Algorithm, Cache, Choice, Profile, Protocol, Refusal, Scene, Sentry, View};
use apf_symmetry::{CanonicalForm, symmetries};

use crate::rearrangement::Method;
use crate::sentry::PhaseFourSentry;
use crate::{Phase, PhaseMachine, scene};

/// A [`PhaseMachine`] as a [`Protocol`] that names its phases, refuses symmetric starts, and shows
/// what the robots work out.
#[derive(Clone, Debug)]
pub struct Described(PhaseMachine);

impl PhaseMachine {
    /// The same algorithm, with all that it says of itself.
    pub fn described(self) -> Described {
        Described(self)
    }
}

impl Protocol for Described {
    fn profile(&self) -> Profile {
        let about = match self.0.method {
            Method::Coil => "The paper's algorithm, exactly",
            Method::Flow => "The paper's algorithm, with the fewest moves in phase 4",
        };
        let profile = Profile::new(self.0.name()).with_about(about);
        Phase::ALL[1..].iter().fold(profile, |profile, phase| {
            profile.with_phase(format!("Phase {}", phase.number()), phase.sentence())
        })
    }

    fn act(&self, view: &View) -> Choice {
        self.0.act(view)
    }

    fn admit(&self, start: &[Point]) -> Result<(), Refusal> {
        if !symmetries(start).is_empty() && CanonicalForm::of(start) != *self.0.target() {
            return Err(Refusal::Symmetric);
        }
        self.0.admits(start).map_err(|too_large| Refusal::Other(too_large.into()))
    }

    fn phase_of(&self, robots: &[Point], _: &[u8]) -> u8 {
        self.0.phase(robots)
    }

    fn scene(&self, robots: &[Point], _: &[u8]) -> Scene {
        let mut scene = scene::of(&self.0, robots);
        scene.moves_left = self.0.moves_left_in_phase_4(robots);
        scene
    }

    fn sentry(&self, robots: &[Point], scene: &Scene) -> Option<Box<dyn Sentry>> {
        Some(Box::new(PhaseFourSentry::new(&self.0, robots, scene)?))
    }

    fn short_cut(&self) -> Option<Box<dyn Cache + '_>> {
        self.0.cache()
    }
}
