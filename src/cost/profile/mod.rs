//! Where the time goes: the KAM's and the λIAM's transitions, by definition and by place in the source.
//!
//! A lazy run finds a time by additions, each of which may add one transition from some position. The
//! ledger in [`mod@record`] writes those additions down. One pass backwards over them then finds how often
//! each counts in the total, and so how many transitions leave each position.

mod calls;
mod places;
mod record;
mod stacks;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashMap;

pub(crate) use places::{Definition, Place};
pub(crate) use stacks::{Stacks, stacks};

use super::Precision;
use super::budget::Budget;
use super::numbers::{Number, Numbers};
use crate::machine::{Goal, Kind};
use crate::run::{Figure, Limit, Limits, Meter, bytes_of};
use crate::term::Term;
use calls::Calls;
use places::Places;
use record::{Addition, NOWHERE, SEARCH, Site, record};

/// To follow calls, the run repeats work that it would otherwise share. It may take this many times the
/// steps of the plain run, and this many more.
const REPETITION: (u64, u64) = (8, 1_000_000);

#[derive(Clone, Debug, serde::Serialize)]
pub(crate) struct Time {
    pub(crate) kam: Figure,
    pub(crate) iam: Figure,
}

/// A machine whose time a profile gives.
#[derive(Clone, Copy)]
pub(crate) enum Timed {
    Kam,
    Iam,
}

impl Timed {
    pub(crate) fn title(self) -> &'static str {
        match self {
            Timed::Kam => Kind::Kam.spec().title,
            Timed::Iam => Kind::Iam.spec().title,
        }
    }
}

impl Time {
    pub(crate) fn of(&self, machine: Timed) -> &Figure {
        match machine {
            Timed::Kam => &self.kam,
            Timed::Iam => &self.iam,
        }
    }
}

pub(crate) struct Account<'t> {
    /// `None` for what is in no definition.
    pub(crate) definition: Option<Definition<'t>>,
    /// The transitions from its own code.
    pub(crate) own: Time,
    /// With those of the definitions that it names, while they work for it; `None` if the chains
    /// of calls were too many to follow.
    pub(crate) with_calls: Option<Time>,
}

/// Each list adds up to the whole time, and leaves out what the machines never reach.
pub(crate) struct Profile<'t> {
    pub(crate) definitions: Vec<Account<'t>>,
    pub(crate) places: Vec<(Place<'t>, Time)>,
}

/// The profile of a term whose lazy run reaches `goal` in `steps` steps.
pub(crate) fn profile<'t>(
    term: &'t Term,
    (goal, steps): (Goal, u64),
    precision: Precision,
    limits: &Limits,
) -> Result<Profile<'t>, Limit> {
    let Charges { places, calls, mut sums, sites, has_callers } =
        Charges::new(term, (goal, steps), precision, limits)?;
    let (by_place, by_chain) = (sums.table(places.places.len()), sums.table(calls.chains.len()));
    let [own, with_calls] = [(); 2].map(|()| sums.table(places.definitions.len()));
    for (number, site) in sites.iter().enumerate() {
        let (place, around) = places.of[site.at as usize];
        sums.add(by_place + place as usize, number)?;
        sums.add(own + calls.last(around) as usize, number)?;
        sums.add(by_chain + site.calls.0 as usize, number)?;
    }
    let firsts = calls.firsts(places.definitions.len());
    for (chain, &(start, definition)) in calls.chains.iter().enumerate().rev() {
        if firsts[chain] {
            sums.add(with_calls + definition as usize, by_chain + chain)?;
        }
        if chain > 0 {
            sums.add(by_chain + start.0 as usize, by_chain + chain)?;
        }
    }
    let mut profile = Profile { definitions: Vec::new(), places: Vec::new() };
    for (number, &definition) in places.definitions.iter().enumerate() {
        let with_calls = if has_callers { sums.time(with_calls + number)? } else { None };
        let none = || with_calls.as_ref().map(|_| Time { kam: 0.into(), iam: 0.into() });
        let own = sums.time(own + number)?.or_else(none);
        profile.definitions.extend(own.map(|own| Account { definition, own, with_calls }));
    }
    for (number, place) in places.places.iter().enumerate() {
        profile.places.extend(place.zip(sums.time(by_place + number)?));
    }
    Ok(profile)
}

/// The time of a run, charged to its sites.
struct Charges<'t> {
    places: Places<'t>,
    calls: Calls,
    /// The first rows are the times of `sites`, in order.
    sums: Sums,
    /// The chain of each site ends with the definition in which the site is written.
    sites: Vec<Site>,
    /// If false, there were too many chains to follow, and only that last definition can be trusted.
    has_callers: bool,
}

impl<'t> Charges<'t> {
    fn new(
        term: &'t Term,
        (goal, steps): (Goal, u64),
        precision: Precision,
        limits: &Limits,
    ) -> Result<Self, Limit> {
        let (mut calls, mut meter) = (Calls::new(), Meter::new(limits));
        let places = Places::new(term, &mut calls, &mut meter)?;
        let mut sums = Sums::new(Budget::new(precision, limits), meter);
        let fuel = steps.saturating_mul(REPETITION.0).saturating_add(REPETITION.1);
        let as_written = calls.clone();
        let following = limits.clone().with_fuel(fuel);
        let (mut sites, has_callers) =
            match sums.count(term, goal, Some((&places, &mut calls)), &following) {
                Err(Limit::Fuel | Limit::Memory) if !sums.is_spent() => {
                    calls = as_written;
                    (sums.count(term, goal, None, &limits.clone().with_fuel(u64::MAX))?, false)
                }
                sites => (sites?, true),
            };
        for site in &mut sites {
            site.calls = calls.joined(site.calls, places.of[site.at as usize].1);
        }
        Ok(Charges { places, calls, sums, sites, has_callers })
    }
}

/// Rows of a KAM time and a λIAM time.
struct Sums {
    rows: Vec<[Number; 2]>,
    numbers: Numbers,
    budget: Budget,
    meter: Meter,
    /// The bytes of numbers at which to collect, and those held outside.
    threshold: usize,
    outside: usize,
}

impl Sums {
    fn new(budget: Budget, meter: Meter) -> Sums {
        let mut numbers = Numbers::default();
        budget.review(&mut numbers);
        Sums { rows: Vec::new(), numbers, budget, meter, threshold: 0, outside: 0 }
    }

    fn is_spent(&self) -> bool {
        self.budget.is_spent(&self.numbers)
    }

    /// Appends so many rows of zeros, and returns the first.
    fn table(&mut self, rows: usize) -> usize {
        self.rows.resize(self.rows.len() + rows, [Number::ZERO; 2]);
        self.rows.len() - rows
    }

    fn add(&mut self, to: usize, from: usize) -> Result<(), Limit> {
        self.add_times(to, self.rows[from])
    }

    fn add_times(&mut self, to: usize, [kam, iam]: [Number; 2]) -> Result<(), Limit> {
        let Sums { rows, numbers, meter, .. } = self;
        rows[to] = [numbers.count(rows[to][0], kam), numbers.time(rows[to][1], iam)];
        meter.tick(|| self.outside + bytes_of(rows) + numbers.memory())?;
        if numbers.memory() > self.threshold {
            numbers.collect(|survivors| {
                rows.as_flattened_mut().iter_mut().for_each(|it| survivors.keep(it))
            });
            self.threshold = 2 * numbers.memory() + bytes_of(rows) / 4 + (1 << 20);
            meter.check(self.outside + bytes_of(rows) + self.threshold)?;
            self.budget.review(numbers);
        }
        if self.is_spent() { Err(Limit::Fuel) } else { Ok(()) }
    }

    /// `None` if it is zero. Rows share their digits, but each figure has its own, which count.
    fn time(&mut self, row: usize) -> Result<Option<Time>, Limit> {
        let [kam, iam] = self.rows[row];
        let (kam, iam) = (self.numbers.figure(kam), self.budget.time_figure(&self.numbers, iam));
        let bytes = |it: &Figure| if it.is_exact() { (it.log10() / 2.4) as usize } else { 0 };
        self.outside += 2 * size_of::<Time>() + bytes(&kam) + bytes(&iam);
        self.meter.check(self.outside + bytes_of(&self.rows) + self.numbers.memory())?;
        Ok((iam.to_u64() != Some(0)).then_some(Time { kam, iam }))
    }

    /// Runs `term`, and leaves a row for each of the sites that it returns. Those are positions
    /// of `term` itself: what only closes it is charged to its root.
    fn count<'a>(
        &mut self,
        term: &'a Term,
        goal: Goal,
        calls: Option<(&'a Places<'a>, &'a mut Calls)>,
        limits: &Limits,
    ) -> Result<Vec<Site>, Limit> {
        let closed = term.close();
        let (additions, total, answers) = record(term, &closed.term, goal, calls, limits)?;
        let added = closed.added();
        self.outside = bytes_of(&additions);
        self.meter.check(2 * self.outside)?;
        // A row for each addition says how often it counts; the sites' rows come after those.
        self.rows = vec![[Number::ZERO; 2]; additions.len() + 1];
        self.rows[total as usize] = [Number::ONE; 2];
        let (mut sites, mut rows) = (vec![Site::default()], FxHashMap::default());
        rows.insert(Site::default(), additions.len());
        for (number, &Addition { site, left, right }) in additions.iter().enumerate().skip(1).rev()
        {
            if site != NOWHERE {
                let site = Site { at: site.at.saturating_sub(added as u32), ..site };
                let row = *rows.entry(site).or_insert_with(|| {
                    sites.push(site);
                    self.table(1)
                });
                self.add(row, number)?;
            }
            if left != 0 {
                self.add(left as usize, number)?;
            }
            let [kam, iam] = std::mem::take(&mut self.rows[number]);
            if right % SEARCH != 0 {
                let kam = if right < SEARCH { kam } else { Number::ZERO };
                self.add_times((right % SEARCH) as usize, [kam, iam])?;
            }
        }
        self.rows.drain(..additions.len());
        self.rows.shrink_to_fit();
        self.outside = 0;
        // The KAM needs no abstraction to close the term, and no answer leaves the root.
        let [kam, iam] = &mut self.rows[0];
        (*kam, *iam) = (self.numbers.reduced(*kam, added), self.numbers.reduced(*iam, answers));
        Ok(sites)
    }
}
