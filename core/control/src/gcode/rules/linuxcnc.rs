//! LinuxCNC 2.9.

use postwright_model::machine::AxisSet;
use postwright_model::program::{Frame, Plane};
use postwright_model::toolpath::Rotation;
use postwright_model::units::Units;

use super::{Comments, Family, Macros, Review, Rules, comments, conflict, forbid, too_long};
use crate::checks::unsupported;
use crate::driver::{ArcRule, Habits, Outcome, RotaryFeed, Wrapping, fail};
use crate::gcode::block::{Block, Letters};
use crate::gcode::vocabulary::{Centres, CycleKind, FeedMode, M, Motion, Once, RadiusCode};
use crate::{Dialect, Meaning, codes};

const LONGEST_LINE: usize = 252;

/// The G-codes that say how closely the path is followed.
const PATH_MODES: [f64; 3] = [61.0, 61.1, 64.0];

/// The comments that stop the program, write a file or run Python, by how they start.
const COMMANDS: [&str; 10] = [
    "abort,",
    "log,",
    "logopen,",
    "logappend,",
    "logclose",
    "probeopen",
    "probeclose",
    "py,",
    "pyrun,",
    "pyreload",
];

pub const RULES: Rules = Rules {
    dialect: Dialect::LinuxCnc,
    family: Family::Ngc,
    macros: Macros::OWords,
    comments: Comments::Either,
    letters: Letters::of("ABCDEFHIJKLNPQRSTXYZ"),
    pointless: Letters::NONE,
    highest_sequence: f64::MAX,
    has_programs: true,
    highest_program: u32::MAX,
    has_block_delete: true,
    has_short_numbers: false,
    last_code_counts: false,
    most_m_codes: 4,
    deepest_call: 9,
    work_offsets: 9,
    first_motion: None,
    habits: Habits {
        rotary_feed: RotaryFeed::LinearFirst,
        wrapping: Wrapping::Signed,
        least_timed_feed: 0.1,
    },
    arcs,
    short_line: LONGEST_LINE,
    check_line,
    check_block,
};

fn arcs(units: Units) -> ArcRule {
    let base = std::f64::consts::SQRT_2 * if units == Units::Inch { 0.002 * 25.4 } else { 0.02 };
    ArcRule {
        share: 0.001,
        largest_mismatch: 100.0 * base,
        chord_excess: 0.00127,
        least_radius: 0.00127,
        ..ArcRule::within(base)
    }
}

fn check_line(line: &[u8], block: &Block) -> Outcome {
    too_long(line.len(), LONGEST_LINE)?;
    for text in comments(line, block).map(<[u8]>::trim_ascii_start) {
        let opens = |start: &&str| {
            text.get(..start.len()).is_some_and(|text| text.eq_ignore_ascii_case(start.as_bytes()))
        };
        if let Some(command) = COMMANDS.into_iter().find(opens) {
            let message = format!("a comment that starts with `{command}` is a command");
            return fail(codes::UNSAFE_COMMENT, message, "put a fixed label before the text");
        }
    }
    Ok(())
}

fn check_block(review: &Review) -> Outcome {
    let Review { orders, modal, block, .. } = review;
    review.check_axis_use()?;
    check_compensation(review)?;
    let is_coolant =
        |code: &&M| matches!(code, M::Flood | M::CoolantOff | M::Builder(Meaning::MistOn));
    if orders.switches.iter().filter(is_coolant).count() > 1 {
        return conflict("the block has two coolant codes");
    }
    if block.g_codes.iter().filter(|code| PATH_MODES.contains(code)).count() > 1 {
        return conflict("the block has two of G61, G61.1 and G64");
    }
    // Switched kinematics take machine coordinates on the part too, so Z0 would be no retract.
    let parks = matches!(orders.once, Some(Once::Home | Once::MachineCoordinates));
    let ends_tip = orders.switches.contains(&M::Builder(Meaning::ToolTipOff));
    if parks && *review.driver.frame() == Frame::ToolTip && !ends_tip {
        let message = "under tool-tip kinematics G28 and G53 do not count along the machine's axes";
        return fail(codes::WRONG_MODE, message, "switch the kinematics back first");
    }
    let is_bare = !review.has_axes() && orders.motion.is_none();
    forbid(is_bare && orders.once == Some(Once::MachineCoordinates), "G53 with nothing to do")?;
    let switches_units = orders.units.is_some_and(|new| Some(new) != review.driver.units());
    if switches_units && [modal.motion, review.motion].iter().all(is_cycle) {
        return unsupported("another unit within a cycle, whose words would keep their numbers,");
    }
    match review.moves() {
        Some(Motion::Cycle(kind)) => check_cycle(review, kind),
        Some(Motion::Arc { .. })
            if orders.centres.unwrap_or(modal.centres) == Centres::Absolute =>
        {
            let offsets = block.unused.among(Letters::of("IJK"));
            let is_single = offsets.first().is_some_and(|one| offsets == Letters::one(one as u8));
            forbid(is_single, "half a centre under G90.1")
        }
        _ => Ok(()),
    }
}

fn is_cycle(motion: &Option<Motion>) -> bool {
    matches!(motion, Some(Motion::Cycle(_)))
}

fn check_compensation(review: &Review) -> Outcome {
    let Review { orders, modal, block, .. } = review;
    let is_on = modal.tooling.compensation.is_some();
    let ends = is_on && orders.radius == Some(RadiusCode::Off);
    let has_ended = !is_on && modal.tooling.is_compensation_changing && orders.radius.is_none();
    let is_arc = matches!(review.moves(), Some(Motion::Arc { .. }));
    forbid((ends || has_ended) && is_arc, "an arc as the first move after G40")?;
    forbid(is_on && orders.radius.is_some() && !ends, "G41 or G42 while one of them is on")?;
    let starts = orders.radius.is_some_and(|code| code != RadiusCode::Off);
    forbid(starts && orders.plane.unwrap_or(modal.plane) == Plane::Yz, "G41 or G42 in G19")?;
    let turns_plane = orders.plane.is_some_and(|plane| plane != modal.plane);
    let changes_tool = orders.changes_tool;
    forbid(
        is_on && (turns_plane || changes_tool),
        "another plane or tool under radius compensation",
    )?;
    let has_any = |codes: &[f64], wanted: &[f64]| codes.iter().any(|code| wanted.contains(code));
    let switches = has_any(&block.m_codes, &[48.0, 49.0, 50.0, 51.0, 62.0, 63.0, 64.0, 65.0]);
    forbid(is_on && switches, "an override or an output under radius compensation")?;

    // The rest of a block acts after its G40, G41 or G42.
    if orders.radius.map_or(!is_on, |code| code == RadiusCode::Off) {
        return Ok(());
    }
    let leaves_path = matches!(orders.once, Some(Once::Home | Once::MachineCoordinates))
        || is_cycle(&review.moves());
    forbid(leaves_path, "G28, G53 or a cycle under radius compensation")?;
    let active = f64::from(review.driver.work_offset());
    let moves_zero = orders.once == Some(Once::SetData)
        && matches!(block.peek(b'L'), Some(2.0 | 20.0))
        && block.peek(b'P').is_some_and(|number| number == 0.0 || number == active);
    let shifts = matches!(orders.once, Some(Once::LocalShift | Once::Preset))
        || orders.length.is_some()
        || orders.work_offset.is_some();
    forbid(moves_zero || shifts, "an offset under radius compensation")?;
    let sets_mode = has_any(&block.g_codes, &PATH_MODES) || orders.return_to_r.is_some();
    forbid(sets_mode, "G61, G64, G98 or G99 under radius compensation")
}

fn check_cycle(review: &Review, kind: CycleKind) -> Outcome {
    let Review { orders, modal, block, driver, .. } = review;
    forbid(!review.has_axes(), "a cycle without an axis word")?;
    forbid(!(block.axes() & AxisSet::ROTARY).is_empty(), "a rotary axis in a cycle")?;
    let is_inverse = orders.feed_mode.unwrap_or(modal.feed_mode) == FeedMode::InverseTime;
    forbid(is_inverse, "a cycle in inverse time")?;
    let turning: Option<Rotation> = orders.spindle.unwrap_or(driver.spindle().rotation);
    match kind {
        CycleKind::Tap(_) if orders.plane.unwrap_or(modal.plane) != Plane::Xy => {
            let message = "LinuxCNC 2.9 mixes up the axes of a tapping cycle outside G17";
            fail(codes::UNSUPPORTED_CODE, message, "tap with G33.1")
        }
        CycleKind::Tap(way) => {
            forbid(turning != Some(way), "tapping unless the spindle turns its way")
        }
        CycleKind::Bore => forbid(turning.is_none(), "G86 with the spindle stopped"),
        _ => Ok(()),
    }
}
