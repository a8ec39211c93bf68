//! Image files as rectangles in pixels.

use std::path::Path;

use super::Source;
use super::length::Length;
use super::order::{Order, Part, Picture};
use super::refusal::{ImportError, Outcome, refuse};
use crate::atlas::{self, BadImage, Size};
use crate::model::{Unit, exact};
use crate::slices::parallel_map;

const EXTENSIONS: [&str; 18] = [
    "png", "jpg", "jpeg", "gif", "webp", "bmp", "tga", "tif", "tiff", "ico", "psd", "qoi", "dds", "ktx2", "avif",
    "exr", "ase", "aseprite",
];

/// How many bytes of files, and how many pixels, wait to be decoded together.
const MOST_BYTES: usize = 16 << 20;
const MOST_PIXELS: u64 = 1 << 25;

/// Decodes images a batch at a time: on all cores, and yet in little memory.
#[derive(Default)]
pub(super) struct Album {
    waiting: Vec<(Source, Size)>,
    bytes: usize,
    pixels: u64,
    faults: ImportError,
}

pub(crate) fn is_image(path: &Path) -> bool {
    path.extension().is_some_and(|extension| EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known)))
}

pub(super) fn sides(size: Size) -> [Length; 2] {
    [size.width, size.height].map(|side| Length { value: exact(side), unit: Some(Unit::Px) })
}

impl Album {
    pub(super) fn add(&mut self, source: Source, order: &mut Order) {
        let header = atlas::header(&source.name, &source.bytes)
            .or_else(|reason| refuse(&source.name, format_args!("its size cannot be read, because {reason}")));
        let Some(header) = self.faults.gather(header) else { return };
        self.bytes += source.bytes.len();
        self.pixels = self.pixels.saturating_add(header.size.pixels());
        self.waiting.push((source, header.size));
        if self.bytes > MOST_BYTES || self.pixels > MOST_PIXELS {
            self.decode(order);
        }
    }

    pub(super) fn finish(mut self, order: &mut Order) -> Outcome<()> {
        self.decode(order);
        self.faults.into_outcome()
    }

    fn decode(&mut self, order: &mut Order) {
        // A single image, or none, is not worth starting the threads.
        let look = |(source, _): &(Source, Size)| {
            atlas::decode(&source.name, &source.bytes).map(|bitmap| (bitmap.visible().size, bitmap.fingerprint()))
        };
        let looks: Vec<_> = parallel_map(&self.waiting, look);
        for ((source, whole), look) in self.waiting.drain(..).zip(looks) {
            match &look {
                Ok(_) => {}
                Err(reason @ BadImage::SizeOnly(_)) => order.notes.add(&source.name, reason),
                Err(reason) => drop(order.flaws.gather(refuse::<()>(&source.name, reason))),
            }
            let (cropped, fingerprint) = look.ok().unzip();
            let picture = Picture {
                path: source.path_from_spec,
                whole,
                cropped: cropped.unwrap_or(whole),
                fingerprint,
                aliases: Vec::new(),
            };
            let [width, height] = sides(whole);
            let stem = Path::new(&source.name).file_stem().unwrap_or_default().to_string_lossy();
            order.parts.push(Part {
                fuller_name: Some(source.name.replace('\\', "/").trim_start_matches("./").into()),
                is_fixed: true,
                is_counted: false,
                picture: Some(picture),
                ..Part::new(&stem, width, height)
            });
        }
        (self.bytes, self.pixels) = (0, 0);
    }
}
