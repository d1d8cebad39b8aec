//! From a job file to an [`Order`]: all that is asked, with nothing left open.

mod design;
pub mod file;
mod grinder;
mod keys;
pub mod proportions;
mod wheels;

use std::ops::RangeInclusive;

pub use grinder::{Grinder, check};
pub use keys::Table;
use postwright_plugin::Finding;
use postwright_plugin::config::Config;
use postwright_plugin::toolpath::Coolant;
use postwright_plugin::units::{Angle, Length, Rpm, Velocity};

use crate::design::Design;
use crate::wheel::Pack;

/// A drill, and how to grind it.
#[derive(Clone, Debug)]
pub struct Order {
    pub design: Design,
    pub pack: Pack,
    pub process: Process,
    pub tolerance: Tolerance,
    pub grinder: Grinder,
}

/// As [`file::Process`].
#[derive(Clone, Copy, Debug)]
pub struct Process {
    pub infeed: Length,
    pub flute_infeed: Length,
    pub finish_infeed: Length,
    pub spark_out: u8,
    pub feed: Velocity,
    pub finish_feed: Velocity,
    pub plunge_feed: Velocity,
    pub clearance: Length,
    pub coolant: Coolant,
}

/// As [`file::Tolerance`].
#[derive(Clone, Copy, Debug)]
pub struct Tolerance {
    pub angle: Angle,
    pub length: Length,
    pub outer_edge_length: Length,
}

/// The tables that both job files have.
pub struct Common<'a> {
    pub blank: &'a file::Blank,
    flutes: Option<&'a file::Flutes>,
    process: &'a file::Process,
    wheels: &'a file::Wheels,
    tolerance: &'a file::Tolerance,
}

/// A job file of either kind.
pub trait Drill {
    fn design(&self, file: &Config) -> Result<Design, Finding>;

    fn common(&self) -> Common<'_>;

    /// Whether it leaves a crescent's relief to the standard proportions.
    fn has_standard_crescent_relief(&self) -> bool {
        false
    }

    /// `speeds` are the spindle's, which wheels without a stated speed keep to.
    fn order(
        &self,
        file: &Config,
        grinder: Grinder,
        speeds: Option<&RangeInclusive<Rpm>>,
    ) -> Result<Order, Finding> {
        let (design, common) = (self.design(file)?, self.common());
        Ok(Order {
            pack: wheels::pack(common.wheels, &design, speeds, file)?,
            process: process(&common, file)?,
            tolerance: tolerance(common.tolerance, Table::new(file, "tolerance"))?,
            design,
            grinder,
        })
    }
}

impl Drill for file::MultiFacetDrill {
    fn design(&self, file: &Config) -> Result<Design, Finding> {
        design::multi_facet(self, file)
    }

    fn has_standard_crescent_relief(&self) -> bool {
        self.point.crescent_relief.is_none()
    }

    fn common(&self) -> Common<'_> {
        let Self { blank, flutes, process, wheels, tolerance, .. } = self;
        Common { blank, flutes: flutes.as_ref(), process, wheels, tolerance }
    }
}

impl Drill for file::HelicalDrill {
    fn design(&self, file: &Config) -> Result<Design, Finding> {
        design::helical(self, file)
    }

    fn common(&self) -> Common<'_> {
        let Self { blank, flutes, process, wheels, tolerance, .. } = self;
        Common { blank, flutes: flutes.as_ref(), process, wheels, tolerance }
    }
}

fn process(common: &Common<'_>, file: &Config) -> Result<Process, Finding> {
    let (stated, table) = (common.process, Table::new(file, "process"));
    let diameter = common.blank.diameter.mm();
    let infeeds = diameter / 2000.0..=diameter;
    let infeed = table.length("infeed", stated.infeed, diameter / 40.0, infeeds.clone())?;
    let flute_infeed = common.flutes.and_then(|flutes| flutes.infeed);
    let flutes = Table::new(file, "flutes");
    let finish = (infeed.mm() / 5.0).min(0.02);
    // Slower on a thin drill, where the same feed would spin the work head.
    let feed = table.feed("feed", stated.feed, (25.0 * diameter).min(200.0))?;
    let spark_out = stated.spark_out.unwrap_or(1);
    table.number("spark_out", Some(spark_out.into()), 0.0..=10.0, "")?;
    let is = |coolant| stated.coolant.unwrap_or(file::Coolant::Flood) == coolant;
    Ok(Process {
        infeed,
        flute_infeed: flutes.length("infeed", flute_infeed, diameter / 10.0, infeeds)?,
        finish_infeed: table.length(
            "finish_infeed",
            stated.finish_infeed,
            finish,
            infeed.mm() / 500.0..=infeed.mm(),
        )?,
        spark_out,
        feed,
        finish_feed: table.feed("finish_feed", stated.finish_feed, feed.mm_per_min() / 2.0)?,
        plunge_feed: table.feed("plunge_feed", stated.plunge_feed, feed.mm_per_min() / 4.0)?,
        clearance: table.length("clearance", stated.clearance, 1.0, 0.05..=50.0)?,
        coolant: Coolant::of([is(file::Coolant::Flood), is(file::Coolant::Mist), false]),
    })
}

fn tolerance(stated: &file::Tolerance, table: Table<'_>) -> Result<Tolerance, Finding> {
    let edge = stated.outer_edge_length;
    Ok(Tolerance {
        angle: table.angle("angle", stated.angle, 0.3, 0.0..=5.0)?,
        length: table.length("length", stated.length, 0.02, 0.0..=1.0)?,
        outer_edge_length: table.length("outer_edge_length", edge, 0.05, 0.0..=1.0)?,
    })
}
