#!/usr/bin/env bash
# Proves that `cargo install` works from a git URL and from the packaged crates, and that each
# installed program draws a diagram with no checkout at hand. It tries the last commit.
# Set PACKAGE_TARGET_DIR to keep the compiled dependencies from one run to the next.
set -euo pipefail

repository=$(git -C "$(dirname "$0")" rev-parse --show-toplevel)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export CARGO_TARGET_DIR=${PACKAGE_TARGET_DIR:-$scratch/target}
cd "$scratch"
# Cargo takes a fetched crate never to change, so it would reuse our own from an earlier commit.
rm -rf "$CARGO_TARGET_DIR"/debug/.fingerprint/bifurca*

git init --quiet checkout
git -C checkout fetch --quiet "$repository" HEAD
git -C checkout checkout --quiet -b packaged FETCH_HEAD

cargo install --debug --locked --root from-git --git "file://$scratch/checkout" bifurca

# The crates are not in a registry, so the unpacked ones stand in for it. Installing verifies them.
(cd checkout && cargo package --workspace --exclude bifurca-python --no-verify --target-dir "$scratch/packaged")
rm -rf checkout
mkdir crates
patches=()
for archive in packaged/package/*.crate; do
    file=$(basename "$archive")
    name=${file%%-[0-9]*}
    mkdir "crates/$name"
    tar -xzf "$archive" -C "crates/$name" --strip-components=1
    if [ "$name" != bifurca ]; then
        patches+=(--config "patch.crates-io.$name.path='$scratch/crates/$name'")
    fi
done
# This points the packaged lock file at the stand-ins, and keeps every other version in it.
(cd crates/bifurca && cargo update --workspace "${patches[@]}")
cargo install --debug --locked --root from-crates --path crates/bifurca "${patches[@]}"
rm -rf crates

for origin in from-git from-crates; do
    (
        cd "$origin"
        bin/bifurca examples sir > sir.ron
        bin/bifurca diagram sir.ron > summary.txt
        # R0 = beta/(gamma + b) is 1 at beta = 0.2 + 0.02.
        grep 'Transcritical.*beta = 0.22' summary.txt
        [ "$(head -c 4 outputs/sir/diagram.pdf)" = %PDF ]
    )
    echo "$origin: installed, and the diagram is right"
done
