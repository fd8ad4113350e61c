//! What the server of `explore` admits, and what it refuses. The page itself is driven from tests/page.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use serde_json::{Value, json};

use crate::support::Folder;

const MODEL: &str = "x' = a - x^2\na = 1\nvary: a = -1:1\n";

struct Server {
    child: Child,
    host: String,
    path: String,
    folder: Folder,
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

impl Server {
    fn new() -> Self {
        let folder = Folder::new();
        std::fs::write(folder.path("m.txt"), MODEL).unwrap();
        let mut child = folder
            .command(&["explore", "m.txt", "--no-open"])
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let address = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let (host, token) = address.strip_prefix("http://").unwrap().split_once('/').unwrap();
        Self { child, host: host.to_owned(), path: format!("/{token}"), folder }
    }

    /// The status and the body. `head` has the request's line and its headers.
    fn sent(&self, head: &str, body: &str) -> (u16, String) {
        let (mut stream, mut answer) = (TcpStream::connect(&self.host).unwrap(), String::new());
        write!(
            stream,
            "{head}\r\nConnection: close\r\nContent-Length: {}\r\n\r\n{body}",
            body.len()
        )
        .unwrap();
        stream.read_to_string(&mut answer).unwrap();
        (answer[9..12].parse().unwrap(), answer.split_once("\r\n\r\n").unwrap().1.to_owned())
    }

    fn called(&self, method: &str, name: &str, body: &str) -> (u16, Value) {
        let (status, body) = self
            .sent(&format!("{method} {}{name} HTTP/1.1\r\nHost: {}", self.path, self.host), body);
        (status, serde_json::from_str(&body).unwrap())
    }

    fn asked(&self, question: Value) -> Value {
        self.called("POST", "ask", &question.to_string()).1
    }
}

#[test]
fn only_the_page_s_own_requests_are_served() {
    let server = Server::new();
    let Server { host, path, .. } = &server;
    assert!(host.starts_with("127.0.0.1:") && path.len() == 34 && *path != Server::new().path);
    let other_token = format!("/{}/", "0".repeat(32));
    for (target, headers, status) in [
        (&path[..], format!("Host: {host}\r\nOrigin: http://{host}"), 200),
        ("/", format!("Host: {host}"), 403),
        ("//file", format!("Host: {host}"), 403),
        (&other_token, format!("Host: {host}"), 403),
        (path, host.replace("127.0.0.1", "Host: other.test"), 403),
        (path, format!("Host: {host}\r\nOrigin: http://other.test"), 403),
        (path, format!("Host: {host}\r\nOrigin: null"), 403),
        (&format!("{path}../m.txt"), format!("Host: {host}"), 404),
    ] {
        assert_eq!(
            server.sent(&format!("GET {target} HTTP/1.1\r\n{headers}"), "").0,
            status,
            "{target} {headers}"
        );
    }
    assert_eq!(server.called("POST", "ask", &" ".repeat(5 << 20)).0, 413);
}

#[test]
fn a_bad_question_gets_a_message_and_touches_no_file() {
    let server = Server::new();
    for question in [
        json!({ "want": "view", "text": "x' = (" }),
        json!({ "want": "view", "file": "m.txt" }),
        json!({ "want": "view", "text": MODEL, "analysis": "convert" }),
        json!({ "want": "view", "text": MODEL, "analysis": "simulate", "data": "m.txt" }),
        json!({ "want": "view", "text": MODEL, "analysis": "simulate", "y": "x --data m.txt" }),
        json!({ "want": "view", "text": format!("x' = {}x", "(".repeat(100_000)) }),
    ] {
        assert!(server.asked(question)["error"].is_string());
    }
    let mut closed = TcpStream::connect(&server.host).unwrap();
    write!(
        closed,
        "POST {}ask HTTP/1.1\r\nHost: {}\r\nContent-Length: 99\r\n\r\n{{",
        server.path, server.host
    )
    .unwrap();
    drop(closed);
    let found = server.asked(
        json!({ "want": "numbers", "text": MODEL, "analysis": "equilibria", "set": { "a": 4 } }),
    );
    assert_eq!(found["result"]["equilibria"][1]["state"], json!([2.0]));
    assert_eq!(std::fs::read_dir(server.folder.path(".")).unwrap().count(), 1);
}

#[test]
fn an_earlier_turn_is_not_answered() {
    let server = Server::new();
    let at = |turn: u64| {
        server.asked(json!({ "want": "view", "text": MODEL, "lane": "a", "turn": turn }))
    };
    assert!(at(2)["figures"][0]["svg"].is_string());
    assert_eq!(at(1), json!({ "cancelled": true }));
}

#[test]
fn a_change_that_was_not_seen_is_not_overwritten() {
    let server = Server::new();
    let version = || server.called("GET", "file", "").1["file"]["version"].clone();
    let save = |seen: &Value| {
        server.called("POST", "save", &json!({ "text": "x' = -x\n", "seen": seen }).to_string()).0
    };
    let first = version();
    std::fs::write(server.folder.path("m.txt"), "x' = 1 - x\n").unwrap();
    assert_eq!((save(&first), server.folder.read("m.txt")), (409, b"x' = 1 - x\n".to_vec()));
    assert_eq!((save(&version()), server.folder.read("m.txt")), (200, b"x' = -x\n".to_vec()));
}
