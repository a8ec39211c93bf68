//! The drawing as SVG: a file of its own, or the editor's preview.

mod plot;

use std::fmt::{self, Display, Formatter};

use rustc_hash::FxHashSet;

use super::drawing::{Align, Canvas, Frame, Group, Image, ImageKey, Overview, Paint, Picture, Point, Style, Text};
use super::font::Weight;
use crate::atlas::Sprites;
use crate::model::{Layout, Problem};
use crate::notation::text::{Escaped, put};
use crate::verify::Fault;

pub(super) use plot::write_plot;

/// Labels are measured in the first, and the rest are about as wide.
pub(super) const FONT_FAMILY: &str = "'DejaVu Sans Condensed', 'Segoe UI', Helvetica, Arial, sans-serif";

/// One `<svg>` element of any layout, valid or not. Its sheets are as written, in one column, with `faults` outlined.
pub(crate) fn preview(problem: &Problem, layout: &Layout, faults: &[Fault]) -> String {
    let no_sprites = Sprites::default();
    let overview = Overview::new(problem, layout, &no_sprites, "", Some(faults));
    let (width, height) = overview.size();
    let mut svg = Svg::new(width, height, &overview.figures(), Colours::Variables);
    overview.draw(&mut svg);
    svg.finish()
}

/// A file that follows its viewer's light or dark theme.
pub(super) fn document(overview: &Overview<'_>) -> String {
    let (width, height) = overview.size();
    let mut svg = Svg::new(width, height, &overview.figures(), Colours::Classes);
    put!(svg.out, "<style>@media (prefers-color-scheme: dark) {{");
    for paint in Paint::THEMED {
        put!(svg.out, " .fill-{0} {{ fill: #{1:06x} }} .stroke-{0} {{ stroke: #{1:06x} }}", paint.name(), paint.dark());
    }
    put!(svg.out, " }}</style>\n");
    svg.rect(Frame::new(0.0, 0.0, width, height), Style::filled(Paint::Background));
    overview.draw(&mut svg);
    svg.finish()
}

/// How a theme reaches the colours. Few programs but browsers know CSS variables.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Colours {
    Variables,
    Classes,
}

pub(super) struct Svg {
    out: String,
    colours: Colours,
    images: Images,
}

/// Those that are embedded already, which later copies refer to.
#[derive(Default)]
struct Images(FxHashSet<ImageKey>);

impl Images {
    fn put<N: Display>(&mut self, out: &mut String, frame: Frame, image: &Image<'_>, number: fn(f64) -> N) {
        let (sheet, piece, pose) = image.key();
        let id = format!("image-{sheet}-{piece}-{}-{}", pose.rotation.degrees(), u8::from(pose.mirrored));
        let [x, y] = [frame.x, frame.y].map(number);
        // Only the front ends read images, so no other build has one to draw.
        #[cfg(feature = "cli")]
        if self.0.insert(image.key()) {
            let [width, height] = [frame.width, frame.height].map(number);
            let pixels = image.pixels();
            // Pixel art stays sharp where it is enlarged.
            let rendering = if pixels.size().pixels() == image.bitmap.size().pixels() { "pixelated" } else { "auto" };
            put!(*out, "<defs><image id=\"{id}\" width=\"{width}\" height=\"{height}\" preserveAspectRatio=\"none\" ");
            put!(*out, "image-rendering=\"{rendering}\" href=\"{}\"/></defs>", pixels.data_uri());
        }
        put!(*out, "<use href=\"#{id}\" x=\"{x}\" y=\"{y}\"/>");
    }
}

impl Svg {
    pub(super) fn new(width: f64, height: f64, description: &str, colours: Colours) -> Svg {
        let (width, height, description) = (Short(width), Short(height), Escaped(description));
        let out = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"packspec\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"{FONT_FAMILY}\" aria-label=\"{description}\">\n"
        );
        Svg { out, colours, images: Images::default() }
    }

    pub(super) fn finish(self) -> String {
        self.out + "</svg>\n"
    }

    fn paint(&mut self, fill: Option<Paint>, stroke: Option<Paint>) {
        let mut classes = Vec::new();
        for (attribute, paint) in [("fill", fill), ("stroke", stroke)] {
            let Some(paint) = paint else { continue };
            let themed = Paint::THEMED.contains(&paint);
            if themed && self.colours == Colours::Variables {
                put!(self.out, " {attribute}=\"var(--packspec-{}, #{:06x})\"", paint.name(), paint.light());
            } else {
                put!(self.out, " {attribute}=\"#{:06x}\"", paint.light());
                classes.extend(themed.then(|| format!("{attribute}-{}", paint.name())));
            }
        }
        if !classes.is_empty() {
            put!(self.out, " class=\"{}\"", classes.join(" "));
        }
    }

    fn end_shape(&mut self, style: Style) {
        self.paint(style.fill, style.stroke.map(|(paint, _)| paint));
        if style.fill.is_none() {
            self.out += " fill=\"none\"";
        }
        if let Some((_, width)) = style.stroke {
            put!(self.out, " stroke-width=\"{}\"", Short(width));
            if style.dashed {
                put!(self.out, " stroke-dasharray=\"{}\"", Short(4.0 * width));
            }
        }
        self.out += "/>";
    }

    fn path<'p>(&mut self, runs: impl Iterator<Item = &'p [Point]>, ending: &str, style: Style) {
        self.out += "<path d=\"";
        for run in runs {
            for (index, &(x, y)) in run.iter().enumerate() {
                put!(self.out, "{}{} {}", if index == 0 { 'M' } else { 'L' }, Short(x), Short(y));
            }
            self.out += ending;
        }
        self.out += "\"";
        self.end_shape(style);
    }
}

impl Canvas for Svg {
    fn rect(&mut self, frame: Frame, style: Style) {
        let [x, y, width, height] = [frame.x, frame.y, frame.width, frame.height].map(Short);
        put!(self.out, "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\"");
        self.end_shape(style);
    }

    fn circle(&mut self, (x, y): Point, radius: f64, style: Style) {
        put!(self.out, "<circle cx=\"{}\" cy=\"{}\" r=\"{}\"", Short(x), Short(y), Short(radius));
        self.end_shape(style);
    }

    fn polygon(&mut self, rings: &[Vec<Point>], style: Style) {
        self.path(rings.iter().map(Vec::as_slice), "Z", style);
    }

    fn lines(&mut self, lines: &[[Point; 2]], style: Style) {
        if !lines.is_empty() {
            self.path(lines.iter().map(|line| &line[..]), "", style);
        }
    }

    fn text(&mut self, text: Text<'_>) {
        let (x, y) = (Short(text.anchor().0), Short(text.anchor().1));
        put!(self.out, "<text x=\"{x}\" y=\"{y}\" font-size=\"{}\"", Short(text.size));
        self.out += match text.align {
            Align::Start => "",
            Align::Middle => " text-anchor=\"middle\"",
            Align::End => " text-anchor=\"end\"",
        };
        if text.weight == Weight::Bold {
            self.out += " font-weight=\"bold\"";
        }
        if text.turned {
            put!(self.out, " transform=\"rotate(-90 {x} {y})\"");
        }
        self.paint(Some(text.paint), None);
        put!(self.out, ">{}</text>", Escaped(text.content));
    }

    fn image(&mut self, frame: Frame, image: &Image<'_>) {
        self.images.put(&mut self.out, frame, image, Short);
    }

    fn open(&mut self, group: Group<'_>) {
        put!(self.out, "<g class=\"{}\">", group.class);
        if let Some(tooltip) = group.tooltip {
            put!(self.out, "<title>{}</title>", Escaped(tooltip));
        }
    }

    fn close(&mut self) {
        self.out += "</g>\n";
    }
}

/// Displays to three places at most, and much faster than a float does.
struct Short(f64);

impl Display for Short {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let thousandths = (self.0.abs() * 1000.0).round() as u64;
        let (sign, whole) = (if self.0 < 0.0 { "-" } else { "" }, thousandths / 1000);
        match thousandths % 1000 {
            0 => write!(out, "{sign}{whole}"),
            part if part % 100 == 0 => write!(out, "{sign}{whole}.{}", part / 100),
            part if part % 10 == 0 => write!(out, "{sign}{whole}.{:02}", part / 10),
            part => write!(out, "{sign}{whole}.{part:03}"),
        }
    }
}
