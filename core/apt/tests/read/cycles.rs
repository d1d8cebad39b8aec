//! Drilling cycles.

use postwright_model::toolpath::{HoleKind, Peck};
use postwright_model::units::{Length, Time, Velocity};

use super::*;

fn hole(producer: Producer, cycle: &str) -> Hole {
    read_as(producer, &format!("SPINDL/400 | CYCLE/{cycle} | GOTO/0,0,0")).holes()[0]
}

#[test]
fn a_hole_is_approached_from_above_and_the_feed_comes_back() {
    let records = "FEDRAT/900 | GOTO/9,0,-1 | CYCLE/DRILL,FEDTO,6,MMPM,80,RAPTO,2,RTRCTO,20 \
        | GOTO/0,0,0 | GOTO/30,0,0 | CYCLE/OFF | GOTO/30,0,19";
    assert_eq!(
        read(records).trace(),
        "900 mm/min | line 9,0,-1 | rapid 9,0,2 | rapid 0,0,2 | 80 mm/min | drill 8 mm | rapid 0,0,20 \
         | rapid 30,0,20 | rapid 30,0,2 | drill 8 mm | rapid 30,0,20 | 900 mm/min | line 30,0,19"
    );
}

#[test]
fn a_tilted_hole_runs_along_its_axis() {
    let reading = read("CYCLE/DRILL,FEDTO,6,MMPM,80,RAPTO,5,RTRCTO,10 | GOTO/0,0,0,.6,0,.8");
    assert_eq!(
        reading.trace(),
        "rapid 6,0,8 | rapid 3,0,4 | 80 mm/min | drill 11 mm | rapid 6,0,8"
    );
}

#[test]
fn a_rapid_inside_a_cycle_is_no_hole() {
    let reading = read("CYCLE/DRILL,5,MMPM,80,2 | GOTO/0,0,0 | RAPID | GOTO/0,0,40 | GOTO/9,0,0");
    assert_eq!(reading.holes().len(), 2);
}

#[test]
fn every_producers_form_gives_the_same_hole() {
    let mm = Length::from_mm;
    let drill = Hole::new(HoleKind::Drill, mm(12.0)).with_clearance(Some(mm(2.0)));
    for (producer, cycle) in [
        (Producer::Catia, "DRILL,10,2"),
        (Producer::Catia, "DRILL,10,2,80,MMPM,400,RPM"),
        (Producer::Nx, "DRILL,RAPTO,2,FEDTO,-10,RTRCTO,AUTO,MMPM,80"),
        (Producer::Creo, "DRILL,DEPTH,10,MMPM,80,CLEAR,5,RAPTO,3"),
        (Producer::SolidWorks, "DEEP2,FEDTO,10,1STPECK,15,SUBPECK,2,MMPM,80,RAPTO,2"),
        (Producer::Generic, "DRILL,10,MMPM,80,2"),
        (Producer::Generic, "DRILL,10,80,MMPM,2"),
    ] {
        assert_eq!(hole(producer, cycle), drill, "{cycle}");
    }
    let kind = HoleKind::Peck(Peck { next: mm(3.0), ..Peck::even(mm(5.0)) });
    assert_eq!(
        hole(Producer::Camworks, "DRILL,G98,10,PECKING,5,3,MMPM,80,2,25 25 DWELL,0.5"),
        drill.with_kind(kind).with_dwell(Time::from_seconds(0.5))
    );
}

#[test]
fn taps_reamers_and_boring_bars() {
    let kind = |producer, cycle: &str| hole(producer, &format!("{cycle},FEDTO,-9,RAPTO,2")).kind;
    let pitch = Length::from_mm(1.25);
    assert_eq!(kind(Producer::Generic, "TAP,MMPM,500"), HoleKind::Tap { pitch, left_hand: false });
    assert_eq!(
        kind(Producer::Generic, "TAP,LEFT,PITCH,1.25"),
        HoleKind::Tap { pitch, left_hand: true }
    );
    assert_eq!(kind(Producer::Generic, "REAM"), HoleKind::Ream { feed_out: None });
    assert_eq!(kind(Producer::Generic, "BORE"), HoleKind::Bore);
    assert_eq!(kind(Producer::Nx, "BORE"), HoleKind::Ream { feed_out: None });
    assert_eq!(kind(Producer::Nx, "BORE,NODRAG,SHIFT,1.25"), HoleKind::FineBore { shift: pitch });
    assert_eq!(
        kind(Producer::Nx, "DRILL,BRKCHP,STEP,1.25"),
        HoleKind::ChipBreak(Peck::even(pitch))
    );
}

#[test]
fn a_faulty_cycle_is_reported_once() {
    for (cycle, finding) in [
        ("DRILL,3,5", ("apt-ambiguous", 2)),
        ("DRILL,10,2,MMPM,100", ("apt-ambiguous", 2)),
        ("DRILL,MMPM,80,RAPTO,2", ("apt-bad-cycle", 2)),
        ("THRU,FEDTO,5", ("apt-unsupported", 2)),
        ("TAP,FEDTO,5,MMPM,80,RAPTO,2", ("apt-bad-cycle", 3)),
        ("DEEP,FEDTO,50,STEP,0.000001,RAPTO,2", ("apt-bad-cycle", 3)),
        ("ON", ("apt-bad-cycle", 3)),
    ] {
        assert_eq!(
            read(&format!("CYCLE/{cycle} | GOTO/0,0,0 | GOTO/9,0,0")).findings(),
            [finding],
            "{cycle}"
        );
    }
}

#[test]
fn a_cycles_feed_is_not_lent_to_milling() {
    let text =
        document("UNITS/MM\nCYCLE/DRILL,5,MMPM,80,2\nGOTO/0,0,0\nCYCLE/OFF\nGOTO/9,0,2\nFINI\n");
    assert_eq!(read_file(&text).findings(), [("missing-feed", 5)]);
    let options =
        Options { feed: Some(Velocity::from_mm_per_min(300.0)), ..Options::new(Producer::Generic) };
    assert!(read_with(&text, &options).trace().ends_with("drill 7 mm | 300 mm/min | line 9,0,2"));
}
