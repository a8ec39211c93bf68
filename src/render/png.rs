//! The drawing as pixels, in the embedded font, so that it looks the same on every machine.

use std::collections::BTreeSet;

use tiny_skia::{
    Color, ColorU8, FillRule, FilterQuality, PathBuilder, Pixmap, PixmapPaint, Stroke, StrokeDash, Transform,
};
use ttf_parser::OutlineBuilder;

use super::Exported;
use super::drawing::{Canvas, Frame, Image, Paint, Picture, Point, Style, Text};
use super::font::UNITS_PER_EM;
use super::typeface::{self, Typeface};
use crate::notation::text::printable;

/// Pixels for each of the SVG's, where the limits allow.
const DENSITY: f64 = 2.0;
const LONGEST_SIDE: f64 = 16_000.0;
const MOST_PIXELS: f64 = 32e6;

/// Below this density, labels cannot be read.
const LEGIBLE: f64 = 0.6;

pub(super) fn write(picture: &dyn Picture) -> Exported {
    let (width, height) = picture.size();
    let scale = DENSITY.min(LONGEST_SIDE / width.max(height)).min((MOST_PIXELS / (width * height)).sqrt());
    let [width, height] = [width, height].map(|side| ((side * scale) as u32).max(1));
    let mut raster = Raster {
        pixels: Pixmap::new(width, height).expect("the size is within the limits"),
        transform: Transform::from_scale(scale as f32, scale as f32),
        characters: BTreeSet::new(),
    };
    raster.pixels.fill(colour(Paint::Background));
    picture.draw(&mut raster);

    let mut warnings = typeface::warnings(&raster.characters);
    if scale < LEGIBLE {
        warnings.push("there are too many sheets for one picture to be legible; a PDF has a page for each".into());
    }
    Exported { bytes: raster.pixels.encode_png().expect("memory takes every write"), warnings }
}

struct Raster {
    pixels: Pixmap,
    transform: Transform,
    characters: BTreeSet<char>,
}

impl Raster {
    fn paint(&mut self, path: PathBuilder, style: Style, transform: Transform) {
        let Some(path) = path.finish() else { return };
        let ink = |paint: Paint| tiny_skia::Paint {
            shader: tiny_skia::Shader::SolidColor(colour(paint)),
            ..Default::default()
        };
        if let Some(paint) = style.fill {
            self.pixels.fill_path(&path, &ink(paint), FillRule::Winding, transform, None);
        }
        if let Some((paint, width)) = style.stroke {
            let dash = style.dashed.then(|| StrokeDash::new(vec![4.0 * width as f32; 2], 0.0)).flatten();
            let stroke = Stroke { width: width as f32, dash, ..Stroke::default() };
            self.pixels.stroke_path(&path, &ink(paint), &stroke, transform, None);
        }
    }

    fn trace<'p>(&mut self, runs: impl Iterator<Item = &'p [Point]>, closed: bool, style: Style) {
        let mut path = PathBuilder::new();
        for run in runs {
            for (index, &(x, y)) in run.iter().enumerate() {
                if index == 0 { path.move_to(x as f32, y as f32) } else { path.line_to(x as f32, y as f32) }
            }
            if closed {
                path.close();
            }
        }
        self.paint(path, style, self.transform);
    }
}

impl Canvas for Raster {
    fn rect(&mut self, frame: Frame, style: Style) {
        let (right, bottom) = (frame.right(), frame.bottom());
        let corners = [(frame.x, frame.y), (right, frame.y), (right, bottom), (frame.x, bottom)];
        self.trace([&corners[..]].into_iter(), true, style);
    }

    fn circle(&mut self, (x, y): Point, radius: f64, style: Style) {
        let mut path = PathBuilder::new();
        path.push_circle(x as f32, y as f32, radius as f32);
        self.paint(path, style, self.transform);
    }

    fn polygon(&mut self, rings: &[Vec<Point>], style: Style) {
        self.trace(rings.iter().map(Vec::as_slice), true, style);
    }

    fn lines(&mut self, lines: &[[Point; 2]], style: Style) {
        self.trace(lines.iter().map(|line| &line[..]), false, style);
    }

    fn image(&mut self, frame: Frame, image: &Image<'_>) {
        let longest = (frame.width.max(frame.height) as f32 * self.transform.sx).ceil() as u32;
        let bitmap = Image { longest, ..*image }.pixels();
        let size = bitmap.size();
        let mut source = Pixmap::new(size.width, size.height).expect("the size is within the limits");
        for (pixel, &[red, green, blue, alpha]) in source.pixels_mut().iter_mut().zip(bitmap.pixels()) {
            *pixel = ColorU8::from_rgba(red, green, blue, alpha).premultiply();
        }
        // Pixel art stays sharp where it is enlarged.
        let is_whole = size.pixels() == image.bitmap.size().pixels();
        let quality = if is_whole { FilterQuality::Nearest } else { FilterQuality::Bilinear };
        let (across, down) = (frame.width / f64::from(size.width), frame.height / f64::from(size.height));
        let placed = Transform::from_row(across as f32, 0.0, 0.0, down as f32, frame.x as f32, frame.y as f32);
        let paint = PixmapPaint { quality, ..PixmapPaint::default() };
        self.pixels.draw_pixmap(0, 0, source.as_ref(), &paint, placed.post_concat(self.transform), None);
    }

    fn text(&mut self, text: Text<'_>) {
        let (font, mut pen) = (Typeface::of(text.weight), Pen { path: PathBuilder::new(), left: 0.0 });
        for character in text.content.chars().map(printable) {
            let glyph = font.glyph(character).unwrap_or(0);
            font.trace(glyph, &mut pen);
            pen.left += (font.advance(glyph) * UNITS_PER_EM) as f32;
            self.characters.insert(character);
        }
        let (size, (x, y)) = ((text.size / UNITS_PER_EM) as f32, text.start());
        let [across, up] = if text.turned { [(0.0, -size), (-size, 0.0)] } else { [(size, 0.0), (0.0, -size)] };
        let placed =
            Transform::from_row(across.0, across.1, up.0, up.1, x as f32, y as f32).post_concat(self.transform);
        self.paint(pen.path, Style::filled(text.paint), placed);
    }
}

fn colour(paint: Paint) -> Color {
    let [_, red, green, blue] = paint.light().to_be_bytes();
    Color::from_rgba8(red, green, blue, 255)
}

/// Collects a line's glyphs, in the font's units.
struct Pen {
    path: PathBuilder,
    left: f32,
}

impl OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.path.move_to(self.left + x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.path.line_to(self.left + x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.path.quad_to(self.left + x1, y1, self.left + x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.path.cubic_to(self.left + x1, y1, self.left + x2, y2, self.left + x, y);
    }

    fn close(&mut self) {
        self.path.close();
    }
}
