//! The editor in a host that behaves as a DAW does: a paused plugin, the host's menu, sleep, and named channels.

use anyhow::Result;
use periphon_host::editor::Session;
use periphon_host::{Arrangements, Format, HostProfile, NamedPort, Notice, Setup};

use crate::fixture::{drag_object, finished_edits, gesture, listen, load_with, open};
use crate::screen::{self, Point};
use crate::signals::{CONSTANT, SECOND};
use crate::user;

in_both_formats!(
    edits_work_while_the_plugin_is_paused,
    a_paused_motion_follows_its_centre,
    a_right_click_opens_the_hosts_menu,
    test_wakes_a_host_that_sleeps,
    the_hosts_order_is_taken_with_one_click,
    a_panic_is_shown_and_the_sound_goes_on,
);

/// These are at the default size.
const X_SLIDER: Point = Point { x: 950.0, y: 179.0 };
const TEST_BUTTON: Point = Point { x: 34.0, y: 652.0 };
const NOTICE_BUTTON: Point = Point { x: 50.0, y: 558.0 };

fn setup(format: Format, profile: HostProfile) -> Setup {
    Setup::new(format).profile(profile).bus(2, 12)
}

fn wait_for_notice(session: &mut Session, notice: Notice) -> Result<()> {
    session.wait_for(&format!("{notice:?}"), |session| Ok((session.count(notice) > 0).then_some(())))
}

fn edits_work_while_the_plugin_is_paused(format: Format) -> Result<()> {
    let mut host = load_with(setup(format, HostProfile::Reaper))?;
    let x = host.play(CONSTANT, |session| {
        open(session, 1.0)?;
        session.set_paused(true)?;
        let edits = drag_object(session)?;
        let landed = screen::find(session)?.room;
        assert_eq!(session.count(Notice::EditsGrouped) > 2, format == Format::Vst3);

        session.set("z", 1.0);
        let has_risen = |session: &mut Session| Ok((screen::find(session)?.room.y < landed.y - 20.0).then_some(()));
        session.wait_for("the host's change to be drawn", has_risen)?;
        Ok(gesture(&edits, "x").pop().unwrap_or(f64::NAN))
    })?;
    // `process` has still not been called.
    let state = String::from_utf8_lossy(&host.save_state()?).into_owned();
    assert!(state.contains(r#""z":{"f32":1.0}"#), "{state}");
    let mut reopened = load_with(setup(format, HostProfile::Plain))?;
    reopened.load_state(&host.save_state()?)?;
    assert!((reopened.value("x")? - x).abs() < 1e-6 && x < 0.6, "the host was told {x}");
    assert_eq!(host.count(Notice::Violation), 0);
    Ok(())
}

fn a_paused_motion_follows_its_centre(format: Format) -> Result<()> {
    let mut host = load_with(setup(format, HostProfile::Reaper))?;
    host.set("motion", "Orbit")?;
    host.set("motion_extent", "0.2")?;
    host.transport.playing = false;
    host.play(CONSTANT, |session| {
        open(session, 1.0)?;
        session.play(SECOND / 5)?;
        session.set_paused(true)?;
        let before = screen::find(session)?.top;
        session.set("x", 0.2);
        session.wait_for("the object to move", |session| {
            Ok((screen::find(session)?.top.x < before.x - 60.0).then_some(()))
        })
    })
}

fn a_right_click_opens_the_hosts_menu(format: Format) -> Result<()> {
    load_with(setup(format, HostProfile::Plain))?.play(CONSTANT, |session| {
        open(session, 1.0)?;
        user::right_click(session, X_SLIDER)?;
        wait_for_notice(session, Notice::MenuOpened)?;
        assert_eq!((session.count(Notice::MenuOpened), session.count(Notice::Violation)), (1, 0));
        assert_eq!(session.take_edits(), []);
        Ok(())
    })
}

fn test_wakes_a_host_that_sleeps(format: Format) -> Result<()> {
    load_with(setup(format, HostProfile::Bitwig))?.play(&[0.0], |session| {
        open(session, 1.0)?;
        session.set_paused(true)?;
        let wake = if format == Format::Clap { Notice::ProcessRequested } else { Notice::LatencyChanged };
        // A CLAP plugin also stays awake for its editor, since that interrupts nothing.
        assert!(format == Format::Clap || session.count(wake) == 0);
        user::click(session, TEST_BUTTON)?;
        wait_for_notice(session, wake)?;
        session.set_paused(false)?;
        session.play(SECOND / 5)?;
        assert!(session.take_levels()[0].max > 0.05, "there is no noise on L");
        Ok(())
    })
}

fn the_hosts_order_is_taken_with_one_click(format: Format) -> Result<()> {
    // 7.1.4 in WAVE's order, with the rear pair before the sides.
    let setup = match format {
        Format::Clap => {
            Setup::new(format).named_output(NamedPort::Surround(vec![0, 1, 2, 3, 4, 5, 9, 10, 12, 14, 15, 17]))
        }
        Format::Vst3 => Setup::new(format).arrangements(Arrangements { inputs: vec![0x3], outputs: vec![0x2D63F] }),
    };
    load_with(setup)?.play(CONSTANT, |session| {
        open(session, 1.0)?;
        let mut expected = listen(session)?;
        expected[4..8].rotate_left(2);
        screen::save(session, &format!("order-offered-{format:?}"))?;
        user::click(session, NOTICE_BUTTON)?;
        assert_eq!(gesture(&finished_edits(session)?, "order"), [1.0]);
        assert_eq!(listen(session)?, expected);
        screen::save(session, &format!("order-taken-{format:?}"))
    })
}

fn a_panic_is_shown_and_the_sound_goes_on(format: Format) -> Result<()> {
    let mut host = load_with(setup(format, HostProfile::Plain))?;
    let find_object = |session: &mut Session| {
        open(session, 1.0)?;
        Ok((screen::find(session)?.room, listen(session)?))
    };
    let (before, sound) = host.play(CONSTANT, find_object)?;
    // The tests' bundles panic on this sample.
    host.render(&[&[f32::from_bits(0x7FC0_DEAD)]], &[])?;
    host.play(CONSTANT, |session| {
        let (after, sound_after) = find_object(session)?;
        screen::save(session, &format!("fault-{format:?}"))?;
        assert_eq!(sound_after, sound);
        assert!(after.y < before.y - 10.0, "no message has taken room from the picture");
        user::click(session, NOTICE_BUTTON)?;
        session.wait_for("the message to go", |session| {
            Ok((screen::find(session)?.room.distance(before) < 2.0).then_some(()))
        })
    })
}
