//! A bare HTTP client, which sends exactly the headers that a test gives it.

use std::io::{self, Read, Write};
use std::net::TcpStream;

use serde_json::Value;

pub const CONSISTENT: &str = "Ontology(ClassAssertion(<urn:Cat> <urn:tom>))";
pub const INCONSISTENT: &str = "Ontology(
ClassAssertion(<urn:Cat> <urn:tom>)
ClassAssertion(ObjectComplementOf(<urn:Cat>) <urn:tom>))";

#[derive(Clone)]
pub struct Client {
    pub address: String,
    headers: Vec<(String, String)>,
}

#[derive(Debug)]
pub struct Answer {
    pub status: u16,
    head: String,
    pub text: String,
    pub json: Value,
}

impl Client {
    pub fn new(address: &str) -> Self {
        Self { address: address.to_owned(), headers: Vec::new() }
            .with("Host", address)
            .with("Connection", "close")
    }

    /// The same client with one header set.
    pub fn with(&self, name: &str, value: &str) -> Self {
        let mut client = self.clone();
        client.headers.retain(|(known, _)| known != name);
        client.headers.push((name.to_owned(), value.to_owned()));
        client
    }

    /// Sends the head of a request, and leaves the body to the caller.
    pub fn open(&self, method: &str, path: &str) -> io::Result<TcpStream> {
        let headers: String =
            self.headers.iter().map(|(name, value)| format!("{name}: {value}\r\n")).collect();
        let mut stream = TcpStream::connect(&self.address)?;
        stream.write_all(format!("{method} {path} HTTP/1.1\r\n{headers}\r\n").as_bytes())?;
        Ok(stream)
    }

    pub fn try_send(&self, method: &str, path: &str, body: &[u8]) -> io::Result<Answer> {
        let mut stream = self.with("Content-Length", &body.len().to_string()).open(method, path)?;
        stream.write_all(body)?;
        Answer::read(stream)
    }

    pub fn send(&self, method: &str, path: &str) -> Answer {
        self.try_send(method, path, b"").unwrap()
    }

    pub fn get(&self, path: &str) -> Answer {
        self.send("GET", path)
    }

    pub fn check(&self, query: &str, body: impl AsRef<[u8]>) -> Answer {
        self.try_send("POST", &format!("/consistency?{query}"), body.as_ref()).unwrap()
    }

    pub fn check_form(&self, query: &str, files: &[(&str, &str)]) -> Answer {
        let parts = files.iter().map(|(name, text)| {
            format!(
                "--cut\r\nContent-Disposition: form-data; name=file; filename=\"{name}\"\r\n\r\n{text}\r\n"
            )
        });
        let body = parts.collect::<String>() + "--cut--\r\n";
        self.with("Content-Type", "multipart/form-data; boundary=cut").check(query, body)
    }

    /// Submits a job without waiting, and returns its path.
    pub fn submit(&self, query: &str, body: &str) -> String {
        let answer = self.with("Prefer", "respond-async").check(query, body);
        assert_eq!(answer.status, 202, "{answer:?}");
        answer.header("location").unwrap().to_owned()
    }

    /// The job once it has ended.
    pub fn wait(&self, job: &str) -> Value {
        self.get(&format!("{job}?wait=120")).json
    }

    /// All jobs, page by page.
    pub fn jobs(&self, page: usize) -> Vec<Value> {
        let (mut jobs, mut cursor) = (Vec::new(), String::new());
        loop {
            let answer = self.get(&format!("/jobs?limit={page}{cursor}")).json;
            jobs.extend_from_slice(answer["jobs"].as_array().unwrap());
            let Some(next) = answer.get("next") else { return jobs };
            cursor = format!("&cursor={next}");
        }
    }
}

impl Answer {
    pub fn read(mut stream: TcpStream) -> io::Result<Self> {
        let mut whole = String::new();
        stream.read_to_string(&mut whole)?;
        let (head, text) = whole.split_once("\r\n\r\n").ok_or(io::ErrorKind::UnexpectedEof)?;
        let json = serde_json::from_str(text).unwrap_or_default();
        Ok(Self { status: head[9..12].parse().unwrap(), head: head.to_owned(), text: text.to_owned(), json })
    }

    pub fn header(&self, name: &str) -> Option<&str> {
        self.head.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": "))
    }

    #[track_caller]
    pub fn verdict(&self) -> &str {
        assert_eq!(self.status, 200, "{self:?}");
        self.json["verdict"].as_str().unwrap()
    }

    /// Asserts that this is a problem document of a status, and returns its detail.
    #[track_caller]
    pub fn problem(&self, status: u16) -> &str {
        assert_eq!((self.status, &self.json["status"]), (status, &status.into()), "{self:?}");
        assert_eq!(self.header("content-type"), Some("application/problem+json"));
        self.json["detail"].as_str().unwrap()
    }
}
