//! The page over HTTP. Only its own address is served: on the loopback, under a random token.

use std::io::{self, Read};
use std::net::{Ipv4Addr, TcpListener};

use oxhttp::model::header::{
    CACHE_CONTROL, CONNECTION, CONTENT_LENGTH, CONTENT_SECURITY_POLICY, CONTENT_TYPE, HOST, ORIGIN,
    REFERRER_POLICY, X_CONTENT_TYPE_OPTIONS,
};
use oxhttp::model::{Body, HeaderValue, Method, Request, Response, StatusCode};
use oxhttp::{ListeningServer, Server};
use serde::Deserialize;
use serde_json::{Value, json};

use super::model_file::{ModelFile, Refusal};
use super::session::{Answer, Session};
use crate::program::STACK;

/// Room for a large SBML model.
const LARGEST_REQUEST: u64 = 4 << 20;
/// No script but the page's own, and nothing from anywhere else. Figures are images, in which no script runs.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src blob: data:; \
base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

macro_rules! scripts {
    ($($name:literal)*) => { [$(($name, include_str!(concat!("page/", $name)))),*] };
}
const SCRIPTS: [(&str, &str); 7] =
    scripts!("main.js" "calls.js" "dom.js" "editor.js" "figure.js" "sliders.js" "words.js");

struct Site {
    token: String,
    port: u16,
    session: Session,
    file: Option<ModelFile>,
}

#[derive(Deserialize)]
struct Saving {
    text: String,
    seen: String,
}

/// Gives the page's address.
pub fn start(
    port: u16,
    session: Session,
    file: Option<ModelFile>,
) -> io::Result<(String, ListeningServer)> {
    let mut secret = [0; 16];
    getrandom::fill(&mut secret).map_err(|error| io::Error::other(error.to_string()))?;
    let token = format!("{:032x}", u128::from_le_bytes(secret));
    let place = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?.local_addr()?;
    let (address, site) =
        (format!("http://{place}/{token}/"), Site { token, port: place.port(), session, file });
    Ok((address, Server::new(move |request| site.respond(request)).bind(place).spawn()?))
}

fn response(status: StatusCode, kind: &'static str, body: impl Into<Body>) -> Response<Body> {
    let mut response = Response::new(body.into());
    *response.status_mut() = status;
    for (name, value) in [
        (CONTENT_TYPE, kind),
        (CONTENT_SECURITY_POLICY, POLICY),
        (X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (REFERRER_POLICY, "same-origin"),
        (CACHE_CONTROL, "no-store"),
        (CONNECTION, "close"),
    ] {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}

fn json_response(status: StatusCode, value: &Value) -> Response<Body> {
    response(status, "application/json", value.to_string())
}

fn refusal(status: StatusCode, why: &str) -> Response<Body> {
    json_response(status, &json!({ "error": why }))
}

impl Site {
    /// What follows the token in the path, if the request is the page's own. Another site's has another Origin, or
    /// another Host if its name was pointed at this computer.
    fn admitted<'r>(&self, request: &'r Request<Body>) -> Option<&'r str> {
        let is_own = |value: &HeaderValue, scheme: &str| {
            ["127.0.0.1", "localhost"]
                .iter()
                .any(|host| *value == *format!("{scheme}{host}:{}", self.port))
        };
        let headers = request.headers();
        let is_ours = headers.contains_key(HOST)
            && headers.get_all(HOST).iter().all(|own| is_own(own, ""))
            && headers.get_all(ORIGIN).iter().all(|own| is_own(own, "http://"));
        let (token, rest) = request.uri().path().strip_prefix('/')?.split_once('/')?;
        // The comparison takes as long wherever the two differ.
        let difference = token.bytes().zip(self.token.bytes()).fold(0, |all, (a, b)| all | (a ^ b));
        (is_ours && token.len() == self.token.len() && difference == 0).then_some(rest)
    }

    fn respond(&self, request: &mut Request<Body>) -> Response<Body> {
        let Some(path) = self.admitted(request).map(str::to_owned) else {
            return refusal(StatusCode::FORBIDDEN, "open the whole address that bifurca printed");
        };
        if request.method() == Method::GET {
            return self.fetched(&path);
        }
        let announced =
            request.headers().get(CONTENT_LENGTH).and_then(|own| own.to_str().ok()?.parse().ok());
        let mut text = String::new();
        let read = (announced <= Some(LARGEST_REQUEST))
            .then(|| request.body_mut().take(LARGEST_REQUEST + 1).read_to_string(&mut text));
        match (request.method(), path.as_str(), read) {
            (_, _, None) => refusal(
                StatusCode::PAYLOAD_TOO_LARGE,
                "the model is too large for the page; use the commands",
            ),
            _ if text.len() as u64 > LARGEST_REQUEST => {
                refusal(StatusCode::PAYLOAD_TOO_LARGE, "the request is too large")
            }
            (&Method::POST, "ask", Some(Ok(_))) => self.asked(&text),
            (&Method::POST, "save", Some(Ok(_))) => self.saved(&text),
            _ => refusal(StatusCode::BAD_REQUEST, "that is no request of the page"),
        }
    }

    fn fetched(&self, path: &str) -> Response<Body> {
        match path {
            "" => response(
                StatusCode::OK,
                "text/html; charset=utf-8",
                include_str!("page/index.html"),
            ),
            "style.css" => {
                response(StatusCode::OK, "text/css; charset=utf-8", include_str!("page/style.css"))
            }
            "file" => match self.file.as_ref().map(ModelFile::read).transpose() {
                Ok(contents) => json_response(StatusCode::OK, &json!({ "file": contents })),
                Err(why) => refusal(StatusCode::OK, &why),
            },
            _ => match SCRIPTS.iter().find(|own| own.0 == path) {
                Some(own) => response(StatusCode::OK, "text/javascript; charset=utf-8", own.1),
                None => refusal(StatusCode::NOT_FOUND, "there is no such page"),
            },
        }
    }

    /// On a thread of its own, so that a fault in one analysis is an answer like any other.
    fn asked(&self, question: &str) -> Response<Body> {
        let answer = std::thread::scope(|scope| {
            std::thread::Builder::new()
                .stack_size(STACK)
                .spawn_scoped(scope, || self.session.answer(question))
                .ok()?
                .join()
                .ok()
        });
        match answer {
            Some(Answer::Json(value)) => json_response(StatusCode::OK, &value),
            Some(Answer::File(ending, bytes)) => {
                let mut response = response(StatusCode::OK, "application/octet-stream", bytes);
                response.headers_mut().extend(
                    HeaderValue::try_from(ending)
                        .map(|own| (oxhttp::model::HeaderName::from_static("ending"), own)),
                );
                response
            }
            None => refusal(
                StatusCode::INTERNAL_SERVER_ERROR,
                "the analysis failed by a fault in bifurca",
            ),
        }
    }

    fn saved(&self, request: &str) -> Response<Body> {
        let (Some(file), Ok(Saving { text, seen })) = (&self.file, serde_json::from_str(request))
        else {
            return refusal(StatusCode::BAD_REQUEST, "there is no file to save to");
        };
        match file.save(&text, &seen) {
            Ok(contents) => json_response(StatusCode::OK, &json!({ "file": contents })),
            Err(Refusal::Changed) => {
                refusal(StatusCode::CONFLICT, "the file was changed by another program")
            }
            Err(Refusal::Failed(why)) => refusal(StatusCode::INTERNAL_SERVER_ERROR, &why),
        }
    }
}
