//! What the `linuxcnc` post writes, as rs274 runs it.

use std::fs;

use postwright_control::Role;

use super::agreement::COMPENSATED;
use super::table::{Vector, between, degrees_between, forward, nearest_share};
use super::trace::{Place, Step, Way, compare, distance};
use super::{ours, rs274};
use crate::support::{Scratch, post, project, shared};

/// Whatever an input may lack. None of it overrides what the input has.
const SUPPLIES: &str =
    "--feed 500 --spindle 1000 --tool 1 --allow spindle-stopped,arc-centres,apt-literal-code";

/// Posts each file of a folder that can be posted, and counts those.
fn check_outputs(folder: &str, flags: &[&str]) -> usize {
    let path = folder.strip_prefix("shared/").map_or_else(|| project(folder), shared);
    let (scratch, mut checked) = (Scratch::new(), 0);
    scratch.write("far-tilt.toml", "extends = 'mill5-table-ac'\naxes.a.travel = [-180.0, 180.0]");
    for entry in fs::read_dir(path).unwrap() {
        let input = entry.unwrap().path();
        scratch.write("input", fs::read(&input).unwrap());
        let post = |flags| scratch.post(&format!("input -p linuxcnc {SUPPLIES} {flags}")).nc;
        let Some(program) = flags.iter().find_map(post) else { continue };
        // Only a configured LinuxCNC has these two, and they move nothing.
        let program = program.replace("M428", "").replace("M429", "").into_bytes();
        let traced = ours::trace(&program, Role::Judge).unwrap();
        let parting = rs274::trace(&program).and_then(|theirs| compare(&traced, &theirs));
        parting.unwrap_or_else(|parting| panic!("{} {flags:?}\n{parting}", input.display()));
        checked += 1;
    }
    checked
}

#[test]
#[ignore = "needs rs274"]
fn the_fixtures_trace_the_same_however_they_are_written() {
    let count = fs::read_dir(project("fixtures/cl")).unwrap().count();
    for flags in [
        "-m mill5-table-ac",
        "-m mill5-table-bc --units inch --set line_numbers=true --set tcp=true",
        "-m mill5-head-b-table-c --set radius_arcs=true --set cycles=false --set blend=0.01",
    ] {
        assert_eq!(check_outputs("fixtures/cl", &[flags]), count, "{flags}");
    }
}

#[test]
#[ignore = "needs rs274 and ../shared/corpus"]
fn the_corpus_posted_for_linuxcnc_traces_the_same() {
    let flags = ["-m mill3", "-m far-tilt.toml", "-m far-tilt.toml --input-units mm"];
    let counts = ["apt", "gcode"].map(|it| check_outputs(&format!("shared/corpus/{it}"), &flags));
    println!("{counts:?} programs from CL files and from G-code");
    assert!(counts[0] >= 26 && counts[1] >= 35, "{counts:?}");
}

#[test]
#[ignore = "needs rs274 and ../shared/corpus"]
fn compensation_that_is_worked_out_follows_the_contour_as_rs274_s_does() {
    for name in COMPENSATED {
        let input = fs::read_to_string(shared(&format!("corpus/gcode/{name}"))).unwrap();
        let program =
            post(&input, &format!("-m mill3 -p linuxcnc --units mm {SUPPLIES}")).program();
        let [ours, theirs] = [program, input].map(|it| rs274::trace(it.as_bytes()).unwrap());
        let along = |step: &Step| (0..=500).map(|it| step.at(f64::from(it) / 500.0)).collect();
        let path: Vec<Vec<Place>> = ours.iter().map(along).collect();
        let path: Vec<_> = path.concat().into_iter().map(forward).collect();
        // Controls differ in the moves that start and end compensation, which are the first and
        // the last two of each pass.
        let passes = theirs.split(|step| step.way == Way::Rapid);
        let cuts: Vec<_> = passes.flat_map(|pass| pass.iter().skip(3).rev().skip(2)).collect();
        let most = cuts.iter().map(|cut| miss(cut, &path)[0]).fold(0.0, f64::max);
        assert!(cuts.len() > 20 && most <= 0.005, "{name}: {} cuts, {most} mm", cuts.len());
    }
}

/// The poses of a CL file that has only straight moves, in mm.
fn poses(text: &str, unit: f64) -> Vec<[Vector; 2]> {
    let mut axis = [0.0, 0.0, 1.0];
    let pose = |record: &str| {
        let numbers: Vec<f64> = record.split(',').map(|it| it.trim().parse().unwrap()).collect();
        axis = numbers[3..].try_into().unwrap_or(axis);
        [[0, 1, 2].map(|index| numbers[index] * unit), axis]
    };
    text.lines().filter_map(|line| line.trim().strip_prefix("GOTO/")).map(pose).collect()
}

/// By how much the middle of a block misses a toolpath, in mm and in degrees.
fn miss(block: &Step, path: &[[Vector; 2]]) -> [f64; 2] {
    let [tip, axis] = forward(block.at(0.5));
    let misses = path.windows(2).map(|ends| {
        let share = nearest_share(tip, ends[0][0], ends[1][0]);
        let [near, along] = [0, 1].map(|part| between(ends[0][part], ends[1][part], share));
        [distance(&tip, &near), degrees_between(axis, along)]
    });
    let weight = |[mm, degrees]: &[f64; 2]| mm.max(degrees / 2.0);
    misses.min_by(|one, other| weight(one).total_cmp(&weight(other))).unwrap()
}

fn check_middles(input: &str, unit: f64) {
    let (scratch, path) = (Scratch::new(), poses(input, unit));
    scratch.write("input", input);
    for machine in ["mill5-table-ac", "mill5-table-bc"] {
        let words = format!("input -m {machine} -p linuxcnc --set tcp=false --units mm {SUPPLIES}");
        let steps = rs274::trace(scratch.post(&words).program().as_bytes()).unwrap();
        let cuts: Vec<_> = steps.iter().filter(|step| step.way == Way::Line).collect();
        let [mm, degrees] = (cuts.iter().map(|cut| miss(cut, &path)))
            .fold([0.0_f64; 2], |most, miss| [most[0].max(miss[0]), most[1].max(miss[1])]);
        println!("{machine}: {} cuts, within {mm:.4} mm and {degrees:.4}°", cuts.len());
        assert!(cuts.len() > path.len() && mm <= 0.005 && degrees <= 0.01, "{mm} mm, {degrees}°");
    }
}

#[test]
#[ignore = "needs rs274"]
fn in_machine_coordinates_the_middle_of_each_block_is_on_the_dome() {
    check_middles(&fs::read_to_string(project("fixtures/cl/dome-5axis.apt")).unwrap(), 1.0);
}

#[test]
#[ignore = "needs rs274 and ../shared/corpus"]
fn in_machine_coordinates_the_middle_of_each_block_is_on_nx_s_toolpath() {
    check_middles(&fs::read_to_string(shared("corpus/apt/nx-variable-axis.txt")).unwrap(), 25.4);
}
