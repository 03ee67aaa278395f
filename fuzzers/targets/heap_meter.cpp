#include "fuzzers/targets/heap_meter.hpp"

#include <algorithm>
#include <cstddef>
#include <utility>

#if defined(__SANITIZE_ADDRESS__)
#define HPACKCHECK_HAS_ALLOCATOR_HOOKS
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define HPACKCHECK_HAS_ALLOCATOR_HOOKS
#endif
#endif

// From <sanitizer/allocator_interface.h>, which g++ lacks.
extern "C" std::size_t __sanitizer_get_allocated_size(const volatile void* block);
extern "C" int __sanitizer_install_malloc_and_free_hooks(void (*on_malloc)(const volatile void*,
                                                                           std::size_t),
                                                         void (*on_free)(const volatile void*));

namespace hpackcheck::fuzz {
namespace {

thread_local HeapMeter* current = nullptr;
thread_local std::uint64_t effort = 0;  // In octets, of which so many take a microsecond.
constexpr std::uint64_t kOctetsInEffort = 256;

#ifdef HPACKCHECK_HAS_ALLOCATOR_HOOKS
void on_malloc(const volatile void* /*block*/, std::size_t size) {
  effort += kOctetsInEffort + size;
  if (current == nullptr) return;
  current->held += static_cast<std::int64_t>(size);
  current->peak = std::max(current->peak, current->held);
}

void on_free(const volatile void* block) {
  if (current == nullptr) return;
  current->held -= static_cast<std::int64_t>(__sanitizer_get_allocated_size(block));
}

[[maybe_unused]] const bool kHooked =
    __sanitizer_install_malloc_and_free_hooks(on_malloc, on_free) != 0;
#endif

}  // namespace

std::uint64_t effort_so_far() { return effort / kOctetsInEffort; }

Metering::Metering(HeapMeter* meter) : outer_(std::exchange(current, meter)) {}
Metering::~Metering() { current = outer_; }

}  // namespace hpackcheck::fuzz
