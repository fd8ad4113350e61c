//! Any bytes, given to both readers, are refused or give a model that survives being saved.
//!
//! ```sh
//! mkdir -p fuzz/corpus/read_model
//! cargo +nightly fuzz run --sanitizer none --debug-assertions read_model fuzz/corpus/read_model \
//!     crates/model/tests/input/samples tests/models -- -max_total_time=180 -timeout=10
//! ```
#![no_main]

use bifurca_model::{Model, Source};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for file in ["m.ron", "m.ode"] {
        match Source::decode(file, bytes).and_then(Model::read) {
            Ok(model) => {
                let text = model.draft.to_string();
                let again = Model::read(Source::new("saved", &text))
                    .unwrap_or_else(|error| panic!("{error}"));
                assert_eq!(again.draft.to_string(), text);
                assert_eq!((again.variables, again.values), (model.variables, model.values));
            }
            Err(error) => assert!(!error.to_string().is_empty()),
        }
    }
});
