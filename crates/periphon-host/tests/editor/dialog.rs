//! A file dialog belongs to the host's window, and so stays in front of it.

use anyhow::Result;
use periphon_host::Format;
use windows_sys::Win32::UI::WindowsAndMessaging::{IDCANCEL, PostMessageW, WM_COMMAND};

use crate::fixture::{load, open};
use crate::screen::{self, Point};
use crate::signals::CONSTANT;
use crate::user;

in_both_formats!(a_file_dialog_is_owned_by_the_window);

/// At the default size.
const SETUP_TAB: Point = Point { x: 1037.0, y: 68.0 };
const LOAD_BUTTON: Point = Point { x: 820.0, y: 371.0 };

#[allow(unsafe_code, reason = "Win32 is a C interface")]
fn a_file_dialog_is_owned_by_the_window(format: Format) -> Result<()> {
    load(format)?.play(CONSTANT, |session| {
        open(session, 1.0)?;
        user::click(session, SETUP_TAB)?;
        session.wait_for("the Setup tab", |session| Ok(screen::is_selected(session, SETUP_TAB)?.then_some(())))?;
        user::click(session, LOAD_BUTTON)?;
        let dialog = session.wait_for("a dialog that the window owns", |session| Ok(session.window()?.dialog()))?;
        // SAFETY: the call takes only numbers, and checks the handle.
        unsafe { PostMessageW(dialog as _, WM_COMMAND, IDCANCEL as usize, 0) };
        session.wait_for("the dialog to close", |session| Ok(session.window()?.dialog().is_none().then_some(())))
    })
}
