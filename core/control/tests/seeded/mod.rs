//! Properties that hold for any program, tried on seeded random ones.

mod gcode;
mod others;

use fastrand::Rng;
use postwright_control::Dialect;
use postwright_model::geometry::LARGEST_COORDINATE;
use postwright_model::machine::Joints;
use postwright_model::program::Action;
use postwright_model::toolpath::Feed;
use postwright_model::units::{Length, Rpm};

use crate::support::Bench;

const LANGUAGES: [Language; 2] = [gcode::LANGUAGE, others::LANGUAGE];

/// How random programs of some dialects are made.
struct Language {
    seeds: u64,
    any_control: fn(&mut Rng) -> Bench,
    wild_block: fn(&mut Rng, Dialect) -> String,
    /// A block that the short way for plain lines takes, or only just does not.
    plain_block: fn(&mut Rng, Dialect) -> String,
}

fn pick<'a>(random: &mut Rng, words: &'a str) -> &'a str {
    random.choice(words.split_whitespace().collect::<Vec<_>>()).unwrap()
}

/// Whether an action has only numbers that a machine could follow.
fn is_sound(action: &Action) -> bool {
    let in_reach = |at: &Joints| {
        at.0.iter().all(|value| value.is_finite())
            && at.linear().coords.amax() <= LARGEST_COORDINATE
    };
    let takes_time =
        |feed: Feed| feed.time_for(Length::from_mm(1.0), Rpm::from_rpm(1.0)).seconds().is_normal();
    match action {
        Action::Move(it) => in_reach(&it.to) && it.feed.is_none_or(takes_time),
        Action::Arc(it) => {
            in_reach(&it.to) && it.sweep.radians().is_normal() && takes_time(it.feed)
        }
        Action::Cycle(it) => it.hole.depth.mm().is_normal() && takes_time(it.feed),
        _ => true,
    }
}

#[test]
fn wild_blocks_give_sound_actions_or_errors_with_a_line_and_a_remedy() {
    for Language { seeds, any_control, wild_block, .. } in LANGUAGES {
        let mut actions = 0;
        for mut random in (0..seeds).map(Rng::with_seed) {
            let control = any_control(&mut random);
            let blocks = [(); 16].map(|()| wild_block(&mut random, control.dialect)).join(" / ");
            let run = control.blocks(&blocks).0;
            for action in &run.items {
                assert!(is_sound(&action.item), "{blocks}: {action:?}");
            }
            for error in run.findings.iter().filter(|finding| finding.is_error()) {
                assert!(error.line().is_some() && !error.remedy.is_empty(), "{blocks}: {error:?}");
            }
            actions += run.items.len();
        }
        assert!(actions > 10_000, "{actions}");
    }
}

#[test]
fn plain_lines_mean_the_same_by_the_short_way_as_by_the_long() {
    for Language { any_control, plain_block, .. } in LANGUAGES {
        let mut actions = 0;
        for mut random in (0..1500).map(Rng::with_seed) {
            let control = any_control(&mut random);
            let blocks = [(); 40].map(|()| plain_block(&mut random, control.dialect));
            // A leading blank keeps a line off the short way.
            let [short, long] =
                [" / ", " /  "].map(|between| control.blocks(&blocks.join(between)).0);
            for (short, long) in short.items.iter().zip(&long.items) {
                assert_eq!(short, long, "{blocks:?}");
            }
            assert_eq!((short.items.len(), short.findings), (long.items.len(), long.findings));
            actions += short.items.len();
        }
        assert!(actions > 15_000, "{actions}");
    }
}
