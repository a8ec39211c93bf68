//! From pixels to a PNG file.

use base64::prelude::{BASE64_STANDARD, Engine};
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ExtendedColorType, ImageEncoder};

use super::bitmap::Bitmap;

impl Bitmap {
    /// As a PNG file, which has nothing but the pixels.
    pub(crate) fn png(&self) -> Vec<u8> {
        let mut file = Vec::new();
        PngEncoder::new_with_quality(&mut file, CompressionType::Default, FilterType::Adaptive)
            .write_image(self.pixels().as_flattened(), self.size().width, self.size().height, ExtendedColorType::Rgba8)
            .expect("memory takes every write");
        file
    }

    pub(crate) fn data_uri(&self) -> String {
        format!("data:image/png;base64,{}", BASE64_STANDARD.encode(self.png()))
    }
}
