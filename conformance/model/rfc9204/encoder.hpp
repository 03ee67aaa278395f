// A QPACK encoder (RFC 9204, section 2.1 and Appendix C). It is plain, not thrifty.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "conformance/model/rfc9204/acknowledgments.hpp"
#include "conformance/model/rfc9204/dynamic_table.hpp"
#include "conformance/story/story.hpp"

namespace hpackcheck::model::rfc9204 {

// The line for a field where there is only the static table.
FieldLine static_line_for(const Field& field, const Tables& tables);

class StreamEncoder {
 public:
  struct Written {
    std::string section{};
    std::string inserts{};
  };

  StreamEncoder(const Format& format, StreamSettings settings, Context context)
      : format_(&format), settings_(settings), context_(context), feedback_(format) {}

  Written encode(std::uint64_t stream, const HeaderList& fields);
  Heard hear(std::string_view octets) { return feedback_.hear(octets); }

  const DynamicTable& table() const { return table_; }

 private:
  enum class Match : std::uint8_t { name, field };
  // The section in hand.
  struct Draft {
    std::uint64_t base = 0;
    bool may_block = false;
    std::string inserts{};
    std::vector<std::uint64_t> references{};
    std::uint64_t required_insert_count = 0;
    std::optional<std::uint64_t> oldest_reference{};
  };

  FieldLine represent(const Field& field, Draft& draft);
  void store(const Field& field, const FieldLine& literal, Draft& draft);
  bool can_insert(const Field& field, const Draft& draft) const;
  std::optional<std::uint64_t> find(const Field& field, Match match, std::uint64_t end) const;
  void send(const EncoderInstruction& instruction, Draft& draft) const;
  SectionPrefix prefix_of(const Draft& draft) const;

  const Format* format_;
  StreamSettings settings_;
  Context context_;
  DynamicTable table_;
  Acknowledgments feedback_;
};

}  // namespace hpackcheck::model::rfc9204
