#pragma once

#include <stdexcept>

namespace hpackcheck::benchmarks {

inline void require(bool condition, const char* what) {
  if (!condition) throw std::runtime_error(what);
}

}  // namespace hpackcheck::benchmarks
