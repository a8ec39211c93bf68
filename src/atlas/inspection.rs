//! What a look at an image can find: its sizes, or why it cannot be used.

use super::bitmap::{Bitmap, Size};

/// The largest image file that is read, in bytes.
pub(crate) const MAX_IMAGE_FILE: usize = 64 << 20;

/// The longest side of an image or a texture, which is also the most that graphics cards take.
pub(super) const MAX_SIDE: u32 = 16_384;

/// The most pixels that are decoded of one image: 8192 x 8192.
pub(super) const MAX_PIXELS: u64 = 1 << 26;

/// Why an image cannot be used. It reads on from the image's name and a colon.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum BadImage {
    #[error("there is no such file")]
    Missing,
    /// With the system's reason.
    #[error("{0}")]
    Unreadable(String),
    #[error("it is larger than the limit of {} MiB", MAX_IMAGE_FILE >> 20)]
    TooLong,
    #[error("it is not an image in a known format")]
    Unknown,
    #[error("it is damaged ({0})")]
    Damaged(String),
    #[error("it is {0} pixels, past the limits of {MAX_SIDE} a side and {MAX_PIXELS} in all")]
    TooLarge(Size),
    /// A sound image, for all that is known.
    #[error("only its size can be read; its pixels need PNG, JPEG, GIF, WebP, BMP, TGA, ICO or QOI")]
    SizeOnly(Size),
}

/// The sizes that a piece with this image may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Inspection {
    pub(crate) size: Size,
    /// Of the part that is not transparent. `None` if the format cannot be decoded.
    pub(crate) visible: Option<Size>,
}

impl Inspection {
    pub(super) fn of(bitmap: &Bitmap) -> Inspection {
        Inspection { size: bitmap.size(), visible: Some(bitmap.visible().size) }
    }
}
