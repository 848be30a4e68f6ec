//! Strings, numbers and value objects as literals (JSON-LD 1.1 API, sections 5.3 and 8.6).

use std::fmt::Write;

use super::context::{Against, Context};
use super::{Entry, Expander, find};
use crate::model::Name;
use crate::read::Result;
use crate::read::json::{Json, Value};
use crate::read::rdf::graph::Term;

impl Expander<'_, '_> {
    /// What a string, a number or a truth value is as a value of the term `property`.
    pub(super) fn scalar(&mut self, context: &Context, property: &str, json: &Json<'_>) -> Option<Term> {
        let definition = context.get(property);
        let coercion = definition.and_then(|definition| definition.coercion.as_deref());
        if matches!(coercion, Some("@id" | "@vocab")) {
            self.check_single(context, json, false);
        }
        let datatype = match (coercion, json.as_str()) {
            (Some("@id"), Some(iri)) => return self.name(context, iri, Against::Base).map(Into::into),
            (Some("@vocab"), Some(iri)) => return self.name(context, iri, Against::Either).map(Into::into),
            (coercion, _) => coercion.filter(|iri| !iri.starts_with('@')).map(|iri| self.sink.iri(iri)),
        };
        let language = definition.and_then(|definition| definition.language.as_deref());
        self.literal(json, datatype, language.unwrap_or(&context.language))
    }

    /// The literal of an object with a `@value`. One with an undefined key, which may be its type, is left out.
    pub(super) fn value(
        &mut self,
        context: &Context,
        all: &[Entry<'_>],
        value: &Json<'_>,
    ) -> Result<Option<Term>> {
        if !self.admits(all, &["@value", "@type", "@language", "@direction", "@index"], "a value")? {
            self.lost_values += 1;
            return Ok(None);
        }
        let string = |keyword| match find(all, keyword).filter(|json| !json.is_null()) {
            Some(json) => json
                .as_str()
                .map(Some)
                .ok_or_else(|| json.error(format!("the `{keyword}` of a value is one string"))),
            None => Ok(None),
        };
        let datatype = string("@type")?.and_then(|written| context.expand(written, Against::Either));
        match (datatype.as_deref(), string("@language")?, &value.value) {
            (Some("@json"), ..) => Ok(Some(self.json_literal(value))),
            (Some(_), Some(_), _) => Err(value.error("a value cannot have both `@type` and `@language`")),
            (.., Value::Array(_) | Value::Object(_)) => {
                Err(value.error("`@value` takes a string, a number, true or false"))
            }
            (datatype, language, _) => {
                let datatype = datatype.map(|iri| self.sink.iri(iri));
                Ok(self.literal(value, datatype, language.unwrap_or_default()))
            }
        }
    }

    fn literal(&mut self, json: &Json<'_>, datatype: Option<Name>, language: &str) -> Option<Term> {
        Some(match (&json.value, datatype) {
            (Value::String(text), None) => self.sink.text(text, language),
            (Value::String(text), Some(datatype)) => self.sink.typed(text, datatype),
            (Value::Boolean(truth), _) => {
                self.sink.typed(&truth.to_string(), datatype.unwrap_or(Name::BOOLEAN))
            }
            (Value::Number(written), _) => {
                let (lexical, own) = number(written, datatype);
                self.sink.typed(&lexical, datatype.unwrap_or(own))
            }
            _ => return None,
        })
    }

    pub(super) fn json_literal(&mut self, json: &Json<'_>) -> Term {
        let mut text = String::new();
        canonical(json, &mut text);
        self.sink.typed(&text, Name::JSON)
    }
}

/// The lexical form of a number, and its datatype if it is given none.
fn number(written: &str, datatype: Option<Name>) -> (String, Name) {
    let value: f64 = written.parse().unwrap_or(f64::NAN);
    if value.fract() == 0.0 && value.abs() < 1e21 && datatype != Some(Name::DOUBLE) {
        let is_exact = !written.contains(['.', 'e', 'E']) && value != 0.0;
        return (if is_exact { written.to_owned() } else { format!("{:.0}", value + 0.0) }, Name::INTEGER);
    }
    let lexical = match format!("{value:E}") {
        _ if value.is_infinite() => if value < 0.0 { "-INF" } else { "INF" }.to_owned(),
        // The specification would write an exponent, which no decimal may have.
        _ if datatype == Some(Name::DECIMAL) => value.to_string(),
        scientific if scientific.contains('.') => scientific,
        scientific => scientific.replace('E', ".0E"),
    };
    (lexical, Name::DOUBLE)
}

/// Writes JSON so that equal values are equal texts, as RFC 8785 does.
fn canonical(json: &Json<'_>, out: &mut String) {
    match &json.value {
        Value::Null => out.push_str("null"),
        Value::Boolean(truth) => out.push_str(&truth.to_string()),
        Value::Number(written) => out.push_str(&match written.parse().unwrap_or(f64::NAN) + 0.0 {
            value if value.abs() >= 1e21 => format!("{value:e}").replace('e', "e+"),
            value if value != 0.0 && value.abs() < 1e-6 => format!("{value:e}"),
            value => value.to_string(),
        }),
        Value::String(text) => quote(text, out),
        Value::Array(items) => {
            out.push('[');
            for (index, item) in items.iter().enumerate() {
                out.extend((index > 0).then_some(','));
                canonical(item, out);
            }
            out.push(']');
        }
        Value::Object(members) => {
            let mut members: Vec<_> = members.iter().collect();
            members.sort_by(|a, b| a.key.encode_utf16().cmp(b.key.encode_utf16()));
            out.push('{');
            for (index, member) in members.into_iter().enumerate() {
                out.extend((index > 0).then_some(','));
                quote(&member.key, out);
                out.push(':');
                canonical(&member.value, out);
            }
            out.push('}');
        }
    }
}

fn quote(text: &str, out: &mut String) {
    out.push('"');
    for c in text.chars() {
        match "\"\\\x08\x0c\n\r\t".find(c) {
            Some(position) => out.extend(['\\', char::from(b"\"\\bfnrt"[position])]),
            None if c < ' ' => write!(out, "\\u{:04x}", u32::from(c)).expect("a string takes any text"),
            None => out.push(c),
        }
    }
    out.push('"');
}
