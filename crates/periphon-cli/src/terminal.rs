//! Printing text from files safely, asking, showing progress, and ending cleanly on Ctrl-C.

use std::io::{IsTerminal, Write, stderr, stdin};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::Result;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Replaces the characters with which text from a file could take control of a terminal.
pub fn printable(text: &str) -> String {
    text.replace(is_unsafe, "�")
}

/// Escapes those characters in JSON, which loses nothing. JSON itself escapes only the first 32 control codes.
pub fn printable_json(json: &str) -> String {
    let escape = |c: char| if c != '\n' && is_unsafe(c) { format!("\\u{:04x}", u32::from(c)) } else { c.to_string() };
    json.chars().map(escape).collect()
}

/// Control codes, and the marks that reorder the text around them.
fn is_unsafe(character: char) -> bool {
    character.is_control() || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Prints warnings about `file`. A closed standard error must not stop the work, so failures are ignored.
pub fn warn<'a>(file: &Path, warnings: impl IntoIterator<Item = &'a String>) {
    for warning in warnings {
        _ = writeln!(stderr(), "periphon: warning: {}", printable(&format!("{}: {warning}", file.display())));
    }
}

/// Asks for a yes or a no. None if there is no terminal to ask on, as in a script.
pub fn ask(question: &str) -> Result<Option<bool>> {
    if !(stdin().is_terminal() && stderr().is_terminal()) {
        return Ok(None);
    }
    eprint!("{} [y/N] ", printable(question));
    let mut answer = String::new();
    stdin().read_line(&mut answer)?;
    Ok(Some(["y", "yes"].contains(&answer.trim().to_lowercase().as_str())))
}

/// Makes Ctrl-C set [`is_interrupted`] instead of ending the process.
///
/// The command can then end with an error, which lets a writer remove its unfinished file. A signal that the caller
/// ignores, as `nohup` does, stays ignored.
pub fn catch_interruptions() {
    _ = ctrlc::try_set_handler(|| IS_INTERRUPTED.store(true, Ordering::Relaxed));
}

/// True once the user has asked to stop.
pub fn is_interrupted() -> bool {
    IS_INTERRUPTED.load(Ordering::Relaxed)
}

/// A progress bar that shows only on a terminal, and is erased when it is dropped.
pub fn progress_bar(length: u64) -> Result<ProgressBar> {
    let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%  {eta} left")?;
    Ok(ProgressBar::new(length).with_style(style).with_finish(ProgressFinish::AndClear))
}

/// Runs `work` with a progress bar. It is given a function that takes the share that is done, and is false after Ctrl-C.
pub fn with_progress<R>(work: impl FnOnce(&mut dyn FnMut(f64) -> bool) -> R) -> Result<R> {
    const STEPS: u64 = 1000;
    catch_interruptions();
    let bar = progress_bar(STEPS)?;
    Ok(work(&mut |share| {
        bar.set_position((STEPS as f64 * share) as u64);
        !is_interrupted()
    }))
}
