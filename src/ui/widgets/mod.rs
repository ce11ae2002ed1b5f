//! The controls that editors are built from.

mod arrows;
mod banner;
mod buttons;
mod caption;
mod file_field;
mod level_meters;
mod parameters;
mod resize_corner;
mod rows;
mod sections;
mod slider;

pub use arrows::{arrow_keys, net_presses};
pub use banner::banner;
pub use buttons::{button_face, segments, tab_bar, toggle_button};
pub(super) use caption::take_menu_request;
pub use caption::{Caption, extension_mark};
pub use file_field::{FileField, FileKind};
pub use level_meters::LevelMeters;
pub use parameters::ParameterWidgets;
pub(super) use resize_corner::resize_corner;
pub use rows::typed_number;
pub use sections::{dimmed_unless, error, heading, logo, note, question};
pub use slider::{Slider, SliderAction};
