//! The web page, embedded in the binary.

use axum::Router;
use axum::http::header::CONTENT_TYPE;
use axum::routing::get;

macro_rules! embed {
    ($($path:literal),*) => { [$(($path, include_str!(concat!("../../web/", $path)))),*] };
}

pub fn routes() -> Router {
    let files = embed![
        "index.html",
        "style.css",
        "report.css",
        "icon.svg",
        "app.js",
        "api.js",
        "diagram.js",
        "documents.js",
        "dom.js",
        "explanation.js",
        "follow-up.js",
        "hierarchy.js",
        "incoherence.js",
        "recent.js",
        "report.js",
        "samples/penguin.ofn",
        "samples/menu.ttl",
        "samples/library.omn"
    ];
    files.into_iter().fold(Router::new(), |router, (path, text)| {
        let kind = match path.rsplit('.').next() {
            Some("html") => "text/html; charset=utf-8",
            Some("css") => "text/css; charset=utf-8",
            Some("js") => "text/javascript; charset=utf-8",
            Some("svg") => "image/svg+xml",
            _ => "text/plain; charset=utf-8",
        };
        let route = format!("/{}", path.trim_end_matches("index.html"));
        router.route(&route, get(move || async move { ([(CONTENT_TYPE, kind)], text) }))
    })
}
