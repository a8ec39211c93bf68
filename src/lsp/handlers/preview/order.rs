//! One picture to make, with all that the drawing thread needs for it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Instant;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;
use serde_json::value::{RawValue, to_raw_value};

use super::scene::{self, Scene};
use super::sprites;
use crate::compile::Analysis;
use crate::lsp::images::Folder;
use crate::model::{Layout, Metrics};
use crate::render::{self, Format, svg};
use crate::solve::{Observer, Options};
use crate::wire::Subject;
use crate::{ide, verify};

/// A larger drawing would stall the editor.
const MAX_PLACEMENTS: usize = 100_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum State {
    Written,
    Proposal,
    /// A row of Compare.
    Trial,
    Search,
    Waiting,
    Broken,
}

pub(super) enum Medium {
    Panel,
    File { title: String },
}

pub(super) struct Order {
    pub(super) state: State,
    pub(super) analysis: Arc<Analysis>,
    /// With none, the written layout is drawn, or a proposal is made.
    pub(super) layout: Option<Arc<Layout>>,
    pub(super) options: Options,
    pub(super) medium: Medium,
    pub(super) folder: Folder,
    pub(super) images_sent: Arc<FxHashSet<String>>,
    pub(super) not_before: Instant,
}

#[derive(Default)]
pub(super) struct Picture {
    /// The layout's figures, or why there is nothing new to draw.
    pub(super) summary: String,
    /// For the panel. As text, it costs the event loop nothing to send or to drop.
    pub(super) scene: Option<Box<RawValue>>,
    /// For the file.
    pub(super) svg: Option<String>,
}

pub(in crate::lsp) struct Drawn {
    pub(super) order: Order,
    pub(super) picture: Result<Picture, String>,
    pub(super) images: FxHashMap<String, Option<String>>,
}

impl Picture {
    pub(super) fn words(summary: impl Into<String>) -> Picture {
        Picture { summary: summary.into(), ..Picture::default() }
    }
}

impl Order {
    /// Waits for its time, and says whether it is still wanted. Whoever sets `outdated` unparks the thread.
    pub(super) fn wait(&self, outdated: &AtomicBool) -> bool {
        while let Some(left) = self.not_before.checked_duration_since(Instant::now()).filter(|left| !left.is_zero()) {
            if outdated.load(Ordering::Relaxed) {
                return false;
            }
            thread::park_timeout(left);
        }
        true
    }

    pub(super) fn new_images(&self) -> FxHashMap<String, Option<String>> {
        match self.medium {
            Medium::Panel => sprites::all_but(&self.images_sent, &self.analysis.problem, &self.folder),
            Medium::File { .. } => FxHashMap::default(),
        }
    }

    pub(super) fn draw(&mut self, outdated: &AtomicBool) -> Result<Picture, String> {
        let (analysis, problem) = (&self.analysis, &self.analysis.problem);
        if self.state == State::Proposal && self.layout.is_none() {
            let found =
                ide::propose(analysis, &self.options, Observer { cancel: Some(outdated), ..Observer::default() });
            self.layout = Some(Arc::new(found.map_err(|reason| ide::sentence(&reason.to_string()))?.solution.layout));
            if outdated.load(Ordering::Relaxed) {
                return Ok(Picture::default());
            }
        }
        let layout = self.layout.as_deref().or(analysis.layout.as_ref()).ok_or("There is no layout.")?;
        if layout.sheets.iter().map(|sheet| sheet.placements.len()).sum::<usize>() > MAX_PLACEMENTS {
            return Err(format!("The preview draws at most {MAX_PLACEMENTS} placements. Export a PNG instead."));
        }
        let faults = if self.state == State::Written { verify::faults(problem, layout) } else { Vec::new() };
        if let Medium::File { title } = &self.medium {
            let subject = Subject { problem, layout, title, solved: None };
            let svg = match faults.is_empty() {
                true => String::from_utf8_lossy(&render::export(Format::Svg, subject).bytes).into_owned(),
                false => svg::preview(problem, layout, &faults),
            };
            return Ok(Picture { svg: Some(svg), ..Picture::default() });
        }
        let figures = match self.state {
            State::Written => ide::summary(analysis),
            _ => ide::layout_summary(problem, layout, &Metrics::of(problem, layout)),
        };
        let plans = if self.state == State::Search {
            Some(Vec::new())
        } else {
            scene::plans(problem, layout, &faults, outdated)
        };
        let Some(plans) = plans else { return Ok(Picture::default()) };
        let scene = Scene::of(problem, layout, &faults, &plans, &self.folder);
        let scene = Some(to_raw_value(&scene).map_err(|reason| reason.to_string())?);
        Ok(Picture { summary: figures.join(" · "), scene, svg: None })
    }
}
