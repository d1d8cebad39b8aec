//! Tool changes, retracts, and what must not carry over.

use postwright as _;
use postwright_host::Registry;
use postwright_model::text::Document;
use postwright_model::units::Units;
use postwright_pipeline::{Input, Options, Output, Run};
use postwright_write::Post;

use super::program;
use crate::support::{Scratch, apt, assert_blocks, post, project};

const TWO_TOOLS: &str = "COOLNT/FLOOD | RAPID | GOTO/40,10,5 | GOTO/40,10,0 | \
    LOADTL/2 | SPINDL/RPM,2000,CLW | RAPID | GOTO/40,10,5 | GOTO/40,10,0";

#[test]
fn a_repeated_tool_is_changed_once_and_gets_its_new_speed() {
    let operation = |speed, x| {
        format!("LOADTL/4 | SPINDL/RPM,{speed},CLW | RAPID | GOTO/{x},0,5 | GOTO/{x},0,0")
    };
    let nc = program(&format!("{} | {}", operation(6000, 0), operation(9000, 9)), "fanuc");
    assert_eq!(nc.matches("T4 M6").count(), 1);
    assert_blocks(&nc, "T4 M6 | S6000 M3 | G1 Z0. F300. | S9000 M3 | G1 Z0.");
}

#[test]
fn the_steps_of_a_tool_change_come_in_a_safe_order() {
    let scratch = Scratch::new();
    let hook = "extends = 'fanuc'\ndeclare.P9001 = 'inert'\ntemplates.tool_change = '''{{ inherited }}\nM98 P9001'''";
    scratch.write("hook.toml", hook).write("in", apt(TWO_TOOLS));
    let nc = scratch.post("in -m mill3 -p hook.toml").program();
    let order = "G1 Z0. F300. | M9 | M5 | G28 G91 Z0. | T2 M6 | M98 P9001 | S2000 M3 | G0 X40. Y10. | G43 Z5. H2";
    assert_blocks(&nc, order);
}

#[test]
fn the_approach_after_a_tool_change_is_written_whole_even_to_the_same_place() {
    assert_blocks(&program(TWO_TOOLS, "linuxcnc"), "T2 M6 | G0 X40. Y10. | Z5.");
}

#[test]
fn an_approach_that_is_joined_into_one_slanted_block_is_pointed_out() {
    let (scratch, nc) = (Scratch::new(), program(TWO_TOOLS, "fanuc"));
    let verify = |nc: &str| {
        scratch.write("in", apt(TWO_TOOLS)).write("nc", nc);
        scratch.json("verify nc -m mill3 -p fanuc --against in --strict")
    };
    verify(&nc).verified();
    let slanted = nc.replace("G0 X40. Y10.\nM8\nG43 Z5. H2", "M8\nG0 G43 X40. Y10. Z5. H2");
    assert_eq!(verify(&slanted).errors(), ["slanted-approach"]);
}

#[test]
fn a_homing_block_is_not_a_move_to_the_work_zero() {
    let input = "G21 T1 M6\nS900 M3\nG0 X5. Y5. Z2.\nG1 Z1. F50.\nG0 Z30.\nG28 G91 Z0\nG90\nG0 X0 Y0\nM30\n";
    let nc = post(input, "--from fanuc -m mill3 -p linuxcnc").program();
    assert_blocks(&nc, "G0 Z30. | G53 G0 Z0. | G0 X0. Y0.");
    assert!(nc.lines().all(|line| !line.contains("Z0.") || line.starts_with("G53")), "{nc}");
}

#[test]
fn nothing_carries_over_from_one_run_to_the_next() {
    let registry = Registry::new(&[], false).unwrap();
    let (machine, fanuc) = (registry.machine("mill3").unwrap(), Post::load("fanuc").unwrap());
    let input = Input::Text(Document::open(project("fixtures/cl/bracket.apt")).unwrap());
    let posted = |options: &Options| {
        let mut nc = Vec::new();
        Run::new(&registry, &machine, options).post(&input, &fanuc, Output::Stream(&mut nc));
        String::from_utf8(nc).unwrap()
    };
    let mut other = Options::default();
    (other.units, other.set) = (Some(Units::Inch), [("line_numbers".into(), "true".into())].into());
    assert!(posted(&other).contains("N10 G20"));
    let alone = Scratch::new().post("fixtures/cl/bracket.apt -m mill3 -p fanuc").program();
    assert_eq!(posted(&Options::default()), alone);
}
