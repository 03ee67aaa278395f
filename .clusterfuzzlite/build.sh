#!/bin/bash -eu
# Builds every fuzz target into $OUT, for ClusterFuzzLite and OSS-Fuzz.
# shellcheck source=ci/fuzzing.sh
source "$SRC/hpackcheck/ci/fuzzing.sh"

# CMake reads CXX and CXXFLAGS. Without the program it links no C++ library of the system's, which
# would not suit libc++ and would be missing where the fuzzers run.
pugixml=$SRC/pugixml
if [[ ! -d $pugixml ]]; then
  echo "There is no $pugixml, so spec_reader is left out." >&2
  pugixml=
fi
cmake -S "$root" -B "$WORK/build" -G Ninja -DCMAKE_BUILD_TYPE=Fuzz -DHPACKCHECK_PROGRAM=OFF \
  -DHPACKCHECK_PLUGIN=ON -DHPACKCHECK_FUZZ_ENGINE="$LIB_FUZZING_ENGINE" \
  -DHPACKCHECK_PUGIXML_SOURCE="$pugixml"
cmake --build "$WORK/build" --parallel "$(processors)" --target fuzzer

program=$WORK/build/fuzzers/fuzzer
targets=$(list_targets "$program")
[[ -n $targets ]] || fail "$program lists no targets."

for target in $targets; do
  cp "$program" "$OUT/$target"
  cp "$(dictionary_of "$target")" "$OUT/$target.dict"
  printf '[libfuzzer]\nmax_len = 2048\nlen_control = 0\n' >"$OUT/$target.options"
  mapfile -t folders < <(stored_inputs "$target")
  rm -f "$OUT/${target}_seed_corpus.zip"
  zip -qjr "$OUT/${target}_seed_corpus.zip" "${folders[@]}"
done
