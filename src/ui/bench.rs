//! An editor, driven as a user drives it, against a host that records what it is told.

use std::sync::Arc;
use std::time::{Duration, Instant};

use egui::{Event, Modifiers, PointerButton, Pos2, Shape, Vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use parking_lot::Mutex;

use super::keys::Claim;
use super::preferences::Preferences;
use super::view::{OpenEditor, View};
use crate::wrapper::{Action, Plugin, Request};

pub struct Host<P> {
    pub state: Arc<P>,
    /// Such as `begin x` and `end x`. Values are not listed.
    gestures: Mutex<Vec<String>>,
    requests: Mutex<Vec<Request>>,
}

impl<P: Plugin> Host<P> {
    fn hear(&self, request: Request) {
        let Request::Edits(edits) = &request else { return self.requests.lock().push(request) };
        let mut gestures = self.gestures.lock();
        for edit in edits {
            let id = self.state.bridge().parameters[edit.parameter].id;
            match edit.action {
                Action::Begin => gestures.push(format!("begin {id}")),
                Action::End => gestures.push(format!("end {id}")),
                Action::Set(_) => {
                    let last = gestures.iter().rfind(|note| note.ends_with(&format!(" {id}")));
                    assert_eq!(last, Some(&format!("begin {id}")), "a value outside a gesture");
                }
            }
        }
        self.requests.lock().push(request);
    }
}

/// The editor, drawn without a window, and its host.
pub struct Bench<V: View> {
    pub host: Arc<Host<V::Plugin>>,
    pub harness: Harness<'static, (Option<OpenEditor<V>>, Claim)>,
}

impl<V: View> Bench<V> {
    pub fn open(state: Arc<V::Plugin>) -> Self {
        let host = Arc::new(Host { state, gestures: Mutex::default(), requests: Mutex::default() });
        let listening = Arc::downgrade(&host);
        let listener = move |request| _ = listening.upgrade().inspect(|host| host.hear(request));
        host.state.bridge().set_listener(Some(Box::new(listener)));
        let shared = host.clone();
        let show = move |ui: &mut egui::Ui, (view, claim): &mut (Option<OpenEditor<V>>, Claim)| {
            let open = || OpenEditor::new(ui.ctx(), shared.state.clone());
            *claim = view.get_or_insert_with(open).show(ui);
        };
        let builder =
            Harness::builder().with_size(Preferences::default().size).with_step_dt(1.0 / 60.0).with_max_steps(300);
        let mut bench = Self { host, harness: builder.build_ui_state(show, (None, Claim::default())) };
        bench.wait(0.1);
        bench
    }

    /// Closes the editor. It opens again if another frame is drawn.
    pub fn close(&mut self) {
        self.harness.state_mut().0 = None;
    }

    pub fn state(&self) -> &V::Plugin {
        &self.host.state
    }

    /// The gestures since the last call.
    pub fn gestures(&self) -> String {
        std::mem::take(&mut *self.host.gestures.lock()).join(", ")
    }

    /// The requests since the last call.
    pub fn requests(&self) -> Vec<Request> {
        std::mem::take(&mut *self.host.requests.lock())
    }

    pub fn wait(&mut self, seconds: f32) {
        self.harness.run_steps((seconds * 60.0) as usize);
    }

    pub fn press(&mut self, label: &str) {
        self.harness.get_by_label(label).click();
        self.wait(0.1);
    }

    pub fn choose(&mut self, menu: &str, option: &str) {
        // A button elsewhere may have the option's name.
        let others: Vec<_> = self.harness.query_all_by_label(option).map(|node| node.rect()).collect();
        self.harness.get_by_role_and_label(egui::Role::ComboBox, menu).click();
        self.wait(0.1);
        self.harness.get_all_by_label(option).find(|node| !others.contains(&node.rect())).unwrap().click();
        self.wait(0.1);
    }

    /// Enters `text` in the field that has the focus.
    pub fn enter(&mut self, text: &str) {
        self.harness.event(Event::Text(text.to_owned()));
        self.harness.key_press(egui::Key::Enter);
        self.wait(0.1);
    }

    pub fn replace_text(&mut self, field: &str, text: &str) {
        self.press(field);
        self.harness.key_press_modifiers(Modifiers::COMMAND, egui::Key::A);
        self.enter(text);
    }

    pub fn type_value(&mut self, name: &str, text: &str) {
        self.press(&format!("{name} value"));
        self.enter(text);
    }

    pub fn button(&mut self, pos: Pos2, pressed: bool, modifiers: Modifiers) {
        self.harness.event(Event::PointerButton { pos, button: PointerButton::Primary, pressed, modifiers });
        self.harness.step();
    }

    pub fn hover(&mut self, at: Pos2) {
        self.harness.hover_at(at);
        self.harness.step();
    }

    pub fn click(&mut self, at: Pos2) {
        self.drag(at, Vec2::ZERO, Modifiers::NONE);
    }

    pub fn drag(&mut self, from: Pos2, by: Vec2, modifiers: Modifiers) {
        self.harness.event(Event::ModifiersChanged(modifiers));
        self.hover(from);
        self.button(from, true, modifiers);
        (1..=4).filter(|_| by != Vec2::ZERO).for_each(|step| self.hover(from + by * step as f32 / 4.0));
        self.button(from + by, false, modifiers);
        self.harness.event(Event::ModifiersChanged(Modifiers::NONE));
        self.harness.step();
    }

    /// The limit only keeps a failure from hanging.
    #[track_caller]
    pub fn until(&mut self, mut holds: impl FnMut(&Self) -> bool) {
        let began = Instant::now();
        while !holds(self) {
            assert!(began.elapsed() < Duration::from_secs(30), "timed out waiting for the editor");
            std::thread::sleep(Duration::from_millis(5));
            self.harness.step();
        }
        self.wait(0.1);
    }

    #[track_caller]
    pub fn until_shown(&mut self, text: &str) {
        self.until(|bench| bench.harness.query_all_by_label_contains(text).next().is_some());
    }

    pub fn is_in_the_room(&self, name: &str) -> bool {
        let room = self.harness.get_by_label("Room view").rect();
        let mut shapes = self.harness.output().shapes.iter();
        shapes.any(|it| matches!(&it.shape, Shape::Text(text) if text.galley.text() == name && room.contains(text.pos)))
    }
}
