//! Runs a toolpath through the stock of a set-up.
//!
//! A [`Simulation`] is a sink of events. A clone is independent, so a pass can be tried on a clone
//! that is kept only if the pass is good.

pub(crate) mod assembly;
mod events;
pub(crate) mod log;
mod outcome;
mod run;
mod sample;
mod skim;
mod table;
#[cfg(test)]
mod tests;

pub use assembly::{described, other_tool};
pub use outcome::{Outcome, Peaks, Unchecked};
pub use sample::{Cut, Sample};

use std::sync::Arc;

use postwright_model::geometry::nalgebra::Matrix3;
use postwright_model::machine::{Joints, LinearMap, Machine};
use postwright_model::toolpath::Event;
use postwright_model::units::Length;
use postwright_model::{Finding, Sink};

use self::assembly::Assembly;
use self::events::State;
use self::log::Log;
use self::run::{Gauge, Measured, Run};
use self::table::Table;
use crate::setup::Setup;
use crate::stock::Stock;
use crate::trace::Chart;

/// How much is kept of each feed move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    /// Only what goes into the [`Outcome`], which takes fewer samples where the cut is steady.
    Totals,
    /// Its [`Sample`]s, until they are taken.
    Samples,
    /// Those with their [`Cut::contact`].
    Contacts,
}

#[derive(Clone)]
enum Mail {
    Event(u32, Event),
    /// The turn from the part's axes to the machine's, from here on.
    Turn(Matrix3<f64>),
}

/// A set-up, and what a toolpath has done to it so far.
#[derive(Clone)]
pub struct Simulation {
    setup: Arc<Setup>,
    detail: Detail,
    machine: Option<Machine>,
    /// Turns directions on the part into the machine's axes.
    to_machine: Matrix3<f64>,
    /// What has been pushed, and waits to be followed.
    inbox: Vec<Mail>,
    state: State,
    table: Table,
    blank_volume: f64,
    /// The loaded tool, once it has moved.
    assembly: Option<Arc<Assembly>>,
    run: Run,
    samples: Vec<Sample>,
    peaks: Peaks,
    chart: Chart,
    log: Log,
    unchecked: Vec<Unchecked>,
    /// What has stopped the simulation.
    fault: Option<Finding>,
}

impl Simulation {
    /// Sets the stock up. The machine's axes are the part's until [`Self::turn`] says otherwise.
    pub fn new(setup: &Setup, detail: Detail) -> Result<Self, Finding> {
        let table = Table::new(setup)?;
        Ok(Self {
            setup: Arc::new(setup.clone()),
            detail,
            machine: None,
            to_machine: Matrix3::identity(),
            inbox: Vec::new(),
            state: State::default(),
            blank_volume: table.stock().volume(),
            table,
            assembly: None,
            run: Run::default(),
            samples: Vec::new(),
            peaks: Peaks::default(),
            chart: Chart::default(),
            log: Log::default(),
            unchecked: Vec::new(),
            fault: None,
        })
    }

    /// On this machine, whose spindle's power is a limit too, and whose rapids and tool changes
    /// count in [`Sample::time`].
    pub fn on(mut self, machine: &Machine) -> Self {
        let limits = &mut Arc::make_mut(&mut self.setup).limits;
        limits.power = limits.power.into_iter().chain(machine.spindle_power_kw).reduce(f64::min);
        self.machine = Some(machine.clone());
        self.turn(&Joints::default());
        self
    }

    /// Says where the machine's rotary axes stand for the moves that follow.
    pub fn turn(&mut self, axes: &Joints) {
        let machine = self.machine.as_ref().filter(|_| self.setup.material.is_some());
        let map = machine.and_then(|it| LinearMap::probe(&*it.kinematics, axes, Length::ZERO));
        if let Some(map) = map {
            self.inbox.push(Mail::Turn(Matrix3::from_columns(
                &[0, 1, 2].map(|axis| map.to_axes(Matrix3::identity().column(axis).into_owned())),
            )));
        }
    }

    /// Cuts `events`, and returns all samples that have not been taken.
    pub fn cut(&mut self, line: u32, events: &[Event]) -> Result<Vec<Sample>, Finding> {
        events.iter().for_each(|event| self.push(line, event.clone()));
        self.flush();
        self.fault.clone().map_or_else(|| Ok(self.take_samples()), Err)
    }

    /// The samples so far. The last moves have none until they are [flushed](Self::flush).
    pub fn take_samples(&mut self) -> Vec<Sample> {
        std::mem::take(&mut self.samples)
    }

    /// Measures and cuts every move that is held back, and returns the stock.
    pub fn flush(&mut self) -> &Stock {
        rayon::scope(|_| {
            self.follow_inbox();
            self.end_run(None);
            self.table.settle(&mut self.log);
        });
        self.table.stock()
    }

    /// Sums up, and holds the stock against the design. Fails if a tool was not known.
    pub fn finish(mut self) -> Result<Outcome, Finding> {
        self.flush();
        if let Some(fault) = self.fault {
            return Err(fault);
        }
        let (setup, stock) = (&self.setup, self.table.into_stock());
        let departures =
            setup.design.as_ref().map(|it| outcome::compare(&stock, it, &mut self.log));
        let lacks = [
            (setup.material.is_none(), "forces", "the stock has no `material`"),
            (setup.fixtures.is_empty(), "fixtures", "the set-up has none"),
            (setup.design.is_none(), "design", "the set-up has none"),
        ];
        let unchecked =
            |(_, check, reason): (_, _, &str)| Unchecked { check, reason: reason.to_owned() };
        self.unchecked.extend(lacks.into_iter().filter(|lack| lack.0).map(unchecked));
        Ok(Outcome {
            removed_volume: (self.blank_volume - stock.volume()).max(0.0),
            peaks: setup.material.as_ref().map(|_| self.peaks),
            findings: self.log.findings(),
            unchecked: self.unchecked,
            chart: self.chart,
            departures,
            stock,
        })
    }

    fn follow_inbox(&mut self) {
        let mut inbox = std::mem::take(&mut self.inbox);
        for mail in inbox.drain(..) {
            match mail {
                Mail::Event(..) if self.fault.is_some() => {}
                Mail::Event(line, event) => {
                    if let Err(fault) = self.follow(line, event) {
                        self.fault.get_or_insert(fault.at(line));
                    }
                }
                Mail::Turn(to_machine) => self.to_machine = to_machine,
            }
        }
        self.inbox = inbox;
    }

    /// Measures the run and hands it to the table, to make way for `next`.
    fn end_run(&mut self, next: Option<&Measured>) {
        let Some(assembly) = self.assembly.as_ref().filter(|_| !self.run.is_empty()) else {
            return;
        };
        let Some(flutes) = &assembly.flutes else { return };
        self.table.settle(&mut self.log);
        let (stock, limits) = (self.table.stock(), &self.setup.limits);
        let mill = assembly.mill.as_ref().and_then(|mill| mill.as_ref().ok());
        let gauge = Gauge { stock, assembly, flutes, mill, limits, detail: self.detail };
        for (origin, sample) in self.run.measure(&gauge, &self.peaks) {
            if let (Some(_), Some(Err(lack)), None) = (&sample.cut, &assembly.mill, &self.fault) {
                self.fault = Some(lack.clone().at(origin.line));
            }
            if let Some(Cut { forces: Some(forces), .. }) = &sample.cut {
                self.peaks.add(origin.line, forces);
            }
            outcome::judge(origin, &sample, limits, &mut self.log);
            self.chart.add(&sample);
            if self.detail != Detail::Totals {
                self.samples.push(sample);
            }
        }
        for leg in self.run.release(next, stock.resolution().mm()) {
            self.table.sweep(assembly, &leg, &mut self.log);
        }
    }
}

impl Sink<Event> for Simulation {
    fn push(&mut self, line: u32, event: Event) {
        const MOST_WAITING: usize = 256;

        self.inbox.push(Mail::Event(line, event));
        if self.setup.material.is_none() && self.detail == Detail::Totals {
            self.follow_inbox();
        } else if self.inbox.len() >= MOST_WAITING {
            // Measuring shares out many small tasks. From outside the pool, each would cost this
            // thread a sleep and a waking.
            rayon::scope(|_| self.follow_inbox());
        }
    }

    fn report(&mut self, finding: Finding) {
        self.follow_inbox();
        self.log.tell(finding);
    }

    fn is_closed(&self) -> bool {
        self.fault.is_some()
    }
}
