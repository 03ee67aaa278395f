// The mutator as a library for AFL_CUSTOM_MUTATOR_LIBRARY. HPACKCHECK_MUTATE names the decoder or
// encoder target whose inputs it is to mutate.
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <sstream>

#include "conformance/generate/random.hpp"
#include "fuzzers/mutator/mutator.hpp"

namespace {

using namespace hpackcheck;

struct Mutator {
  fuzz::Subject subject;
  Random random;
  std::string result{};
};

}  // namespace

extern "C" Mutator* afl_custom_init(void* /*afl*/, unsigned seed) {
  const char* name = std::getenv("HPACKCHECK_MUTATE");
  for (const fuzz::Subject& subject : fuzz::subjects()) {
    if (name != nullptr && subject.name() == name) return new Mutator{subject, Random(seed)};
  }
  std::fputs("HPACKCHECK_MUTATE must name a target such as rfc7541_decoder.\n", stderr);
  std::exit(2);
}

extern "C" std::size_t afl_custom_fuzz(Mutator* mutator, const char* input, std::size_t size,
                                       char** out, const char* other, std::size_t other_size,
                                       std::size_t room) {
  const std::uint64_t seed = mutator->random.next();
  mutator->result = other != nullptr && mutator->random.one_in(8)
                        ? fuzz::cross({input, size}, {other, other_size}, seed)
                        : fuzz::mutate(mutator->subject, {input, size}, seed);
  *out = mutator->result.data();
  return std::min(mutator->result.size(), room);
}

// AFL++'s own mutations of a heavy input are all heavy too, so such an input seldom gets a turn.
extern "C" std::uint8_t afl_custom_queue_get(Mutator* mutator, const char* path) {
  std::ostringstream file;
  file << std::ifstream(path, std::ios::binary).rdbuf();
  const std::string input = fuzz::write_connection(fuzz::read_connection(file.str()));
  return fuzz::lightened(input, mutator->random.next()) == input ? 1 : 0;
}

extern "C" void afl_custom_deinit(Mutator* mutator) { delete mutator; }
