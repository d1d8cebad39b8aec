//! Events cross the ABI unchanged, and those that cannot be right do not cross.

#![allow(unsafe_code, reason = "these tests stand on both sides of the C boundary")]

use postwright_plugin::abi::*;
use postwright_plugin::bridge::Arena;
use postwright_plugin::geometry::{Direction, Point, Pose, Vector};
use postwright_plugin::machine::{AxisSet, Joints};
use postwright_plugin::tool::{Cutter, HolderSection, Shape, Tool, ToolModel};
use postwright_plugin::toolpath::*;
use postwright_plugin::units::{Angle, Length, Rpm, Time, Units, Velocity};

const fn mm(value: f64) -> Length {
    Length::from_mm(value)
}

fn assert_unchanged(events: impl IntoIterator<Item = Event>) {
    for event in events {
        let mut arena = Arena::default();
        // SAFETY: the arena is alive.
        assert_eq!(unsafe { PwEvent::new(7, &event, &mut arena).read() }, Ok(event));
    }
}

#[test]
fn moves_and_settings_cross_unchanged() {
    let (tip, at) = (Point::new(1.0, -2.0, 3.5), Joints([1.0, 2.0, 3.0, 4.0, 5.0, 6.0]));
    let axis = Direction::new_normalize(Vector::new(0.0, 0.3, 0.7));
    let wear = Compensation::new(Side::Right, PathBasis::Centre).by(Some(0), None);
    let full = Compensation::new(Side::Left, PathBasis::Contour).by(None, Some(mm(0.0)));
    let speed = Rpm::from_rpm(900.0);
    assert_unchanged([
        Event::Rapid(Pose::new(tip, axis)),
        Event::Line(Pose { tip, axis, roll: Some(Vector::x_axis()) }),
        Event::Arc(Arc { end: tip, centre: -tip, normal: axis, sweep: Angle::from_degrees(725.0) }),
        Event::Position([None, Some(mm(0.0)), Some(mm(5.0))]),
        Event::Park(Park { axes: AxisSet::ROTARY, to: None }),
        Event::Park(Park { axes: AxisSet::LINEAR, to: Some(at) }),
        Event::Feed(Feed::PerMinute(Velocity::from_mm_per_min(300.0))),
        Event::Feed(Feed::PerRevolution(mm(0.1))),
        Event::Feed(Feed::Duration(Time::from_seconds(0.2))),
        Event::LengthOffset(12),
        Event::Spindle(Spindle::clockwise(speed)),
        Event::Spindle(Spindle { rotation: Some(Rotation::CounterClockwise), speed }),
        Event::Spindle(Spindle { rotation: None, speed }),
        Event::Dwell(Time::from_seconds(1.5)),
        Event::WorkOffset(8),
        Event::StoreOffset(Box::new(StoredOffset { number: 2, axes: AxisSet::ALL, origin: at })),
        Event::Title("Träger".into()),
        Event::Operation("rough".into()),
        Event::Comment(String::new()),
        Event::Custom(Box::new(Custom {
            word: "THRU".into(),
            arguments: vec!["ON".into(), "70".into()],
        })),
    ]);
    assert_unchanged(
        [Coolant::OFF, Coolant::FLOOD, Coolant::MIST, Coolant::THROUGH].map(Event::Coolant),
    );
    assert_unchanged([Some(wear), Some(full), None].map(Event::Compensation));
    assert_unchanged([Stop::Always, Stop::Optional].map(Event::Stop));
    assert_unchanged([Units::Mm, Units::Inch].map(Event::Units));
}

#[test]
fn holes_cross_unchanged() {
    let kinds = [
        HoleKind::Drill,
        HoleKind::Peck(Peck { first: mm(3.0), next: mm(2.0), gap: mm(0.5) }),
        HoleKind::ChipBreak(Peck::even(mm(1.0))),
        HoleKind::Tap { pitch: mm(1.25), left_hand: false },
        HoleKind::Tap { pitch: mm(1.25), left_hand: true },
        HoleKind::Ream { feed_out: None },
        HoleKind::Ream { feed_out: Some(Velocity::from_mm_per_min(500.0)) },
        HoleKind::Bore,
        HoleKind::FineBore { shift: mm(0.2) },
        HoleKind::BackBore { shift: mm(2.0), cut: mm(4.0) },
        HoleKind::ManualBore,
    ];
    for clearance in [None, Some(mm(0.0)), Some(mm(2.0))] {
        let hole = |kind| {
            Hole::new(kind, mm(9.0)).with_clearance(clearance).with_dwell(Time::from_seconds(0.5))
        };
        assert_unchanged(kinds.map(|kind| Event::Hole(Box::new(hole(kind)))));
    }
}

#[test]
fn tools_cross_unchanged() {
    let cutter = Cutter::bull(mm(10.0), mm(1.0)).with_height(mm(22.0));
    let mut full = Tool::new(3, Shape::Cutter(cutter));
    (full.name, full.material, full.flutes) = ("bull".into(), Some("carbide".into()), Some(2));
    full.pitch_angles = [170.0, 190.0].map(Angle::from_degrees).into();
    full.helix_angle = Some(Angle::ZERO);
    [full.flute_length, full.shank_diameter, full.overhang, full.length] =
        [22.0, 12.0, 40.0, 110.0].map(|size| Some(mm(size)));
    full.holder = vec![HolderSection { diameter: mm(32.0), length: mm(70.0) }];
    let tools =
        [Tool::default(), Tool::numbered(0), Tool::new(4, Shape::Outline(cutter.profile())), full];
    assert_unchanged(tools.map(|tool| Event::Tool(Box::new(tool))));
}

#[test]
fn values_that_cannot_be_right_are_refused_with_their_line() {
    let up = PwVector { z: 1.0, ..PwVector::default() };
    let pose = |pose| PwEventData { pose };
    let upright = PwPose { axis: up, ..PwPose::default() };
    let hole = PwHole { kind: PW_HOLE_PECK, depth: 10.0, peck: 1e-6, ..PwHole::default() };
    let cases = [
        (PW_LINE, pose(PwPose::default()), "the length of the tool axis cannot be 0"),
        (
            PW_LINE,
            pose(PwPose { tip: PwVector { x: f64::NAN, ..up }, ..upright }),
            "a coordinate cannot be NaN",
        ),
        (
            PW_RAPID,
            pose(PwPose { roll: up, ..upright }),
            "the roll is 0° from the tool axis, not square to it",
        ),
        (PW_FEED, PwEventData { value: 0.0 }, "a feed cannot be 0"),
        (PW_DWELL, PwEventData { value: -1.0 }, "a dwell cannot be -1"),
        (PW_WORK_OFFSET, PwEventData { number: 0 }, "a work offset's number cannot be 0"),
        (PW_HOLE, PwEventData { hole }, "pecks of 0.000001 mm make more than 100000 in one hole"),
        (PW_TOOL, PwEventData { tool: std::ptr::null() }, "the tool is null"),
        (0, PwEventData { number: 0 }, "there is no kind of event 0"),
    ];
    for (kind, data, message) in cases {
        // SAFETY: each case sets the member that its kind names.
        let finding = unsafe { PwEvent { kind, line: 4, data }.read() }.unwrap_err();
        assert_eq!(finding.to_string(), format!("line 4: {message}"));
    }
}
