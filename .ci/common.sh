# What the scripts here share. Sourcing it moves to the root, and makes the scratch folder $work.
set -euo pipefail
cd "$(dirname "$0")/.."

if [ -z "${GBTRUSS_DATA:-}" ] && [ -d ../shared ]; then
  GBTRUSS_DATA=$(cd ../shared && pwd)
  export GBTRUSS_DATA
fi
export GBTRUSS_WERROR=ON PIP_DISABLE_PIP_VERSION_CHECK=1
unset PYTHONPATH

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Installs whichever of these Debian packages are missing.
need() {
  local package missing=()
  for package; do
    dpkg-query -Wf '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  apt-get update -qq && apt-get install -qqy --no-install-recommends "${missing[@]}" && return
  echo "$0 needs the Debian packages ${missing[*]}" >&2
  exit 1
}

# Moves to a copy of the tree that has the uncommitted changes, and nothing that git ignores.
enter_copy() {
  mkdir "$work/tree"
  git ls-files -z --cached --others --exclude-standard |
    tar --null --ignore-failed-read -T - -c | tar -C "$work/tree" -x
  cd "$work/tree"
}

# Sets $python to one that has the `test` extra: $PYTHON, or that of .venv.
find_python() {
  python=${PYTHON:-$PWD/.venv/bin/python}
  "$python" -c 'import xdist' && return
  echo "$0 needs the .venv that the README's test command makes, or PYTHON set to such a Python" >&2
  exit 1
}

# Builds the module with these options for pip, and puts it in the tree, where the tests look first.
build_in_place() {
  "$python" -m pip install -q --no-deps --no-compile --upgrade --target "$work/built" . "$@"
  cp "$work"/built/gbtruss/_native.*.so gbtruss
}
