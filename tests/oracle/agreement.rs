//! rs274 and our `linuxcnc` controller, on programs that neither has written.

use std::fs;

use postwright_control::Role;

use super::trace::compare;
use super::{ours, random, rs274};
use crate::support::shared;

/// The corpus programs with radius compensation, whose offset is not the controller's to work out.
/// They are held against rs274 once they are posted.
pub const COMPENSATED: [&str; 2] =
    ["linuxcnc-interp-inside-corners.ngc", "linuxcnc-interp-inverse-time-comp.ngc"];

#[test]
#[ignore = "needs rs274 and ../shared/corpus"]
fn the_corpus_programs_trace_the_same() {
    let mut agreed = 0;
    for entry in fs::read_dir(shared("corpus/gcode")).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_name().unwrap().to_string_lossy();
        if name.ends_with(".expected") || COMPENSATED.contains(&&*name) {
            continue;
        }
        // Only a configured LinuxCNC has these two, and they move nothing.
        let text = String::from_utf8_lossy(&fs::read(&path).unwrap()).into_owned();
        let program = text.replace("M428", "").replace("M429", "").into_bytes();
        let judged = ours::trace(&program, Role::Judge);
        let Ok(theirs) = rs274::trace(&program) else {
            assert!(judged.is_err(), "{name}: only rs274 refuses it");
            continue;
        };
        // rs274 knows where the tool is after a change, and the judge does not presume to.
        let traced = judged.or_else(|error| {
            assert_eq!(error.code.name(), "unknown-position", "{name}: {error}");
            ours::trace(&program, Role::Input)
        });
        compare(&traced.unwrap(), &theirs).unwrap_or_else(|parting| panic!("{name}\n{parting}"));
        agreed += 1;
    }
    assert_eq!(agreed, 18);
}

#[test]
#[ignore = "needs rs274"]
fn sound_random_programs_trace_the_same() {
    for seed in 0..60 {
        let program = random::sound_program(seed);
        let theirs = rs274::trace(program.as_bytes()).unwrap();
        let traced = ours::trace(program.as_bytes(), Role::Judge).unwrap();
        assert!(theirs.len() > 100, "seed {seed}");
        compare(&traced, &theirs).unwrap_or_else(|parting| panic!("seed {seed}\n{parting}"));
    }
}

#[test]
#[ignore = "needs rs274"]
fn a_wild_block_that_the_judge_takes_is_taken_by_rs274_and_means_the_same() {
    let programs = (0..400).map(random::wild_program);
    let judged =
        programs.filter_map(|it| Some((ours::trace(it.as_bytes(), Role::Judge).ok()?, it)));
    let taken = judged.inspect(|(traced, program)| {
        let parting = rs274::trace(program.as_bytes()).and_then(|theirs| compare(traced, &theirs));
        assert_eq!(parting, Ok(()), "{program}");
    });
    assert!(taken.count() > 100);
}

#[test]
#[ignore = "needs rs274"]
fn the_comparison_sees_each_kind_of_difference() {
    let program = "G21 T1 M6\nG0 X0 Y0 Z1 S900 M3 M8\nG1 Z0 F100\nG2 X4 I2\nG4 P1\nG1 Y3\nM2\n";
    let traced = ours::trace(program.as_bytes(), Role::Judge).unwrap();
    let against = |text: &str| compare(&traced, &rs274::trace(text.as_bytes()).unwrap());
    assert_eq!(against(program), Ok(()));
    for (old, new) in [
        ("Y3", "Y3.001"),
        ("G2 ", "G3 "),
        ("I2", "I2 P2"),
        ("G1 Y3", "G0 Y3"),
        ("F100", "F100.1"),
        ("M3", "M4"),
        ("M8", ""),
        ("T1", "T2"),
        ("P1", "P2"),
        ("M2", "X5\nM2"),
    ] {
        assert!(against(&program.replace(old, new)).is_err(), "{old} to {new}");
    }
}
