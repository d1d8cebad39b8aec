//! Both languages as inputs.

use super::DIALECTS;
use crate::support::{POSTS, Scratch};

/// One part, written in the manner of each language: variables, corners, patterns and labels.
const COVERS: [&str; 2] = ["fixtures/nc/cover.mpf", "fixtures/nc/cover.h"];

#[test]
fn the_two_covers_are_the_same_toolpath() {
    let scratch = Scratch::new();
    for (own, other) in [(0, 1), (1, 0)] {
        let flags = format!("-m mill3 -p {} --against {}", DIALECTS[own], COVERS[other]);
        let verdict = scratch.json(&format!("verify {} {flags}", COVERS[own])).verified();
        assert!(verdict.json["max_deviation_mm"].as_f64().unwrap() < 1e-6);
        assert_eq!(verdict.codes(), ["slanted-approach"; 2]);
    }
}

#[test]
fn each_is_detected_and_posted_for_every_control() {
    let scratch = Scratch::new();
    for (file, dialect) in COVERS.into_iter().zip(DIALECTS) {
        assert!(scratch.run(&format!("path {file}")).stderr.contains(&format!("--from {dialect}")));
        for post in POSTS {
            scratch.post(&format!("{file} -m mill3 -p {post}")).verified();
        }
    }
}

#[test]
fn a_program_that_has_been_through_both_still_matches_its_cl_file() {
    let scratch = Scratch::new();
    for (file, machine) in [
        ("bracket.apt", "mill3"),
        ("wedge-indexed.apt", "mill5-table-bc"),
        ("dome-5axis.apt", "mill5-table-ac"),
    ] {
        for [first, second] in [DIALECTS, [DIALECTS[1], DIALECTS[0]]] {
            let once =
                scratch.post(&format!("fixtures/cl/{file} -m {machine} -p {first}")).program();
            let twice = scratch.write("once", once).post(&format!("once -m {machine} -p {second}"));
            scratch.write("twice", twice.program());
            // Each of the two may use up the tolerance.
            let flags = format!("-m {machine} -p {second} --tolerance 0.01 --axis-tolerance 0.02");
            scratch.json(&format!("verify twice {flags} --against fixtures/cl/{file}")).verified();
        }
    }
}

#[test]
fn a_file_that_is_cut_short_is_never_posted() {
    let scratch = Scratch::new();
    for (file, dialect) in COVERS.into_iter().zip(DIALECTS) {
        let text = std::fs::read(crate::support::project(file)).unwrap();
        for length in (100..text.len() - 5).step_by(97) {
            let flags = format!("-m mill3 -p fanuc --from {dialect}");
            let verdict = scratch.write("part", &text[..length]).post(&format!("part {flags}"));
            assert!(verdict.errors().contains(&"cut-short"), "{file} at {length}: {verdict:?}");
        }
    }
}
