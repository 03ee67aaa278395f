// Blocks and frames, octet by octet, as the model reads them. All the text is safe to print.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "conformance/http2/frame.hpp"
#include "conformance/model/decoder.hpp"
#include "conformance/story/story.hpp"

namespace hpackcheck {

struct ExplanationOptions {
  // The most lines for the octets of a block, and for a table.
  std::size_t longest_listing = static_cast<std::size_t>(-1);
  // The user has named the direction, so a list that shows the other is wrong.
  bool keeps_direction = false;
};

// Takes the cases of one connection in turn.
class Explainer {
 public:
  using Write = std::function<void(std::string_view text)>;

  Explainer(const model::Format& format, Context context, const ExplanationOptions& options,
            Write write);

  // One that is not shown is applied silently, unless it ends the connection.
  void add_case(const Case& each, std::size_t index, bool shown);

  bool has_ended() const { return has_ended_; }
  // Our own decoders reject one of the blocks.
  bool has_rejected() const { return rejected_; }

 private:
  void add_heading(const Case& each, std::size_t index);
  void add_setting(std::uint32_t setting, bool shown);
  model::Outcome add_block(std::string_view wire, bool shown);
  void add_verdict(const model::Outcome& outcome);
  void add_state();
  std::vector<std::string> table_lines() const;

  model::Decoder decoder_;
  ExplanationOptions options_;
  Write write_;
  std::string text_;  // That is yet to be written.
  std::uint64_t list_limit_ = model::Limits{}.header_list;
  bool has_ended_ = false;
  bool rejected_ = false;
};

// The cases before the first are applied silently.
std::string explain(const Story& story, const model::Format& format, std::size_t first_case = 0,
                    const ExplanationOptions& options = {});

std::string explain_frame(const http2::Frame& frame);

}  // namespace hpackcheck
