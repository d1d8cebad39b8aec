//! The files of a shop's library, and the recordings of `diagnose`.

use postwright_model::Finding;
use postwright_model::geometry::{Point, Pose};
use postwright_model::tool::{Tool, ToolTable};
use postwright_model::toolpath::{Event, Feed, Spindle};
use postwright_model::units::{Rpm, Velocity};
use postwright_shop::diagnose::{Prediction, Recording, diagnose};
use postwright_shop::library::Library;
use postwright_sim::setup::Setup;
use postwright_sim::simulation::{Detail, Simulation};

use crate::files::fixture;
use crate::workshop::{WORKSHOP, config};

thread_local! {
    static PREDICTION: Prediction = predict().expect("the fixture can be cut");
}

/// `kind` is the middle of the file's name.
pub fn library(bytes: &[u8], kind: &str) -> Result<(), Finding> {
    let tools = ToolTable::read(&config(fixture("features/tools.toml").as_bytes())?)?;
    WORKSHOP.with(|shop| {
        shop.save(&format!("{kind}.{kind}.toml"), bytes);
        let knowledge = Library::new(shop.folder(), kind).knowledge()?;
        tools.iter().for_each(|tool| drop(knowledge.advise(tool, None, None)));
        Ok(())
    })
}

pub fn recording(bytes: &[u8]) -> Result<(), Finding> {
    let recording = Recording::new("recording", bytes, None)?;
    match PREDICTION.with(|prediction| diagnose(prediction, recording, &mut |_| {})) {
        // It has been read, whether or not it shows this cut.
        Err(finding) if finding.code.name() != "other-recording" => Err(finding),
        _ => Ok(()),
    }
}

/// The forces of a short side cut.
fn predict() -> Result<Prediction, Finding> {
    let setup = config(fixture("cutting/side-cut.setup.toml").as_bytes())?;
    let setup = WORKSHOP.with(|shop| Setup::read(&setup, shop.folder()))?;
    let at = |x| Pose::upright(Point::new(x, 0.0, -8.0));
    let cut = [
        Event::Tool(Box::new(Tool::numbered(1))),
        Event::Spindle(Spindle::clockwise(Rpm::from_rpm(2500.0))),
        Event::Feed(Feed::PerMinute(Velocity::from_mm_per_min(200.0))),
        Event::Rapid(at(-6.0)),
        Event::Line(at(2.0)),
    ];
    let samples = Simulation::new(&setup, Detail::Contacts)?.cut(1, &cut)?;
    assert!(samples.iter().any(|sample| sample.cut.is_some()));
    let material = setup.material.as_ref().expect("the set-up has a material");
    let mut prediction = Prediction::new("cut", material, None);
    samples.iter().for_each(|sample| prediction.add(sample));
    Ok(prediction)
}
