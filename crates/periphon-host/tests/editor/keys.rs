//! Each key goes to the editor if it has a use for it, and otherwise to the host with its modifiers.

use anyhow::Result;
use periphon_host::Format;
use periphon_host::editor::{KeyEvent, Session};
use vst3::Steinberg::KeyModifier_::kCommandKey;
use vst3::Steinberg::VirtualKeyCodes_::{KEY_BACK, KEY_RETURN, KEY_SPACE, KEY_SUBTRACT};

use crate::fixture::{finished_edits, gesture, load, open, with_display_locked};
use crate::screen::{self, Point};
use crate::signals::CONSTANT;
use crate::user::{self, keyboard};

in_both_formats!(
    space_reaches_the_host,
    every_unused_key_reaches_the_host_with_its_modifiers,
    typing_never_reaches_the_host,
    a_reopened_editor_shares_the_keys_again,
);

/// The number beside the X slider, at the default size.
const X_NUMBER: Point = Point { x: 1050.0, y: 179.0 };
/// A part of the header with no control on it.
const BLANK: Point = Point { x: 60.0, y: 22.0 };
/// The editor never uses this key, so once it has reached the host, so has every key before it that ever will.
const LAST_KEY: &str = "F9";

/// Presses the chords, and returns what reaches the host.
fn events_after(session: &mut Session, chords: &[&str]) -> Result<Vec<KeyEvent>> {
    user::press(session, chords)?;
    user::press(session, &[LAST_KEY])?;
    let mut events: Vec<KeyEvent> = Vec::new();
    session.wait_for("the last key to reach the host", |session| {
        events.extend(session.window()?.take_key_events());
        let Some(last) = events.last() else { return Ok(None) };
        Ok((!last.is_press && keyboard::name_of(last.code)? == LAST_KEY).then_some(()))
    })?;
    events.truncate(events.len().saturating_sub(2));
    Ok(events)
}

/// Presses the chords, and returns those that reach the host. Each press there must have its release.
fn chords_after(session: &mut Session, chords: &[&str]) -> Result<Vec<String>> {
    let events = events_after(session, chords)?;
    let mut received: Vec<String> = Vec::new();
    for event in &events {
        let count = |is_press| events.iter().filter(|it| it.code == event.code && it.is_press == is_press).count();
        let name = keyboard::name_of(event.code)?;
        assert_eq!(count(true), count(false), "presses and releases of {name}");
        let modifiers = [("ctrl", event.control), ("alt", event.alt), ("shift", event.shift)];
        if event.is_press && modifiers.iter().all(|(modifier, _)| *modifier != name) {
            let held = modifiers.iter().filter(|(_, is_held)| *is_held).map(|(modifier, _)| *modifier);
            received.push(held.chain([name.as_str()]).collect::<Vec<&str>>().join("+"));
        }
    }
    Ok(received)
}

/// Once each and no more, or the space bar would start the transport and stop it again.
fn assert_all_arrive(session: &mut Session, chords: &[&str], case: &str) -> Result<()> {
    assert_eq!(chords_after(session, chords)?, chords, "{case}");
    Ok(())
}

fn open_field(session: &mut Session) -> Result<()> {
    user::click(session, X_NUMBER)?;
    session.wait_for("the number to be selected", |session| Ok(screen::is_selected(session, X_NUMBER)?.then_some(())))
}

/// That the value arrives shows that the field had the keys.
fn assert_x_was_set_to_minus_a_half(session: &mut Session) -> Result<()> {
    // X runs from -1 to 1.
    let values = gesture(&finished_edits(session)?, "x");
    assert!(matches!(values[..], [value] if (value - 0.25).abs() < 1e-6), "typing -0,5 gave {values:?}");
    Ok(())
}

fn space_reaches_the_host(format: Format) -> Result<()> {
    load(format)?.play(CONSTANT, |session| {
        open(session, 1.0)?;
        let object = screen::find(session)?.room;
        assert_all_arrive(session, &["space"], "with the pointer elsewhere")?;
        user::point_at(session, object)?;
        assert_all_arrive(session, &["space"], "with the pointer over the editor")?;
        user::drag(session, object, object.offset(-40.0, 0.0))?;
        finished_edits(session)?;
        assert_all_arrive(session, &["space"], "after a drag")?;
        user::release_pointer()?;
        assert_all_arrive(session, &["space"], "after the pointer has left")?;
        assert_eq!(session.take_edits(), [], "the space bar changed something");
        Ok(())
    })
}

fn every_unused_key_reaches_the_host_with_its_modifiers(format: Format) -> Result<()> {
    const NEVER_USED: &[&str] =
        &["r", "shift+r", "comma", "F5", "Home", "Delete", "Return", "ctrl+z", "ctrl+shift+z", "alt+s", "ctrl+q"];
    const USED_BY_A_VIEW: &[&str] = &["Left", "shift+Left", "Prior", "Tab", "Escape"];
    load(format)?.play(CONSTANT, |session| {
        open(session, 1.0)?;
        user::click(session, BLANK)?;
        assert_all_arrive(session, &[NEVER_USED, USED_BY_A_VIEW].concat(), "with no control in focus")?;
        assert_eq!(session.take_edits(), []);

        let object = screen::find(session)?.room;
        user::drag(session, object, object.offset(-40.0, 0.0))?;
        finished_edits(session)?;
        assert_all_arrive(session, &[NEVER_USED, &["ctrl+Left", "ctrl+Tab"]].concat(), "with a view in focus")?;
        assert_eq!(session.take_edits(), [], "a key that went to the host moved the object too");

        for (chord, moved) in [("Left", "x"), ("Up", "y"), ("Prior", "z")] {
            assert_eq!(events_after(session, &[chord])?, [], "the host heard a nudge");
            assert_eq!(gesture(&finished_edits(session)?, moved).len(), 1, "{chord}");
        }
        assert_eq!(events_after(session, &["Escape"])?, [], "the host heard the view give up the focus");
        // By the end of the next frame the editor has acted on Escape.
        let before = screen::find(session)?;
        session.automate("x", 0.9);
        session.wait_for("a frame", |session| Ok(screen::look(session)?.filter(|after| *after != before)))?;
        assert_all_arrive(session, USED_BY_A_VIEW, "after Escape")
    })
}

fn typing_never_reaches_the_host(format: Format) -> Result<()> {
    load(format)?.play(CONSTANT, |session| {
        open(session, 1.0)?;
        open_field(session)?;
        assert_all_arrive(session, &["ctrl+s", "F5"], "shortcuts that a field has no use for")?;
        let typing = ["shift+r", "Left", "ctrl+z", "ctrl+a", "minus", "0", "comma", "5", "9", "BackSpace", "space"];
        assert_eq!(events_after(session, &typing)?, []);
        assert_eq!(events_after(session, &["Return"])?, []);
        assert_x_was_set_to_minus_a_half(session)?;
        assert_all_arrive(session, &["space", "Return"], "once the field has closed")?;
        screen::save(session, &format!("typed-{format:?}"))
    })
}

/// On Windows the editor's hook must come before the window library's each time.
fn a_reopened_editor_shares_the_keys_again(format: Format) -> Result<()> {
    load(format)?.play(CONSTANT, |session| {
        for round in 0..2 {
            open(session, 1.0)?;
            user::click(session, BLANK)?;
            assert_all_arrive(session, &["space"], &format!("in opening {round}"))?;
            open_field(session)?;
            session.close();
        }
        Ok(())
    })
}

/// As a host does that reads the keyboard itself, and runs its own shortcut for a key that the view declines.
#[test]
#[ignore = "needs a display to itself"]
fn the_vst3_view_takes_keys_while_a_field_is_open() -> Result<()> {
    let test = |session: &mut Session| {
        open(session, 1.0)?;
        assert_eq!(session.offer_key(' ', KEY_SPACE, 0)?, [false; 2]);
        open_field(session)?;
        assert_eq!(session.offer_key('s', 0, kCommandKey)?, [false; 2]);
        let typing = [
            ('\0', KEY_SUBTRACT, 0),
            ('0', 0, 0),
            (',', 0, 0),
            ('5', 0, 0),
            ('9', 0, 0),
            ('\0', KEY_BACK, 0),
            (' ', KEY_SPACE, 0),
            ('\0', KEY_RETURN, 0),
        ];
        for (character, code, modifiers) in typing {
            assert_eq!(session.offer_key(character, code, modifiers)?, [true; 2], "{character:?}, code {code}");
        }
        assert_x_was_set_to_minus_a_half(session)?;
        assert_eq!(session.offer_key(' ', KEY_SPACE, 0)?, [false; 2]);

        // Through the system's clipboard, from X to Y.
        open_field(session)?;
        assert_eq!(session.offer_key('x', 0, kCommandKey)?, [true; 2]);
        session.wait_for("the cut", |session| Ok((!screen::is_selected(session, X_NUMBER)?).then_some(())))?;
        let y_number = X_NUMBER.offset(0.0, 26.0);
        user::click(session, y_number)?;
        session.wait_for("Y to be selected", |session| Ok(screen::is_selected(session, y_number)?.then_some(())))?;
        assert_eq!(session.offer_key('v', 0, kCommandKey)?, [true; 2]);
        assert_eq!(session.offer_key('\0', KEY_RETURN, 0)?, [true; 2]);
        assert_eq!(gesture(&finished_edits(session)?, "y"), [0.25]);
        Ok(())
    };
    with_display_locked(|| load(Format::Vst3)?.play(CONSTANT, test))
}
