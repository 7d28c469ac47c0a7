# shellcheck shell=bash
# Sourced by the other scripts: moves to the project's root, and installs what is missing.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

export REFSYNTH_JOBS=${REFSYNTH_JOBS:-$(nproc)}

step() { printf '\n== %s (at %d s)\n' "$1" "$SECONDS"; }

# install_packages LIST...: installs the Debian packages of scripts/packages/LIST.txt.
install_packages() {
  local list package command missing=() as_root=()
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian: install the equivalents of scripts/packages/*.txt yourself." >&2
    return
  fi
  for list in "$@"; do
    while read -r package command; do
      [[ -z $package || $package == '#'* ]] && continue
      [[ -n $command ]] && command -v "$command" >/dev/null && continue
      [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
        missing+=("$package")
    done <"scripts/packages/$list.txt"
  done
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "Packages are missing. As root, run: apt-get install ${missing[*]}" >&2
      exit 1
    fi
    as_root=(sudo)
  fi
  step "Installing ${missing[*]}"
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq
    -o DPkg::Lock::Timeout=300)
  "${apt[@]}" update
  "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >/dev/null
}

# Installs the npm modules that scripts/tools/package-lock.json pins, into build/tools.
install_tools() {
  cmp -s scripts/tools/package-lock.json build/tools/installed.json && return
  mkdir -p build/tools
  cp scripts/tools/package.json scripts/tools/package-lock.json build/tools
  npm ci --prefix build/tools --ignore-scripts --no-audit --no-fund --loglevel=error
  cp scripts/tools/package-lock.json build/tools/installed.json
}
