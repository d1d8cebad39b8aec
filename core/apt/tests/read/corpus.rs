//! Other people's real files.

use std::path::{Path, PathBuf};

use postwright_model::geometry::Point;
use postwright_model::units::Units;

use super::*;

fn corpus(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/corpus").join(path)
}

fn open(path: &str) -> Document {
    Document::open(corpus(path)).unwrap()
}

/// Each arc with its start.
fn arcs_with_starts(reading: &Reading) -> Vec<(Point, Arc)> {
    let (mut here, mut arcs) = (Point::origin(), Vec::new());
    for event in reading.events() {
        match event {
            Event::Rapid(pose) | Event::Line(pose) => here = pose.tip,
            Event::Arc(arc) => arcs.push((std::mem::replace(&mut here, arc.end), arc)),
            _ => {}
        }
    }
    arcs
}

#[test]
#[ignore = "needs ../shared"]
fn every_file_reads_unless_it_is_at_fault() {
    const MILL_TURN: [&str; 4] = ["catia-turning", "catia-linear", "catia-cylndr", "catia-helical"];
    let mut count = 0;
    for entry in corpus("apt").read_dir().unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        let document = open(&format!("apt/{name}"));
        let producer = postwright_apt::detect(&document).unwrap();
        let expected = match name.split('-').next().unwrap() {
            _ if name.ends_with(".clt") => Some(Producer::Camworks),
            "bare" => Some(Producer::Generic),
            prefix => Producer::from_name(prefix),
        };
        assert_eq!(Some(producer), expected, "{name}");

        let units = name.starts_with("bare").then_some(Units::Mm);
        let reading = read_with(&document, &Options { units, ..Options::new(producer) });
        let mut codes: Vec<&str> = reading.findings().into_iter().map(|(code, _)| code).collect();
        codes.retain(|&code| code != "apt-units-from-feed");
        codes.dedup();
        let expected: &[&str] = match &name {
            name if MILL_TURN.iter().any(|prefix| name.starts_with(prefix)) => &["turning"],
            name if name.contains("edited") => &["apt-unsupported"],
            name if name.starts_with("bare") => &["apt-no-end"],
            _ => &[],
        };
        assert_eq!(codes, expected, "{name}");
        count += 1;
    }
    assert_eq!(count, 33);
}

#[test]
#[ignore = "needs ../shared"]
fn no_nc_program_is_taken_for_apt() {
    for entry in ["gcode", "dialect-samples"]
        .into_iter()
        .flat_map(|folder| corpus(folder).read_dir().unwrap())
    {
        let path = entry.unwrap().path();
        assert_eq!(postwright_apt::detect(&Document::open(&path).unwrap()), None, "{path:?}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn arcs_turn_as_in_the_programs_that_other_posts_wrote() {
    for (cl, nc) in [
        ("nx-facing.txt", "gcode/nx-umc750-facing.txt"),
        ("catia-square-cutcom.aptsource", "gcode/catia-square-cutcom.NC"),
        ("swcam-gasket.apt", "dialect-samples/heidenhain-swcam-gasket.h"),
    ] {
        let text = open(nc).to_text().unwrap();
        let mut theirs: Vec<bool> = text
            .split_whitespace()
            .filter_map(|word| match word {
                "G3" | "G03" | "DR+" => Some(true),
                "G2" | "G02" | "DR-" => Some(false),
                _ => None,
            })
            .collect();
        let arcs = read_file(&open(&format!("apt/{cl}"))).arcs();
        let mut ours: Vec<bool> = arcs.iter().map(|arc| arc.normal.z > 0.0).collect();
        // G2 and G3 are modal, so only the changes of direction can be compared.
        theirs.dedup();
        ours.dedup();
        assert!(!ours.is_empty() && ours == theirs, "{cl}: {ours:?} against {theirs:?}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn times_counts_the_part_turn() {
    // Only that count gives the round ramp angle which a programmer would have typed.
    let arcs = arcs_with_starts(&read_file(&open("apt/nx-project2-5ax.txt")));
    let slopes: Vec<f64> = (arcs.iter().filter(|(_, arc)| arc.sweep.degrees() > 720.0))
        .map(|(start, arc)| {
            ((arc.end - start).dot(&arc.normal).abs() / arc.from(*start).length().mm())
                .asin()
                .to_degrees()
        })
        .collect();
    assert!(
        slopes.len() == 2 && slopes.iter().all(|slope| (slope - 3.0).abs() < 0.005),
        "{slopes:?}"
    );
}

#[test]
#[ignore = "needs ../shared"]
fn holes_are_as_deep_as_in_the_paired_program() {
    let text = open("dialect-samples/heidenhain-swcam-drill-only.h").to_text().unwrap();
    let depth: f64 =
        text.split_whitespace().find_map(|word| word.strip_prefix("DEPTH")?.parse().ok()).unwrap();
    let holes = read_file(&open("apt/swcam-drill-only.apt")).holes();
    assert_eq!(holes.len(), text.matches("M99").count());
    assert!(
        holes
            .iter()
            .all(|hole| ((hole.depth - hole.clearance.unwrap()).mm() + depth).abs() < 0.001)
    );
}
