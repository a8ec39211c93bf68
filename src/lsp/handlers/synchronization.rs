//! Keeps the documents in step with the client, and its diagnostics and status line in step with them.

use lsp_types::TextDocumentContentChangeEvent;
use serde_json::{Value, json};

use crate::ide;
use crate::lsp::answer::{Answer, take};
use crate::lsp::convert;
use crate::lsp::document::Document;
use crate::lsp::session::Session;
use crate::lsp::uri::Uri;

pub(in crate::lsp) fn open(session: &mut Session, params: &mut Value) -> Answer<()> {
    let uri: Uri = take(params, "/textDocument/uri")?;
    let (version, text) = (take(params, "/textDocument/version")?, take(params, "/textDocument/text")?);
    session.documents.insert(uri.clone(), Document::new(uri, version, text, session.client.abilities.encoding));
    Ok(())
}

pub(in crate::lsp) fn change(session: &mut Session, params: &mut Value) -> Answer<()> {
    let changes: Vec<TextDocumentContentChangeEvent> = take(params, "/contentChanges")?;
    if let Some(document) = session.documents.get_mut(&take::<Uri>(params, "/textDocument/uri")?) {
        document.change(take(params, "/textDocument/version").unwrap_or(document.version), changes);
    }
    Ok(())
}

pub(in crate::lsp) fn close(session: &mut Session, params: &mut Value) -> Answer<Uri> {
    let uri: Uri = take(params, "/textDocument/uri")?;
    if let Some(document) = session.documents.remove(&uri) {
        session.client.notify("textDocument/publishDiagnostics", json!({ "uri": document.uri, "diagnostics": [] }));
    }
    Ok(uri)
}

pub(in crate::lsp) fn look_at_images(session: &mut Session) {
    session.documents.values_mut().for_each(Document::look_at_images);
}

/// Returns the documents that had changed.
pub(in crate::lsp) fn publish_diagnostics(session: &mut Session) -> Vec<Uri> {
    let Session { documents, client, .. } = session;
    let publish = |document: &mut Document| {
        document.is_published = true;
        let all = document.analysis().diagnostics.iter();
        let diagnostics: Value = all.map(|it| convert::diagnostic(document, &client.abilities, it)).collect();
        let mut params = json!({ "uri": document.uri, "version": document.version });
        params["diagnostics"] = diagnostics;
        client.notify("textDocument/publishDiagnostics", params);
        document.free_retired();
        document.uri.clone()
    };
    documents.values_mut().filter(|document| !document.is_published).map(publish).collect()
}

pub(in crate::lsp) fn publish_status(session: &mut Session, uri: &Uri) {
    let Some(document) = session.documents.get(uri).filter(|_| session.client.abilities.preview) else { return };
    let summary = ide::summary(document.analysis());
    let params = json!({ "uri": document.uri, "text": summary[0], "detail": summary.join(" · ") });
    session.client.notify("packspec/status", params);
}
