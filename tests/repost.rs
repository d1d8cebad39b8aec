//! G-code as input: other people's programs, posted again for other controls and machines.

use std::collections::BTreeSet;
use std::fs;

use serde_json::Value;

use crate::oracle::table::{Vector, between, degrees_between, forward, nearest_share};
use crate::oracle::trace::distance;
use crate::support::{GCODE_POSTS, Scratch, post, shared};

/// A file, the flags for what it lacks, and the posts that refuse it with the code of that.
type Case = (&'static str, &'static str, &'static [(&'static str, &'static str)]);

const THREE_AXES: &[Case] = &[
    ("cambam-turtle.nc", "", &[]),
    ("camotics-heart.ngc", "--spindle 1000", &[]),
    ("camotics-scorpion.nc", "", &[]),
    ("carvera-coppercam-pcb.nc", "", &[]),
    // X is a diameter, and the tool moves on W.
    ("catia-square-cutcom.NC", "", &[("fanuc haas linuxcnc grbl", "lathe-program")]),
    ("freecad-helix.nc", "--tool 1", &[]),
    ("freecad-profile.nc", "--tool 1", &[]),
    ("fusion-carvera-utf8.nc", "", &[]),
    ("fusion-grbl-buttons.nc", "", &[]),
    ("fusion-haas-cycles.nc", "", &[]),
    ("hand-haas-profile-drill.nc", "", &[]),
    ("hand-no-spaces.gcode", "--tool 1 --allow spindle-stopped", &[]),
    ("hand-thread-milling.gcode", "--tool 1 --spindle 1000 --tools tools.toml", &[]),
    ("hand-three-planes.gcode", "--tool 1 --spindle 1000", &[]),
    ("linuxcnc-arcspiral.ngc", "--tool 1", &[]),
    ("linuxcnc-comp-g1.ngc", "--tool 1 --spindle 1000 --tools tools.toml", &[]),
    ("linuxcnc-interp-g52-g92.ngc", "", &[]),
    ("linuxcnc-interp-g81-g17-g98.ngc", "--tool 1 --spindle 1000", &[]),
    ("linuxcnc-interp-g81-g18-g99.ngc", "--tool 1 --spindle 1000", &[]),
    ("linuxcnc-interp-inside-corners.ngc", "--tool 1 --spindle 1000", &[]),
    ("linuxcnc-interp-inverse-time-comp.ngc", "--tool 1 --spindle 1000", &[]),
    ("linuxcnc-interp-m98m99-basics.ngc", "--input-units mm --tool 1 --spindle 1000", &[]),
    ("linuxcnc-tort.ngc", "--tool 1 --spindle 1000", &[]),
    ("mastercam-nist-fixture.NC", "", &[]),
    ("mastercam-nist-op1.NC", "", &[]),
    ("mastercam-nist-plate.NC", "", &[]),
    ("nx-haas-vf3.ptp", "--input-units inch --tools tools.toml", &[]),
    ("nx-umc750-facing.txt", "", &[]),
    ("sample-circular-pocket.nc", "--spindle 1000", &[]),
    ("sketchucam-r-arcs.gcode", "--tool 1", &[]),
];

/// LinuxCNC has no cycle that orients the spindle or waits for the operator's hand.
const NO_BORING: &[(&str, &str)] = &[("linuxcnc", "no-such-cycle")];

const MORE_AXES: &[Case] = &[
    ("carvera-rotary-4ax.nc", "-m mill4-table-a", &[]),
    ("catia-5ax-vtx550.pch", "-m far-tilt.toml --feed 500 --allow spindle-stopped", &[]),
    ("linuxcnc-boat-xyzac.ngc", "-m mill5-table-ac --input-units mm", &[]),
    ("linuxcnc-boat-xyzbc.ngc", "-m mill5-table-bc --input-units mm", &[]),
    ("linuxcnc-impeller-xyzac.ngc", "-m mill5-table-ac --input-units mm --tool 1", &[]),
    (
        "nx-fadal-4ax.ptp",
        "-m mill4-table-a --input-units mm --allow arc-centres,spindle-stopped",
        NO_BORING,
    ),
    ("nx-haas-trunnion-5ax.ptp", "-m table-ab.toml --input-units inch --spindle 1000", NO_BORING),
    (
        "nx-mazak-4ax.ptp",
        "-m table-b.toml --input-units inch --allow arc-centres,spindle-stopped",
        NO_BORING,
    ),
    ("nx-mori-nmv5000-5ax.ptp", "-m mill5-table-bc --spindle 1000", NO_BORING),
    ("nx-umc750-variable-axis.txt", "-m mill5-table-bc", &[]),
];

/// What the flags above name.
const FILES: [(&str, &str); 4] = [
    (
        "tools.toml",
        "tool = [{ number = 1, shape = 'flat', diameter = 3.0 }, \
         { number = 2, shape = 'flat', diameter = 25.4 }, \
         { number = 4, shape = 'flat', diameter = 25.4 }]",
    ),
    ("far-tilt.toml", "extends = 'mill5-table-ac'\naxes.a.travel = [-180.0, 180.0]"),
    ("table-ab.toml", "extends = 'mill3'\nkinematics.part = ['a', 'b']"),
    ("table-b.toml", "extends = 'mill3'\nkinematics.part = ['b']"),
];

fn check(cases: &[Case], posts: &[&str], more_flags: &str) {
    let scratch = Scratch::new();
    FILES.iter().fold(&scratch, |scratch, (name, text)| scratch.write(name, text));
    let mut surprises = Vec::new();
    for (file, flags, refusals) in cases {
        for post in posts {
            let verdict =
                scratch.post(&format!("shared/corpus/gcode/{file} -p {post} {flags} {more_flags}"));
            let refusal = refusals.iter().find(|(posts, _)| posts.contains(post));
            if verdict.errors() != Vec::from_iter(refusal.map(|(_, code)| *code)) {
                let first = verdict.diagnostics().iter().find(|it| it["severity"] == "error");
                surprises.push(format!("{file} on {post}: {}", first.unwrap_or(&Value::Null)));
            }
        }
    }
    assert!(surprises.is_empty(), "{}", surprises.join("\n"));
}

#[test]
#[ignore = "needs ../shared/corpus"]
fn the_three_axis_programs_post_on_the_four_g_code_posts() {
    check(THREE_AXES, &GCODE_POSTS, "-m mill3");
}

#[test]
#[ignore = "needs ../shared/corpus"]
fn the_four_and_five_axis_programs_post_on_those_with_rotary_axes() {
    check(MORE_AXES, &GCODE_POSTS[..3], "");
}

#[test]
#[ignore = "needs ../shared/corpus"]
fn no_program_of_the_corpus_is_left_out() {
    let files = fs::read_dir(shared("corpus/gcode")).unwrap();
    let names = files.map(|file| file.unwrap().file_name().into_string().unwrap());
    let present: BTreeSet<String> = names.filter(|name| !name.ends_with(".expected")).collect();
    assert_eq!(present, THREE_AXES.iter().chain(MORE_AXES).map(|case| case.0.into()).collect());
}

/// X to C after each block of a program that has only straight, absolute moves.
fn places(program: &str) -> Vec<[f64; 6]> {
    let mut place = [0.0; 6];
    let moved = |line: &str| {
        let code = line.split(['(', ';']).next()?.replace(' ', "");
        let before = place;
        for (axis, letter) in "XYZABC".chars().enumerate() {
            let word =
                code.split_once(letter).and_then(|it| it.1.split(char::is_alphabetic).next());
            place[axis] = word.map_or(place[axis], |number| number.parse().unwrap());
        }
        (place != before).then_some(place)
    };
    program.lines().filter_map(moved).collect()
}

#[test]
#[ignore = "needs ../shared/corpus"]
fn the_impeller_keeps_its_poses_on_machines_of_other_kinematics() {
    let input = fs::read_to_string(shared("corpus/gcode/linuxcnc-impeller-xyzac.ngc")).unwrap();
    let flags = "--from-machine mill5-table-ac --input-units mm --tool 1";
    for machine in ["mill5-head-bc", "mill5-head-b-table-c"] {
        post(&input, &format!("-m {machine} -p fanuc {flags}")).verified();
    }

    // The input's X, Y and Z are the tip. The output's are the axes of a table that tilts about Y.
    let program = post(&input, &format!("-m mill5-table-bc -p linuxcnc {flags}")).program();
    let path: Vec<[Vector; 2]> = places(&program).into_iter().map(forward).collect();
    let wanted = places(input.split_once("M429").map_or(&input, |(cuts, _)| cuts));
    let mut from = 0;
    for place in &wanted {
        let (tip, axis) = ([place[0], place[1], place[2]], forward(*place)[1]);
        let passes = |ends: &[[Vector; 2]]| {
            let share = nearest_share(tip, ends[0][0], ends[1][0]);
            let [near, along] = [0, 1].map(|part| between(ends[0][part], ends[1][part], share));
            distance(&tip, &near) <= 0.005 && degrees_between(axis, along) <= 0.01
        };
        from += path[from..].windows(2).position(passes).unwrap_or_else(|| panic!("{place:?}"));
    }
    assert!(wanted.len() > 4000, "{}", wanted.len());
}

#[test]
fn a_fanuc_program_with_a_loop_a_cycle_and_compensation_runs_on_grbl() {
    let program = Scratch::new().post("fixtures/nc/plate-fanuc.nc -m mill3 -p grbl").program();
    // The corner of radius 8, three times over, with a tool of diameter 6 outside it.
    assert_eq!(program.matches("G2 X63 Y22 I0 J-11\n").count(), 3, "{program}");
    assert_eq!(program.matches("G1 Z-9\n").count(), 2, "{program}");
}

/// Asserts that these blocks, after a sound start, post and verify on the four.
#[track_caller]
fn posts_everywhere(blocks: &str) {
    let start = "(T1 D=0.375)\nG20 G90\nT1 M6\nS900 M3 F20.\nG0 X0. Y0. Z1.\n";
    for name in GCODE_POSTS {
        post(&format!("{start}{blocks}\nM30\n"), &format!("-m mill3 -p {name}")).verified();
    }
}

#[test]
fn arcs_that_were_tangent_before_rounding_are_offset_whole() {
    let turns = (1..=8).map(|count| {
        let [before, after] =
            [count - 1, count].map(|it| f64::from(-7 * it).to_radians().sin_cos());
        let (x, y, i, j) = (0.6 * after.1, 0.6 * after.0, -0.6 * before.1, -0.6 * before.0);
        format!("G3 X{x:.4} Y{y:.4} Z{:.2} I{i:.4} J{j:.4}\n", -0.03 * f64::from(count))
    });
    let turns: String = turns.collect();
    posts_everywhere(&format!("G1 Z0.\nG41 D1 X0.6 Y-0.1\nY0.\n{turns}G40 G1 X0. Y0."));
}

#[test]
fn a_cusp_is_cut_short_from_outside_and_rolled_round_from_inside() {
    let (start, lobes) = ("G21\nT1 M6\nS900 M3 F90\nG0 X0 Y-9 Z0", "G2 X20 I10\nG2 X40 I10\nM2");
    let program = |side| {
        let text = format!("{start}\n{side} D5 G1 Y0\n{lobes}\n");
        post(&text, "-m mill3 -p grbl").program()
    };
    // Circles of radius 12.5 about X10 and X30 cross at Y7.5.
    assert!(program("G41.1").contains("G2 X20 Y7.5 "));
    assert!(program("G42.1").contains("G3 X22.5 Y0 I2.5 "));
}

#[test]
fn compensation_in_an_upright_plane_is_worked_out_in_that_plane() {
    let start = "(T1 D=4)\nG21 G90\nT1 M6\nS900 M3 F90.\nG0 X0. Y0. Z0.";
    // One corner in each plane: along the first axis, then to the left along the second.
    for (plane, [first, second]) in [("G18", ['Z', 'X']), ("G19", ['Y', 'Z'])] {
        let path = format!("{first}5.\n{first}20.\n{second}10.\nG40 {second}30.");
        for name in GCODE_POSTS {
            let program = |side| {
                let text = format!("{start}\n{plane} {side} D1 G1 {path}\nM30\n");
                post(&text, &format!("-m mill3 -p {name}")).program()
            };
            let reaches = |program: &str, along: f64, across: f64| {
                let [first, second] = [first, second].map(|letter| letter as usize - 'X' as usize);
                places(program).iter().any(|it| (it[first], it[second]) == (along, across))
            };
            let (inside, outside) = (program("G41"), program("G42"));
            assert!(reaches(&inside, 18.0, 2.0), "{inside}");
            assert!(reaches(&outside, 20.0, -2.0) && reaches(&outside, 22.0, 0.0), "{outside}");
            assert!(!inside.contains("G41") && !outside.contains("G42"));
        }
    }
}

#[test]
fn each_diameter_that_a_path_is_offset_for_is_named_once() {
    let passes = [4, 6, 4].map(|size| format!("G41.1 D{size} G1 X10\nX20\nG40 X0\n")).concat();
    let text = format!("G21\nT1 M6\nS900 M3 F90\nG0 X0 Y0 Z0\n{passes}M2\n");
    let verdict = post(&text, "-m mill3 -p grbl").verified();
    assert_eq!(verdict.codes().iter().filter(|code| **code == "compensation-computed").count(), 2);
}

#[test]
fn a_turn_with_a_tiny_linear_part_keeps_its_time_on_linuxcnc() {
    let text = "G20\nT1 M6\nS900 M3\nG0 X0 Y0 Z1 A0\nG93 G1 X0.0001 A0.5 F20\nM2\n";
    let program = post(text, "-m mill4-table-a -p linuxcnc").program();
    // In inverse time it would be raised to 0.1 inch a minute, and be 50 times too fast.
    assert!(program.contains("X0.0001 A0.5 F0.002"), "{program}");
}

#[test]
fn a_pause_between_two_uses_of_one_tool_is_kept() {
    posts_everywhere("X2.\nG1 Z0.\nG0 Z1.\nG53 Z0.\nG53 Y0.\nM0\nT1 M6\nX2. Y1.\nM3\nZ1.\nG1 Z0.");
}
