# shellcheck shell=bash disable=SC2034
# Sourced by the scripts that build and run fuzzers.
# shellcheck source=ci/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

# Holds libfuzzer/TARGET, and for AFL++ afl/TARGET and afl_mutator.so.
programs=$root/build/fuzzers

# A small quarantine and no stack traces make fuzzing much faster. To reproduce a
# finding, leave them out.
fast_sanitizer=quarantine_size_mb=4:max_malloc_fill_size=64:malloc_context_size=0:symbolize=0
# libFuzzer searches its list of rare features for each feature of each input, so that is kept short.
libfuzzer_options=(-max_len=2048 -len_control=0 -timeout=25 -entropic_scale_per_exec_time=1
  -entropic_feature_frequency_threshold=16 -print_final_stats=1 -print_funcs=0 -detect_leaks=0)

# list_targets PROGRAM: it runs the target that it is named after, and under its own name lists them.
# Without an argument, AFL++'s driver would first print its usage there.
list_targets() { "$1" /dev/null 2>/dev/null </dev/null || true; }

# link_targets PROGRAM FOLDER: gives the program the name of each of its targets.
link_targets() {
  local target
  rm -rf "$2"
  mkdir -p "$2"
  for target in $(list_targets "$1"); do ln "$1" "$2/$target"; done
}

# targets_in FOLDER
targets_in() { find "$1" -mindepth 1 -printf '%f\n' | sort; }

build_libfuzzer() {
  install_packages "${build_packages[@]}" "${clang_packages[@]}"
  build fuzz fuzzer
  link_targets "$root/build/fuzz/fuzzers/fuzzer" "$programs/libfuzzer"
}

# build_afl TARGET...
build_afl() {
  local target program
  install_packages afl++
  configure fuzz -UHPACKCHECK_AFL_DRIVER
  mkdir -p "$programs/afl"
  for target in "$@"; do
    program=afl_parser_fuzzer
    ! tests_codec "$target" || program=afl_codec_fuzzer
    build fuzz "$program"
    ln -f "$root/build/fuzz/fuzzers/$program" "$programs/afl/$target"
  done
  build release afl_mutator
  ln -f "$root/build/release/fuzzers/libafl_mutator.so" "$programs/afl_mutator.so"
}

# The worked example of docs/fuzzing.md. It runs only when it is asked for by name.
build_nghttp2() {
  local role
  install_packages "${test_packages[@]}"
  configure fuzz -DHPACKCHECK_TESTS=ON
  build fuzz nghttp2_fuzzer
  for role in decoder encoder; do
    ln -f "$root/build/fuzz/conformance/adapters/nghttp2_fuzzer" "$programs/libfuzzer/nghttp2_$role"
  done
}

takes_connections() { [[ $1 == *_decoder || $1 == *_encoder ]]; }
tests_codec() { takes_connections "$1" || [[ $1 == first_line ]]; }

# dictionary_of TARGET
dictionary_of() {
  local name=${1##*_}
  takes_connections "$1" || name=${1%%_*}
  [[ $1 != rfc9204_* ]] || name=$1
  [[ $name != capture ]] || name=frame
  echo "$root/corpus/dictionaries/$name.dict"
}

# stored_inputs TARGET: the folders of corpus/ that hold its inputs, one a line.
stored_inputs() {
  local folder
  for folder in "$root"/corpus/{seeds,regressions}/"${1/#nghttp2/rfc7541}"; do
    [[ ! -d $folder ]] || echo "$folder"
  done
}
