//! Actions as short lines of text, in mm and degrees to four decimals.

use postwright_model::geometry::Vector;
use postwright_model::machine::{Axis, AxisSet, Joints};
use postwright_model::program::{Action, Frame};
use postwright_model::toolpath::{Event, Feed};
use postwright_model::units::{Figure, Time};

pub fn action(action: &Action) -> String {
    match action {
        Action::Move(it) => match it.feed {
            None => format!("rapid {}", place(&it.to, it.known)),
            Some(rate) => format!("line {} {}", place(&it.to, it.known), feed(rate)),
        },
        Action::Arc(it) => {
            let [first, second, _] = it.plane.axes();
            let centre = Joints::default().with_linear(it.centre);
            let centre = words(&centre, AxisSet::of(first) | AxisSet::of(second));
            let (to, sweep) = (place(&it.to, AxisSet::ALL), figure(it.sweep.degrees()));
            format!("arc {to} about {centre} by {sweep} {}", feed(it.feed))
        }
        Action::Polynomial(it) => {
            format!("curve {} {}", place(&it.to, AxisSet::ALL), feed(it.feed))
        }
        Action::Cycle(it) => {
            let wait = (it.hole.dwell > Time::ZERO).then(|| format!(", {}", it.hole.dwell));
            let (kind, depth) = (it.hole.kind, it.hole.depth);
            format!("{kind}, {depth} deep{} {}", wait.unwrap_or_default(), feed(it.feed))
        }
        Action::Frame(frame) => match **frame {
            Frame::Axes => "frame of the axes".into(),
            Frame::ToolTip => "frame of the tip".into(),
            Frame::Tilted(plane) => {
                let shown = |point| words(&Joints::default().with_linear(point), AxisSet::LINEAR);
                let axis = |index| (plane * Vector::ith(index, 1.0)).into();
                let [x, z] = [0, 2].map(|index| shown(axis(index)));
                format!("plane at {}, x {x}, z {z}", shown(plane.translation.vector.into()))
            }
        },
        Action::LengthOffset(Some(register)) => format!("length {register}"),
        Action::LengthOffset(None) => "length off".into(),
        Action::Clamp(axes) => format!("clamp [{axes}]"),
        Action::Event(it) => event(it),
        Action::End => "end".into(),
    }
}

fn event(event: &Event) -> String {
    match event {
        Event::Park(park) => match park.to {
            Some(to) => format!("park {}", words(&to, park.axes)),
            None => format!("home {}", park.axes),
        },
        Event::Tool(tool) => match (tool.number, tool.radius()) {
            (Some(number), None) => format!("tool {number}"),
            (Some(number), Some(radius)) => format!("tool {number} of {}", radius * 2.0),
            (None, _) => format!("tool {}", tool.name),
        },
        Event::Spindle(spindle) => format!("spindle {spindle}"),
        Event::Coolant(coolant) => format!("coolant {coolant}"),
        Event::Dwell(time) => format!("dwell {time}"),
        Event::Compensation(None) => "compensation off".into(),
        Event::Compensation(Some(it)) => {
            let register = it.register.map(|register| format!(" D{register}"));
            let radius = it.radius.map(|radius| format!(" by {radius}"));
            let normal = it.normal.map(|normal| format!(" about {:?}", normal.as_slice()));
            let rest = [register, radius, normal].map(Option::unwrap_or_default).concat();
            format!("compensation {:?}{rest}", it.side)
        }
        Event::WorkOffset(number) => format!("offset {number}"),
        Event::StoreOffset(it) => format!("store {} {}", it.number, words(&it.origin, it.axes)),
        Event::Stop(stop) => format!("stop {stop:?}"),
        Event::Units(units) => format!("units {units}"),
        Event::Title(text) => format!("title {text}"),
        Event::Comment(text) => format!("comment {text}"),
        other => format!("{other:?}"),
    }
}

fn feed(feed: Feed) -> String {
    match feed {
        Feed::PerMinute(speed) => format!("F{}", figure(speed.mm_per_min())),
        Feed::PerRevolution(advance) => format!("F{} a turn", figure(advance.mm())),
        Feed::Duration(time) => format!("in {} s", figure(time.seconds())),
    }
}

fn place(at: &Joints, known: AxisSet) -> String {
    let turned = Axis::ROTARY.into_iter().filter(|&axis| at[axis].abs() > 1e-6).collect();
    words(at, known & (AxisSet::LINEAR | turned))
}

fn words(values: &Joints, axes: AxisSet) -> String {
    axes.iter().map(|axis| format!("{axis}{}", figure(values[axis]))).collect::<Vec<_>>().join(" ")
}

fn figure(value: f64) -> Figure {
    Figure((value * 1e4).round() / 1e4)
}
