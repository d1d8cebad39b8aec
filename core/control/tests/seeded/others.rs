//! Random Sinumerik and Klartext.

use fastrand::Rng;
use postwright_control::Dialect;

use super::{Language, pick};
use crate::support::{Bench, TRUNNION};

const NUMBERS: &str = "0 0 1 1 2 3 20 -1 +2.5 -40 90 360 .0000001 999999 -999999 99999999999 \
    99999999999999999999999999999999999999999";

pub const LANGUAGE: Language = Language { seeds: 3000, any_control, wild_block, plain_block };

/// Blocks of a language, with `#` for each number.
fn patterns(dialect: Dialect) -> &'static str {
    match dialect {
        Dialect::Sinumerik => {
            "G0_X#_Y#_Z# G1_X#_A#_F# G1_Y#_C=DC(#) G2_X#_I#_J#_TURN=# G3_Y#_CR=# G2_I#_AR=# G3_X#_AR=# \
             CIP_X#_Z#_I1=#_J1=# CT_X#_Y# G1_X#_RND=# Y#_CHF=# G111_X# G1_AP=#_RP=# G4_S# S#_M3 G18 G17 \
             G91 G90 G93_F# G94_F# G95_F# G700_F# G41 G40 T#_M6 D# SUPA_Z#_D0 TRANS_X#_C# AROT_X#_Z# ROT \
             TRAORI TRAFOOF ORIVECT G1_X#_A3=#_C3=# POLY_PO[X]=(#,#,#)_PO[A]=(#,#)_PL=# MCALL CYCLE800() \
             CYCLE800(#,\"\",#,57,#,#,#,#,#,#,#,#,#,#) MCALL_CYCLE81(20,0,#,-#) HOLES2(#,#,#,#,#,3) \
             CYCLE83(20,0,#,,#,,#,#,#,#,#,#,,#,#,#) CYCLE84(20,0,#,,#,#,3,#,#,,#) CYCLE840(20,0,1,,#) \
             CYCLE85(20,0,#,,#,#,#,#) CYCLE86(20,0,#,,#,#,3,#,#) R1=#/#_X=R1 G54"
        }
        _ => {
            "L_X#_Y#_Z#_FMAX L_X#_A#_F# L_IY#_IC# CC_X#_Y# CC_IZ#_X# C_X#_DR+ CR_X#_Y#_R#_DR- CT_X#_Y# \
             CP_IPA#_IZ#_DR+ CP_PA#_DR- LP_PR#_IPA# RND_R# CHF_# L_X#_RL L_R0 L_Z#_M91 M128 M129 M94 \
             M136 M137 M140_MB# M99 M99 M89 M3 TOOL_CALL_#_Z_S#_F# TOOL_CALL_S# TOOL_DEF_1_R# \
             PLANE_SPATIAL_SPA#_SPB#_SPC#_TURN PLANE_RELATIV_SPB#_MOVE PLANE_RESET_STAY \
             PLANE_VECTOR_BX#_BY#_BZ#_NX#_NY#_NZ#_TURN LN_X#_TX#_TZ# CYCL_DEF_7.1_IX# CYCL_DEF_9.1_# \
             CYCL_DEF_10.1_ROT# CYCL_DEF_19.1_A#_F1 FUNCTION_TCPM_F_TCP_AXIS_POS_PATHCTRL_VECTOR \
             CYCL_DEF_200_Q200=#_Q201=-#_Q206=#_Q202=#_Q210=#_Q203=#_Q204=# CYCL_CALL_POS_X#_Y#_Z# \
             CYCL_DEF_206_Q200=#_Q201=-#_Q206=#_Q211=0_Q203=#_Q204=# Q1=#/# L_X+Q1 \
             CYCL_DEF_205_Q200=1_Q201=-#_Q206=9_Q202=#_Q203=0_Q204=0_Q212=#_Q205=#_Q258=#_Q259=#_Q257=#_Q256=#_Q211=0"
        }
    }
}

fn wild_block(random: &mut Rng, dialect: Dialect) -> String {
    let mut block = String::new();
    for sign in pick(random, patterns(dialect)).chars() {
        match sign {
            '#' => block += pick(random, NUMBERS),
            _ if random.u8(0..250) == 0 => {
                block += pick(random, "( ) = ; ~ \" : , . é Q GOTOF [ -")
            }
            '_' => block.push(' '),
            _ => block.push(sign),
        }
    }
    block
}

fn any_control(random: &mut Rng) -> Bench {
    let dialect = if random.bool() { Dialect::Sinumerik } else { Dialect::Heidenhain };
    let control = if random.bool() { Bench::judge(dialect) } else { Bench::reader(dialect) };
    if random.u8(0..4) == 0 { control.on(TRUNNION).with_wrapped_c() } else { control.on(TRUNNION) }
}

fn plain_block(random: &mut Rng, dialect: Dialect) -> String {
    if random.u8(0..10) == 0 {
        return wild_block(random, dialect);
    }
    let (starts, ends) = match dialect {
        Dialect::Sinumerik => ("G0 G1 G01 N5 N7_G1 G2 N9G1", "F100 F0 F-1 F2.5 _"),
        _ => ("L", "FMAX R0_FMAX F100 R0_F2.5 F0 R0 _ _"),
    };
    let mut words = vec![pick(random, starts).to_owned()];
    for letter in "XYZAC".chars() {
        let value = (random.f64() - 0.2) * 10_f64.powi(random.i32(0..4));
        words.extend(match random.u8(0..30) {
            0 => Some(format!("{letter}{}", pick(random, NUMBERS))),
            1..12 => Some(format!("{letter}{value:+.*}", random.usize(0..9))),
            _ => None,
        });
    }
    words.push(pick(random, ends).to_owned());
    words.join(" ").replace('_', " ").trim_end().to_owned()
}
