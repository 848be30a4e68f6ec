use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::collections::HashSet;
use std::sync::Arc;

use super::MomentKind::{Date, DateTime, Day, Month, MonthDay, Time, Year, YearMonth};
use super::*;

const AT_LEAST: &[Ordering] = &[Equal, Greater];
const AT_MOST: &[Ordering] = &[Less, Equal];

fn number(text: &str) -> Value {
    let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
    Value::Number(Rational::from_decimal(numerator).unwrap() / Rational::from_decimal(denominator).unwrap())
}

fn float(number: impl Into<Float>) -> Value {
    Value::Float(number.into())
}

fn moment(kind: MomentKind, text: &str) -> Value {
    Value::Moment(Arc::new(Moment::parse(kind, text).unwrap()))
}

fn duration(text: &str) -> Value {
    Value::Duration(Arc::new(Duration::parse(text).unwrap()))
}

fn between(space: Space, low: Value, high: Value) -> ValueSet {
    ValueSet::spaces(&[space]).compared(AT_LEAST, &low).unwrap().compared(AT_MOST, &high).unwrap()
}

fn strings(pattern: &str) -> ValueSet {
    ValueSet::matching(pattern).unwrap().intersection(&ValueSet::spaces(&[Space::String]))
}

fn length(wanted: &[Ordering], bound: u64) -> ValueSet {
    ValueSet::with_length(wanted, &bound.into())
}

fn samples() -> Vec<Value> {
    let numbers = ["-1", "0", "1", "3", "0.1", "1/3", "2.5", "16777217", "100000000000000000000000.5"];
    let floats = [0.0, -0.0, 0.1, 1.0, 1.0000002, 16777216.0, f32::MAX, f32::NEG_INFINITY, f32::NAN];
    let instants = [
        "2020-01-01T00:00:00",
        "2020-01-01T14:00:00Z",
        "2020-01-01T15:00:00+01:00",
        "2020-01-01T14:00:00.5Z",
    ];
    let durations = ["PT0S", "P1M", "P28D", "P30D", "P32D", "-P1M", "-PT0.5S", "P1M1D", "P1Y", "P365D"];
    let mut values = vec![Value::Boolean(true), Value::Boolean(false), float(0.1f64), float(f64::INFINITY)];
    values.extend(numbers.map(number).into_iter().chain(floats.map(float)).chain(durations.map(duration)));
    values.extend(instants.map(|text| moment(DateTime, text)));
    values.extend(
        ["2020-02-28", "2020-03-01", "2020-02-29Z", "2020-03-01+14:00"].map(|text| moment(Date, text)),
    );
    values.extend([
        moment(Time, "00:00:00Z"),
        moment(Time, "23:00:00"),
        moment(Year, "-0001"),
        moment(Day, "---30"),
    ]);
    values.extend(["", "a", "ab", "abc", "b", "é"].map(Value::string));
    values.extend([Value::tagged("a", "en"), Value::tagged("", "de-CH"), Value::Uri("a".into())]);
    values.extend([
        Value::Hex([1].into()),
        Value::Base64([].into()),
        Value::Xml("x".into()),
        Value::opaque("t", "1"),
    ]);
    values
}

#[test]
fn values_compare_by_magnitude() {
    for (a, b, order) in [
        (number("1"), float(1.0f32), Some(Equal)),
        (number("0.1"), float(0.1f64), Some(Equal)),
        (float(0.1f32), float(0.1f64), Some(Greater)),
        (float(0.0f32), float(-0.0f32), Some(Equal)),
        (float(f64::NAN), float(f64::NAN), None),
        (number("1/3"), number("0.3333333333333333333333"), Some(Greater)),
        (number("1"), Value::string("1"), None),
        (
            moment(DateTime, "2020-01-01T12:00:00Z"),
            moment(DateTime, "2020-01-01T13:00:00+01:00"),
            Some(Equal),
        ),
        (moment(DateTime, "2020-01-01T00:00:00"), moment(DateTime, "2020-01-01T14:00:00Z"), None),
        (moment(DateTime, "2020-01-01T00:00:00"), moment(DateTime, "2020-01-01T14:00:01Z"), Some(Less)),
        (duration("P1M"), duration("P27D"), Some(Greater)),
        (duration("P1M"), duration("P28D"), None),
        (duration("P1Y"), duration("P367D"), Some(Less)),
    ] {
        assert_eq!(a.compare(&b), order, "{a} against {b}");
        assert_eq!(b.compare(&a), order.map(Ordering::reverse), "{b} against {a}");
    }
}

#[test]
fn moments_and_durations_keep_their_spelling() {
    for (kind, text) in [
        (DateTime, "-0044-03-15T09:30:00.25-03:30"),
        (DateTime, "123456789012345678901234-12-31T23:59:59Z"),
        (Time, "00:00:00"),
        (Date, "2000-02-29+14:00"),
        (YearMonth, "1900-03"),
        (Year, "0000-05:00"),
        (MonthDay, "--02-29"),
        (Month, "--12Z"),
        (Day, "---31"),
    ] {
        assert_eq!(moment(kind, text).lexical(), text);
    }
    for text in ["PT0S", "P1Y2M3DT4.5S", "-P11M", "-P400D"] {
        assert_eq!(duration(text).lexical(), text);
    }
}

#[test]
fn counts_are_exact() {
    let noon = || moment(DateTime, "2020-01-01T12:00:00Z");
    let only = |space| ValueSet::spaces(&[space]);
    for (set, size) in [
        (only(Space::Boolean), 2),
        (only(Space::Float), (1 << 32) - (1 << 24) + 3),
        (only(Space::Local(MonthDay)), 366),
        (only(Space::Zoned(Month)), 12 * 1681),
        (between(Space::Integer, number("-0.5"), number("100000000000000000000")), 10u128.pow(20) + 1),
        (between(Space::Decimal, number("1/3"), number("1/3")), 0),
        (between(Space::Float, float(0.0f32), number("0")), 2),
        (between(Space::Zoned(DateTime), noon(), noon()), 1681),
        (between(Space::Local(Date), moment(Date, "1900-01-01"), moment(Date, "2000-12-31")), 36_890),
        (between(Space::Months, duration("P30D"), duration("P1Y")), 11),
        (length(&[Equal], 1).intersection(&only(Space::String)), 1_112_033),
        (length(AT_MOST, 2).intersection(&only(Space::Hex)), 1 + 256 + 65_536),
        (strings("[a-z-[aeiou]]{2}|a?"), 21 * 21 + 2),
        (strings("a*").intersection(&length(AT_MOST, 1_000_000)), 1_000_001),
        (strings("a*b*").intersection(&length(&[Equal], 1 << 60)), (1 << 60) + 1),
        (strings("(aa)*").intersection(&length(&[Equal], 1_000_001)), 0),
        (strings("[ab]").intersection(&ValueSet::of([Value::string("a")]).complement()), 1),
    ] {
        assert_eq!(set.count(u128::MAX), size, "{set}");
        assert_eq!(set.count(2), size.min(2), "{set}");
    }
}

#[test]
fn patterns_follow_xml_schema() {
    for (pattern, yes, no) in [
        ("^a$", "^a$", "a"),
        (r"\i\c*", "_a-1", "1a"),
        (r"\d{2,3}", "٣4", "1234"),
        (r"\p{Lu}\P{Lu}", "Éé", "ÉÉ"),
        (r"\p{IsGreek}+", "αβ", "ab"),
        (r"[\w-[\d]]", "x", "_"),
        ("[^a-c-[d]]", "e", "d"),
        ("[+-]?.", "-x", "-\n"),
        ("(a|)b{0}", "", "b"),
    ] {
        let set = strings(pattern);
        assert!(set.contains(&Value::string(yes)) && !set.contains(&Value::string(no)), "{pattern}");
    }
    assert!(ValueSet::matching(".{0,20000}").is_ok());
    let deep = "(".repeat(10_000);
    for pattern in ["(", "a)", "[a", "[]", "*", "a{2,1}", r"\b", r"\p{Xx}", "[z-a]", "(a{9999}){9999}", &deep]
    {
        assert!(ValueSet::matching(pattern).is_err(), "{pattern}");
    }
}

#[test]
fn comparison_sets_agree_with_compare() {
    let samples = samples();
    for bound in &samples {
        for wanted in [&[Less][..], &[Equal], &[Greater], &[Less, Greater]] {
            let set = ValueSet::all().compared(wanted, bound).unwrap();
            for value in samples.iter().chain(&set.values(3)) {
                let expected = value.compare(bound).is_some_and(|order| wanted.contains(&order));
                assert_eq!(set.contains(value), expected, "{value} {wanted:?} {bound}");
            }
        }
    }
}

fn random_set(random: &mut fastrand::Rng, samples: &[Value]) -> ValueSet {
    let sample = |random: &mut fastrand::Rng| random.choice(samples).unwrap().clone();
    let wanted = random.choice([AT_LEAST, AT_MOST, &[Less], &[Equal]]).unwrap();
    match random.u8(..7) {
        0 => ValueSet::of((0..4).map(|_| sample(random))),
        1 => ValueSet::matching(random.choice(["a*", "[ab]{1,2}", "a.*", "(ab)+c?"]).unwrap()).unwrap(),
        2 => length(wanted, random.u64(..3)),
        3 => ValueSet::in_language(random.choice(["en", "de", "*-ch", "*"]).unwrap()).unwrap(),
        _ => ValueSet::all().compared(wanted, &sample(random)).unwrap(),
    }
}

#[test]
fn algebra_agrees_with_membership_and_counts_with_members() {
    let samples = samples();
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..60 {
        let mut set = random_set(&mut random, &samples);
        for _ in 0..4 {
            let other = random_set(&mut random, &samples);
            let (next, operation): (_, fn(bool, bool) -> bool) = match random.u8(..4) {
                0 => (set.intersection(&other), |a, b| a && b),
                1 => (set.union(&other), |a, b| a || b),
                2 => (set.complement().union(&other), |a, b| !a || b),
                _ => (set.intersection(&other.complement()), |a, b| a && !b),
            };
            for value in &samples {
                let expected = operation(set.contains(value), other.contains(value));
                assert_eq!(next.contains(value), expected, "{value} in {next}");
            }
            set = next;
        }
        for space in Space::among(u32::MAX) {
            let part = set.intersection(&ValueSet::spaces(&[space]));
            let values = part.values(12);
            assert_eq!(values.len() as u128, part.count(12), "{part}");
            assert_eq!(values.iter().collect::<HashSet<_>>().len(), values.len(), "{part}");
            assert!(values.iter().all(|value| value.space() == space && set.contains(value)), "{part}");
        }
    }
}

#[test]
fn a_pattern_is_tested_without_a_deterministic_automaton() {
    let inside = ValueSet::matching("[ab]*a[ab]{30}").unwrap();
    let outside = inside.complement().intersection(&ValueSet::matching("[ab]*").unwrap());
    assert!(!inside.is_counted_exactly());
    let mut random = fastrand::Rng::with_seed(1);
    for length in 0..80 {
        let word: String = (0..length).map(|_| if random.bool() { 'a' } else { 'b' }).collect();
        let matches = length > 30 && word.as_bytes()[length - 31] == b'a';
        let value = Value::String(word.into());
        assert_eq!((inside.contains(&value), outside.contains(&value)), (matches, !matches), "{value}");
    }
    for set in [inside, outside] {
        assert_eq!((set.count(9), set.values(9).iter().filter(|value| set.contains(value)).count()), (9, 9));
    }
}
