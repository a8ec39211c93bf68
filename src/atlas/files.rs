//! The files of a whole atlas.

use super::page::Page;
use super::sprites::Sprites;
use super::{json_hash, libgdx};
use crate::diagnostic::{code_span, counted};
use crate::geometry::Rotation;
use crate::model::{Layout, Piece, Problem, exact};
use crate::notation::spelling::spell_length;
use crate::notation::text::{NUMBER_MARK, numbered};
use crate::slices::parallel_map;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DataFormat {
    JsonHash,
    Libgdx,
}

pub(crate) struct Request<'a> {
    /// The texture's file, with its extension and without a folder. Several pages need [`NUMBER_MARK`] in it.
    pub(crate) name: &'a str,
    pub(crate) format: DataFormat,
    /// How many times each sprite's edges are repeated outwards.
    pub(crate) extrude: u32,
}

pub(crate) struct Atlas {
    /// The textures in order, and then the data. They belong in one folder.
    pub(crate) files: Vec<AtlasFile>,
    pub(crate) pages: usize,
    /// What the files do not show, each as one sentence.
    pub(crate) warnings: Vec<String>,
}

pub(crate) struct AtlasFile {
    pub(crate) name: String,
    pub(crate) bytes: Vec<u8>,
    /// Its size or its number of frames, in words.
    pub(crate) content: String,
}

/// Why there is no atlas. Each says what to do.
#[derive(Debug)]
pub(crate) enum Unfit {
    /// The request does not suit the spec.
    Request(String),
    Spec(String),
}

impl Request<'_> {
    /// Refuses what no layout of `problem` could give, before any is searched for.
    pub(crate) fn check(&self, problem: &Problem) -> Result<(), Unfit> {
        if problem.pieces.iter().all(|piece| piece.image.is_none()) {
            return Err(Unfit::Spec("no piece has an `image`; `packspec import` writes one for each picture".into()));
        }
        let (extrude, gap) = (self.extrude, 2 * u64::from(self.extrude));
        if problem.grid.length(problem.kerf) < exact(gap) {
            let kerf = spell_length(&problem.grid, problem.kerf);
            let advice = format!("write `kerf {gap}` and pack again, or extrude less");
            return Err(Unfit::Request(format!("extruding by {extrude} needs a kerf of {gap}, not {kerf}; {advice}")));
        }
        Ok(())
    }

    fn stem(&self) -> &str {
        self.name.rsplit_once('.').map_or(self.name, |(stem, _)| stem)
    }

    /// `ui-{n}` gives `ui`, for the one file that serves all pages.
    fn stem_of_all(&self) -> String {
        let is_joint = |letter: char| "-_. ".contains(letter);
        let Some((before, after)) = self.stem().split_once(NUMBER_MARK) else { return self.stem().into() };
        let stem = [before.trim_end_matches(is_joint), &after.replace(NUMBER_MARK, "")].concat();
        Some(stem.trim_start_matches(is_joint)).filter(|stem| !stem.is_empty()).unwrap_or("atlas").into()
    }
}

impl DataFormat {
    fn turn(self) -> Rotation {
        match self {
            DataFormat::JsonHash => json_hash::TURN,
            DataFormat::Libgdx => libgdx::TURN,
        }
    }
}

/// `layout` is valid, and `sprites` has no flaws.
pub(crate) fn write(
    problem: &Problem,
    layout: &Layout,
    sprites: &Sprites,
    request: &Request<'_>,
) -> Result<Atlas, Unfit> {
    request.check(problem)?;
    let pages = Page::all(problem, layout, sprites).map_err(Unfit::Spec)?;
    if pages.is_empty() {
        return Err(Unfit::Spec("the layout places no piece; pack again with `packspec solve --write`".into()));
    }
    if pages.len() > 1 && !request.name.contains(NUMBER_MARK) {
        let example = format!("{}-{NUMBER_MARK}.png", request.stem());
        let (count, example) = (pages.len(), code_span(&example));
        return Err(Unfit::Request(format!("it has {count} pages; number them with `{NUMBER_MARK}`, as in {example}")));
    }
    let names: Vec<String> = (1..=pages.len()).map(|number| numbered(request.name, number)).collect();
    let data = data_files(&pages, &names, request)?;
    let texture = |(page, name): (&Page<'_>, String)| AtlasFile {
        name,
        bytes: page.texture(request.format.turn(), request.extrude).png(),
        content: page.size.to_string(),
    };
    let mut files: Vec<AtlasFile> = parallel_map(pages.iter().zip(names), texture);
    files.extend(data);
    let mut warnings = warnings(problem, layout, sprites);
    if request.format == DataFormat::JsonHash && pages.iter().flat_map(|page| &page.frames).any(|it| it.is_turned) {
        warnings.push(
            "some frames are turned, which PixiJS draws but Phaser does not; for Phaser, write `orientation fixed`"
                .into(),
        );
    }
    Ok(Atlas { files, pages: pages.len(), warnings })
}

fn data_files(pages: &[Page<'_>], textures: &[String], request: &Request<'_>) -> Result<Vec<AtlasFile>, Unfit> {
    let file = |name: String, text: String, pages: &[Page<'_>]| {
        let frames = pages.iter().flat_map(Page::named_frames).count();
        AtlasFile { name, bytes: text.into_bytes(), content: counted(frames as u64, "frame") }
    };
    match request.format {
        DataFormat::Libgdx => {
            let text = libgdx::write(pages, textures).map_err(Unfit::Spec)?;
            Ok(vec![file(request.stem_of_all() + ".atlas", text, pages)])
        }
        DataFormat::JsonHash => {
            let names: Vec<String> =
                (1..=pages.len()).map(|number| numbered(request.stem(), number) + ".json").collect();
            let of_page = |index: usize| {
                // Only the first names the others: PixiJS waits for ever on pages that name each other.
                let others = if index == 0 { &names[1..] } else { &[] };
                let text = json_hash::write(&pages[index], &textures[index], others);
                file(names[index].clone(), text, &pages[index..=index])
            };
            Ok((0..pages.len()).map(of_page).collect())
        }
    }
}

fn warnings(problem: &Problem, layout: &Layout, sprites: &Sprites) -> Vec<String> {
    let placed = problem.parted_counts(layout.placed_counts(problem));
    let pieces = |is_meant: &dyn Fn(&Piece, u64) -> bool| -> Vec<&str> {
        let meant = problem.pieces.iter().zip(&placed).filter(|&(piece, &placed)| is_meant(piece, placed));
        meant.map(|(piece, _)| piece.name.as_str()).collect()
    };
    let used = layout.sheets.iter().map(|sheet| &problem.containers[sheet.container]);
    let mut uneven: Vec<&str> = used
        .filter(|container| container.height.zip(container.align).is_some_and(|(height, align)| height % align != 0))
        .map(|container| container.name.as_str())
        .collect();
    uneven.dedup();
    let kinds = [
        (
            "with no `image`, a piece's place stays clear and it has no frame",
            pieces(&|it, placed| it.image.is_none() && placed > 0),
        ),
        ("a piece that is left out has no frame", pieces(&|it, placed| it.image.is_some() && placed == 0)),
        ("of a piece's copies, only the first has a frame", pieces(&|it, placed| it.image.is_some() && placed > 1)),
        ("an image of 16 bits a channel is reduced to 8", sprites.deep.iter().map(String::as_str).collect()),
        ("a height that is no multiple of `align` leaves the rows unaligned from the top", uneven),
    ];
    let warning = |(what, names): (&str, Vec<&str>)| {
        let more = if names.len() > 1 { format!(" and {} more", names.len() - 1) } else { String::new() };
        Some(format!("{what}: {}{more}", code_span(names.first()?)))
    };
    kinds.into_iter().filter_map(warning).collect()
}
