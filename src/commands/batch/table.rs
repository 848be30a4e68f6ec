//! Tables of verdicts from elsewhere: expectations, and other runs. They may have been through a spreadsheet.

use std::io;
use std::path::Path;
use std::str::FromStr;

use anyhow::{Context, Result, anyhow, bail, ensure};

use super::row::Row;

const FILE_COLUMNS: &[&str] = &["file", "files", "filename", "path", "ontology"];
const VERDICT_COLUMNS: &[&str] = &["expected", "verdict"];
const VERDICTS: &[&str] = &["consistent", "coherent", "incoherent", "inconsistent", "unknown", "error"];

/// The columns that a run is compared on. A verdict may list alternatives, as in `error|unknown`.
pub fn read(path: &Path) -> Result<Vec<Row>> {
    let rows = read_text(path).map_err(Into::into).and_then(|text| parse(&text));
    rows.with_context(|| format!("cannot read {}", path.display()))
}

pub fn read_text(path: &Path) -> io::Result<String> {
    Ok(relowl_encoding::lines(&std::fs::read(path)?))
}

fn parse(text: &str) -> Result<Vec<Row>> {
    let rows: Vec<Row> =
        if text.trim_start().starts_with('{') { parse_json(text)? } else { parse_delimited(text)? };
    ensure!(!rows.is_empty(), "it has no rows");
    Ok(rows)
}

fn parse_json(text: &str) -> Result<Vec<Row>> {
    let mut rows: Vec<Row> =
        serde_json::Deserializer::from_str(text).into_iter().collect::<Result<_, _>>()?;
    for (number, row) in (1..).zip(&mut rows) {
        row.verdict = known_verdicts(&row.verdict).with_context(|| format!("row {number}"))?;
    }
    Ok(rows)
}

/// Where the columns are.
#[derive(Clone, Copy, Default)]
struct Layout {
    file: usize,
    verdict: usize,
    wall_ms: Option<usize>,
    unsatisfiable_classes: Option<usize>,
    undecided_classes: Option<usize>,
    inferences: Option<usize>,
}

fn parse_delimited(text: &str) -> Result<Vec<Row>> {
    for delimiter in [b',', b'\t', b';'] {
        let mut reader = csv::ReaderBuilder::new();
        reader.delimiter(delimiter).has_headers(false).flexible(true).trim(csv::Trim::All);
        let records = reader.from_reader(text.as_bytes()).into_records().collect::<Result<Vec<_>, _>>()?;
        let Some((start, layout)) = find_layout(&records) else { continue };
        let filled = records[start..].iter().filter(|record| record.iter().any(|cell| !cell.is_empty()));
        let line =
            |record: &csv::StringRecord| format!("line {}", record.position().map_or(0, csv::Position::line));
        return filled.map(|record| parse_row(record, layout).with_context(|| line(record))).collect();
    }
    bail!("it needs the columns `file` and `verdict`, or `file` and `expected`")
}

/// The first row of data, and the layout. A title may stand above the header, and two columns need none.
fn find_layout(records: &[csv::StringRecord]) -> Option<(usize, Layout)> {
    let header = records.iter().enumerate().find_map(|(index, record)| {
        let column = |names: &[&str]| {
            names.iter().find_map(|name| record.iter().position(|cell| cell.eq_ignore_ascii_case(name)))
        };
        let (file, verdict) = (column(FILE_COLUMNS)?, column(VERDICT_COLUMNS)?);
        let [wall_ms, unsatisfiable_classes, undecided_classes, inferences] =
            ["wall_ms", "unsatisfiable_classes", "undecided_classes", "inferences"]
                .map(|name| column(&[name]));
        Some((
            index + 1,
            Layout { file, verdict, wall_ms, unsatisfiable_classes, undecided_classes, inferences },
        ))
    });
    let bare = || verdicts(records.first()?.get(1)?).map(|_| (0, Layout { verdict: 1, ..Layout::default() }));
    header.or_else(bare)
}

fn parse_row(record: &csv::StringRecord, layout: Layout) -> Result<Row> {
    let cell = |column| record.get(column).unwrap_or_default();
    Ok(Row {
        file: cell(layout.file).to_owned(),
        verdict: known_verdicts(cell(layout.verdict))?,
        wall_ms: number(layout.wall_ms.map(cell))?,
        unsatisfiable_classes: number(layout.unsatisfiable_classes.map(cell))?,
        undecided_classes: number(layout.undecided_classes.map(cell))?,
        inferences: layout.inferences.map(cell).filter(|digest| !digest.is_empty()).map(str::to_owned),
        ..Row::default()
    })
}

fn number<T: FromStr>(cell: Option<&str>) -> Result<Option<T>> {
    let parse = |cell: &str| cell.replace(',', ".").parse().map_err(|_| anyhow!("{cell:?} is not a number"));
    cell.filter(|cell| !cell.is_empty()).map(parse).transpose()
}

fn known_verdicts(cell: &str) -> Result<String> {
    verdicts(cell).with_context(|| format!("{cell:?} is none of {}, true or false", VERDICTS.join(", ")))
}

/// ORE's results say `true` and `false`.
fn verdicts(cell: &str) -> Option<String> {
    let verdict = |word: &str| match word.trim() {
        "true" => Some("consistent"),
        "false" => Some("inconsistent"),
        word => VERDICTS.iter().copied().find(|&verdict| verdict == word),
    };
    Some(cell.to_lowercase().split('|').map(verdict).collect::<Option<Vec<_>>>()?.join("|"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tables_are_read_however_they_were_saved() {
        for text in [
            "file,verdict\na b.owl,consistent\n",
            "My corpus\n\nBasis;Expected;File\nx; TRUE ;a b.owl\n;;\n",
            "files\texpected\na b.owl\tconsistent",
            "\"a b.owl\",consistent",
            "{\"file\": \"a b.owl\", \"verdict\": \"consistent\"}\n",
        ] {
            let rows: Vec<_> = parse(text).unwrap().into_iter().map(|row| (row.file, row.verdict)).collect();
            assert_eq!(rows, [("a b.owl".to_owned(), "consistent".to_owned())], "{text}");
        }
    }

    #[test]
    fn a_misspelt_verdict_is_refused_with_its_line() {
        let error = parse("file,verdict\na,error|unknown\nb,consistant").unwrap_err();
        let error = format!("{error:#}");
        assert!(error.starts_with("line 3: \"consistant\""), "{error}");
    }
}
