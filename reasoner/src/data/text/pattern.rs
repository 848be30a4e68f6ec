//! Reads the regular expressions of XML Schema.

use std::fmt;
use std::sync::Arc;

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

const MAX_DEPTH: usize = 100;

const NAME_START: &[(char, char)] = &[
    (':', ':'),
    ('A', 'Z'),
    ('_', '_'),
    ('a', 'z'),
    ('\u{C0}', '\u{D6}'),
    ('\u{D8}', '\u{F6}'),
    ('\u{F8}', '\u{2FF}'),
    ('\u{370}', '\u{37D}'),
    ('\u{37F}', '\u{1FFF}'),
    ('\u{200C}', '\u{200D}'),
    ('\u{2070}', '\u{218F}'),
    ('\u{2C00}', '\u{2FEF}'),
    ('\u{3001}', '\u{D7FF}'),
    ('\u{F900}', '\u{FDCF}'),
    ('\u{FDF0}', '\u{FFFD}'),
    ('\u{10000}', '\u{EFFFF}'),
];
const NAME_REST: &[(char, char)] =
    &[('-', '.'), ('0', '9'), ('\u{B7}', '\u{B7}'), ('\u{300}', '\u{36F}'), ('\u{203F}', '\u{2040}')];

/// Why a pattern or a language range was refused.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PatternError(pub(super) String);

impl fmt::Display for PatternError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for PatternError {}

#[derive(Debug)]
pub(super) enum Pattern {
    Class(Arc<ClassUnicode>),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat { body: Box<Pattern>, min: u32, max: Option<u32> },
}

pub(super) fn parse(text: &str) -> Result<Pattern, PatternError> {
    let mut parser = Parser { text, rest: text };
    let pattern = parser.choice(0)?;
    if parser.rest.is_empty() { Ok(pattern) } else { parser.fail("this `)` closes nothing") }
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
}

enum Escape {
    Character(char),
    Class(ClassUnicode),
}

impl<'a> Parser<'a> {
    fn choice(&mut self, depth: usize) -> Result<Pattern, PatternError> {
        let mut branches = Vec::new();
        loop {
            let mut pieces = Vec::new();
            while !self.rest.is_empty() && !self.rest.starts_with(['|', ')']) {
                let atom = self.atom(depth)?;
                pieces.push(self.quantified(atom)?);
            }
            branches.push(Pattern::Sequence(pieces));
            if !self.eat("|") {
                return Ok(Pattern::Choice(branches));
            }
        }
    }

    fn atom(&mut self, depth: usize) -> Result<Pattern, PatternError> {
        Ok(Pattern::Class(Arc::new(match self.next()? {
            '(' => {
                let inner = self.choice(self.deeper(depth)?)?;
                return if self.eat(")") { Ok(inner) } else { self.fail("a `(` is not closed") };
            }
            '[' => self.group(depth)?,
            '.' => negated(class(&[('\n', '\n'), ('\r', '\r')])),
            '\\' => match self.escape()? {
                Escape::Character(c) => class(&[(c, c)]),
                Escape::Class(class) => class,
            },
            c @ ('?' | '*' | '+' | '{') => return self.fail(&format!("this `{c}` has nothing to repeat")),
            c => class(&[(c, c)]),
        })))
    }

    fn quantified(&mut self, atom: Pattern) -> Result<Pattern, PatternError> {
        let (min, max) = if self.eat("?") {
            (0, Some(1))
        } else if self.eat("*") {
            (0, None)
        } else if self.eat("+") {
            (1, None)
        } else if self.rest.starts_with('{') {
            let bounds = self.braced()?;
            let (min, max) = bounds.split_once(',').unwrap_or((bounds, bounds));
            match (min.parse(), max.parse()) {
                (Ok(min), _) if max.is_empty() => (min, None),
                (Ok(min), Ok(max)) if min <= max => (min, Some(max)),
                _ => return self.fail(&format!("`{{{bounds}}}` is not a range of repetitions")),
            }
        } else {
            return Ok(atom);
        };
        Ok(Pattern::Repeat { body: Box::new(atom), min, max })
    }

    /// What follows a `[`.
    fn group(&mut self, depth: usize) -> Result<ClassUnicode, PatternError> {
        let negative = self.eat("^");
        let mut ranges = Vec::new();
        while !self.rest.starts_with(']') && !self.rest.starts_with("-[") {
            match self.member()? {
                Escape::Class(class) => ranges.extend(class.iter()),
                Escape::Character(low) => ranges.push(ClassUnicodeRange::new(low, self.range_end(low)?)),
            }
        }
        if ranges.is_empty() {
            return self.fail("a character class is empty");
        }
        let mut group = if negative { negated(ClassUnicode::new(ranges)) } else { ClassUnicode::new(ranges) };
        if self.eat("-[") {
            group.difference(&self.group(self.deeper(depth)?)?);
        }
        if self.eat("]") { Ok(group) } else { self.fail("a `[` is not closed") }
    }

    fn range_end(&mut self, low: char) -> Result<char, PatternError> {
        if ["-]", "-[", "--["].iter().any(|end| self.rest.starts_with(end)) || !self.eat("-") {
            return Ok(low);
        }
        match self.member()? {
            Escape::Character(high) if low <= high => Ok(high),
            _ => self.fail("a range must end in a character that is not before its start"),
        }
    }

    fn member(&mut self) -> Result<Escape, PatternError> {
        match self.next()? {
            '\\' => self.escape(),
            '[' => self.fail("a `[` inside a character class needs a backslash"),
            c => Ok(Escape::Character(c)),
        }
    }

    /// What follows a backslash.
    fn escape(&mut self) -> Result<Escape, PatternError> {
        let letter = self.next()?;
        let positive = match letter {
            'n' => return Ok(Escape::Character('\n')),
            'r' => return Ok(Escape::Character('\r')),
            't' => return Ok(Escape::Character('\t')),
            's' | 'S' => Some(class(&[('\t', '\n'), ('\r', '\r'), (' ', ' ')])),
            'i' | 'I' => Some(class(NAME_START)),
            'c' | 'C' => Some(class(&[NAME_START, NAME_REST].concat())),
            'd' | 'D' => unicode_class(r"\p{Nd}"),
            'w' | 'W' => unicode_class(r"[^\p{P}\p{Z}\p{C}]"),
            'p' | 'P' => property(self.braced()?),
            _ if letter.is_ascii_punctuation() || letter == ' ' => return Ok(Escape::Character(letter)),
            _ => return self.fail(&format!("XML Schema has no escape `\\{letter}`")),
        };
        let Some(positive) = positive else { return self.fail("no Unicode category or block has this name") };
        Ok(Escape::Class(if letter.is_ascii_uppercase() { negated(positive) } else { positive }))
    }

    fn braced(&mut self) -> Result<&'a str, PatternError> {
        let Some((inside, rest)) = self.rest.strip_prefix('{').and_then(|rest| rest.split_once('}')) else {
            return self.fail("expected `{…}`");
        };
        self.rest = rest;
        Ok(inside)
    }

    fn deeper(&self, depth: usize) -> Result<usize, PatternError> {
        if depth < MAX_DEPTH {
            Ok(depth + 1)
        } else {
            self.fail(&format!("nesting is deeper than {MAX_DEPTH}"))
        }
    }

    fn eat(&mut self, token: &str) -> bool {
        self.rest.strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn next(&mut self) -> Result<char, PatternError> {
        let Some(c) = self.rest.chars().next() else { return self.fail("the pattern ends too early") };
        self.rest = &self.rest[c.len_utf8()..];
        Ok(c)
    }

    fn fail<T>(&self, cause: &str) -> Result<T, PatternError> {
        let column = self.text[..self.text.len() - self.rest.len()].chars().count();
        Err(PatternError(format!("{cause} (after character {column} of the pattern)")))
    }
}

fn class(ranges: &[(char, char)]) -> ClassUnicode {
    ClassUnicode::new(ranges.iter().map(|&(low, high)| ClassUnicodeRange::new(low, high)))
}

fn negated(mut class: ClassUnicode) -> ClassUnicode {
    class.negate();
    class
}

/// A class in the syntax of the `regex` crate, which has the Unicode tables.
fn unicode_class(expression: &str) -> Option<ClassUnicode> {
    match regex_syntax::parse(expression).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class),
        HirKind::Literal(only) => str::from_utf8(&only.0).ok()?.chars().next().map(|c| class(&[(c, c)])),
        _ => None,
    }
}

/// A general category such as `Lu`, or a block such as `IsBasicLatin`.
fn property(name: &str) -> Option<ClassUnicode> {
    let Some(block) = name.strip_prefix("Is") else {
        let is_category = name.len() <= 2 && name.bytes().all(|letter| letter.is_ascii_alphabetic());
        return is_category.then(|| unicode_class(&format!("\\p{{gc={name}}}")))?;
    };
    let block = match block {
        "Greek" => "GreekandCoptic",
        "CombiningMarksforSymbols" => "CombiningDiacriticalMarksforSymbols",
        "PrivateUse" => return Some(class(&[('\u{E000}', '\u{F8FF}'), ('\u{F0000}', '\u{10FFFF}')])),
        current => current,
    };
    let starts = (0..=u32::from(char::MAX)).step_by(16).filter_map(char::from_u32);
    let mut blocks =
        starts.filter_map(|c| unicode_blocks::find_unicode_block(c).filter(|b| b.start() == c.into()));
    let found = blocks.find(|candidate| candidate.name().replace(' ', "") == block)?;
    Some(class(&[(char::from_u32(found.start())?, char::from_u32(found.end())?)]))
}
