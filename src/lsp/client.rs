//! The editor, as the server speaks to it.

use crossbeam_channel::Sender;
use lsp_server::{Message, Notification, ReqQueue, RequestId, Response};
use lsp_types::{MessageType, ShowMessageParams};
use serde::Serialize;
use serde_json::Value;

use super::abilities::Abilities;
use super::answer::{Answer, failed};
use super::change::{Caller, Change};
use super::transport::{Bulky, Malformed, Outgoing};
use super::uri::Uri;

/// What the client's answer to a request is wanted for.
pub(super) enum Sequel {
    Nothing,
    Settings,
    /// The progress bar of the search with this number.
    Progress(u64),
    Edit(Attempt),
    /// The heuristic to pack this document with.
    Choice(Uri, Caller),
}

/// A change that has been sent.
pub(super) struct Attempt {
    pub(super) change: Change,
    /// Of the text that its edits are for.
    pub(super) version: i32,
    pub(super) retries: u32,
}

pub(super) struct Client {
    outgoing: Sender<Outgoing>,
    pub(super) abilities: Abilities,
    /// Requests both ways that are not answered yet.
    pub(super) open: ReqQueue<(), Sequel>,
    /// Whether it has stopped reading.
    pub(super) is_gone: bool,
}

impl Client {
    pub(super) fn new(outgoing: Sender<Outgoing>) -> Client {
        Client { outgoing, abilities: Abilities::default(), open: ReqQueue::default(), is_gone: false }
    }

    pub(super) fn notify(&mut self, method: &str, params: impl Serialize) {
        self.send(Notification::new(method.to_owned(), params));
    }

    pub(super) fn notify_in_bulk(&mut self, notification: Bulky) {
        self.is_gone |= self.outgoing.send(Outgoing::Bulky(notification)).is_err();
    }

    pub(super) fn request(&mut self, method: &str, params: impl Serialize, sequel: Sequel) {
        let request = self.open.outgoing.register(method.to_owned(), params, sequel);
        self.send(request);
    }

    /// A request gets one answer: after its cancellation this does nothing.
    pub(super) fn respond(&mut self, id: RequestId, response_result: Answer) {
        if self.open.incoming.complete(&id).is_some() {
            self.send(Response { id, response_result });
        }
    }

    /// Ends what `caller` asked for, with a result or with a refusal for the user.
    pub(super) fn conclude(&mut self, caller: Caller, outcome: Result<Value, String>) {
        match caller {
            Caller::Preview(id) => self.respond(id, outcome.map_err(failed)),
            Caller::Command(id) => {
                let result = outcome.map_err(|refusal| self.show(MessageType::WARNING, refusal)).unwrap_or_default();
                id.into_iter().for_each(|id| self.respond(id, Ok(result.clone())));
            }
        }
    }

    pub(super) fn refuse(&mut self, malformed: Malformed) {
        self.is_gone |= self.outgoing.send(Outgoing::Refusal(malformed)).is_err();
    }

    pub(super) fn show(&mut self, typ: MessageType, message: impl Into<String>) {
        // VS Code reads `[label](command:…)` in a message as a link, and a piece may have any name.
        let message = message.into().replace("](", "] (");
        self.notify("window/showMessage", ShowMessageParams { typ, message });
    }

    pub(super) fn log(&mut self, message: String) {
        self.notify("window/logMessage", ShowMessageParams { typ: MessageType::ERROR, message });
    }

    fn send(&mut self, message: impl Into<Message>) {
        self.is_gone |= self.outgoing.send(Outgoing::Message(message.into())).is_err();
    }
}
