//! From a file's bytes to its size and pixels, upright as a viewer shows them.

use std::io::Cursor;
use std::path::Path;

use image::metadata::Orientation;
use image::{ColorType, DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, Limits};

use super::bitmap::{Bitmap, Pixel, Size};
use super::inspection::{BadImage, Inspection, MAX_IMAGE_FILE, MAX_PIXELS, MAX_SIDE};
use crate::notation::text::clipped;

/// Of a decoder's own words.
const LONGEST_REASON: usize = 120;

/// What the start of a file tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Header {
    pub(crate) size: Size,
    /// Whether a channel has more than the 8 bits that decoding keeps.
    pub(crate) is_deep: bool,
}

/// Decodes no pixel, so it has no limit on them. `name` matters only for TGA, which has no signature.
pub(crate) fn header(name: &str, bytes: &[u8]) -> Result<Header, BadImage> {
    match open(name, bytes) {
        Ok(opened) => Ok(opened.header),
        Err(BadImage::SizeOnly(size)) => Ok(Header { size, is_deep: false }),
        Err(error) => Err(error),
    }
}

/// Of an animation, the first frame.
pub(crate) fn decode(name: &str, bytes: &[u8]) -> Result<Bitmap, BadImage> {
    let Opened { decoder, orientation, header } = open(name, bytes)?;
    within_limits(header.size)?;
    if is_cut_short_jpeg(bytes) {
        return Err(BadImage::Damaged("it ends early".into()));
    }
    let mut image = DynamicImage::from_decoder(decoder).map_err(|error| refusal(&error, bytes))?;
    image.apply_orientation(orientation);
    Ok(Bitmap::new(header.size, rgba(image)))
}

/// `image` is built without optimization, so the usual kinds of pixel are widened here.
fn rgba(image: DynamicImage) -> Vec<u8> {
    let bytes = image.as_bytes();
    let pixels: Vec<Pixel> = match image.color() {
        ColorType::L8 => bytes.iter().map(|&grey| [grey, grey, grey, 255]).collect(),
        ColorType::La8 => bytes.as_chunks().0.iter().map(|&[grey, alpha]| [grey, grey, grey, alpha]).collect(),
        ColorType::Rgb8 => bytes.as_chunks().0.iter().map(|&[red, green, blue]| [red, green, blue, 255]).collect(),
        _ => return image.into_rgba8().into_raw(),
    };
    pixels.into_flattened()
}

/// Decodes all that can be, and keeps only the sizes.
pub(crate) fn inspect(name: &str, bytes: &[u8]) -> Result<Inspection, BadImage> {
    match decode(name, bytes) {
        Ok(bitmap) => Ok(Inspection::of(&bitmap)),
        Err(BadImage::SizeOnly(size)) => Ok(Inspection { size, visible: None }),
        Err(error) => Err(error),
    }
}

struct Opened<D> {
    decoder: D,
    orientation: Orientation,
    header: Header,
}

fn open<'a>(name: &str, bytes: &'a [u8]) -> Result<Opened<impl ImageDecoder + use<'a>>, BadImage> {
    if bytes.len() > MAX_IMAGE_FILE {
        return Err(BadImage::TooLong);
    }
    let is_tga = Path::new(name).extension().is_some_and(|extension| extension.eq_ignore_ascii_case("tga"));
    let format = image::guess_format(bytes).ok().or(is_tga.then_some(ImageFormat::Tga));
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format.ok_or_else(|| size_only(bytes))?);
    let mut limits = Limits::default();
    // Four channels of 16 bits, and as much again to work in.
    limits.max_alloc = Some(16 * MAX_PIXELS);
    reader.limits(limits);
    let mut decoder = reader.into_decoder().map_err(|error| refusal(&error, bytes))?;
    let orientation = decoder.orientation().map_err(|error| refusal(&error, bytes))?;
    let (width, height) = decoder.dimensions();
    let stored = Size { width, height };
    if stored.pixels() == 0 {
        return Err(BadImage::Damaged("it has no pixels".into()));
    }
    let is_on_its_side = matches!(
        orientation,
        Orientation::Rotate90 | Orientation::Rotate270 | Orientation::Rotate90FlipH | Orientation::Rotate270FlipH
    );
    let colour = decoder.color_type();
    let header = Header {
        size: if is_on_its_side { stored.transposed() } else { stored },
        is_deep: colour.bytes_per_pixel() > colour.channel_count(),
    };
    Ok(Opened { decoder, orientation, header })
}

fn within_limits(size: Size) -> Result<(), BadImage> {
    let fits = size.width.max(size.height) <= MAX_SIDE && size.pixels() <= MAX_PIXELS;
    if fits { Ok(()) } else { Err(BadImage::TooLarge(size)) }
}

fn refusal(error: &ImageError, bytes: &[u8]) -> BadImage {
    match (error, stated_size(bytes).map(within_limits)) {
        (ImageError::Limits(_), Some(Err(too_large))) => too_large,
        (ImageError::Unsupported(_), _) => size_only(bytes),
        (ImageError::IoError(_), _) => BadImage::Damaged("it ends early".into()),
        _ => BadImage::Damaged(clipped(error.to_string().trim().trim_end_matches('.'), LONGEST_REASON)),
    }
}

fn size_only(bytes: &[u8]) -> BadImage {
    stated_size(bytes).map_or(BadImage::Unknown, BadImage::SizeOnly)
}

fn stated_size(bytes: &[u8]) -> Option<Size> {
    let stated = imagesize::blob_size(bytes).ok()?;
    // A BMP that is stored from the top down has a negative height.
    let side = |side: usize| Some(u32::try_from(side).ok()?.cast_signed().unsigned_abs()).filter(|&side| side > 0);
    Some(Size { width: side(stated.width)?, height: side(stated.height)? })
}

/// The JPEG decoder fills in what is missing without a word, so this looks for the marker that ends the scans.
fn is_cut_short_jpeg(bytes: &[u8]) -> bool {
    const START_OF_SCAN: u8 = 0xda;
    const END_OF_IMAGE: [u8; 2] = [0xff, 0xd9];
    let Some(mut rest) = bytes.strip_prefix(&[0xff, 0xd8]) else { return false };
    // Segments are skipped by their lengths, for a thumbnail in one has an end of its own.
    while let [0xff, marker, high, low, ..] = *rest {
        match marker {
            START_OF_SCAN => break,
            0xff => rest = &rest[1..],
            _ => rest = rest.get(2 + usize::from(u16::from_be_bytes([high, low]))..).unwrap_or_default(),
        }
    }
    !rest.windows(2).any(|pair| pair == END_OF_IMAGE)
}

#[cfg(test)]
mod tests {
    use image::{Rgba, RgbaImage};

    use super::*;
    use crate::atlas::bitmap::Region;

    /// 7 x 5, with a clear border that differs on each side.
    fn sprite() -> RgbaImage {
        let alpha = |x: u32, y: u32| if (1..5).contains(&x) && (2..5).contains(&y) { 255 } else { 0 };
        RgbaImage::from_fn(7, 5, |x, y| Rgba([30 * x as u8, 40 * y as u8, 9, alpha(x, y)]))
    }

    fn saved(image: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
        let mut file = Cursor::new(Vec::new());
        image.into().write_to(&mut file, format).unwrap();
        file.into_inner()
    }

    #[test]
    fn lossless_formats_give_the_same_pixels() {
        let png = decode("a.png", &saved(sprite(), ImageFormat::Png)).unwrap();
        assert_eq!(png.pixels().as_flattened(), sprite().as_raw());
        assert_eq!(png.visible(), Region { x: 1, y: 2, size: Size { width: 4, height: 3 } });
        for name in ["a.webp", "a.bmp", "a.tga", "a.ico", "a.qoi"] {
            let other = decode(name, &saved(sprite(), ImageFormat::from_path(name).unwrap())).unwrap();
            assert_eq!((&other, other.fingerprint()), (&png, png.fingerprint()), "{name}");
        }
        let clear = decode("a.png", &saved(RgbaImage::new(7, 5), ImageFormat::Png)).unwrap();
        assert_eq!(clear.visible(), Region { x: 0, y: 0, size: Size { width: 1, height: 1 } });
        assert_ne!(clear.fingerprint(), png.fingerprint());
    }

    #[test]
    fn a_photo_stands_as_its_exif_says() {
        let plain = saved(DynamicImage::from(sprite()).into_rgb8(), ImageFormat::Jpeg);
        let turned_right = b"\xff\xe1\0\x22Exif\0\0MM\0\x2a\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0";
        let photo = [&plain[..2], turned_right, &plain[2..]].concat();
        assert_eq!(header("a.jpg", &photo).unwrap().size, Size { width: 5, height: 7 });
        let (plain, upright) = (decode("a.jpg", &plain).unwrap(), decode("a.jpg", &photo).unwrap());
        assert_eq!(upright.pixels()[4], plain.pixels()[0]);
    }

    #[test]
    fn a_bmp_may_be_stored_from_the_top_down() {
        let mut file = saved(sprite(), ImageFormat::Bmp);
        file[22..26].copy_from_slice(&(-5i32).to_le_bytes());
        let flipped = decode("a.bmp", &file).unwrap();
        assert_eq!(flipped.size(), Size { width: 7, height: 5 });
        assert_eq!(flipped.visible().y, 0);
    }

    #[test]
    fn of_other_formats_only_the_size_is_read() {
        let psd = b"8BPS\0\x01\0\0\0\0\0\0\0\x04\0\0\0\x05\0\0\0\x07\0\x08\0\x03";
        assert_eq!(inspect("a.psd", psd), Ok(Inspection { size: Size { width: 7, height: 5 }, visible: None }));
        assert_eq!(inspect("a.png", b"rect shelf 800 x 300\n"), Err(BadImage::Unknown));
    }

    #[test]
    fn damaged_and_oversized_images_are_refused() {
        for name in ["a.png", "a.jpg", "a.bmp", "a.tga", "a.qoi"] {
            let whole = saved(DynamicImage::from(sprite()).into_rgb8(), ImageFormat::from_path(name).unwrap());
            let refusal = decode(name, &whole[..whole.len() - 25]);
            assert!(matches!(refusal, Err(BadImage::Damaged(_))), "{name}: {refusal:?}");
        }
        let mut huge = saved(sprite(), ImageFormat::Bmp);
        huge[18..26].copy_from_slice([9000i32.to_le_bytes(); 2].as_flattened());
        assert_eq!(decode("a.bmp", &huge), Err(BadImage::TooLarge(Size { width: 9000, height: 9000 })));
    }
}
