//! `postwright path`

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use clap::Args;
use postwright_model::geometry::Pose;
use postwright_model::machine::{AxisSet, Joints};
use postwright_model::toolpath::{
    Compensation, Event, Feed, Hole, HoleKind, PathBasis, Rotation, Side, Stop,
};
use postwright_model::{Finding, Sink};
use postwright_pipeline::{Input, Run, plainest_machine};
use serde_json::{Value, json};

use super::Outcome;
use crate::arguments::{Global, RunFlags, open};
use crate::show;

const EXAMPLES: &str = "\
Examples:
  postwright path part.apt
  postwright path impeller.ngc -m mill5-table-ac --from linuxcnc";

/// Print an input's toolpath, one JSON object a line
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A CL file, an NC program or a job; `-` for standard input
    input: PathBuf,
    /// The machine that an NC program or a job is for
    #[arg(short, long)]
    machine: Option<String>,
    #[command(flatten)]
    flags: RunFlags,
}

pub fn run(arguments: Arguments, global: &Global) -> Outcome {
    let (registry, options) = (global.registry()?, arguments.flags.into());
    let machine = match &arguments.machine {
        Some(name) => registry.machine(name)?,
        None => plainest_machine(&registry, AxisSet::LINEAR)?,
    };
    let input = Input::Text(open(&arguments.input)?);
    let mut printer = Printer {
        out: BufWriter::new(io::stdout().lock()),
        kept: global.json.then(Vec::new),
        is_broken: false,
    };
    let mut summary = Run::new(&registry, &machine, &options).path(&input, &mut printer);
    summary.results.extend(printer.kept.take().map(|events| ("events".to_owned(), events.into())));
    drop(printer);
    Ok(show::summary(&summary, global))
}

struct Printer<W> {
    out: W,
    /// Under `--json` the events become part of the one object.
    kept: Option<Vec<Value>>,
    /// Whether the reader has gone, as `head` does.
    is_broken: bool,
}

impl<W: Write> Sink<Event> for Printer<W> {
    fn push(&mut self, line: u32, event: Event) {
        let (kind, details) = describe(&event);
        let object = joined(json!({ "line": line, "type": kind }), details);
        match &mut self.kept {
            Some(kept) => kept.push(object),
            None => self.is_broken |= writeln!(self.out, "{object}").is_err(),
        }
    }

    fn report(&mut self, _: Finding) {}

    fn is_closed(&self) -> bool {
        self.is_broken
    }
}

#[deny(clippy::wildcard_enum_match_arm)]
fn describe(event: &Event) -> (&'static str, Value) {
    match event {
        Event::Rapid(end) => ("rapid", pose(end)),
        Event::Line(end) => ("line", pose(end)),
        Event::Arc(arc) => {
            let [tip, centre, normal] =
                [&arc.end.coords, &arc.centre.coords, &arc.normal].map(|it| it.as_slice());
            (
                "arc",
                json!({ "tip": tip, "centre": centre, "normal": normal, "sweep_deg": arc.sweep }),
            )
        }
        Event::Hole(cycle) => ("hole", hole(cycle)),
        Event::Position(position) => ("position", json!({ "tip": position })),
        Event::Park(park) => ("park", json!({ "axes": positions(park.axes, park.to.as_ref()) })),
        Event::Feed(feed) => match feed {
            Feed::PerMinute(speed) => ("feed", json!({ "mm_per_min": speed })),
            Feed::PerRevolution(advance) => ("feed", json!({ "mm_per_rev": advance })),
            Feed::Duration(time) => ("feed", json!({ "seconds": time })),
        },
        Event::Tool(tool) => {
            let diameter = tool.radius().map(|radius| radius * 2.0);
            (
                "tool",
                json!({ "number": tool.number, "name": tool.name, "diameter": diameter, "length": tool.length }),
            )
        }
        Event::LengthOffset(register) => ("length_offset", json!({ "register": register })),
        Event::Spindle(spindle) => {
            let direction = spindle
                .rotation
                .map_or("off", |it| if it == Rotation::Clockwise { "cw" } else { "ccw" });
            ("spindle", json!({ "direction": direction, "rpm": spindle.speed }))
        }
        Event::Coolant(coolant) => ("coolant", json!({ "on": coolant.names().collect::<Value>() })),
        Event::Dwell(time) => ("dwell", json!({ "seconds": time })),
        Event::Compensation(on) => ("compensation", compensation(on.as_ref())),
        Event::WorkOffset(number) => ("work_offset", json!({ "number": number })),
        Event::StoreOffset(stored) => (
            "store_offset",
            json!({ "number": stored.number, "axes": positions(stored.axes, Some(&stored.origin)) }),
        ),
        Event::Stop(stop) => ("stop", json!({ "optional": *stop == Stop::Optional })),
        Event::Units(units) => ("units", json!({ "source": units })),
        Event::Title(text) => ("title", json!({ "text": text })),
        Event::Operation(text) => ("operation", json!({ "text": text })),
        Event::Comment(text) => ("comment", json!({ "text": text })),
        Event::Custom(custom) => {
            ("word", json!({ "word": custom.word, "arguments": custom.arguments }))
        }
        _ => unreachable!("every kind is named above"),
    }
}

fn compensation(on: Option<&Compensation>) -> Value {
    let Some(on) = on else { return json!({ "side": "off" }) };
    let side = if on.side == Side::Left { "left" } else { "right" };
    let path = if on.basis == PathBasis::Contour { "contour" } else { "centre" };
    let mut fields =
        json!({ "side": side, "path": path, "register": on.register, "radius": on.radius });
    if let Some(normal) = on.normal {
        fields["normal"] = json!(normal.as_slice());
    }
    fields
}

fn pose(pose: &Pose) -> Value {
    let roll = pose.roll.map_or(json!({}), |roll| json!({ "roll": roll.as_slice() }));
    joined(json!({ "tip": pose.tip.coords.as_slice(), "axis": pose.axis.as_slice() }), roll)
}

#[deny(clippy::wildcard_enum_match_arm)]
fn hole(hole: &Hole) -> Value {
    let own = match hole.kind {
        HoleKind::Peck(peck) | HoleKind::ChipBreak(peck) => {
            json!({ "first_peck": peck.first, "peck": peck.next })
        }
        HoleKind::Tap { pitch, left_hand } => json!({ "pitch": pitch, "left_hand": left_hand }),
        HoleKind::Ream { feed_out } => json!({ "feed_out": feed_out }),
        HoleKind::FineBore { shift } => json!({ "shift": shift }),
        HoleKind::BackBore { shift, cut } => json!({ "shift": shift, "cut": cut }),
        HoleKind::Drill | HoleKind::Bore | HoleKind::ManualBore => json!({}),
        _ => unreachable!("every kind is named above"),
    };
    joined(
        json!({ "kind": hole.kind.name(), "depth": hole.depth, "clearance": hole.clearance, "dwell_s": hole.dwell }),
        own,
    )
}

/// Each of `axes` with its position, or with null for its home.
fn positions(axes: AxisSet, at: Option<&Joints>) -> Value {
    axes.iter()
        .map(|axis| (axis.to_string().to_lowercase(), json!(at.map(|at| at[axis]))))
        .collect()
}

fn joined(mut first: Value, second: Value) -> Value {
    if let (Value::Object(first), Value::Object(second)) = (&mut first, second) {
        first.extend(second);
    }
    first
}
