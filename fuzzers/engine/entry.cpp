// The functions that libFuzzer calls. The drivers of AFL++ and other engines call the first two.
#include "fuzzers/engine/entry.hpp"

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>

// An engine's own definition takes the place of this one. macOS cannot leave a weak name undefined.
extern "C" [[gnu::weak, gnu::noinline]] std::size_t LLVMFuzzerMutate(std::uint8_t* /*data*/,
                                                                     std::size_t size,
                                                                     std::size_t /*room*/) {
  return size;
}

namespace {

using namespace hpackcheck;
using namespace hpackcheck::fuzz;

const Target* target = nullptr;

std::string_view view_of(const std::uint8_t* data, std::size_t size) {
  return {reinterpret_cast<const char*>(data), size};
}

// An input that is cut short is still a story.
std::size_t put(const Story& story, std::uint8_t* out, std::size_t room) {
  return write_fuzz_input(story).copy(reinterpret_cast<char*>(out), room);
}

}  // namespace

extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** argv) {
  const std::string_view path = (*argv)[0];
  target = &choose_target(path.substr(path.rfind('/') + 1));
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    target->run(ExactCopy(view_of(data, size)).view());
  } catch (const Finding& finding) {
    std::fprintf(stderr, "FINDING in %s: %s\n", target->name.c_str(), finding.what());
    std::abort();
  }
  return 0;
}

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t room, unsigned seed) {
  Random random(seed);
  if (target->invent) {
    if (const std::optional<std::string> invented = target->invent(view_of(data, size), random))
      return invented->copy(reinterpret_cast<char*>(data), room);
  }
  const bool by_engine = !target->recipient || seed % 4 == 0;
  if (by_engine) size = LLVMFuzzerMutate(data, size, room);
  if (!target->recipient) return size;
  Story story = target->recipient->read(view_of(data, size));
  if (by_engine) {
    mutation::lighten(story, random);
  } else {
    mutation::mutate(story, *target->recipient, random);
  }
  return put(story, data, room);
}

extern "C" std::size_t LLVMFuzzerCustomCrossOver(const std::uint8_t* first, std::size_t first_size,
                                                 const std::uint8_t* second,
                                                 std::size_t second_size, std::uint8_t* out,
                                                 std::size_t room, unsigned seed) {
  // libFuzzer would give half of its time to this. After a 0 it chooses again.
  if (!target->recipient || seed % 8 != 0) return 0;
  Random random(seed);
  const Recipient& recipient = *target->recipient;
  Story story = recipient.read(view_of(first, first_size));
  mutation::cross(story, recipient.read(view_of(second, second_size)), recipient, random);
  return put(story, out, room);
}
