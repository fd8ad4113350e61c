#!/usr/bin/env bash
# Compiles reports in both languages, and a figure of each kind in the tex format, into outputs/latex.
# The figures also go through latex and dvips.
# A line that sticks out of the page counts as a failure.
set -euo pipefail
cd "$(dirname "$0")/.."
program=${1:-target/release/bifurca}

compile() {
    local latex=(pdflatex -halt-on-error -interaction=batchmode "$2.tex")
    # The second run has the references.
    if ! (cd "$1" && "${latex[@]}" > /dev/null && "${latex[@]}" > /dev/null && ! grep -E 'Overfull|undefined|multiply' "$2.log"); then
        echo "failed: see $1/$2.log" >&2
        exit 1
    fi
    echo "$1/$2.pdf"
}

for model in systems/{rsv,leaky-vaccine,leslie-gower,macroparasite,two-strains,eyam,lorenz,seasonal-seir,schnakenberg,rabies,clock} tests/models/{quarantine,dengue-latent}; do
    for language in en es; do
        folder=outputs/latex/${model##*/}-$language
        "$program" report "$model.ron" --lang "$language" --out "$folder" > /dev/null
        compile "$folder" report-standalone
    done
done

while read -r command model flags; do
    folder=outputs/latex/$command-$model
    # shellcheck disable=SC2086 # The flags are meant to be split into words.
    "$program" "$command" "systems/$model.ron" $flags --format pdf,tex --out "$folder" > /dev/null
    printf '%s\n' '\documentclass{article}\usepackage{amsmath,pgfplots}\pagestyle{empty}' \
        "\\begin{document}\\noindent\\input{$command.tex}\\end{document}" > "$folder/page.tex"
    compile "$folder" page
    (cd "$folder" && latex -halt-on-error -interaction=batchmode page.tex && dvips -q page.dvi && ps2pdf page.ps page-dvips.pdf) > /dev/null
done << 'FIGURES'
diagram seir --y S,I --title Sarampión
diagram immune-control --log-y --shade --no-cycles
threshold rsv
theory rsv
simulate eyam
portrait competition
portrait hopf --compare mu=-0.3,0.3
portrait lorenz --z z
orbits logistic-map --vary r=2.8:4 --steps 400 --keep 100
curves budworm --vary r=0.05:1 --vary q=2:20
FIGURES
