#!/usr/bin/env bash
# Builds the wheel, installs it in a fresh environment, and there runs the lints and the tests, outside the checkout.
# With `all`, it also installs from the source package and from a git URL, as of the last commit.
# The builds are not optimised, so that they share their work with the tests'.
set -euo pipefail
cd "$(dirname "$0")/.."
repository=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export CARGO_TARGET_DIR=$repository/target MATURIN_PEP517_ARGS="--profile dev" PIP_DISABLE_PIP_VERSION_CHECK=1

python3 -m venv "$scratch/env"
PATH=$scratch/env/bin:$PATH
pip install --quiet 'maturin==1.*' 'ruff==0.14.*' 'mypy==1.18.*' pytest nbclient ipykernel matplotlib scipy
maturin build --quiet --strip --out "$scratch/dist"
pip install --quiet "$scratch"/dist/*.whl
ruff check python
ruff format --check python
mypy python/bifurca
(cd "$scratch" && python -B -m pytest --quiet -p no:cacheprovider "$repository/python/tests")

if [ "${1:-}" = all ]; then
    maturin sdist --out "$scratch/dist"
    cd "$scratch"
    for origin in dist/*.tar.gz "git+file://$repository"; do
        pip install --quiet --force-reinstall --no-deps --no-cache-dir "$origin"
        # R0 = beta/(gamma + b) = 0.5/0.22.
        python -c 'import bifurca; assert abs(bifurca.Model.example("sir").threshold().r0 - 0.5 / 0.22) < 1e-9'
        bifurca --version
    done
fi
