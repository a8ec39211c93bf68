//! The PDF file's structure. It has no date or random id, so the same layout gives the same bytes.

use pdf_writer::writers::Resources;
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, TextStr};

use super::fonts::Subset;
use super::images::Images;
use crate::notation::text::clipped;
use crate::render::Exported;
use crate::render::font::Weight;
use crate::render::typeface;

const LONGEST_TITLE: usize = 200;

pub(in crate::render) struct Document {
    width: f64,
    pub(super) height: f64,
    /// Of the page being drawn.
    pub(super) content: Content,
    /// By [`Weight`].
    pub(super) fonts: [Subset; 2],
    pub(super) images: Images,
    /// The points in one of its units, if it must be printed without scaling.
    true_unit: Option<f64>,
    /// The compressed content of the pages before it.
    finished: Vec<Vec<u8>>,
    page_count: usize,
    bookmarks: Vec<(String, usize)>,
}

impl Document {
    pub(in crate::render) fn new(width: f64, height: f64) -> Document {
        let fonts = [Weight::Regular, Weight::Bold].map(Subset::new);
        Document {
            width,
            height,
            content: Content::new(),
            fonts,
            images: Images::default(),
            true_unit: None,
            finished: Vec::new(),
            page_count: 0,
            bookmarks: Vec::new(),
        }
    }

    /// `unit` is the number of points in one of the units that it is drawn in.
    pub(in crate::render) fn at_true_size(self, unit: f64) -> Document {
        Document { true_unit: Some(unit), ..self }
    }

    /// Returns the new page's number.
    pub(in crate::render) fn turn_page(&mut self) -> usize {
        let content = std::mem::replace(&mut self.content, Content::new());
        self.finished.extend((self.page_count > 0).then(|| compressed(&content.finish())));
        self.page_count += 1;
        self.page_count
    }

    pub(super) fn bookmark(&mut self, title: &str) {
        self.bookmarks.push((clipped(title, LONGEST_TITLE), self.page_count - 1));
    }

    pub(in crate::render) fn finish(mut self, title: &str) -> Exported {
        self.turn_page();
        let (mut pdf, mut next) = (Pdf::new(), Ref::new(1));
        let [catalog, tree, resources, info] = [(); 4].map(|()| next.bump());
        let fonts = self.fonts.each_ref().map(|font| (font.resource(), font.embed(&mut pdf, &mut next)));
        let pages: Vec<Ref> = self.finished.iter().map(|_| next.bump()).collect();
        let images = self.images.embed(&mut pdf, &mut next);
        let mut shared = pdf.indirect(resources).start::<Resources<'_>>();
        shared.fonts().pairs(fonts);
        shared.x_objects().pairs(images.iter().map(|(name, id)| (Name(name.as_bytes()), *id)));
        shared.finish();
        let outline = (!self.bookmarks.is_empty()).then(|| self.write_bookmarks(&mut pdf, &pages, &mut next));
        self.write_catalog(&mut pdf, catalog, tree, outline);
        pdf.pages(tree).kids(pages.iter().copied()).count(pages.len() as i32);
        pdf.document_info(info).title(TextStr(&clipped(title, LONGEST_TITLE))).creator(TextStr("packspec"));
        for (&id, content) in pages.iter().zip(&self.finished) {
            let stream = next.bump();
            pdf.stream(stream, content).filter(Filter::FlateDecode);
            let mut page = pdf.page(id);
            page.parent(tree).media_box(Rect::new(0.0, 0.0, self.width as f32, self.height as f32)).contents(stream);
            page.pair(Name(b"Resources"), resources);
            if let Some(unit) = self.true_unit.filter(|&unit| unit > 1.0) {
                page.user_unit(unit as f32);
            }
            page.finish();
        }
        Exported {
            bytes: pdf.finish(),
            warnings: typeface::warnings(&self.fonts.iter().flat_map(Subset::characters).collect()),
        }
    }

    fn write_catalog(&self, pdf: &mut Pdf, id: Ref, pages: Ref, outline: Option<Ref>) {
        let mut catalog = pdf.catalog(id);
        catalog.pages(pages).lang(TextStr("en"));
        if let Some(outline) = outline {
            catalog.outlines(outline);
        }
        if self.true_unit.is_some() {
            catalog.viewer_preferences().pair(Name(b"PrintScaling"), Name(b"None"));
        }
    }

    /// Returns the outline's id.
    fn write_bookmarks(&self, pdf: &mut Pdf, pages: &[Ref], next: &mut Ref) -> Ref {
        let outline = next.bump();
        let ids: Vec<Ref> = self.bookmarks.iter().map(|_| next.bump()).collect();
        pdf.outline(outline).first(ids[0]).last(ids[ids.len() - 1]).count(ids.len() as i32);
        for (index, (title, page)) in self.bookmarks.iter().enumerate() {
            let mut item = pdf.outline_item(ids[index]);
            item.parent(outline).title(TextStr(title));
            if index > 0 {
                item.prev(ids[index - 1]);
            }
            if let Some(&following) = ids.get(index + 1) {
                item.next(following);
            }
            item.dest().page(pages[*page]).fit();
        }
        outline
    }
}

pub(super) fn compressed(bytes: &[u8]) -> Vec<u8> {
    miniz_oxide::deflate::compress_to_vec_zlib(bytes, 4)
}
