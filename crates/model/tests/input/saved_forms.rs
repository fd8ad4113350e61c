//! The same model, however it was saved or pasted.

use bifurca_model::{Model, Problem, Source};
use encoding_rs::{WINDOWS_1251, WINDOWS_1252};

use crate::support::{ODE, RON, model, rates};

/// In each, año' = 3·2² − sin 0 = 12.
const MODELS: [(&str, &str); 2] = [
    (RON, "Model(\n equations: { \"año\": \"3*año^2 - sin(0)\" },\n initial: { \"año\": 2 },\n)\n"),
    (ODE, "año'=3*año^2 - sin(0)\ninit año=2\ndone\n"),
];

#[test]
fn every_encoding_and_line_end_gives_the_same_model() {
    for (file, text) in MODELS {
        let marked = format!("\u{feff}{text}");
        let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| -> Vec<u8> {
            text.encode_utf16().flat_map(order).collect()
        };
        for bytes in [
            marked.clone().into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(text, u16::to_le_bytes),
            WINDOWS_1252.encode(text).0.into_owned(),
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
        ] {
            let model = Model::read(Source::decode(file, &bytes).unwrap()).unwrap();
            assert_eq!((model.variables[0].as_str(), rates(&model)), ("año", vec![12.0]));
        }
    }
}

#[test]
fn pasted_typography_gives_the_same_model() {
    for (file, text) in MODELS {
        for (plain, pasted) in [
            (" ", "\u{a0}"),
            (" ", "\t"),
            ("\"año\"", "“año”"),
            ("'", "’"),
            ("-", "−"),
            ("*", "·"),
            ("*", "×"),
            ("^2", "²"),
            ("sin", "sen"),
            ("ñ", "n\u{303}"),
        ] {
            assert_eq!(rates(&model(file, &text.replace(plain, pasted))), [12.0], "{pasted}");
        }
    }
}

#[test]
fn an_encoding_in_doubt_is_refused_as_such() {
    let cyrillic = WINDOWS_1251.encode("# модель\nx'=1").0;
    for bytes in [&cyrillic, &b"\xef\xbb\xbfx'=\xff"[..], b"PK\x03\x04\0\0\x08x", b"\x1b[1mx'=1"] {
        let error = Source::decode(ODE, bytes).unwrap_err();
        assert!(matches!(*error.problem, Problem::UnknownEncoding(_)), "{error}");
    }
}

#[test]
fn any_title_survives_being_saved() {
    for title in ["a”b", "“a", r"a\b”", "a\\\r\nb", "\"", "\\"] {
        let mut draft = model(ODE, "x'=1").draft;
        draft.name = Some(title.to_owned());
        assert_eq!(model(RON, &draft.to_string()).name, title);
    }
}

#[test]
fn a_bare_infinity_does_not_become_a_name_when_saved() {
    let text = r#"Model(parameters: { "inf": 1 }, equations: { "x": -inf, "y": "inf" })"#;
    assert_eq!(rates(&model(RON, text)), [f64::NEG_INFINITY, 1.0]);
}
