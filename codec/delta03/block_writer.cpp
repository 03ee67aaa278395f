#include "codec/delta03/block_writer.hpp"

#include <algorithm>
#include <array>
#include <limits>

namespace hpackcheck::codec::delta03 {
namespace {

using Indices = std::span<const std::uint32_t>;

// Calls `visit` with each stretch of consecutive indices.
template <typename Visitor>
void for_each_stretch(Indices indices, Visitor visit) {
  while (!indices.empty()) {
    std::size_t length = 1;
    while (length < indices.size() && indices[length] == indices[0] + length) ++length;
    visit(indices.first(length));
    indices = indices.subspan(length);
  }
}

// The octets it takes to send stretches of `shortest_range` or more as ranges, and others singly.
std::size_t cost_of(Indices indices, std::size_t shortest_range) {
  std::size_t ranges = 0;
  std::size_t toggles = 0;
  for_each_stretch(indices, [&](Indices stretch) {
    if (stretch.size() >= shortest_range) {
      ++ranges;
    } else {
      toggles += stretch.size();
    }
  });
  const auto runs = [](std::size_t fields) { return (fields + kLongestRun - 1) / kLongestRun; };
  return kRunHeaderSize * (runs(ranges) + runs(toggles)) + kIndexSize * (2 * ranges + toggles);
}

// A range is no longer than two toggles, but doing without either opcode saves a run header.
std::size_t choose_shortest_range(Indices indices) {
  constexpr std::array<std::size_t, 3> kChoices{std::numeric_limits<std::size_t>::max(), 2, 1};
  return *std::min_element(kChoices.begin(), kChoices.end(), [&](auto left, auto right) {
    return cost_of(indices, left) < cost_of(indices, right);
  });
}

}  // namespace

BlockWriter::BlockWriter(char* room, const StringCode& code, std::uint8_t group_id)
    : code_(code), begin_(room), out_(room) {
  *out_++ = static_cast<char>(group_id);
}

void BlockWriter::write_toggles(Indices indices, bool stateful) {
  const std::size_t shortest_range = choose_shortest_range(indices);
  for_each_stretch(indices, [&](Indices stretch) {
    if (stretch.size() >= shortest_range) return;
    for (const std::uint32_t index : stretch) {
      begin_field({Family::toggl, stateful});
      write_index(index);
    }
  });
  for_each_stretch(indices, [&](Indices stretch) {
    if (stretch.size() < shortest_range) return;
    begin_field({Family::trang, stateful});
    write_index(stretch.back());
    write_index(stretch.front());
  });
}

void BlockWriter::write_literal(Entry entry, std::optional<std::uint32_t> name_index,
                                bool stateful) {
  begin_field({name_index ? Family::clone : Family::kvsto, stateful});
  if (name_index) {
    write_index(*name_index);
  } else {
    out_ = code_.encode(entry.name, out_);
  }
  out_ = code_.encode(entry.value, out_);
}

void BlockWriter::begin_field(Opcode opcode) {
  if (run_header_ && octet_of(run_header_[0]) == opcode.octet() &&
      octet_of(run_header_[1]) < kLongestRun - 1) {
    run_header_[1] = static_cast<char>(octet_of(run_header_[1]) + 1);
    return;
  }
  run_header_ = out_;
  *out_++ = static_cast<char>(opcode.octet());
  *out_++ = 0;
}

void BlockWriter::write_index(std::uint32_t index) {
  *out_++ = static_cast<char>(index >> 8);
  *out_++ = static_cast<char>(index);
}

}  // namespace hpackcheck::codec::delta03
