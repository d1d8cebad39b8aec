//! What is built outside the checkout: a new plugin, the packages, and an install from Git.

use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Mutex, PoisonError};

use postwright_host::scaffold::library_file;

use crate::support::{Scratch, project};

const BRACKET: &str = "fixtures/cl/bracket.apt";

/// These builds share their dependencies, but not the checkout's own folder, whose files are in use.
fn target() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("outside")
}

/// They also write the same binary there, so they take turns.
static TARGET: Mutex<()> = Mutex::new(());

/// Nothing is optimised, so that nothing takes long.
#[track_caller]
fn cargo(folder: &Path, words: &[&str]) {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.env("CARGO_PROFILE_DEV_OPT_LEVEL", "0").env("CARGO_PROFILE_DEV_DEBUG", "false");
    cargo.env("CARGO_TARGET_DIR", target()).env("CARGO_INCREMENTAL", "0");
    let ran = cargo.args(words).current_dir(folder).output().unwrap();
    assert!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stderr));
}

/// It posts the bracket from a folder that has nothing else, and gives a verified program.
fn assert_does_the_main_job(binary: &Path) {
    let scratch = Scratch::new();
    scratch.write("part.apt", fs::read(project(BRACKET)).unwrap());
    for words in [
        "post part.apt -m mill3 -p fanuc -o part.nc",
        "batch part.apt -m mill3 -p fanuc --out-dir nc",
    ] {
        let ran =
            Command::new(binary).args(words.split(' ')).current_dir(scratch.path("")).output();
        assert!(ran.as_ref().unwrap().status.success(), "{ran:?}");
    }
    assert_eq!(scratch.read("part.nc"), scratch.read("nc/part.nc"));
    scratch.json("verify part.nc -m mill3 -p fanuc --against part.apt").verified();
}

#[test]
#[ignore = "builds a crate, which takes a minute"]
fn a_new_plugin_builds_and_conforms_as_it_is_and_its_panic_is_reported() {
    let (_turn, scratch) = (TARGET.lock().unwrap_or_else(PoisonError::into_inner), Scratch::new());
    let library = library_file("acme-router");
    let build = || {
        cargo(&scratch.path("acme-router"), &["build"]);
        fs::copy(target().join("debug").join(&library), scratch.path(&library)).unwrap();
    };
    let post = || scratch.post(&format!("{BRACKET} -m acme-router -p linuxcnc --plugin {library}"));
    scratch.json("new plugin acme-router").verified();
    let source = scratch.read("acme-router/src/lib.rs").unwrap();
    assert!(source.lines().count() <= 60 && !source.contains("unsafe"));
    build();
    scratch.json(&format!("check plugin {library}")).verified();
    post().verified();

    scratch.write(
        "acme-router/src/lib.rs",
        source
            .replace("let tip =", "assert!(joints[Axis::X] < 50.0, \"off the table\"); let tip ="),
    );
    build();
    let panicked = post();
    let message = panicked.finding("plugin-fault")["message"].as_str().unwrap();
    assert!(message.contains(&library) && message.contains("off the table"), "{message}");
    assert_eq!(scratch.json(&format!("check plugin {library}")).errors(), ["nonconforming"]);
}

#[test]
#[ignore = "builds the whole project again"]
fn a_binary_from_the_packages_does_the_main_job() {
    let (_turn, scratch) = (TARGET.lock().unwrap_or_else(PoisonError::into_inner), Scratch::new());
    // The build below verifies them, all at once.
    cargo(&project(""), &["package", "--workspace", "--no-verify", "--allow-dirty"]);
    let (version, mut members, mut patches) =
        (env!("CARGO_PKG_VERSION"), Vec::new(), String::new());
    for package in fs::read_dir(target().join("package")).unwrap().flatten() {
        let file = package.file_name().into_string().unwrap();
        let Some(name) = file.strip_suffix(&format!("-{version}.crate")) else { continue };
        // Without -m every file would keep one fixed date, and Cargo would miss a change.
        let unpacked = Command::new("tar")
            .arg("-xmzf")
            .arg(package.path())
            .current_dir(scratch.path(""))
            .status();
        assert!(unpacked.unwrap().success());
        members.push(format!("{name}-{version}"));
        patches += &format!("{name}.path = '{name}-{version}'\n");
    }
    let manifest =
        format!("[workspace]\nresolver = '3'\nmembers = {members:?}\n[patch.crates-io]\n{patches}");
    scratch
        .write("Cargo.toml", manifest)
        .write("Cargo.lock", fs::read(project("Cargo.lock")).unwrap());
    cargo(&scratch.path(""), &["build", "--package", "postwright"]);
    assert_does_the_main_job(&target().join(format!("debug/postwright{EXE_SUFFIX}")));
}

#[test]
#[ignore = "builds the last commit again, and needs a Git checkout"]
fn long_run_an_install_from_git_does_the_main_job() {
    let (_turn, scratch) = (TARGET.lock().unwrap_or_else(PoisonError::into_inner), Scratch::new());
    let url = format!(
        "file:///{}",
        env!("CARGO_MANIFEST_DIR").replace('\\', "/").trim_start_matches('/')
    );
    cargo(&scratch.path(""), &["install", "--debug", "--git", &url, "--root", "."]);
    assert_does_the_main_job(&scratch.path(&format!("bin/postwright{EXE_SUFFIX}")));
}
