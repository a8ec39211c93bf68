//! From a layout and its images to textures, and the data that an engine reads.

mod bitmap;
mod check;
#[cfg(feature = "cli")]
mod decode;
#[cfg(feature = "cli")]
mod encode;
#[cfg(feature = "cli")]
mod files;
mod inspection;
#[cfg(feature = "cli")]
mod json_hash;
#[cfg(feature = "cli")]
mod libgdx;
#[cfg(feature = "cli")]
mod page;
mod sprites;

pub(crate) use bitmap::{Bitmap, Size};
pub(crate) use check::{check_images, diagnose};
#[cfg(feature = "cli")]
pub(crate) use decode::{decode, header, inspect};
#[cfg(feature = "cli")]
pub(crate) use files::{DataFormat, Request, Unfit, write};
pub(crate) use inspection::{BadImage, Inspection, MAX_IMAGE_FILE};
pub(crate) use sprites::{Sprite, Sprites};
