use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use apf_direct::{Direct, Lottery};
use apf_grid::Point;
use apf_robot::{Profile, Protocol};

use super::finite::{self, OnFiniteGrid};
use crate::{Builtin, Header, ScenarioError};

type Built = Box<dyn Protocol + Send + Sync>;

/// Algorithms by name. Whatever takes a catalogue runs an algorithm of your own as it runs apf's.
///
/// ```
/// use apf_runner::{Catalogue, Choice, Profile, Protocol, Scenario, Simulation, View};
///
/// struct Idle;
///
/// impl Protocol for Idle {
///     fn profile(&self) -> Profile {
///         Profile::new("idle")
///     }
///
///     fn act(&self, _: &View) -> Choice {
///         Choice::REST
///     }
/// }
///
/// let mut catalogue = Catalogue::built_in();
/// catalogue.add(|_pattern| Idle);
///
/// let mut scenario = Scenario::new("0,0 1,0 2,0".parse()?);
/// scenario.set_algorithm("idle");
/// assert_eq!(Simulation::from_catalogue(&scenario, &catalogue)?.run().moves, 0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Catalogue(Vec<Entry>);

impl Catalogue {
    /// The algorithms that come with apf, `paper` first.
    pub fn built_in() -> Self {
        let mut catalogue = Self(Vec::new());
        for &builtin in Builtin::ALL {
            catalogue.add(move |pattern| builtin.build(pattern).described());
        }
        catalogue.add(Direct::new).add(Lottery::new);
        catalogue.0.iter_mut().for_each(|entry| entry.built_in = true);
        catalogue
    }

    /// Adds the algorithm that `build` makes for a pattern, in place of any of the same name.
    ///
    /// `build` is called at once with a pattern of one point, to learn the profile. Toward a goal
    /// that is no pattern, it is given no points.
    pub fn add<P: Protocol + Send + Sync + 'static>(
        &mut self,
        build: impl Fn(&[Point]) -> P + Send + Sync + 'static,
    ) -> &mut Self {
        let profile = build(&[Point::ORIGIN]).profile();
        let place = self.place(&profile.name);
        let build = Arc::new(move |pattern: &[Point]| -> Built { Box::new(build(pattern)) });
        let entry = Entry { profile, build, built_in: false };
        match place {
            Some(place) => self.0[place] = entry,
            None => self.0.push(entry),
        }
        self
    }

    /// The algorithm of this name, in any case of letters.
    pub fn get(&self, name: &str) -> Result<&Entry, ScenarioError> {
        self.place(name).map(|place| &self.0[place]).ok_or_else(|| ScenarioError::NotInCatalogue {
            name: name.into(),
            known: self.0.iter().map(|entry| entry.profile.name.clone()).collect(),
        })
    }

    /// Every algorithm, in the order of adding.
    pub fn entries(&self) -> &[Entry] {
        &self.0
    }

    /// The algorithm that a run or a trace names, built for its pattern, if it is known.
    pub fn algorithm_of(&self, header: &Header) -> Option<Box<dyn Protocol + Send + Sync>> {
        if let Some(coil) = header.coil()
            && header.algorithm.eq_ignore_ascii_case(finite::NAME)
        {
            return Some(Box::new(OnFiniteGrid { coil, targets: header.pattern.clone() }));
        }
        let entry = self.get(&header.algorithm).ok().filter(|_| header.finite.is_none())?;
        Some(entry.build(header.goal.pattern_shown(&header.pattern)))
    }

    fn place(&self, name: &str) -> Option<usize> {
        self.0.iter().position(|entry| entry.profile.name.eq_ignore_ascii_case(name))
    }
}

/// One algorithm of a [`Catalogue`].
#[derive(Clone)]
pub struct Entry {
    profile: Profile,
    build: Arc<Build>,
    built_in: bool,
}

type Build = dyn Fn(&[Point]) -> Built + Send + Sync;

impl Entry {
    /// What it says of itself.
    pub fn profile(&self) -> &Profile {
        &self.profile
    }

    /// The algorithm for one pattern.
    pub fn build(&self, pattern: &[Point]) -> Box<dyn Protocol + Send + Sync> {
        (self.build)(pattern)
    }

    /// Whether it comes with apf. Those that do form patterns, under every asynchronous schedule.
    pub fn is_built_in(&self) -> bool {
        self.built_in
    }
}

impl fmt::Debug for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Entry").field("profile", &self.profile).finish_non_exhaustive()
    }
}

impl FromStr for Builtin {
    type Err = ScenarioError;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        Self::named(name).ok_or_else(|| ScenarioError::UnknownAlgorithm(name.into()))
    }
}

impl TryFrom<String> for Builtin {
    type Error = ScenarioError;

    fn try_from(name: String) -> Result<Self, Self::Error> {
        name.parse()
    }
}
