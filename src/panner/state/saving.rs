//! Saving and loading the settings that are not parameters. The framework stores the parameters.

use std::sync::Arc;

use periphon_core::Screen;
use periphon_core::motion::{Path, Trajectory};
use periphon_scene::link::LinkSettings;

use super::State;
use crate::setup::fields::{self, get, put};
use crate::ui::Preferences;
use crate::wrapper::Fields;

impl State {
    pub fn serialize_fields(&self) -> Fields {
        self.setup.to_save(self.own_fields(), &self.params.controls())
    }

    /// The parameters have been repaired and set by now.
    pub fn deserialize_fields(&self, stored: &Fields) {
        self.setup.load(stored);
        let trajectory =
            get::<Option<Trajectory>>(stored, fields::TRAJECTORY).and_then(periphon_scene::import::sanitised);
        self.setup.edit_settings(|settings| {
            settings.trajectory = trajectory.map(Arc::new);
            settings.screen = get::<Screen>(stored, fields::SCREEN).sanitised();
            settings.path = Some(Arc::new(get::<Path>(stored, fields::PATH)));
        });
        *self.preferences.lock() = get::<Preferences>(stored, fields::EDITOR).sanitised();
        self.link.restore(link_settings(stored));
        self.setup.finish_loading(stored, self.own_fields(), &self.params.controls());
    }

    fn own_fields(&self) -> Fields {
        let mut own = Fields::new();
        put(&mut own, fields::EDITOR, &*self.preferences.lock());

        let settings = self.setup.settings();
        put(&mut own, fields::SCREEN, &settings.screen);
        put(&mut own, fields::PATH, &settings.path.unwrap_or_default().as_ref());
        put(&mut own, fields::TRAJECTORY, &settings.trajectory.as_deref());

        let link = self.link.settings();
        put(&mut own, fields::SCENE, &link.scene);
        put(&mut own, fields::OBJECT_NUMBER, &link.number);
        put(&mut own, fields::OBJECT_NAME, &link.name);
        put(&mut own, fields::FOLLOWS_OSC, &link.follows_osc);
        put(&mut own, fields::OSC, &link.osc);
        put(&mut own, fields::CONTENT, &link.content);
        own
    }
}

fn link_settings(stored: &Fields) -> LinkSettings {
    let mut settings = LinkSettings::default();
    settings.scene = get(stored, fields::SCENE);
    settings.number = get(stored, fields::OBJECT_NUMBER);
    settings.name = get(stored, fields::OBJECT_NAME);
    settings.follows_osc = get::<Option<bool>>(stored, fields::FOLLOWS_OSC).unwrap_or(true);
    settings.osc = get(stored, fields::OSC);
    settings.content = get(stored, fields::CONTENT);
    settings
}
