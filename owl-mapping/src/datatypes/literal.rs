//! From literals to values, and back.

use std::str::FromStr;
use std::sync::Arc;

use data_encoding::{BASE64, HEXUPPER_PERMISSIVE};
use relowl_reasoner::data::{Duration, Float, Moment, MomentKind, Rational, Space, Value};

use super::datatype::{Datatype, MOMENTS, OWL, RDF, Text, XSD};
use super::xml;
use crate::model::{Literal, Name, Names};

const WHITESPACE: [char; 4] = [' ', '\t', '\n', '\r'];

/// Why a literal has no known value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum LiteralError {
    /// The spelling is not one of the datatype's, for the reason given.
    IllTyped(String),
    UnknownDatatype,
}

/// The value that a literal denotes.
pub(crate) fn value(literal: Literal<'_>, names: &Names) -> Result<Value, LiteralError> {
    if !literal.language.is_empty() {
        return Ok(Value::tagged(literal.lexical, literal.language));
    }
    if literal.datatype == Name::STRING {
        return Ok(Value::string(literal.lexical));
    }
    let datatype = Datatype::named(&names[literal.datatype]).ok_or(LiteralError::UnknownDatatype)?;
    parse(datatype, literal.lexical).ok_or_else(|| LiteralError::IllTyped(expectation(datatype)))
}

/// A lexical form, a datatype IRI and a language tag, which may be empty, that denote the value.
///
/// An irrational number has no literal. It is spelled as a formula, with the datatype `owl:real`.
pub(crate) fn spelling(value: &Value) -> (String, String, String) {
    let (namespace, name) = match value {
        Value::Tagged { parts, .. } => {
            return (value.lexical(), format!("{RDF}langString"), parts[1].to_string());
        }
        Value::Opaque { parts, .. } => ("", &*parts[0]),
        _ => match value.space() {
            Space::Integer => (XSD, "integer"),
            Space::Decimal => (XSD, "decimal"),
            Space::Fraction => (OWL, "rational"),
            Space::Irrational => (OWL, "real"),
            Space::Float => (XSD, "float"),
            Space::Double => (XSD, "double"),
            Space::Boolean => (XSD, "boolean"),
            Space::Uri => (XSD, "anyURI"),
            Space::Hex => (XSD, "hexBinary"),
            Space::Base64 => (XSD, "base64Binary"),
            Space::Xml => (RDF, "XMLLiteral"),
            Space::Months | Space::Duration => (XSD, "duration"),
            Space::Local(kind) | Space::Zoned(kind) => {
                (XSD, MOMENTS.iter().find(|moment| moment.1 == kind).expect("every kind is listed").0)
            }
            _ => (XSD, "string"),
        },
    };
    (value.lexical(), format!("{namespace}{name}"), String::new())
}

fn parse(datatype: Datatype, lexical: &str) -> Option<Value> {
    let text = lexical.trim_matches(WHITESPACE);
    let moment = |kind| Moment::parse(kind, text).map(|moment| Value::Moment(Arc::new(moment)));
    let duration = || Duration::parse(text).map(|duration| Value::Duration(Arc::new(duration)));
    match datatype {
        // The OWL API 5 gives text without a tag the datatype `rdf:langString`.
        Datatype::Literal | Datatype::String | Datatype::LangString => Some(Value::string(lexical)),
        Datatype::PlainLiteral => Some(plain(lexical)),
        Datatype::Real => None,
        Datatype::Rational => {
            let (numerator, denominator) = text.split_once('/')?;
            let denominator = integer(denominator).filter(|denominator| *denominator > Rational::ZERO)?;
            Some(Value::Number(integer(numerator)? / denominator))
        }
        Datatype::Decimal => Rational::from_decimal(text).map(Value::Number),
        Datatype::Integer { min, max } => {
            let number = integer(text)?;
            let beyond = if number.is_negative() { i128::MIN } else { i128::MAX };
            let clamped = text.parse().unwrap_or(beyond);
            (min.is_none_or(|min| min <= clamped) && max.is_none_or(|max| clamped <= max))
                .then_some(Value::Number(number))
        }
        Datatype::Float => float::<f32>(text),
        Datatype::Double => float::<f64>(text),
        Datatype::Boolean => {
            matches!(text, "true" | "false" | "1" | "0").then(|| Value::Boolean(matches!(text, "true" | "1")))
        }
        Datatype::Text(Text::Normalized) => Some(Value::string(&lexical.replace(WHITESPACE, " "))),
        Datatype::Text(kind) => {
            Some(Value::string(&collapsed(text))).filter(|value| kind.values().contains(value))
        }
        Datatype::Uri => Some(Value::Uri(collapsed(text).into())),
        Datatype::Hex => Some(Value::Hex(HEXUPPER_PERMISSIVE.decode(text.as_bytes()).ok()?.into())),
        Datatype::Base64 => {
            Some(Value::Base64(BASE64.decode(text.replace(WHITESPACE, "").as_bytes()).ok()?.into()))
        }
        Datatype::Xml => xml::canonical(lexical).map(|canonical| Value::Xml(canonical.into())),
        Datatype::Moment(kind) => moment(kind),
        Datatype::DateTimeStamp => {
            moment(MomentKind::DateTime).filter(|value| matches!(value.space(), Space::Zoned(_)))
        }
        Datatype::Duration => duration(),
        Datatype::YearMonthDuration => duration().filter(|_| !text.contains(['D', 'T'])),
        Datatype::DayTimeDuration => {
            duration().filter(|_| text.split('T').take(1).all(|date| !date.contains(['Y', 'M'])))
        }
    }
}

/// `text@tag`, where the tag may be empty. People also leave the `@` out.
fn plain(lexical: &str) -> Value {
    match lexical.rsplit_once('@') {
        Some((text, "")) => Value::string(text),
        Some((text, tag)) if Text::Language.values().contains(&Value::string(tag)) => {
            Value::tagged(text, tag)
        }
        _ => Value::string(lexical),
    }
}

fn integer(text: &str) -> Option<Rational> {
    Rational::from_decimal(text).filter(|_| !text.contains('.'))
}

/// Java writes `Infinity` where XML Schema has `INF`.
fn float<F: FromStr + Into<Float>>(text: &str) -> Option<Value> {
    let is_word = text == "NaN" || matches!(text.trim_start_matches(['+', '-']), "INF" | "Infinity");
    let is_numeral = text.bytes().all(|c| c.is_ascii_digit() || b"+-.eE".contains(&c));
    Some(Value::Float(text.parse::<F>().ok().filter(|_| is_word || is_numeral)?.into()))
}

fn collapsed(text: &str) -> String {
    text.split(WHITESPACE).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

fn expectation(datatype: Datatype) -> String {
    let expected = match datatype {
        Datatype::Real => return "owl:real has no literals; use xsd:decimal or owl:rational".to_owned(),
        Datatype::Integer { min: Some(min), max: Some(max) } => &format!("an integer from {min} to {max}"),
        Datatype::Integer { min: Some(min), .. } => &format!("an integer of at least {min}"),
        Datatype::Integer { max: Some(max), .. } => &format!("an integer of at most {max}"),
        Datatype::Integer { .. } => "an integer",
        Datatype::Rational => "a fraction such as -1/3",
        Datatype::Decimal => "a decimal number such as -1.5, without an exponent",
        Datatype::Float | Datatype::Double => "a number such as -1.5E3, INF, -INF or NaN",
        Datatype::Boolean => "true, false, 1 or 0",
        Datatype::LangString | Datatype::Text(Text::Language) => "a language tag such as en-GB",
        Datatype::Text(Text::NameToken) => "only the characters of XML names",
        Datatype::Text(Text::NameWithoutColon) => "an XML name without a colon",
        Datatype::Text(Text::Name) => "an XML name",
        Datatype::Hex => "pairs of hexadecimal digits",
        Datatype::Base64 => "base 64 with its padding",
        Datatype::Xml => "well-formed XML content",
        Datatype::Moment(MomentKind::Date) => "a date such as 2020-02-29",
        Datatype::Moment(MomentKind::Time) => "a time such as 13:00:00",
        Datatype::Moment(MomentKind::Year) => "a year such as 2020",
        Datatype::Moment(MomentKind::YearMonth) => "a year and month such as 2020-02",
        Datatype::Moment(MomentKind::Month) => "a month such as --02",
        Datatype::Moment(MomentKind::MonthDay) => "a month and day such as --02-29",
        Datatype::Moment(MomentKind::Day) => "a day such as ---29",
        Datatype::Moment(_) => "a date and time such as 2020-02-29T13:00:00",
        Datatype::DateTimeStamp => "a date, time and time zone such as 2020-02-29T13:00:00Z",
        Datatype::Duration => "a duration such as P1Y2M3DT4H",
        Datatype::YearMonthDuration => "years and months such as P1Y2M",
        Datatype::DayTimeDuration => "days and time such as P3DT4H",
        Datatype::Literal | Datatype::PlainLiteral | Datatype::String | Datatype::Text(_) | Datatype::Uri => {
            "text"
        }
    };
    format!("expected {expected}")
}
