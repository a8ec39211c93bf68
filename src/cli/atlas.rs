//! `packspec atlas`.

use std::borrow::Cow;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::arguments::NUMBER_MARK_IN_HELP;
use super::files::{self, name_of};
use super::input::Input;
use super::output::warn_of_leftover;
use super::{Failure, Outcome, Status, console};
use crate::atlas::{self, DataFormat, Request, Sprites, Unfit};
use crate::diagnostic::{Code, Diagnostic, Subject, counted};
use crate::model::Layout;
use crate::solve::{self, DEFAULT_EFFORT, Observer, Options};

#[derive(Debug, Args)]
pub(super) struct Atlas {
    /// A spec whose pieces have an `image`; it is packed first if it has no layout. `-` reads standard input
    spec: PathBuf,
    #[arg(short, long, value_name = "FILE", help = format!(
        "The texture to write, as PNG; its data goes beside it. Several pages need `{NUMBER_MARK_IN_HELP}` in the name"
    ))]
    output: PathBuf,
    /// The format of the frames' data
    #[arg(long, value_name = "FORMAT", default_value = "json-hash")]
    data: AtlasData,
    /// Repeat each sprite's edge pixels this many times into the gap, which needs a kerf of twice as much
    #[arg(long, value_name = "N", default_value_t = 0)]
    extrude: u32,
    /// Write nothing, and fail if the files differ from what would be written
    #[arg(long)]
    check: bool,
    /// For a spec with no layout: how long to search, as in `solve`
    #[arg(long, value_name = "N", default_value_t = DEFAULT_EFFORT)]
    effort: u32,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum AtlasData {
    /// TexturePacker's, for PixiJS and Phaser: a `.json` file for each page
    JsonHash,
    /// One `.atlas` file for all pages
    Libgdx,
}

pub(super) fn run(arguments: &Atlas) -> Outcome {
    let request = request(arguments)?;
    let input = Input::read(&arguments.spec)?;
    // A `layout` block with nothing in it is as good as none.
    let is_written = input.written().is_some_and(|layout| layout.sheets.iter().any(|it| !it.placements.is_empty()));
    input.show(input.diagnostics().iter().filter(|it| is_written || it.subject != Subject::Layout));
    input.refuse_if("draw", Diagnostic::stops_solving)?;
    let problem = input.problem();
    let refusal = |unfit: Unfit| match unfit {
        Unfit::Request(reason) => Failure::refused(format!("cannot draw {}: {reason}", input.name)),
        Unfit::Spec(reason) => Failure::faulty(format!("cannot draw {}: {reason}", input.name)),
    };
    request.check(problem).map_err(refusal)?;
    let sprites = sound_sprites(&input)?;
    let (layout, status) = if is_written { written(&input)? } else { packed(&input, arguments.effort)? };

    let atlas = atlas::write(problem, &layout, sprites, &request).map_err(refusal)?;
    atlas.warnings.iter().for_each(|warning| console::say(&format!("warning: {warning}")));
    warn_of_leftover(&arguments.output, atlas.pages);
    let paths: Vec<PathBuf> = atlas.files.iter().map(|file| arguments.output.with_file_name(&file.name)).collect();
    let files = || paths.iter().zip(&atlas.files);
    if arguments.check {
        return compare(files().map(|(path, file)| (path.as_path(), &file.bytes[..]))).map(|()| status);
    }
    // A texture without its data is worse than neither.
    input.check_replaceable(&paths)?;
    for (path, file) in files() {
        files::write(path, &file.bytes)?;
        console::say(&format!("wrote {} ({})", name_of(path), file.content));
    }
    Ok(status)
}

fn request(arguments: &Atlas) -> Result<Request<'_>, Failure> {
    let output = &arguments.output;
    let is_png = output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("png"));
    let Some(name) = output.file_name().and_then(|name| name.to_str()).filter(|_| is_png) else {
        return Err(Failure::refused(format!("cannot write {}: a texture's name ends in .png", output.display())));
    };
    if !arguments.check {
        files::check_writable(output)?;
    }
    let format = match arguments.data {
        AtlasData::JsonHash => DataFormat::JsonHash,
        AtlasData::Libgdx => DataFormat::Libgdx,
    };
    Ok(Request { name, format, extrude: arguments.extrude })
}

fn sound_sprites(input: &Input) -> Result<&Sprites, Failure> {
    let (problem, sprites) = (input.problem(), input.sprites());
    let flaws = sprites.flaws();
    if flaws.is_empty() {
        return Ok(sprites);
    }
    match input.analysis() {
        Some(analysis) => {
            input.show(&flaws.iter().map(|(piece, flaw)| atlas::diagnose(analysis, *piece, flaw)).collect::<Vec<_>>());
        }
        None => {
            let messages = flaws.iter().map(|(piece, flaw)| flaw.message(problem, &problem.pieces[*piece]));
            messages.for_each(|message| console::say(&format!("error: {message}")));
        }
    }
    Err(Failure::faulty(format!("cannot draw {}: mend the {} above", input.name, counted(flaws.len() as u64, "error"))))
}

/// A game cannot do without a sprite, so an incomplete layout is refused. One that misses a requirement is drawn.
fn written(input: &Input) -> Result<(Cow<'_, Layout>, Status), Failure> {
    let layout = input.valid_layout()?;
    if !layout.is_complete(input.problem()) {
        let advice = Code::StaleLayout.advice();
        return Err(Failure::faulty(format!("the layout in {} leaves pieces out; {advice}", input.name)));
    }
    let is_faulty = input.diagnostics().iter().any(Diagnostic::is_error);
    Ok((Cow::Borrowed(layout), if is_faulty { Status::Faulty } else { Status::Fine }))
}

fn packed(input: &Input, effort: u32) -> Result<(Cow<'_, Layout>, Status), Failure> {
    let options = Options { effort, ..Options::default() };
    let solved = solve::solve(input.problem(), None, &options, Observer::default());
    let solution = solved.map_err(|error| Failure::faulty(error.to_string()))?;
    let shortfalls = input.analysis().map(|analysis| analysis.shortfalls(&solution)).unwrap_or_default();
    input.show(&shortfalls);
    if !solution.complete {
        let advice = "make the pages larger, or allow more with `count unlimited`";
        return Err(Failure::faulty(format!("cannot draw {}: pieces are left out; {advice}", input.name)));
    }
    Ok((Cow::Owned(solution.layout), if shortfalls.is_empty() { Status::Fine } else { Status::Faulty }))
}

fn compare<'a>(files: impl Iterator<Item = (&'a Path, &'a [u8])>) -> Result<(), Failure> {
    let mut is_stale = false;
    for (path, bytes) in files {
        let is_same =
            fs::metadata(path).and_then(|found| Ok(found.len() == bytes.len() as u64 && fs::read(path)? == bytes));
        let state = match &is_same {
            Ok(true) => "up to date",
            Ok(false) => "out of date",
            Err(error) if error.kind() == ErrorKind::NotFound => "missing",
            Err(error) => return Err(Failure::refused(format!("cannot read {}: {error}", name_of(path)))),
        };
        is_stale |= !matches!(is_same, Ok(true));
        console::say(&format!("{} is {state}", name_of(path)));
    }
    if is_stale { Err(Failure::faulty("the atlas is stale; run the same command without `--check`")) } else { Ok(()) }
}
