//! The built command, run as a user runs it.

mod adm;
mod bad_input;
mod common_definitions;
mod delivery;
mod gains;
mod headphones;
mod mpegh;
mod newer_adm;
mod personalise;
mod plain_wav;
mod room;
mod studio;

use std::io::Write;
use std::process::{Command, Stdio};

/// Standard output on success, standard error on failure.
fn periphon(arguments: &[&str], input: &[u8]) -> Result<String, String> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_periphon"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // The command may refuse its arguments before it reads anything.
    _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    if output.status.success() { Ok(text(output.stdout)) } else { Err(text(output.stderr)) }
}

fn example(name: &str) -> String {
    format!("{}/../../examples/layouts/{name}", env!("CARGO_MANIFEST_DIR"))
}

#[test]
fn layouts_lists_names_aliases_and_channels_in_the_chosen_order() {
    let listing = periphon(&["layouts", "--order", "film"], b"").unwrap();
    let row = listing.lines().find(|line| line.starts_with("5.1 ")).unwrap();
    assert_eq!(row.split_whitespace().collect::<Vec<_>>().join(" "), "5.1 0+5+0 6 L C R Ls Rs LFE");
}

#[test]
fn layouts_shows_how_a_file_was_read() {
    let table = periphon(&["layouts", &example("ring-of-8.json")], b"").unwrap();
    let rows: Vec<String> = table.lines().map(|row| row.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    assert_eq!(rows[0], "Ring of 8: 8 main, 1 LFE, on 9 channels");
    assert!(rows[3].starts_with("2 -22.5 0.0 ") && rows[10].ends_with("-3.0 0.00 Sub (LFE)"), "{table}");
}

#[test]
fn a_named_layout_can_be_printed_as_a_file() {
    let text = periphon(&["layouts", "5.1", "--json"], b"").unwrap();
    let layout = periphon_files::layout::parse(text.as_bytes(), "").unwrap();
    let azimuths: Vec<f64> = layout.mains().iter().map(|index| layout.speakers()[index].direction.azimuth.0).collect();
    assert_eq!(azimuths, [30.0, -30.0, 0.0, 110.0, -110.0]);
}

#[test]
fn a_file_that_is_no_layout_is_named() {
    let error = periphon(&["layouts", concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.toml")], b"").unwrap_err();
    assert!(error.contains("Cargo.toml: it is not") && error.lines().count() == 1, "{error}");
}
