//! A thousand small files, on one core and on two.

use std::fs;
use std::process::{Command, Stdio};

use crate::bench::{Bench, best};

const FILES: u32 = 1000;
const BRACKET: &str = include_str!("../../fixtures/cl/bracket.apt");

pub fn thousand_files(bench: &Bench) {
    fs::create_dir_all(bench.path("parts")).expect("a scratch folder");
    for number in 0..FILES {
        let text = BRACKET.replace("PARTNO/BRACKET", &format!("PARTNO/BRACKET {number}"));
        bench.generate(&format!("parts/{number}.apt"), |file| file.write_all(text.as_bytes()));
    }
    let batch =
        |flags| bench.command(&format!("batch parts -m mill3 -p fanuc --out-dir nc {flags}"));
    let time = |mut command: Command| {
        best(1, || assert!(command.status().is_ok_and(|status| status.success())))
    };
    // Each run starts with no output folder, and the time to remove that is left out.
    let once = |command| {
        fs::remove_dir_all(bench.path("nc")).ok();
        time(command)
    };
    let afresh = |flags| (0..5).map(|_| once(batch(flags))).fold(f64::INFINITY, f64::min);
    let show = |what: &str, seconds: f64, remark: &str| {
        let rate = f64::from(FILES) / seconds;
        println!("  {what:<34}{seconds:8.3} s   {rate:.0} files a second{remark}");
    };
    show("on all cores", afresh(""), ", target 500");
    show("with records", afresh("--record"), "");
    show("resumed", time(batch("--resume")), "");

    // `-j 1` would not do: the command that hands out the jobs would still have a core of its own.
    let pinned = |cores| {
        let (plain, mut command) = (batch(""), Command::new("taskset"));
        command.args(["-c", cores]).arg(plain.get_program()).args(plain.get_args());
        command.current_dir(bench.path("")).stdout(Stdio::null());
        command
    };
    if !pinned("1").status().is_ok_and(|status| status.success()) {
        return println!("  {:<34}needs taskset and two cores", "one core against two");
    }
    // They take turns, so that a slow spell of the machine falls on both.
    let turns = (0..15).map(|_| ["0", "0,1"].map(|cores| once(pinned(cores))));
    let [one, two] = turns.fold([f64::INFINITY; 2], |[a, b], [c, d]| [a.min(c), b.min(d)]);
    show("on one core", one, "");
    show("on two cores", two, &format!(", {:.2} times one, target 1.7", one / two));
}
