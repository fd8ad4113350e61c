#!/usr/bin/env bash
# Runs each command of docs/gallery.md, and saves its figure under the name shown below it.
# Usage: gallery.sh [PROGRAM [NAME...]]. With names, only those figures are drawn.
set -euo pipefail
cd "$(dirname "$0")/.."
program=${1:-target/release/bifurca}
only=${*:2}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

mkdir -p outputs/gallery
paste <(sed -n 's/^!\[\(.*\)\].*/\1/p' docs/gallery.md) <(sed -n 's/^    bifurca //p' docs/gallery.md) |
    while read -r name command flags; do
        if [[ -n $only && " $only " != *" $name "* ]]; then continue; fi
        # shellcheck disable=SC2086 # The flags are meant to be split into words.
        "$program" "$command" $flags --format png --dpi 150 --out "$scratch" > /dev/null
        figure=$command
        # A name with one of these endings is of the command's further figure with that ending.
        for ending in outbreak pattern region speed isochrons new-phases map infinity eigenvalues; do
            if [[ $name == *-"$ending" ]]; then figure+=-$ending; fi
        done
        if [[ $name == *-return-map ]]; then figure=$command-return-map; fi
        mv "$scratch/$figure.png" "outputs/gallery/$name.png"
    done
