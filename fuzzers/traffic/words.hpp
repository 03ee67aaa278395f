// The names and values of a connection.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "conformance/model/format.hpp"
#include "fuzzers/traffic/chance.hpp"

namespace hpackcheck::traffic {

class Words {
 public:
  Words(const model::Format& format, Context context, Random& random);

  // No string will cost much more than `work`.
  void change_habits(std::uint64_t work, std::uint64_t table_size);
  // Until the habits change, many strings are of several KiB, or as long as the limit.
  void favour_giants();

  // The format can carry it as a name.
  std::string name();
  std::string value();
  std::string text(std::size_t length);
  std::string token(std::size_t length);
  // One symbol again and again, mostly of the shortest or longest code, up to about where a buffer
  // may end. If it is flawed, the end of its coding is missing or may be wrong.
  Text monotone(bool is_flawed);
  // No two are equal.
  std::string serial();
  // For a format with typed values: a number, or milliseconds since the epoch.
  std::uint64_t number();
  // Text or binary, whichever can carry it.
  ValueType type_for(const std::string& value) const;

  const Field& static_entry();

 private:
  enum class Alphabet : std::uint8_t {
    token,
    digits,
    separators,
    unicode,
    shortest_codes,
    longest_codes,
    any_octet,
    token_with_any,
    one_octet,
    count,
  };

  unsigned bits_of(char octet) const;
  std::size_t draw_length();
  std::string spell(std::size_t length, std::string_view alphabet);
  std::string unicode(std::size_t length);
  std::string long_text();

  const model::Format& format_;
  const model::HuffmanTable& code_;
  Random& random_;
  std::string by_code_length_;  // Every octet.
  std::uint64_t serial_ = 0;

  Mix<Alphabet> alphabets_;
  std::size_t shortest_ = 0;
  std::size_t longest_ = 0;
  unsigned fewest_long_bits_ = 0;
  unsigned long_bits_ = 0;
  Odds long_strings_;
  std::vector<std::string> names_;
  Odds new_names_;
};

}  // namespace hpackcheck::traffic
