// Mutates a story as a whole: its cases, its settings, the instructions of its blocks and the
// fields of its lists. The model writes each block again, so lengths and counts stay right. Stories
// here are as fuzz inputs give them: each case has a wire and headers, and may be in shorthand.
#pragma once

#include <string>
#include <vector>

#include "conformance/model/format.hpp"
#include "conformance/story/fuzz_input.hpp"
#include "conformance/story/words.hpp"
#include "conformance/support/random.hpp"

namespace hpackcheck::mutation {

// What a story is meant for.
struct Recipient {
  const model::Format* format = nullptr;
  Role role = Role::decoder;
  // Whether it has the options of our own codec. Other libraries get only the context.
  bool has_options = true;
  // Whether a story with lists goes to an encoder instead.
  bool also_encodes = false;

  // With the one role that takes the story.
  Recipient taking(const Story& story) const;

  bool has_streams() const { return format->properties().streams; }
  Story read(std::string_view input) const { return read_fuzz_input(input, has_streams()); }

  // As in "rfc7541_decoder".
  std::string name() const { return format->properties().name + "_" + std::string(word_for(role)); }
};

// The decoder and the encoder of every format.
std::vector<Recipient> recipients();

void mutate(Story& story, const Recipient& recipient, Random& random);
// Follows the start of one story with the end of another.
void cross(Story& story, Story other, const Recipient& recipient, Random& random);
// Most stories that would be slow to run lose their repetitions.
void lighten(Story& story, Random& random);
// Changes an instruction or a few octets of one block.
void damage(std::string& wire, const model::Format& format, Context context, Random& random);

}  // namespace hpackcheck::mutation
