// The mutator as a library for AFL_CUSTOM_MUTATOR_LIBRARY. HPACKCHECK_MUTATE names the decoder or
// encoder target whose inputs it is to mutate.
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <sstream>

#include "conformance/diff/mutate/mutator.hpp"
#include "conformance/story/fuzz_input.hpp"
#include "conformance/support/random.hpp"

namespace {

using namespace hpackcheck;

struct Mutator {
  mutation::Recipient recipient;
  Random random;
  std::string result{};
};

}  // namespace

extern "C" Mutator* afl_custom_init(void* /*afl*/, unsigned seed) {
  const char* name = std::getenv("HPACKCHECK_MUTATE");
  for (const mutation::Recipient& recipient : mutation::recipients()) {
    if (name != nullptr && recipient.name() == name) return new Mutator{recipient, Random(seed)};
  }
  std::fputs("HPACKCHECK_MUTATE must name a target such as rfc7541_decoder.\n", stderr);
  std::exit(2);
}

extern "C" std::size_t afl_custom_fuzz(Mutator* mutator, const char* input, std::size_t size,
                                       char** out, const char* other, std::size_t other_size,
                                       std::size_t room) {
  const mutation::Recipient& recipient = mutator->recipient;
  Story story = recipient.read({input, size});
  if (other != nullptr && mutator->random.one_in(8)) {
    mutation::cross(story, recipient.read({other, other_size}), recipient, mutator->random);
  } else {
    mutation::mutate(story, recipient, mutator->random);
  }
  mutator->result = write_fuzz_input(story);
  *out = mutator->result.data();
  return std::min(mutator->result.size(), room);
}

// AFL++'s own mutations of a heavy input are all heavy too, so such an input seldom gets a turn.
extern "C" std::uint8_t afl_custom_queue_get(Mutator* mutator, const char* path) {
  std::ostringstream file;
  file << std::ifstream(path, std::ios::binary).rdbuf();
  const Story story = mutator->recipient.read(file.str());
  Story light = story;
  mutation::lighten(light, mutator->random);
  return light == story ? 1 : 0;
}

extern "C" void afl_custom_deinit(Mutator* mutator) { delete mutator; }
