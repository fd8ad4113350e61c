program := "target/release/bifurca"

# Lists the recipes
default:
    @just --list

# Builds the program
build:
    cargo build --release

# Runs the tests
test:
    cargo test

# Everything that CI runs
ci:
    bash .ci/run

# The property tests, with this many seeds for each model
invariance seeds="50":
    BIFURCA_SEEDS={{ seeds }} cargo test --test end_to_end -- invariance:: verdicts:: cancelling::

# Long simulations of the oscillating models against their diagrams, from this many starts
attractors starts="12":
    BIFURCA_SEEDS={{ starts }} cargo test --release --test end_to_end -- attractors:: --nocapture

# Measures time and memory, beside AUTO if it is there: gallery, step, cycles, curves, orbits, patches, or all
bench *works: build
    python3 benches/bench.py {{ program }} {{ works }}

# Measures the `lapack` feature against the default build; needs OpenBLAS
bench-lapack: build
    cargo build --release --features lapack --target-dir target/lapack
    LAPACK_PROGRAM=target/lapack/release/bifurca python3 benches/bench.py {{ program }} patches

# Measures how soon a cancelled analysis returns, on these models or else on the gallery
bench-cancel *models:
    cargo bench --bench cancel -- {{ models }}

# Measures `turing`, `wave` and `resetting`
bench-chapters:
    cargo bench --bench chapters

# Lints the page of `explore`, and drives it in a browser; needs Node.js and Chromium
page: build
    npm install && npm run lint && BIFURCA={{ program }} npm test

# Tests the Python package, and installs it from the wheel, the source package and a git URL
wheel:
    scripts/wheel.sh all

# Measures the time from a slider to the new diagram, in a browser
bench-page: build
    npm install && BIFURCA={{ program }} npm run bench

# Measures the time to read a model of each format, at three sizes
bench-reading:
    cargo bench -p bifurca-model --bench reading

# Redraws outputs/gallery
gallery: build
    scripts/gallery.sh {{ program }}

# Compiles reports and tex figures; needs texlive-latex-recommended and texlive-pictures
latex: build
    scripts/latex.sh {{ program }}

# Compares trajectories with XPPAUT's; needs Debian's xppaut
compare-xppaut: build
    scripts/compare-xppaut.py {{ program }}

# Runs the folder cases/semantic of the SBML test suite
sbml-suite folder:
    cargo run --release -p bifurca-dynamics --example sbml_suite -- {{ folder }}

# Compares a folder of BioModels with libRoadRunner; needs the Python package libroadrunner
biomodels folder *parts: build
    python3 scripts/biomodels/compare.py {{ program }} {{ folder }} {{ parts }}

# Installs from a git URL and from the packaged crates, in a scratch folder
package:
    scripts/package.sh

# Fuzzes the readers; needs cargo-fuzz
fuzz seconds="300":
    mkdir -p fuzz/corpus/read_model
    RUSTC_BOOTSTRAP=1 cargo fuzz run --sanitizer none --debug-assertions read_model fuzz/corpus/read_model \
        crates/model/tests/input/samples tests/models -- -max_total_time={{ seconds }} -timeout=10
