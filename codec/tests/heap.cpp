#include "codec/tests/heap.hpp"

#include <cstdlib>
#include <cstring>
#include <new>

namespace {

// Each allocation opens with its size.
constexpr std::size_t kHeader = alignof(std::max_align_t);

std::size_t allocations = 0;
std::size_t octets_in_use = 0;

void* allocate(std::size_t size) noexcept {
  auto* block = static_cast<char*>(std::malloc(size + kHeader));
  if (block == nullptr) return nullptr;
  std::memcpy(block, &size, sizeof size);
  ++allocations;
  octets_in_use += size;
  return block + kHeader;
}

void release(void* pointer) noexcept {
  if (pointer == nullptr) return;
  char* block = static_cast<char*>(pointer) - kHeader;
  std::size_t size = 0;
  std::memcpy(&size, block, sizeof size);
  octets_in_use -= size;
  std::free(block);
}

}  // namespace

std::size_t hpackcheck::codec::testing::allocation_count() { return allocations; }
std::size_t hpackcheck::codec::testing::heap_in_use() { return octets_in_use; }

void* operator new(std::size_t size) {
  if (void* pointer = allocate(size)) return pointer;
  throw std::bad_alloc();
}
void* operator new[](std::size_t size) { return operator new(size); }
void* operator new(std::size_t size, const std::nothrow_t&) noexcept { return allocate(size); }
void* operator new[](std::size_t size, const std::nothrow_t&) noexcept { return allocate(size); }
void operator delete(void* pointer) noexcept { release(pointer); }
void operator delete[](void* pointer) noexcept { release(pointer); }
void operator delete(void* pointer, std::size_t) noexcept { release(pointer); }
void operator delete[](void* pointer, std::size_t) noexcept { release(pointer); }
