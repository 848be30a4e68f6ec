//! The summary page of a run, which needs no other file.

use std::collections::HashMap;
use std::path::Path;

use super::names::Names;
use super::row::{Row, is_answer, tally};

/// The plot's size, and the room for its axes on the left and below.
const WIDTH: f64 = 860.0;
const HEIGHT: f64 = 360.0;
const MARGIN: f64 = 60.0;

type Run<'a> = (String, &'a [Row]);
type Counterparts<'a> = HashMap<&'a str, &'a Row>;

pub fn page(folder: &Path, rows: &[Row], others: &[(&Path, Vec<Row>)]) -> String {
    let counterparts: Vec<_> =
        others.iter().map(|(path, table)| counterparts(folder, rows, path, table)).collect();
    let others = others.iter().map(|(path, rows)| (escape(&path.to_string_lossy()), &rows[..]));
    let runs: Vec<Run<'_>> = std::iter::once(("This run".to_owned(), rows)).chain(others).collect();
    let title = format!("relowl batch {}", escape(&folder.to_string_lossy()));
    let legend: String = runs.iter().enumerate().map(|(number, run)| summary(number, run)).collect();
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{style}</style>\n<h1>{title}</h1>\n<ul>\n{legend}</ul>\n\
         <h2>Time to an answer</h2>\n\
         <p>A point (n, t) says that n files took at most t each. Lower and further right is better.</p>\n\
         {plot}\n<h2>Files</h2>\n<div class=\"scrolls\">\n{table}</div>\n<script type=\"module\">\n{script}</script>\n</html>\n",
        style = include_str!("report.css"),
        script = include_str!("report.js"),
        plot = cactus(&runs),
        table = table(rows, &runs[1..], &counterparts),
    )
}

/// The rows of another run, by this run's names for their files.
fn counterparts<'a>(folder: &'a Path, rows: &'a [Row], path: &Path, table: &'a [Row]) -> Counterparts<'a> {
    let names = Names::new(folder, rows, path, table);
    table.iter().filter_map(|other| Some((names.find(&other.file)?.file.as_str(), other))).collect()
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// The wall times of the files that were answered, shortest first.
fn answer_times(rows: &[Row]) -> Vec<f64> {
    let answered = rows.iter().filter(|row| is_answer(&row.verdict));
    let mut times: Vec<f64> =
        answered.filter_map(|row| row.wall_ms).filter(|time| time.is_finite()).collect();
    times.sort_by(f64::total_cmp);
    times
}

fn summary(number: usize, (name, rows): &Run<'_>) -> String {
    let times = answer_times(rows);
    let speed = times.get(times.len() / 2).map_or(String::new(), |median| {
        format!(
            " The answers took {:.2} s in all, with a median of {median:.1} ms.",
            times.iter().sum::<f64>() / 1e3
        )
    });
    format!("<li><b class=\"run{}\">{name}</b> {}.{speed}</li>\n", number % 4, escape(&tally(rows)))
}

/// Files answered against time, which is on a logarithmic scale.
fn cactus(runs: &[Run<'_>]) -> String {
    let decades = |rows| answer_times(rows).iter().map(|time| time.max(0.01).log10()).collect::<Vec<_>>();
    let series: Vec<_> = runs.iter().map(|(_, rows)| decades(rows)).collect();
    let low = series.iter().flatten().copied().reduce(f64::min).unwrap_or(0.0).floor();
    let high = series.iter().flatten().copied().fold(low + 1.0, f64::max).ceil();
    let files = runs.iter().map(|(_, rows)| rows.len()).max().unwrap_or(0).max(1);
    let x = |count: usize| MARGIN + (WIDTH - MARGIN - 20.0) * count as f64 / files as f64;
    let y = |decade: f64| 10.0 + (HEIGHT - MARGIN) * (high - decade) / (high - low);

    let mut svg = format!("<svg viewBox=\"0 0 {WIDTH} {HEIGHT}\" role=\"img\" aria-label=\"Cactus plot\">\n");
    for decade in low as i32..=high as i32 {
        let (power, unit) = if decade < 3 { (decade, "ms") } else { (decade - 3, "s") };
        let (level, end, label) = (y(f64::from(decade)), x(files), 10_f64.powi(power));
        svg += &format!("<path class=\"grid\" d=\"M{MARGIN} {level:.1}H{end:.1}\"/>");
        svg +=
            &format!("<text class=\"time\" x=\"{}\" y=\"{level:.1}\">{label} {unit}</text>\n", MARGIN - 8.0);
    }
    let step =
        (0..).flat_map(|power| [1, 2, 5].map(|n| n * 10_usize.pow(power))).find(|step| files / step <= 10);
    for count in (0..=files).step_by(step.unwrap_or(files)) {
        svg += &format!("<text x=\"{:.1}\" y=\"{:.1}\">{count}</text>\n", x(count), y(low) + 18.0);
    }
    svg += &format!("<text x=\"{}\" y=\"{}\">files answered</text>\n", (WIDTH + MARGIN) / 2.0, HEIGHT - 10.0);
    for (number, decades) in series.iter().enumerate().rev() {
        let point = |(index, &decade)| format!("{:.1},{:.1}", x(index + 1), y(decade));
        // The first point is doubled, so that a run of one file shows as a dot.
        let points: Vec<_> =
            decades.iter().enumerate().take(1).chain(decades.iter().enumerate()).map(point).collect();
        svg += &format!("<polyline class=\"run{}\" points=\"{}\"/>\n", number % 4, points.join(" "));
    }
    svg + "</svg>"
}

fn table(rows: &[Row], others: &[Run<'_>], counterparts: &[Counterparts<'_>]) -> String {
    let text = |text: Option<&str>| format!("<td>{}", escape(text.unwrap_or_default()));
    let number = |value: Option<f64>, places: usize| match value {
        Some(value) => format!("<td class=\"number\" data-value=\"{value}\">{value:.places$}"),
        None => "<td class=\"number\">".to_owned(),
    };
    let scaled = |count: Option<u64>, unit: f64| count.map(|count| count as f64 / unit);

    let own = ["File", "Verdict", "Size, KiB", "Axioms", "Expressivity", "Read, ms", "Map, ms", "Solve, ms"];
    let own = own.into_iter().chain(["Wall, ms", "Peak, MiB"]).map(str::to_owned);
    let compared =
        others.iter().flat_map(|(name, _)| [format!("{name}: verdict"), format!("{name}: wall, ms")]);
    let headings = own.chain(compared).chain(["Note".to_owned()]);
    let headings: String =
        headings.map(|heading| format!("<th><button type=\"button\">{heading}</button>")).collect();

    let mut html = format!("<table>\n<thead><tr>{headings}\n<tbody>\n");
    let mut rows: Vec<_> = rows.iter().collect();
    rows.sort_by_key(|row| &row.file);
    for row in rows {
        html += &format!("<tr>{}{}", text(Some(&row.file)), text(Some(&row.outcome())));
        html.extend([number(scaled(row.bytes, 1024.0), 1), number(scaled(row.axioms, 1.0), 0)]);
        html += &text(row.expressivity.as_deref());
        html.extend([row.read_ms, row.map_ms, row.solve_ms, row.wall_ms].map(|time| number(time, 1)));
        html += &number(scaled(row.peak_memory_bytes, 1024.0 * 1024.0), 1);
        for other in counterparts.iter().map(|rows| rows.get(row.file.as_str()).copied()) {
            let finding = other.map_or("", Row::finding);
            let is_marked = other.is_some_and(|other| contradict(row, other));
            html += &if is_marked {
                format!("<td><mark>{}</mark>", escape(finding))
            } else {
                text(Some(finding))
            };
            html += &number(other.and_then(|other| other.wall_ms), 1);
        }
        html += &text(row.message.as_deref());
        html.push('\n');
    }
    html + "</table>\n"
}

fn contradict(one: &Row, other: &Row) -> bool {
    let differ_as = |words: [&str; 2], a: &str, b: &str| words == [a, b] || words == [b, a];
    differ_as(["consistent", "inconsistent"], &one.verdict, &other.verdict)
        || one.infers_otherwise_than(other)
        || differ_as(["coherent", "incoherent"], one.finding(), other.finding())
}
