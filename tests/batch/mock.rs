//! Small servers on loopback.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::thread;

pub struct Mock {
    pub port: u16,
    requests: Arc<Mutex<Vec<String>>>,
}

impl Mock {
    /// `serve` gets each connection, and a function to log a request with.
    pub fn listen(serve: impl Fn(TcpStream, &dyn Fn(&str)) + Send + Sync + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let mock = Self { port: listener.local_addr().unwrap().port(), requests: Arc::default() };
        let (serve, requests) = (Arc::new(serve), Arc::clone(&mock.requests));
        thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let (serve, requests) = (Arc::clone(&serve), Arc::clone(&requests));
                thread::spawn(move || {
                    serve(stream, &|request| requests.lock().unwrap().push(request.to_owned()))
                });
            }
        });
        mock
    }

    pub fn http(answer: impl Fn(&str) -> String + Send + Sync + 'static) -> Self {
        Self::listen(move |stream, log| exchange(stream, log, &answer))
    }

    /// The requests so far that start with `start`, each with its headers and body.
    pub fn requests(&self, start: &str) -> Vec<String> {
        self.requests.lock().unwrap().iter().filter(|request| request.starts_with(start)).cloned().collect()
    }
}

pub fn exchange(mut stream: impl Read + Write, log: &dyn Fn(&str), answer: &dyn Fn(&str) -> String) {
    if let Some(request) = read_request(&mut stream) {
        log(&request);
        let _ = stream.write_all(answer(&request).as_bytes()).and_then(|()| stream.flush());
    }
}

pub fn read_request(stream: impl Read) -> Option<String> {
    let (mut reader, mut request) = (BufReader::new(stream), String::new());
    while !request.ends_with("\r\n\r\n") {
        reader.read_line(&mut request).ok().filter(|&length| length > 0)?;
    }
    let length = header(&request, "content-length").map_or(0, |length| length.parse().unwrap());
    reader.take(length).read_to_string(&mut request).ok()?;
    Some(request)
}

pub fn header<'a>(request: &'a str, name: &str) -> Option<&'a str> {
    request.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": "))
}

pub fn reply(status: &str, body: &str) -> String {
    format!("HTTP/1.1 {status}\r\nConnection: close\r\nContent-Length: {}\r\n\r\n{body}", body.len())
}

/// A job of a relowl service. One that is done found its file consistent.
pub fn job(status: &str) -> String {
    reply(
        "202 Accepted",
        &format!(r#"{{"id": "j", "status": "{status}", "result": {{"verdict": "consistent"}}}}"#),
    )
}
