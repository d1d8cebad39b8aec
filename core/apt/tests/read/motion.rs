//! Straight moves, units, frames and settings.

use postwright_model::geometry::Vector;
use postwright_model::toolpath::{PathBasis, Side};
use postwright_model::units::Units;

use super::*;

#[test]
fn rapid_holds_for_one_move() {
    let reading = read("RAPID | GOTO/0,0,5 | GOTO/0,0,1 | GODLTA/1,2,0 | RAPID/ | GODLTA/9");
    assert_eq!(reading.trace(), "rapid 0,0,5 | line 0,0,1 | line 1,2,1 | rapid 1,2,10");
}

#[test]
fn home_is_the_from_point_or_else_the_machines() {
    assert_eq!(
        read("FROM/0,0,50 | GOTO/1,1,1 | GOHOME").trace(),
        "rapid 0,0,50 | line 1,1,1 | rapid 0,0,50"
    );
    assert_eq!(read("GOTO/1,1,1 | GOHOME").trace(), "line 1,1,1 | park Z | park X, Y");
    assert_eq!(read("CLEARP/XYPLAN,20 | GOTO/1,1,1 | RETRCT").trace(), "line 1,1,1 | rapid 1,1,20");
}

#[test]
fn origin_is_taken_away_and_trans_is_added() {
    let reading =
        read("ORIGIN/10,0,0 | GOTO/1,1,1 | TRANS/0,5,0 | GOTO/1,1,1 | ORIGIN/NOMORE | GOTO/1,1,1");
    assert_eq!(reading.trace(), "line -9,1,1 | line -9,6,1 | line 1,6,1");
}

#[test]
fn points_may_have_names() {
    assert_eq!(
        read("P1 = POINT/1,2,3 | GOTO/p1 | GOTO/(POINT/4,5,6)").trace(),
        "line 1,2,3 | line 4,5,6"
    );
    assert_eq!(read("L1 = LINE/0,0,0,1,1,1 | GOTO/L1").findings(), [("apt-bad-record", 3)]);
}

#[test]
fn whether_the_tool_axis_is_modal_hangs_on_the_producer() {
    let records = "GOTO/0,0,0,1,0,0 | GOTO/1,0,0";
    assert_eq!(read_as(Producer::Nx, records).poses()[1].axis, Vector::x_axis());
    assert_eq!(read_as(Producer::SolidWorks, records).poses()[1].axis, Vector::z_axis());
    assert_eq!(read(records).findings(), [("apt-ambiguous", 3)]);
    assert_eq!(read(&format!("MULTAX/ON | {records}")).poses()[1].axis, Vector::x_axis());
    assert_eq!(
        read("MULTAX | GOTO/0,0,0,1,0,0 | MULTAX/OFF | GOTO/1,0,0").poses()[1].axis,
        Vector::z_axis()
    );
}

#[test]
fn a_later_nx_system_is_carried_into_the_first() {
    let records =
        "MSYS/5,0,0,1,0,0,0,1,0 | GOTO/1,2,3 | MSYS/5,10,0,1,0,0,0,0,1 | GOTO/1,2,3,0,0,1";
    let reading = read_as(Producer::Nx, records);
    assert_eq!(reading.trace(), "line 1,2,3 | line 1,7,2");
    assert!((*reading.poses()[1].axis + Vector::y()).norm() < 1e-12);
    assert_eq!(reading.findings(), [("apt-doubtful", 4)]);
}

#[test]
fn a_second_set_up_with_its_own_axes_is_refused() {
    let records = "ROTABL/1.5708,AAXIS | GOTO/0,0,0 | ROTABL/-1.5708,AAXIS | ROTABL/1.5708,AAXIS | GOTO/1,0,0";
    assert_eq!(read_as(Producer::Camworks, records).trace(), "line 0,0,0 | line 1,0,0");
    let turned = read_as(Producer::Camworks, &format!("{records} | ROTABL/0,AAXIS | GOTO/2,0,0"));
    assert_eq!(turned.findings(), [("apt-unsupported", 8)]);
    let matrix = |x| format!("$$ 1 0 0 {x} | $$ 0 1 0 0 | $$ 0 0 1 0 | GOTO/0,0,0");
    let moved = read_as(Producer::Catia, &[matrix(5), matrix(5), matrix(9)].join(" | "));
    assert_eq!(moved.findings(), [("apt-unsupported", 13)]);
}

#[test]
fn units_come_from_the_record_then_the_flag_then_a_feed() {
    let first = |text: &str, units| {
        let reading =
            read_with(&document(text), &Options { units, ..Options::new(Producer::Generic) });
        (reading.events()[0].clone(), reading.poses()[0].tip.x)
    };
    let (mm, inch) = ((Event::Units(Units::Mm), 1.0), (Event::Units(Units::Inch), 25.4));
    assert_eq!(first("GOTO/1,0,0\nFEDRAT/IPM,10\n", None), inch);
    assert_eq!(first("GOTO/1,0,0\nFEDRAT/IPM,10\n", Some(Units::Mm)), mm);
    assert_eq!(first("FEDRAT/MMPM,10\nUNITS/INCHES\nGOTO/1,0,0\n", Some(Units::Mm)), inch);
    assert_eq!(
        read_file(&document("GOTO/1,0,0\nGOTO/2,0,0\nFINI\n")).findings(),
        [("missing-units", 1)]
    );
}

#[test]
fn a_bare_list_with_no_end_is_read_with_a_warning() {
    let reading = read_file(&document("UNITS/MM\nGOTO/1,0,0\nGOTO/2,0,0\n"));
    assert_eq!((reading.poses().len(), reading.findings()), (2, vec![("apt-no-end", 3)]));
}

#[test]
fn a_feed_keeps_its_own_unit_unless_catia_mislabels_it() {
    let trace = |producer| {
        let options = Options { units: Some(Units::Inch), ..Options::new(producer) };
        read_with(&document("FEDRAT/10,MMPM\nGOTO/1,0,0\nEND\n"), &options).trace()
    };
    assert_eq!(trace(Producer::Nx), "10 mm/min | line 25.4,0,0");
    assert_eq!(trace(Producer::Catia), "254 mm/min | line 25.4,0,0");
}

#[test]
fn settings_are_read_in_either_order() {
    let records = "FEDRAT/IPR,.01 | FEDRAT/.02 | FEDRAT/50,PERMIN | SPINDL/900CCLW | SPINDL/OFF | SPINDL/ON \
        | DELAY/30,REV | COOLNT/MIST | COOLNT/OFF | COOLNT/ON | OPSTOP | GOTO/0,0,0";
    assert_eq!(
        read(records).trace(),
        "0.254 mm/rev | 0.508 mm/rev | 50 mm/min | 900 rpm counter-clockwise | stopped | 900 rpm counter-clockwise \
         | dwell 2 s | coolant mist | coolant off | coolant mist | Stop(Optional) | line 0,0,0"
    );
}

#[test]
fn the_producer_says_what_a_compensated_path_is() {
    let compensation =
        |producer, records: &str| match read_as(producer, &format!("{records} | GOTO/0,0,0"))
            .events()[1..]
        {
            [Event::Compensation(Some(on)), Event::Line(_)] => (on.side, on.register, on.basis),
            ref other => panic!("{other:?}"),
        };
    let (left, contour, centre) = (Side::Left, PathBasis::Contour, PathBasis::Centre);
    assert_eq!(
        compensation(Producer::Generic, "CUTCOM/OFF | CUTCOM/LEFT,21"),
        (left, Some(21), contour)
    );
    assert_eq!(
        compensation(Producer::Camworks, "CUTCOM/ON | CUTCOM/RIGHT"),
        (Side::Right, None, centre)
    );
    assert_eq!(
        compensation(Producer::Catia, "CUTCOM/LEFT,1 | $$ START CUTCOM PLANAR XP,YP,ZP"),
        (left, None, contour)
    );
    assert_eq!(
        compensation(
            Producer::Creo,
            "$$-> CUTCOM_GEOMETRY_TYPE / OUTPUT_ON_PROFILE | CUTCOM / LEFT"
        ),
        (left, None, contour)
    );
    assert_eq!(read("CUTCOM/ON | GOTO/0,0,0").findings(), [("apt-bad-record", 2)]);
}

#[test]
fn other_words_are_silent_passed_on_or_refused() {
    let reading = read("PAINT/COLOR,3 | thrucool/on, 70 | PPRINT Mind $$ the clamp | GOTO/0,0,0");
    assert_eq!(
        reading.trace(),
        r#"THRUCOOL ["ON", "70"] | Comment("Mind $$ the clamp") | line 0,0,0"#
    );
    assert_eq!(
        read("GOTO/0,0,0 | COPY/1,SAME,3 | GOT0/1,1,1 | INSERT G0 X50 | ROTABL/90").findings(),
        [
            ("apt-unsupported", 3),
            ("apt-bad-record", 4),
            ("apt-literal-code", 5),
            ("apt-unsupported", 6)
        ]
    );
}

#[test]
fn each_turning_operation_is_refused_once() {
    let turn = "START_OP/LATHE | GOTO/1,0,0 | GOTO/2,0,0 | END_OP/LATHE";
    let reading =
        read_as(Producer::Catia, &format!("{turn} | START_OP/MILL | GOTO/3,0,0 | {turn}"));
    assert_eq!(reading.findings(), [("turning", 3), ("turning", 9)]);
    assert_eq!(reading.0.items.iter().filter(|step| step.item.is_motion()).count(), 1);
}
