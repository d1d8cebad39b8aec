//! Circles and helices, and each control's rule for them.

use super::{fanuc, grbl, haas, judges, linuxcnc};

#[test]
fn each_plane_is_seen_from_the_positive_end_of_its_normal() {
    for control in judges() {
        control.does("G3 X-5. Y5. I-5.", "arc X-5 Y5 Z10 about X-5 Y0 by 90 F100");
        control.does("G18 G3 X10. Z0. K-10.", "arc X10 Y0 Z0 about X0 Z0 by 90 F100");
        control.does("G19 G2 Y10. Z0. K-10.", "arc X0 Y10 Z0 about Y0 Z0 by -90 F100");
    }
}

#[test]
fn a_negative_radius_takes_the_long_way() {
    for control in judges() {
        control.does("G2 X5. Y5. R5.", "arc X5 Y5 Z10 about X5 Y0 by -90 F100");
        control.does("G2 X5. Y5. R-5.", "arc X5 Y5 Z10 about X0 Y5 by -270 F100");
        control.refuses("G2 X0. Y0. R5.", "bad-arc");
        control.refuses("G2 X11. R5.", "arc-radius");
        control.refuses("G2 X1.", "bad-arc");
    }
    grbl().refuses("G2 X10.001 Y0 R5.000", "arc-radius");
    linuxcnc().takes("G2 X10.002 Y0 R5");
    linuxcnc().refuses("G2 X10.003 Y0 R5", "arc-radius");
}

#[test]
fn equal_ends_make_a_full_turn() {
    for control in judges() {
        control.does("G3 X0. Y0. Z9. I4.", "arc X0 Y0 Z9 about X4 Y0 by 360 F100");
    }
    fanuc().does("G2 I4.", "arc X0 Y0 Z10 about X4 Y0 by -360 F100");
    grbl().refuses("G2 I4", "bad-arc");
}

#[test]
fn only_linuxcnc_counts_turns_and_takes_an_absolute_centre() {
    linuxcnc().does("G3 X8 Z5 I4 P3", "arc X8 Y0 Z5 about X4 Y0 by 900 F100");
    linuxcnc()
        .does("X1 / G90.1 G2 X7 I4 J0", "rapid X1 Y0 Z10 / arc X7 Y0 Z10 about X4 Y0 by -180 F100");
    grbl().refuses("G3 X8 I4 P3", "unused-word");
    grbl().refuses("G90.1", "unknown-code");
}

#[test]
fn radii_may_differ_by_the_control_s_own_tolerance() {
    for (control, radius, allowed) in [
        (grbl(), 1.0, 0.005),
        (grbl(), 100.0, 0.1),
        (grbl(), 1000.0, 0.5),
        (linuxcnc(), 1.0, 0.0283),
        (linuxcnc(), 100.0, 0.1),
        (linuxcnc(), 5000.0, 2.83),
        (fanuc(), 100.0, 0.01),
        (haas(), 100.0, 0.01),
    ] {
        let arc = |share: f64| format!("G2 X{:.5} I{radius:.1}", 2.0 * radius + allowed * share);
        control.takes(&arc(0.98));
        control.refuses(&arc(1.02), "arc-radius");
    }
}

#[test]
fn grbl_refuses_the_arcs_that_its_parser_was_seen_to_refuse() {
    for blocks in [
        "X1.00 Y0.00 / G3 X0.00 Y1.01 I-1.00 J0.00 F300",
        "G20 / G0 X1.1992 Y0.6710 / G3 X1.0051 Y0.7746 I-0.1267 J-0.0040 F10",
        "G20 / G0 X0.100 / G3 X-0.0004 Y0 I-0.0504 J0",
    ] {
        grbl().refuses(blocks, "arc-radius");
    }
}

#[test]
fn r_wins_on_a_fanuc_and_is_one_word_too_many_on_linuxcnc() {
    fanuc().does("G2 X5. Y5. R5. J5.", "arc X5 Y5 Z10 about X5 Y0 by -90 F100");
    linuxcnc().refuses("G2 X5 Y5 R5 J5", "unused-word");
}

#[test]
fn compensation_starts_and_ends_on_a_straight_move() {
    fanuc().does(
        "G41 D3 G1 X5. / G2 X15. I5. / G40 G1 X20.",
        "compensation Left D3 / line X5 Y0 Z10 F100 / arc X15 Y0 Z10 about X10 Y0 by -180 F100 / \
         compensation off / line X20 Y0 Z10 F100",
    );
    for control in [fanuc(), haas()] {
        control.refuses("G42 D1 / G2 X10. I5.", "wrong-mode");
        control.refuses("G42 D1 G1 X1. / G40 G2 X11. I5.", "wrong-mode");
    }
    linuxcnc().does("G42.1 D6", "compensation Right by 3 mm");
    linuxcnc().does("G18 G41.1 D-6", "compensation Right by 3 mm about [0.0, 1.0, 0.0]");
    linuxcnc().refuses("G19 G41.1 D6", "wrong-mode");
    for block in ["G53 G0 Z0", "G54", "G43", "G92 X0", "G10 L2 P1 X0", "G64", "G98", "M48"] {
        linuxcnc().refuses(&format!("G41 G1 X1 / {block}"), "wrong-mode");
    }
}
