// Blocks and frames, octet by octet, as the model reads them. All the text is safe to print.
#pragma once

#include <functional>
#include <memory>
#include <string>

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

  virtual ~Explainer() = default;

  // One that is not shown is applied silently, unless it ends the connection.
  virtual void add_case(const Case& each, std::size_t index, bool shown) = 0;
  // Says what the last case has left open, and returns whether a section is still blocked.
  virtual bool finish() { return false; }

  bool has_ended() const { return has_ended_; }
  // Our own codec rejects one of the cases.
  bool has_rejected() const { return rejected_; }

 protected:
  bool has_ended_ = false;
  bool rejected_ = false;
};

// The heading is a story whose cases do not matter.
std::unique_ptr<Explainer> explainer_for(const Story& heading, const model::Format& format,
                                         const ExplanationOptions& options, Explainer::Write write);

// The cases before the first are applied silently.
std::string explain(const Story& story, const model::Format& format, std::size_t first_case = 0,
                    const ExplanationOptions& options = {});

std::string explain_frame(const http2::Frame& frame);

}  // namespace hpackcheck
