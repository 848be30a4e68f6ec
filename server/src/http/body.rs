//! Layers about a request's body.

use std::pin::Pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::task::{Context, Poll, ready};

use axum::body::{Body, Bytes, HttpBody};
use axum::extract::Request;
use axum::http::HeaderValue;
use axum::http::header::{CONNECTION, CONTENT_ENCODING};
use axum::middleware::Next;
use axum::response::Response;
use hyper::body::{Frame, SizeHint};

/// Spells the content coding as the layer that unpacks it expects. HTTP ignores its case, and has an alias.
pub async fn spell_encoding(mut request: Request) -> Request {
    if let Some(coding) = request.headers_mut().get_mut(CONTENT_ENCODING) {
        match coding.as_bytes().to_ascii_lowercase().as_slice() {
            b"gzip" | b"x-gzip" => *coding = HeaderValue::from_static("gzip"),
            b"identity" | b"" => *coding = HeaderValue::from_static("identity"),
            _ => {}
        }
    }
    request
}

/// A connection ends with an answer that came before the end of the body. Unless the answer says so, a client
/// sends its next request there, and loses it.
pub async fn close_if_unread(request: Request, next: Next) -> Response {
    let is_read = Arc::new(AtomicBool::new(request.body().is_end_stream()));
    let mut response =
        next.run(request.map(|body| Body::new(Watched { body, is_read: is_read.clone() }))).await;
    if !is_read.load(Ordering::Relaxed) {
        response.headers_mut().insert(CONNECTION, HeaderValue::from_static("close"));
    }
    response
}

struct Watched {
    body: Body,
    is_read: Arc<AtomicBool>,
}

impl HttpBody for Watched {
    type Data = Bytes;
    type Error = axum::Error;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, axum::Error>>> {
        let frame = ready!(Pin::new(&mut self.body).poll_frame(context));
        if frame.is_none() || self.body.is_end_stream() {
            self.is_read.store(true, Ordering::Relaxed);
        }
        Poll::Ready(frame)
    }

    fn is_end_stream(&self) -> bool {
        self.body.is_end_stream()
    }

    fn size_hint(&self) -> SizeHint {
        self.body.size_hint()
    }
}
