#pragma once

#include <span>
#include <string_view>

namespace hpackcheck {

// A file of corpus/vectors, which the build compiles in.
struct EmbeddedVector {
  std::string_view id;  // Its path there, without ".json".
  std::string_view json;
};

std::span<const EmbeddedVector> embedded_vectors();

}  // namespace hpackcheck
