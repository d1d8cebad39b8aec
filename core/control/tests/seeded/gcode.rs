//! Random G-code.

use fastrand::Rng;
use postwright_control::Dialect;

use super::{Language, pick};
use crate::gcode::DIALECTS;
use crate::support::{Bench, TRUNNION};

const CODES: &str = "G0 G0 G1 G1 G1 G2 G3 G4 G10 G12 G17 G18 G19 G20 G21 G28 G33.1 G40 G41 G42.1 \
    G43 G43.1 G43.4 G43.5 G49 G52 G53 G53.1 G54 G54.1 G55 G65 G68 G68.2 G69 G73 G76 G80 G81 G83 G84 \
    G87 G90 G90.1 G91 G92 G92.1 G92.4 G93 G94 G95 G99 G234 G254 G255 M0 M3 M5 M6 M8 M10 M29 M428";
const NUMBERS: &str = "0 0. 1 2 20 1. -1. 2.5 -40. 90. 360. .0000001 999999. -999999. 99999999999. \
    #1 #5001 [1/3] [10**300] [10**-300]";
const SCRAPS: &str = "( ) [ ] # = /2 % ; < > O1 N1 IF THEN ELSE ENDIF SUB CALL M98 - . é #1=";

pub const LANGUAGE: Language = Language { seeds: 8000, any_control, wild_block, plain_block };

fn any_control(random: &mut Rng) -> Bench {
    let dialect = random.choice(DIALECTS).unwrap();
    if random.bool() { Bench::judge(dialect) } else { Bench::reader(dialect) }.on(TRUNNION)
}

fn wild_block(random: &mut Rng, _: Dialect) -> String {
    let mut block = pick(random, CODES).to_owned();
    for _ in 0..random.usize(0..5) {
        block += &match random.u8(0..20) {
            0 => format!(" {}", pick(random, SCRAPS)),
            1 | 2 => format!(" {}", pick(random, CODES)),
            _ => {
                let letter = pick(random, "X X Y Z Z A C I J K R R F F P Q L D H S T");
                format!(" {letter}{}", pick(random, NUMBERS))
            }
        };
    }
    if random.u8(0..30) == 0 { format!("{} {block}", pick(random, SCRAPS)) } else { block }
}

fn plain_block(random: &mut Rng, dialect: Dialect) -> String {
    if random.u8(0..12) == 0 {
        return wild_block(random, dialect);
    }
    let start = pick(random, "G0 G1 G1 G01 N5 N7G1 N1.5 N100000 G1.0 G2");
    let mut words = Vec::from_iter(random.bool().then(|| start.to_owned()));
    for letter in "XYZACF".chars() {
        let value = (random.f64() - 0.2) * 10_f64.powi(random.i32(0..4));
        words.extend(match random.u8(0..30) {
            0 => Some(format!("{letter}{}", pick(random, NUMBERS))),
            1..12 => Some(format!("{letter}{value:.*}", random.usize(1..9))),
            _ => None,
        });
    }
    words.join(if random.bool() { " " } else { "" })
}
