// The functions that libFuzzer calls. The drivers of AFL++ and other engines call the first two.
#include "fuzzers/engine/entry.hpp"

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>

// Only libFuzzer has it.
extern "C" [[gnu::weak]] std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size,
                                                      std::size_t room);

namespace {

using namespace hpackcheck::fuzz;

const Target* target = nullptr;

std::string_view view_of(const std::uint8_t* data, std::size_t size) {
  return {reinterpret_cast<const char*>(data), size};
}

// A connection that is cut short is still a connection.
std::size_t put(std::string_view octets, std::uint8_t* out, std::size_t room) {
  return octets.copy(reinterpret_cast<char*>(out), room);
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
  if (target->subject && seed % 4 != 0) {
    return put(mutate(*target->subject, view_of(data, size), seed), data, room);
  }
  size = LLVMFuzzerMutate != nullptr ? LLVMFuzzerMutate(data, size, room) : size;
  return target->subject ? put(lightened(view_of(data, size), seed), data, room) : size;
}

extern "C" std::size_t LLVMFuzzerCustomCrossOver(const std::uint8_t* first, std::size_t first_size,
                                                 const std::uint8_t* second,
                                                 std::size_t second_size, std::uint8_t* out,
                                                 std::size_t room, unsigned seed) {
  // libFuzzer would give half of its time to this. After a 0 it chooses again.
  if (!target->subject || seed % 8 != 0) return 0;
  return put(cross(view_of(first, first_size), view_of(second, second_size), seed), out, room);
}
