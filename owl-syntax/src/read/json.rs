//! JSON as a tree that borrows from its text and knows where each part stands.

use std::borrow::Cow;

use json_event_parser::{JsonEvent, LowLevelJsonParser};

use super::{Pace, ReadError, Result, excerpt};

/// The readers of a tree recurse.
const MAX_DEPTH: usize = 256;

#[derive(Clone, Debug)]
pub(crate) struct Json<'a> {
    pub value: Value<'a>,
    /// Where it starts.
    pub offset: u32,
    pub line: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value<'a> {
    Null,
    Boolean(bool),
    Number(Cow<'a, str>),
    String(Cow<'a, str>),
    Array(Box<[Json<'a>]>),
    /// In the order written, with any key that is repeated.
    Object(Box<[Member<'a>]>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Member<'a> {
    pub key: Cow<'a, str>,
    pub value: Json<'a>,
}

impl PartialEq for Json<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl<'a> Json<'a> {
    pub(super) fn parse(text: &'a str, pace: &mut Pace<'_>) -> Result<Self> {
        let mut parser =
            Parser { text, events: LowLevelJsonParser::new(), position: 0, start: 0, line: 1, pace };
        let first = parser.next()?;
        let json = parser.value(first, 0)?;
        parser.next().map(|_| json)
    }

    pub fn as_str(&self) -> Option<&str> {
        match &self.value {
            Value::String(text) => Some(text),
            _ => None,
        }
    }

    pub fn members(&self) -> Option<&[Member<'a>]> {
        match &self.value {
            Value::Object(members) => Some(members),
            _ => None,
        }
    }

    pub fn get(&self, key: &str) -> Option<&Self> {
        self.members()?.iter().rfind(|member| member.key == key).map(|member| &member.value)
    }

    /// The items of an array. Anything else is its own only item.
    pub fn items(&self) -> &[Self] {
        match &self.value {
            Value::Array(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    pub fn is_null(&self) -> bool {
        matches!(self.value, Value::Null)
    }

    pub fn to_static(&self) -> Json<'static> {
        let owned = |text: &str| Cow::Owned(text.to_owned());
        let value = match &self.value {
            Value::Null => Value::Null,
            Value::Boolean(truth) => Value::Boolean(*truth),
            Value::Number(text) => Value::Number(owned(text)),
            Value::String(text) => Value::String(owned(text)),
            Value::Array(items) => Value::Array(items.iter().map(Self::to_static).collect()),
            Value::Object(members) => Value::Object(
                members
                    .iter()
                    .map(|member| Member { key: owned(&member.key), value: member.value.to_static() })
                    .collect(),
            ),
        };
        Json { value, offset: self.offset, line: self.line }
    }

    pub fn error(&self, message: impl Into<String>) -> ReadError {
        ReadError::syntax(self.offset as usize, message)
    }
}

struct Parser<'a, 'p, 'b> {
    text: &'a str,
    events: LowLevelJsonParser,
    position: usize,
    /// Where the latest event starts, and its line.
    start: usize,
    line: u32,
    pace: &'p mut Pace<'b>,
}

impl<'a> Parser<'a, '_, '_> {
    fn next(&mut self) -> Result<JsonEvent<'a>> {
        self.pace.step()?;
        let bytes = self.text.as_bytes();
        let blanks = bytes[self.position..].iter().take_while(|byte| b" \t\r\n,:".contains(byte));
        (self.start, self.line) = blanks
            .fold((self.position, self.line), |(at, line), &byte| (at + 1, line + u32::from(byte == b'\n')));
        loop {
            let step = self.events.parse_next(&bytes[self.position..], true);
            self.position += step.consumed_bytes;
            if let Some(event) = step.event {
                return event.map_err(|error| {
                    ReadError::syntax(error.location().start.offset as usize, excerpt(error.message()))
                });
            }
        }
    }

    fn value(&mut self, first: JsonEvent<'a>, depth: usize) -> Result<Json<'a>> {
        let (offset, line) = (self.start, self.line);
        let value = match first {
            JsonEvent::Null => Value::Null,
            JsonEvent::Boolean(truth) => Value::Boolean(truth),
            JsonEvent::Number(text) => Value::Number(text),
            JsonEvent::String(text) => Value::String(text),
            JsonEvent::StartArray | JsonEvent::StartObject if depth == MAX_DEPTH => {
                return Err(ReadError::syntax(offset, format!("the JSON nests more than {MAX_DEPTH} deep"))
                    .with_help("save it in the flattened form of JSON-LD"));
            }
            JsonEvent::StartArray => {
                let mut items = Vec::new();
                loop {
                    match self.next()? {
                        JsonEvent::EndArray => break Value::Array(items.into()),
                        event => items.push(self.value(event, depth + 1)?),
                    }
                }
            }
            JsonEvent::StartObject => {
                let mut members = Vec::new();
                while let JsonEvent::ObjectKey(key) = self.next()? {
                    let event = self.next()?;
                    members.push(Member { key, value: self.value(event, depth + 1)? });
                }
                Value::Object(members.into())
            }
            _ => return Err(ReadError::expected(offset, "a JSON value", None)),
        };
        Ok(Json { value, offset: offset as u32, line })
    }
}
