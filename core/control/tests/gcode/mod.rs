//! G-code on Fanuc, Haas, LinuxCNC and grbl.

mod absurd;
mod arcs;
mod cycles;
mod datums;
mod five_axes;
mod flow;
mod reading;
mod rules;
mod words;

use postwright_control::Dialect;

use crate::support::Bench;

pub const DIALECTS: [Dialect; 4] =
    [Dialect::Fanuc, Dialect::Haas, Dialect::LinuxCnc, Dialect::Grbl];

fn judges() -> [Bench; 4] {
    DIALECTS.map(Bench::judge)
}

fn fanuc() -> Bench {
    Bench::judge(Dialect::Fanuc)
}

fn haas() -> Bench {
    Bench::judge(Dialect::Haas)
}

fn linuxcnc() -> Bench {
    Bench::judge(Dialect::LinuxCnc)
}

fn grbl() -> Bench {
    Bench::judge(Dialect::Grbl)
}
