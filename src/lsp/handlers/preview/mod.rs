//! Keeps a picture of one document up to date. Proposals and scenes take their time on another thread.

mod order;
mod pace;
mod scene;
mod sprites;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, Thread};
use std::time::Instant;

use crossbeam_channel::{Receiver, Sender};
use lsp_types::MessageType;
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Value, json};

use crate::compile::{Analysis, Severity};
use crate::ide::{self, Comparison, Shown};
use crate::lsp::answer::caught;
use crate::lsp::document::Document;
use crate::lsp::scratch;
use crate::lsp::session::Session;
use crate::lsp::transport::Bulky;
use crate::lsp::uri::Uri;
use crate::model::Layout;
pub(in crate::lsp) use order::Drawn;
use order::{Medium, Order, Picture, State};
use pace::Pace;

pub(in crate::lsp) struct Preview {
    pub(in crate::lsp) pictures: Receiver<Drawn>,
    sender: Sender<Drawn>,
    watched: Option<Uri>,
    /// What the last picture was ordered for.
    basis: Option<Basis>,
    /// For an editor without a panel, the picture is an SVG file.
    file: Option<PreviewFile>,
    proposal: Option<Proposal>,
    trials: Option<Trials>,
    /// The keys of the images that the panel has. A new panel gets a new set.
    images_sent: Arc<FxHashSet<String>>,
    drawing: Option<Drawing>,
    next: Option<Order>,
    pace: Pace,
}

struct Drawing {
    thread: Thread,
    /// Set to tell it that its order is out of date.
    outdated: Arc<AtomicBool>,
}

/// The search that is running for the watched document.
pub(in crate::lsp) struct Searching<'a> {
    pub(in crate::lsp) analysis: &'a Arc<Analysis>,
    pub(in crate::lsp) best: Option<&'a Arc<Layout>>,
}

struct Basis {
    /// `None` if the document is closed.
    analysis: Option<Arc<Analysis>>,
    is_searching: bool,
    best: Option<Arc<Layout>>,
    settings: u64,
}

struct PreviewFile {
    is_open: bool,
}

struct Proposal {
    analysis: Arc<Analysis>,
    layout: Arc<Layout>,
}

/// The layouts that Compare found, of which one may be on show.
struct Trials {
    uri: Uri,
    analysis: Arc<Analysis>,
    comparison: Comparison,
    chosen: Option<usize>,
}

impl Preview {
    pub(in crate::lsp) fn new() -> Preview {
        let (sender, pictures) = crossbeam_channel::unbounded();
        Preview {
            pictures,
            sender,
            watched: None,
            basis: None,
            file: None,
            proposal: None,
            trials: None,
            images_sent: Arc::default(),
            drawing: None,
            next: None,
            pace: Pace::default(),
        }
    }

    pub(in crate::lsp) fn watched(&self) -> Option<&Uri> {
        self.watched.as_ref()
    }

    pub(in crate::lsp) fn watch(&mut self, uri: Option<Uri>) {
        self.abandon();
        (self.watched, self.basis, self.images_sent) = (uri, None, Arc::default());
    }

    pub(in crate::lsp) fn open_file(&mut self, session: &Session, uri: Uri) -> Result<(), String> {
        session.documents.get(&uri).and_then(|document| ide::obstacle(document.analysis())).map_or(Ok(()), Err)?;
        self.file = Some(PreviewFile { is_open: false });
        self.watch(Some(uri));
        Ok(())
    }

    pub(in crate::lsp) fn offer_trials(&mut self, uri: Uri, analysis: Arc<Analysis>, comparison: Comparison) {
        (self.trials, self.basis) = (Some(Trials { uri, analysis, comparison, chosen: None }), None);
    }

    pub(in crate::lsp) fn show_trial(&mut self, row: Option<usize>) {
        self.trials.iter_mut().for_each(|trials| trials.chosen = row);
        self.basis = None;
    }

    pub(in crate::lsp) fn close_trials(&mut self) {
        (self.trials, self.basis) = (None, None);
    }

    /// The layout on show for a document, if it is of the very problem that the text now states.
    pub(in crate::lsp) fn shown<'a>(&'a self, document: &'a Document) -> Option<Shown<'a>> {
        let analysis = document.analysis();
        let proposal = || self.proposal_for(analysis).map(|layout| Shown::Unwritten(layout));
        let trial = self.trial_for(document).map(|layout| Shown::Unwritten(layout));
        trial
            .or_else(|| ide::written(analysis).map(Shown::Written))
            .or_else(proposal)
            .filter(|_| analysis.is_well_stated())
    }

    /// Orders a new picture if anything that the last one was made from has changed.
    pub(in crate::lsp) fn follow(&mut self, session: &mut Session, searching: Option<Searching<'_>>) {
        // Between a search's end and its edit, the old layout would flash by.
        let Some(uri) = self.watched.clone().filter(|_| !session.is_editing()) else { return };
        let basis = Basis {
            analysis: session.documents.get(&uri).map(|document| Arc::clone(document.analysis())),
            is_searching: searching.is_some(),
            best: searching.as_ref().and_then(|search| search.best.cloned()),
            settings: session.settings.generation,
        };
        let mut not_before = Instant::now();
        match self.basis.replace(basis).zip(self.basis.as_ref()) {
            Some((old, new)) if old.is(new) => return,
            Some((old, new)) if old.settings == new.settings && old.is_same_text(new) => {}
            Some((old, new)) => {
                self.proposal.take_if(|_| old.settings != new.settings);
                // After an edit, the picture is of the text again.
                self.trials.iter_mut().for_each(|trials| trials.chosen = None);
                // A search's pictures are of its own snapshot, and have their own pace.
                if let Some(analysis) = new.analysis.as_ref().filter(|_| !new.is_searching) {
                    let copies = analysis.problem.pieces.iter().map(|piece| piece.count).fold(0, u32::saturating_add);
                    not_before = self.pace.after_edit(not_before, copies);
                }
            }
            None => {}
        }
        self.abandon();
        match self.order(session, &uri, searching) {
            Ok(order) => {
                if order.state == State::Proposal && order.layout.is_none() {
                    self.send(session, State::Waiting, Picture::words("Packing…"));
                }
                self.next = Some(Order { not_before, ..order });
                self.draw_next();
            }
            Err((state, words)) => self.send(session, state, Picture::words(words)),
        }
    }

    pub(in crate::lsp) fn on_drawn(&mut self, session: &mut Session, Drawn { order, picture, images }: Drawn) {
        let is_outdated = self.drawing.take().is_some_and(|drawing| drawing.outdated.load(Ordering::Relaxed));
        if !images.is_empty() && Arc::ptr_eq(&order.images_sent, &self.images_sent) {
            Arc::make_mut(&mut self.images_sent).extend(images.keys().cloned());
            session.client.notify("packspec/images", json!({ "uri": self.watched, "images": images }));
        }
        // A search's pictures come faster than large ones are drawn, and a late one is better than none.
        let is_still_searching = self.next.as_ref().is_some_and(|next| next.state == State::Search);
        self.draw_next();
        if is_outdated && !(order.state == State::Search && is_still_searching) {
            return;
        }
        if order.state == State::Proposal {
            self.proposal = order.layout.map(|layout| Proposal { analysis: order.analysis, layout });
        }
        match picture {
            Ok(Picture { svg: Some(svg), .. }) => self.write_file(session, &svg),
            Ok(picture) => self.send(session, order.state, picture),
            Err(reason) => self.send(session, State::Broken, Picture::words(reason)),
        }
    }

    /// What to draw; or where there is nothing, what to say.
    fn order(&self, session: &Session, uri: &Uri, searching: Option<Searching<'_>>) -> Result<Order, (State, String)> {
        let document = session.documents.get(uri).ok_or((State::Broken, "The spec is closed.".to_owned()))?;
        let current = document.analysis();
        let (state, analysis, layout) = match (searching, self.trial_for(document)) {
            (Some(Searching { best: None, .. }), _) => return Err((State::Search, "Searching…".to_owned())),
            (Some(Searching { analysis, best }), _) => (State::Search, analysis, best),
            (None, Some(trial)) => (State::Trial, current, Some(trial)),
            _ if current.is_well_stated() && ide::written(current).is_some() => (State::Written, current, None),
            _ => match ide::obstacle(current) {
                Some(obstacle) => return Err((State::Broken, obstacle)),
                None => (State::Proposal, current, self.proposal_for(current)),
            },
        };
        Ok(Order {
            state,
            analysis: Arc::clone(analysis),
            layout: layout.cloned(),
            options: session.settings.options(),
            medium: if self.file.is_some() { Medium::File { title: uri.stem() } } else { Medium::Panel },
            folder: document.folder.clone(),
            images_sent: Arc::default(),
            not_before: Instant::now(),
        })
    }

    fn proposal_for(&self, analysis: &Analysis) -> Option<&Arc<Layout>> {
        self.proposal.as_ref().filter(|it| ide::is_same_task(&it.analysis, analysis)).map(|proposal| &proposal.layout)
    }

    fn trials_for(&self, document: &Document) -> Option<&Trials> {
        let holds = |trials: &&Trials| ide::is_same_task(&trials.analysis, document.analysis());
        self.trials
            .as_ref()
            .filter(|trials| trials.uri == document.uri && document.analysis().is_solvable())
            .filter(holds)
    }

    fn trial_for(&self, document: &Document) -> Option<&Arc<Layout>> {
        let row = self.trials.as_ref()?.chosen?;
        self.trials_for(document)?.comparison.rows.get(row)?.layout.as_ref()
    }

    fn abandon(&mut self) {
        self.next = None;
        if let Some(Drawing { thread, outdated }) = &self.drawing {
            outdated.store(true, Ordering::Relaxed);
            thread.unpark();
        }
    }

    fn draw_next(&mut self) {
        let Some(mut order) = self.next.take_if(|_| self.drawing.is_none()) else { return };
        order.images_sent = Arc::clone(&self.images_sent);
        let (outdated, sender) = (Arc::new(AtomicBool::new(false)), self.sender.clone());
        let flag = Arc::clone(&outdated);
        let spawned = thread::Builder::new().spawn(move || {
            let (mut images, mut picture) = (FxHashMap::default(), Ok(Picture::default()));
            if order.wait(&outdated) {
                images = caught(|| order.new_images()).unwrap_or_default();
                picture = caught(|| order.draw(&outdated)).flatten();
            }
            drop(sender.send(Drawn { order, picture, images }));
        });
        self.drawing = spawned.ok().map(|handle| Drawing { thread: handle.thread().clone(), outdated: flag });
    }

    fn send(&self, session: &mut Session, state: State, picture: Picture) {
        let Some(uri) = self.watched.as_ref().filter(|_| self.file.is_none()) else { return };
        let mut message = json!({ "uri": uri, "state": state, "summary": picture.summary, "problems": [], "mend": null, "version": 0 });
        if let Some(document) = session.documents.get(uri) {
            let analysis = document.analysis();
            message["version"] = document.version.into();
            if state != State::Search {
                message["problems"] = problems(document);
                message["trials"] = self.trials_for(document).map(Trials::describe).into();
            }
            if state != State::Search && ide::needs_repair(analysis) {
                message["mend"] = if ide::is_repairable(analysis) { "repair" } else { "edit" }.into();
            }
        }
        session.client.notify_in_bulk(Bulky {
            method: "packspec/picture",
            params: message,
            field: "scene",
            json: picture.scene,
        });
    }

    fn write_file(&mut self, Session { client, scratch, .. }: &mut Session, svg: &str) {
        let is_new = self.file.replace(PreviewFile { is_open: true }).is_some_and(|file| !file.is_open);
        match scratch.write("preview.svg", svg.as_bytes()) {
            Ok(path) if is_new && !scratch::open(client, &path, true) => {
                client.show(MessageType::INFO, format!("Open {} in a browser. It follows your edits.", path.display()));
            }
            Err(reason) if is_new => client.show(MessageType::ERROR, format!("Cannot write the preview: {reason}")),
            _ => {}
        }
    }
}

impl Basis {
    fn is(&self, other: &Basis) -> bool {
        self.is_same_text(other)
            && (self.is_searching, self.settings) == (other.is_searching, other.settings)
            && self.best.as_ref().map(Arc::as_ptr) == other.best.as_ref().map(Arc::as_ptr)
    }

    fn is_same_text(&self, other: &Basis) -> bool {
        self.analysis.as_ref().map(Arc::as_ptr) == other.analysis.as_ref().map(Arc::as_ptr)
    }
}

impl Trials {
    fn describe(&self) -> Value {
        let rows = self.comparison.rows.iter().map(|row| {
            json!({
                "name": row.name,
                "utilization": row.utilization,
                "result": row.result,
                "seconds": row.seconds,
                "remarks": row.remarks,
                "hasLayout": row.layout.is_some(),
            })
        });
        json!({ "terms": self.comparison.terms, "rows": rows.collect::<Value>(), "chosen": self.chosen })
    }
}

fn problems(document: &Document) -> Value {
    let problems = document.analysis().diagnostics.iter().filter(|it| it.severity != Severity::Note);
    problems
        .map(|it| json!({ "message": it.message, "isError": it.is_error(), "range": document.range(it.span()) }))
        .collect()
}
