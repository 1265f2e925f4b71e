//! The replay page. Its markup, style and script are in the crate's `page` folder.

mod bytes;
pub(crate) mod data;
mod html;
mod scenes;
mod stream;
