# shellcheck shell=bash disable=SC2034
# Sourced by the other scripts: installs what is missing and builds a preset.
# Everything here writes to standard error, so that standard output is the program's alone.
#
# HPACKCHECK_INSTALL_PACKAGES  no: never run apt. yes: use sudo without asking.
#                              Unset: root installs, and anyone else is asked on a terminal.
# HPACKCHECK_PYTHON            The Python interpreter to use.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

build_packages=(g++ cmake ninja-build pkg-config rapidjson-dev libcli11-dev libfmt-dev libpugixml-dev
  libboost-dev libssl-dev)
test_packages=(libboost-test-dev libnghttp2-dev libnghttp3-dev python3-hpack python3-jsonschema
  nghttp2-client nghttp2-server openssl tshark)
clang_packages=(clang libclang-rt-dev llvm)
go_packages=(golang-go golang-golang-x-net-dev golang-github-marten-seemann-qpack-dev)

fail() {
  echo "$*" >&2
  exit 2
}

has() { command -v "$1" >/dev/null; }

# require COMMAND...
require() {
  local name
  for name in "$@"; do has "$name" || fail "This needs $name, which is not on the PATH."; done
}

# may_install: whether apt may run now. If not, it says why.
may_install() {
  local choice=${HPACKCHECK_INSTALL_PACKAGES:-} answer
  if [[ $choice == no ]]; then
    echo "HPACKCHECK_INSTALL_PACKAGES is no." >&2
  elif ((EUID == 0)); then
    return 0
  elif ! has sudo; then
    echo "Installing them needs root, and there is no sudo." >&2
  elif [[ $choice == yes ]]; then
    return 0
  elif [[ -t 0 && -t 2 ]]; then
    read -rp "Install them with sudo apt-get? [y/N] " answer || echo >&2
    [[ $answer != [yY] && $answer != [yY][eE][sS] ]] || return 0
    echo "Set HPACKCHECK_INSTALL_PACKAGES=no not to be asked again." >&2
  else
    echo "There is no terminal to ask on; HPACKCHECK_INSTALL_PACKAGES=yes allows sudo." >&2
  fi
  return 1
}

# install_packages PACKAGE...: where it may not install them, it names them and goes on, since
# their equivalents may have come from elsewhere.
install_packages() {
  [[ ${HPACKCHECK_INSTALL_PACKAGES:-} =~ ^(yes|no|)$ ]] ||
    fail "HPACKCHECK_INSTALL_PACKAGES is yes, no or unset."
  if ! has dpkg-query || ! has apt-get; then
    echo "There is no apt. Going on; this needs the equivalents of Debian's $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    dpkg-query -W -f='${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  echo "Missing packages: ${missing[*]}" >&2
  if ! may_install; then
    echo "Going on without. If that fails, run as root: apt-get install ${missing[*]}" >&2
    return
  fi
  echo "Installing them. HPACKCHECK_INSTALL_PACKAGES=no prevents this." >&2
  ((EUID == 0)) || as_root=(sudo)
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
  "${apt[@]}" update >&2 </dev/null || echo "Going on with the package lists at hand." >&2
  "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >&2 </dev/null
}

# find_python MODULE...: prints the path of an interpreter that has them. Debian's modules belong to
# Debian's interpreter, which may not be the first on the PATH.
find_python() {
  local python candidates=(/usr/bin/python3 python3)
  [[ -z ${HPACKCHECK_PYTHON:-} ]] || candidates=("$HPACKCHECK_PYTHON")
  for python in "${candidates[@]}"; do
    if "$python" -c "$(printf 'import %s\n' "$@")" 2>/dev/null; then
      command -v "$python"
      return
    fi
  done
  fail "This needs a Python with the modules: $*. Tried: ${candidates[*]}." \
    "HPACKCHECK_PYTHON can name another."
}

processors() { nproc 2>/dev/null || getconf _NPROCESSORS_ONLN 2>/dev/null || echo 1; }

# known_failures_of LIBRARY VERSION
known_failures_of() { echo "$root/conformance/adapters/$1/known-failures-$2.txt"; }

# format_of LIBRARY
format_of() {
  case $1 in
    nghttp3 | ls-qpack | go-qpack) echo rfc9204 ;;
    *) echo rfc7541 ;;
  esac
}

# debian_go ARGUMENT...: Go with the libraries that Debian packages, and no download.
debian_go() { GO111MODULE=off GOPATH=/usr/share/gocode GOFLAGS='' go "$@"; }

# configure PRESET [CMAKE_ARGUMENT...]
configure() {
  local preset=$1
  shift
  require cmake
  has ninja-build || require ninja
  if (($# > 0)) || [[ ! -f $root/build/$preset/build.ninja ]]; then
    cmake -S "$root" --preset "$preset" --log-level=WARNING "$@" >&2
  fi
}

# build PRESET [TARGET...]
build() {
  configure "$1"
  build_folder "$root/build/$1" "${@:2}"
}

# build_folder FOLDER [TARGET...]: builds in a folder that CMake has configured for Ninja.
build_folder() {
  local folder=$1 ninja quiet=()
  shift
  ninja=$(sed -n 's/^CMAKE_MAKE_PROGRAM:[A-Z]*=//p' "$folder/CMakeCache.txt")
  ! "$ninja" --quiet --version &>/dev/null || quiet=(-- --quiet) # Since Ninja 1.11.
  cmake --build "$folder" --parallel "$(processors)" --target "${@:-all}" "${quiet[@]}" \
    >&2 </dev/null
}
