use std::path::Path;

use postwright_model::config::Config;
use postwright_model::geometry::{Point, Vector};
use postwright_model::tool::Tool;
use postwright_model::toolpath::{Arc, Compensation, PathBasis, Rotation, Side, Spindle};
use postwright_model::units::{Angle, Rpm};

use super::*;
use crate::samples::{line, mm, rapid};
use crate::simulation::{Detail, Simulation};

const SETUP: &str = "resolution = 0.5\n[stock]\nmin = [0, -20, -20]\nmax = [40, 20, 0]\n\
    material = 'cast-iron'\n[[tool]]\nnumber = 1\nshape = 'flat'\ndiameter = 10\nflutes = 2\n\
    material = 'carbide'\nhelix_angle = 30\n[limits]\nforce = 600";
const SPEED: Rpm = Rpm::from_rpm(2500.0);

fn per_minute(feed: f64) -> Feed {
    Feed::PerMinute(Velocity::from_mm_per_min(feed))
}

/// `moves` at 200 mm/min with new feeds. The first is on line 4.
fn adapted(moves: &[Event]) -> Adapted {
    let setup = Setup::read(&Config::new("setup.toml", SETUP), Path::new("")).unwrap();
    let start = [
        Event::Tool(Box::new(Tool::numbered(1))),
        Event::Spindle(Spindle::clockwise(SPEED)),
        Event::Feed(per_minute(200.0)),
    ];
    let events = start.iter().chain(moves).cloned();
    let toolpath: Vec<Step> = events.zip(1..).map(|(item, line)| Step { line, item }).collect();
    let mut simulation = Simulation::new(&setup, Detail::Samples).unwrap();
    let mut survey = Survey::default();
    for Step { line, item } in &toolpath {
        let samples = simulation.cut(*line, std::slice::from_ref(item)).unwrap();
        samples.iter().for_each(|sample| survey.add(sample));
    }
    adapt(&toolpath, &survey, FeedRange { lowest: 100.0, highest: 1500.0 })
}

/// The feed of each cut on `line`.
fn feeds_on(adapted: &Adapted, line: u32) -> Vec<Feed> {
    let (mut feed, mut feeds) = (None, Vec::new());
    for step in &adapted.toolpath {
        match step.item {
            Event::Feed(new) => feed = Some(new),
            _ if step.line == line => feeds.extend(feed),
            _ => {}
        }
    }
    feeds
}

#[test]
fn the_parts_of_an_arc_make_up_the_arc() {
    let (centre, end) = (Point::new(0.0, 0.0, -3.0), Point::new(-12.0, 0.0, -4.0));
    let arc = Arc { end, centre, normal: Vector::z_axis(), sweep: Angle::from_degrees(360.0) };
    let toolpath = adapted(&[rapid(-12.0, 0.0, -3.0), Event::Arc(arc)]).toolpath;
    let (mut turned, mut parts) = (0.0, 0);
    for step in &toolpath {
        let Event::Arc(part) = step.item else { continue };
        (turned, parts) = (turned + part.sweep.radians(), parts + 1);
        let drop = turned / arc.sweep.radians();
        let expected = Point::new(-12.0 * turned.cos(), -12.0 * turned.sin(), -3.0 - drop);
        assert!((part.end - expected).norm() < 1e-9, "{part:?}");
    }
    assert!((turned - arc.sweep.radians()).abs() < 1e-12 && (3..12).contains(&parts), "{parts}");
}

#[test]
fn a_compensated_move_is_not_split() {
    let left = Compensation::new(Side::Left, PathBasis::Centre);
    let slot = [rapid(-30.0, 0.0, -3.0), line(70.0, 0.0, -3.0)];
    assert!(feeds_on(&adapted(&slot), 5).len() > 2);
    let compensated = adapted(&[&[Event::Compensation(Some(left))], &slot[..]].concat());
    assert_eq!(feeds_on(&compensated, 6).len(), 1);
}

#[test]
fn a_tap_keeps_its_feed_and_a_drill_is_only_slowed() {
    let hole = |kind| Event::Hole(Box::new(Hole::new(kind, mm(6.0))));
    let feeds = |feed: f64, kind| {
        feeds_on(&adapted(&[Event::Feed(per_minute(feed)), rapid(20.0, 0.0, 2.0), hole(kind)]), 6)
    };
    let tap = HoleKind::Tap { pitch: mm(1.0), left_hand: false };
    assert_eq!(feeds(2500.0, tap), [per_minute(2500.0)]);
    assert_eq!(feeds(60.0, HoleKind::Drill), [per_minute(60.0)]);
    // Two lips of 5 mm: 600 N = 10·(9.475 + 552.556·s), and the feed is 2·s·2500.
    let [Feed::PerMinute(slowed)] = feeds(2500.0, HoleKind::Drill)[..] else { panic!() };
    assert!((slowed.mm_per_min() / 457.2 - 1.0).abs() < 0.01, "{slowed}");

    let back = Spindle { rotation: Some(Rotation::CounterClockwise), speed: SPEED };
    let (down, up) = (line(20.0, 0.0, -4.0), line(20.0, 0.0, 2.0));
    let by_hand = adapted(&[rapid(20.0, 0.0, 2.0), down, Event::Spindle(back), up]);
    assert_eq!([5, 7].map(|line| feeds_on(&by_hand, line)), [[per_minute(200.0)]; 2]);
}

#[test]
fn a_move_that_no_feed_fits_is_listed_and_gets_the_lowest() {
    let adapted =
        adapted(&[rapid(-30.0, 0.0, -19.0), line(-9.0, 0.0, -19.0), line(20.0, 0.0, -19.0)]);
    assert_eq!((&adapted.unfit[..], adapted.findings[0].line()), (&[6][..], Some(6)));
    assert_eq!(feeds_on(&adapted, 5), [per_minute(1500.0)]);
    assert_eq!(feeds_on(&adapted, 6).last(), Some(&per_minute(100.0)));
}
