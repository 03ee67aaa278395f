# shellcheck shell=bash disable=SC2034
# Sourced by the other scripts: installs what is missing and builds a preset.
# Everything here writes to standard error, so that standard output is the program's alone.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

build_packages=(g++ cmake ninja-build pkg-config rapidjson-dev libcli11-dev libfmt-dev libpugixml-dev)
test_packages=(libboost-test-dev libnghttp2-dev python3-hpack python3-jsonschema)
clang_packages=(clang libclang-rt-dev llvm)
go_packages=(golang-go golang-golang-x-net-dev)

# install_packages PACKAGE...
install_packages() {
  if ! command -v dpkg-query >/dev/null; then
    echo "Not a Debian system; assuming that the equivalents of these are installed: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    dpkg-query -W -f='${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  echo "Installing missing packages: ${missing[*]}" >&2
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "That needs root. Run as root: apt-get install ${missing[*]}" >&2
      exit 2
    fi
    as_root=(sudo)
  fi
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
  "${apt[@]}" update >&2 </dev/null || echo "Going on with the package lists at hand." >&2
  "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >&2 </dev/null
}

# debian_go ARGUMENT...: Go with the libraries that Debian packages, and no download.
debian_go() { GO111MODULE=off GOPATH=/usr/share/gocode GOFLAGS='' go "$@"; }

# configure PRESET [CMAKE_ARGUMENT...]
configure() {
  local preset=$1
  shift
  if (($# > 0)) || [[ ! -f $root/build/$preset/build.ninja ]]; then
    cmake -S "$root" --preset "$preset" --log-level=WARNING "$@" >&2
  fi
}

# build PRESET [TARGET...]
build() {
  local preset=$1 directory=$root/build/$1
  shift
  configure "$preset"
  cmake --build "$directory" --parallel "$(nproc)" --target "${@:-all}" -- --quiet >&2 </dev/null
}
