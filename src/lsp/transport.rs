//! Framing over standard input and output.
//!
//! `lsp-server`'s own reader stops at the first malformed message, and trusts `Content-Length` with an allocation.

use std::collections::BTreeMap;
use std::io::{self, BufRead, BufWriter, Read, Write};
use std::thread;
use std::time::Duration;

use crossbeam_channel::{Receiver, Sender};
use lsp_server::{ErrorCode, Message};
use serde::Serialize;
use serde_json::value::RawValue;
use serde_json::{Value, json};

/// Room for the largest spec with every character escaped.
const MAX_BODY: u64 = 256 << 20;
const MAX_HEADER_LINE: u64 = 64 << 10;
const LAST_WORDS: Duration = Duration::from_secs(5);
const LENGTH_HEADER: &str = "content-length:";

/// A message that cannot be understood, and the answer that JSON-RPC prescribes for it.
#[derive(Debug)]
pub(super) struct Malformed {
    id: Value,
    code: ErrorCode,
    reason: String,
}

/// A notification with one large parameter that is JSON already.
pub(super) struct Bulky {
    pub(super) method: &'static str,
    /// The other parameters, as an object.
    pub(super) params: Value,
    pub(super) field: &'static str,
    /// `None` is null.
    pub(super) json: Option<Box<RawValue>>,
}

pub(super) enum Outgoing {
    Message(Message),
    Bulky(Bulky),
    Refusal(Malformed),
}

pub(super) struct Transport {
    /// Disconnects at the end of input.
    pub(super) incoming: Receiver<Result<Message, Malformed>>,
    pub(super) outgoing: Sender<Outgoing>,
    /// Disconnects once `outgoing` is dropped and all is written, or the client closes its end.
    pub(super) written: Receiver<()>,
}

impl Transport {
    pub(super) fn stdio() -> Transport {
        let (received, incoming) = crossbeam_channel::unbounded();
        let (outgoing, to_write) = crossbeam_channel::unbounded();
        // Never joined: nothing can interrupt its read.
        thread::spawn(move || {
            let mut input = io::stdin().lock();
            while let Ok(Some(message)) = read(&mut input) {
                if received.send(message).is_err() {
                    break;
                }
            }
        });
        let (writing, written) = crossbeam_channel::bounded(0);
        thread::spawn(move || {
            let _writing: Sender<()> = writing;
            let mut output = BufWriter::new(io::stdout().lock());
            to_write.into_iter().try_for_each(|message| write(&mut output, message))
        });
        Transport { incoming, outgoing, written }
    }
}

/// Lets the last answers out, but does not wait for ever on a client that no longer reads.
pub(super) fn await_writer(written: &Receiver<()>) {
    let _ = written.recv_timeout(LAST_WORDS);
}

fn write(output: &mut impl Write, message: Outgoing) -> io::Result<()> {
    match message {
        Outgoing::Message(message) => message.write(output),
        Outgoing::Bulky(Bulky { method, params, field, json }) => {
            #[derive(Serialize)]
            struct Envelope<'a> {
                jsonrpc: &'a str,
                method: &'a str,
                params: Params<'a>,
            }
            #[derive(Serialize)]
            struct Params<'a> {
                #[serde(flatten)]
                small: Value,
                #[serde(flatten)]
                large: BTreeMap<&'a str, Option<Box<RawValue>>>,
            }
            let params = Params { small: params, large: BTreeMap::from([(field, json)]) };
            write_body(output, &Envelope { jsonrpc: "2.0", method, params })
        }
        Outgoing::Refusal(Malformed { id, code, reason }) => write_body(
            output,
            &json!({ "jsonrpc": "2.0", "id": id, "error": { "code": code as i32, "message": reason } }),
        ),
    }
}

fn write_body(output: &mut impl Write, body: &impl Serialize) -> io::Result<()> {
    let body = serde_json::to_string(body)?;
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}

/// The next message, or `None` at the end of input.
fn read(input: &mut impl BufRead) -> io::Result<Option<Result<Message, Malformed>>> {
    let Some(length) = read_length(input)? else { return Ok(None) };
    if length > MAX_BODY {
        // If the body does follow, the search for the next header passes over it.
        let reason = format!("a message of {length} bytes is past the limit of {MAX_BODY}");
        return Ok(Some(Err(Malformed { id: Value::Null, code: ErrorCode::InvalidRequest, reason })));
    }
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body)?;
    Ok((body.len() as u64 == length).then(|| decode(&body)))
}

/// Reads to the end of the next header that has a length, passing over anything before it.
fn read_length(input: &mut impl BufRead) -> io::Result<Option<u64>> {
    let mut length = None;
    let mut line = Vec::new();
    loop {
        line.clear();
        if input.take(MAX_HEADER_LINE).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if line.trim().is_empty() && length.is_some() {
            return Ok(length);
        }
        // After a message whose length was too short, its tail precedes the header on the same line.
        if let Some((_, value)) = line.rsplit_once(LENGTH_HEADER) {
            length = value.trim().parse().ok();
        }
    }
}

fn decode(body: &[u8]) -> Result<Message, Malformed> {
    let value: Value = serde_json::from_slice(&without_lone_surrogates(body)).map_err(|error| Malformed {
        id: Value::Null,
        code: ErrorCode::ParseError,
        reason: format!("the message is not JSON: {error}"),
    })?;
    let id = value.get("id").filter(|id| id.is_number() || id.is_string()).cloned();
    let has_method = value.get("method").is_some();
    let message = match (has_method, &id) {
        (true, Some(_)) => serde_json::from_value(value).map(Message::Request),
        (true, None) => serde_json::from_value(value).map(Message::Notification),
        (false, _) => serde_json::from_value(with_result(value)).map(Message::Response),
    };
    message.map_err(|error| Malformed {
        id: id.filter(|_| has_method).unwrap_or_default(),
        code: ErrorCode::InvalidRequest,
        reason: format!("the message is not JSON-RPC: {error}"),
    })
}

/// Some clients leave out a null result, or send a null error beside a result.
fn with_result(mut response: Value) -> Value {
    if let Some(fields) = response.as_object_mut() {
        if fields.get("error").is_none_or(Value::is_null) {
            fields.remove("error");
            fields.entry("result").or_insert(Value::Null);
        } else {
            fields.remove("result");
        }
    }
    response
}

/// Editors that hold text as UTF-16 can send half a pair. Refusing that edit would lose step with the document for
/// good, so the half becomes U+FFFD, which is as wide.
fn without_lone_surrogates(body: &[u8]) -> Vec<u8> {
    let mut body = String::from_utf8_lossy(body).into_owned().into_bytes();
    let escape_at = |body: &[u8], at: usize| {
        let digits = body.get(at..at + 6)?.strip_prefix(b"\\u")?;
        u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
    };
    let mut at = 0;
    while let Some(skipped) = body.get(at..).and_then(|rest| rest.iter().position(|&byte| byte == b'\\')) {
        at += skipped;
        match (escape_at(&body, at), escape_at(&body, at + 6)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => at += 6,
            (Some(0xD800..=0xDFFF), _) => body[at + 2..at + 6].copy_from_slice(b"FFFD"),
            _ => {}
        }
        at += 2;
    }
    body
}
