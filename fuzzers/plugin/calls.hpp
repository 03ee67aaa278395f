// What passes between hpackcheck and a plug-in's callbacks.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "conformance/subject/subject.hpp"
#include "conformance/support/exact_copy.hpp"
#include "hpackcheck/plugin.h"

struct hpackcheck_sink {
  hpackcheck::Answer answer;
  std::string instructions;
  std::optional<std::size_t> unread;  // Of the fragment at which a stream blocks.
};

namespace hpackcheck {

template <typename Callback, typename... Arguments>
hpackcheck_status call_back(Callback callback, Arguments... arguments) {
  return callback == nullptr ? HPACKCHECK_UNSUPPORTED : callback(arguments...);
}

// Takes the answer out of the sink.
Answer answer_of(hpackcheck_status status, hpackcheck_sink& sink);

// A header list with each string in a heap buffer of its exact size.
class ExactFields {
 public:
  explicit ExactFields(const HeaderList& list);

  const hpackcheck_field* data() const { return fields_.data(); }
  std::size_t size() const { return fields_.size(); }

 private:
  std::vector<ExactCopy> copies_;
  std::vector<hpackcheck_field> fields_;
};

}  // namespace hpackcheck
