use super::datatype::{OWL, RDF, XSD};
use super::*;
use crate::model::{Literal, Names};

fn iri(name: &str) -> String {
    match name {
        "real" | "rational" => format!("{OWL}{name}"),
        "PlainLiteral" | "XMLLiteral" | "langString" | "langRange" => format!("{RDF}{name}"),
        _ => format!("{XSD}{name}"),
    }
}

fn read(lexical: &str, datatype: &str, language: &str) -> Result<Value, LiteralError> {
    let mut names = Names::default();
    value(Literal { lexical, datatype: names.intern(datatype), language }, &names)
}

/// Reads `datatype lexical`.
fn literal(text: &str) -> Result<Value, LiteralError> {
    let (datatype, lexical) = text.split_once(' ').unwrap();
    read(lexical, &iri(datatype), "")
}

#[test]
fn spellings_denote_the_same_value_or_not() {
    for (a, b, same) in [
        ("integer +01", "decimal 1.0", true),
        ("rational -2/8", "decimal -.25", true),
        ("int \n 7 ", "unsignedLong 7", true),
        ("integer 1", "double 1", false),
        ("float 1", "double 1", false),
        ("float 0", "float -0", false),
        ("float NaN", "float NaN", true),
        ("float 1e39", "float INF", true),
        ("boolean 1", "boolean true", true),
        ("PlainLiteral a@", "token  a ", true),
        ("PlainLiteral a@EN", "PlainLiteral a@en", true),
        ("PlainLiteral me@example.org", "string me@example.org", true),
        ("anyURI a", "string a", false),
        ("hexBinary 0a", "hexBinary 0A", true),
        ("hexBinary 00", "base64Binary AA==", false),
        ("dateTime 1999-12-31T24:00:00Z", "dateTimeStamp 2000-01-01T00:00:00.0-00:00", true),
        ("dateTime 2000-01-01T00:00:00Z", "dateTime 2000-01-01T01:00:00+01:00", false),
        ("time 24:00:00", "time 00:00:00", true),
        ("duration P1Y", "yearMonthDuration P12M", true),
        ("duration P1D", "dayTimeDuration PT1440M", true),
        ("XMLLiteral <a y='&#65;' x=\"1\" xmlns:u='u:'/>", "XMLLiteral <a x='1' y='A'></a >", true),
        ("XMLLiteral <a xmlns='u:'/>", "XMLLiteral <a/>", false),
    ] {
        assert_eq!(literal(a).unwrap() == literal(b).unwrap(), same, "{a} and {b}");
    }
}

#[test]
fn bad_spellings_are_ill_typed() {
    for text in [
        "integer 1.0",
        "integer ",
        "integer 1_000",
        "byte 128",
        "long -9223372036854775809",
        "positiveInteger 0",
        "decimal 1e3",
        "decimal .",
        "rational 1/0",
        "real 1",
        "double inf",
        "double 1f",
        "boolean True",
        "NCName a:b",
        "language é",
        "hexBinary 0",
        "base64Binary A",
        "date 2021-02-29",
        "date 21-02-01",
        "gMonth --13",
        "time 24:00:01",
        "time 12:00:00+14:01",
        "time é2:00:00",
        "dateTimeStamp 2020-01-01T00:00:00",
        "duration P",
        "duration P1DT",
        "duration P1M1Y",
        "dayTimeDuration P1M",
        "XMLLiteral <a>",
    ] {
        assert!(matches!(literal(text), Err(LiteralError::IllTyped(_))), "{text}");
    }
    assert_eq!(literal("langString a"), literal("string a"));
    assert_eq!(literal("furlong 1"), Err(LiteralError::UnknownDatatype));
}

#[test]
fn facets_leave_so_many_values() {
    const MANY: u128 = 1 << 100;
    for (datatype, facets, size) in [
        ("byte", &[("minInclusive", "integer 0")][..], 128),
        ("integer", &[("minExclusive", "integer 1"), ("maxExclusive", "decimal 2.0")], 0),
        ("decimal", &[("minExclusive", "integer 1"), ("maxExclusive", "integer 2")], MANY),
        ("float", &[("minExclusive", "float 0"), ("maxExclusive", "float 1.4e-45")], 0),
        ("float", &[("minInclusive", "integer 1"), ("maxInclusive", "float 1.0000002")], 3),
        ("double", &[("minInclusive", "double NaN")], 0),
        ("integer", &[("totalDigits", "integer 2")], 199),
        ("string", &[("pattern", "string [ab]+"), ("maxLength", "integer 2")], 6),
        ("language", &[("length", "integer 1")], 52),
        ("PlainLiteral", &[("langRange", "string en"), ("langRange", "string de")], 0),
        ("PlainLiteral", &[("length", "integer 0")], MANY),
        ("base64Binary", &[("length", "integer 1")], 256),
        ("gYear", &[("minInclusive", "gYear 2000"), ("maxInclusive", "gYear 2001")], 2),
        ("yearMonthDuration", &[("minInclusive", "duration P1Y"), ("maxExclusive", "duration P2Y")], 12),
    ] {
        let allowed = facets.iter().fold(value_space(&iri(datatype)).unwrap(), |set, (name, bound)| {
            set.intersection(&facet(&iri(datatype), &iri(name), &literal(bound).unwrap()).unwrap())
        });
        assert_eq!(allowed.count(MANY), size, "{datatype} {facets:?}");
    }
}

#[test]
fn misplaced_facets_are_refused() {
    for (datatype, name, bound) in [
        ("integer", "pattern", "string 1"),
        ("integer", "minInclusive", "string 1"),
        ("string", "minInclusive", "string a"),
        ("string", "length", "integer -1"),
        ("date", "minInclusive", "gYear 2000"),
    ] {
        assert!(facet(&iri(datatype), &iri(name), &literal(bound).unwrap()).is_err(), "{datatype} {name}");
    }
}

#[test]
fn made_up_values_read_back() {
    let names = "rational float double boolean PlainLiteral langString NCName anyURI hexBinary base64Binary \
                 XMLLiteral dateTimeStamp date time gYear gYearMonth gMonth gMonthDay gDay dayTimeDuration";
    for name in names.split(' ') {
        for value in value_space(&iri(name)).unwrap().values(20) {
            let (lexical, datatype, language) = spelling(&value);
            assert_eq!(read(&lexical, &datatype, &language), Ok(value));
        }
    }
}

#[test]
fn comparisons_span_the_numeric_types() {
    let adults = comparison(&[Ordering::Greater], &Value::integer(17)).unwrap();
    for (text, inside) in
        [("float 17.5", true), ("double 17", false), ("byte 18", true), ("string 20", false)]
    {
        assert_eq!(adults.contains(&literal(text).unwrap()), inside, "{text}");
    }
}
