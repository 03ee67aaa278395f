// Chooses header groups and value types for header lists.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "conformance/model/bohe09/cache.hpp"
#include "conformance/model/format.hpp"

namespace hpackcheck::model::bohe09 {

// The cause for which the compressor cannot send this list (docs/errors.md), if there is one.
std::optional<std::string> why_not_serializable(const HeaderList& fields);

class Compressor final : public Encoder {
 public:
  explicit Compressor(const StaticCache& static_cache) : peer_(static_cache) {}

  void resize(std::uint32_t setting) override { peer_.resize(setting); }
  Instructions encode(const HeaderList& fields) override;

 private:
  Instruction use_cache(Instruction literal, bool sensitive) const;
  template <typename Predicate>
  std::optional<std::uint64_t> find_item(Predicate matches) const;

  Cache peer_;  // What the other end will hold.
};

}  // namespace hpackcheck::model::bohe09
