//! The panner's editor: a room to move the object in, with the controls beside it and the outputs below.

mod context;
mod notices;
mod panels;
mod room;
mod snapshot;
#[cfg(test)]
mod tests;
mod view;
mod warnings;

pub type Window = crate::ui::Window<view::PannerView>;
