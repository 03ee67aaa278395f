#include "codec/tests/cost/work.hpp"

#include <cstddef>

namespace hpackcheck::codec::testing {
namespace {

Work work;

}  // namespace

Work take_work() {
  const Work taken = work;
  work = {};
  return taken;
}

extern "C" {

// The compiler calls this in each basic block, for -fsanitize-coverage=trace-pc.
void __sanitizer_cov_trace_pc() { ++work.steps; }

// The linker sends calls of NAME to __wrap_NAME, and those of __real_NAME to NAME.
void* __real_memcpy(void* target, const void* source, std::size_t size);
void* __real_memmove(void* target, const void* source, std::size_t size);
void* __real_memset(void* target, int octet, std::size_t size);
int __real_memcmp(const void* left, const void* right, std::size_t size);
const char* __real_memchr(const char* octets, int octet, std::size_t size);

void* __wrap_memcpy(void* target, const void* source, std::size_t size) {
  work.octets += size;
  return __real_memcpy(target, source, size);
}

void* __wrap_memmove(void* target, const void* source, std::size_t size) {
  work.octets += size;
  return __real_memmove(target, source, size);
}

void* __wrap_memset(void* target, int octet, std::size_t size) {
  work.octets += size;
  return __real_memset(target, octet, size);
}

int __wrap_memcmp(const void* left, const void* right, std::size_t size) {
  work.octets += size;
  return __real_memcmp(left, right, size);
}

const char* __wrap_memchr(const char* octets, int octet, std::size_t size) {
  const char* const found = __real_memchr(octets, octet, size);
  work.octets += found != nullptr ? static_cast<std::size_t>(found - octets) : size;
  return found;
}

// AddressSanitizer has the compiler call these instead. It checks the plain ones just as well.
[[gnu::alias("__wrap_memcpy")]] void* __wrap___asan_memcpy(void*, const void*, std::size_t);
[[gnu::alias("__wrap_memmove")]] void* __wrap___asan_memmove(void*, const void*, std::size_t);
[[gnu::alias("__wrap_memset")]] void* __wrap___asan_memset(void*, int, std::size_t);

}  // extern "C"

}  // namespace hpackcheck::codec::testing
