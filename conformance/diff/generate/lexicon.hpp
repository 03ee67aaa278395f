// Names and values. They are valid HTTP unless the story has a feature that says otherwise.
#pragma once

#include <string>
#include <string_view>

#include "conformance/diff/generate/swarm.hpp"
#include "conformance/model/format.hpp"

namespace hpackcheck::generate {

class Lexicon {
 public:
  Lexicon(const model::Format& format, Context context, Swarm& swarm);

  std::string name();
  std::string pseudo_name();
  std::string value_for(std::string_view name);
  std::string value_of_length(std::size_t length);
  // Lower-case letters and digits, which suit names and values alike.
  std::string word(std::size_t shortest, std::size_t longest);
  // What a careless comparison or a weak hash takes for the text.
  std::string near_miss(std::string text, bool is_name);
  // A number, or milliseconds since the epoch.
  std::uint64_t number(ValueType type);

  // What RFC 9113, section 8.2.1 lets a library refuse.
  std::string odd_name();
  std::string odd_value();

 private:
  std::string spell(std::size_t length, std::string_view alphabet);
  std::string unicode(std::size_t length);
  std::string pseudo_value(std::string_view name);
  std::string value_coded_in(std::size_t length);
  std::size_t edge_length();

  const model::Properties& properties_;
  const model::HuffmanTable& code_;
  Context context_;
  Swarm& swarm_;
};

}  // namespace hpackcheck::generate
