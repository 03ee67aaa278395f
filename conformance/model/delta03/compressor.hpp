// Chooses operations much as section 10 does, always for header group 0.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "conformance/model/delta03/decompressor.hpp"
#include "conformance/model/format.hpp"

namespace hpackcheck::model::delta03 {

class Compressor final : public Encoder {
 public:
  Compressor(const StaticEntries& static_entries, std::uint32_t max_lru_entries)
      : peer_(static_entries, max_lru_entries) {}

  void resize(std::uint32_t setting) override { peer_.resize(setting); }
  Instructions encode(const HeaderList& fields) override;

 private:
  Instructions make_operations(const HeaderList& pairs) const;
  std::optional<std::uint64_t> find_pair(const Field& pair) const;
  template <typename Predicate>
  std::optional<std::uint64_t> find_entry(Predicate matches) const;
  Storage storage_for(const Field& pair) const;
  Instruction clone_or_kvsto(const Field& pair, Storage storage) const;
  void execute(const Instructions& instructions);

  Decompressor peer_;  // What the other end will hold.
};

}  // namespace hpackcheck::model::delta03
