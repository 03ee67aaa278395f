// The opcodes and counts of section 6.
#pragma once

#include <cstddef>

namespace hpackcheck::model::delta03 {

// Section 6 lists kvsto before clone; the examples have them this way round (docs/errata.md).
enum class Family : unsigned { toggl, trang, clone, kvsto };

// Each family has a state-modifying opcode, then an ephemeral one (section 8).
struct Opcode {
  Family family = Family::toggl;
  bool ephemeral = false;

  static Opcode from_octet(unsigned octet) { return {Family{octet / 2}, octet % 2 == 1}; }
  unsigned octet() const { return static_cast<unsigned>(family) * 2 + (ephemeral ? 1 : 0); }

  bool operator==(const Opcode&) const = default;
};

inline constexpr unsigned kLastOpcode = 7;

// Section 10: the count octet is one less than the number of fields.
inline constexpr std::size_t kMostFieldsInRun = 256;

}  // namespace hpackcheck::model::delta03
