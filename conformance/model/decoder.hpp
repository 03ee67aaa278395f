// Decodes whole blocks of any format, and gives each its verdict.
#pragma once

#include <memory>
#include <string_view>

#include "conformance/model/format.hpp"

namespace hpackcheck::model {

class Decoder {
 public:
  Decoder(const Format& format, Context context, Limits limits = {});
  Decoder(const Decoder& other);
  Decoder& operator=(const Decoder& other);
  Decoder(Decoder&&) noexcept = default;
  Decoder& operator=(Decoder&&) noexcept = default;
  ~Decoder() = default;

  void resize(std::uint32_t setting) { state_->resize(setting); }
  void set_list_limit(std::uint64_t limit) { limits_.header_list = limit; }

  // The outcome includes the latitude that the list's size and RFC 9113, sections 8.1 to 8.3
  // give. Do not call it again after a fault.
  Outcome decode(std::string_view wire, bool trace = false);

  const Format& format() const { return *format_; }
  Context context() const { return context_; }
  const State& state() const { return *state_; }

 private:
  const Format* format_;
  Context context_;
  Limits limits_;
  std::unique_ptr<State> state_;
};

// Why a correct library may refuse this list whatever its encoding, if it may.
std::optional<std::string> list_latitude(const Format& format, Context context,
                                         const HeaderList& fields);

// Adds that reason to the outcome of a block that has been read to its end.
void judge_list(const Format& format, Context context, Outcome& outcome);

// The fields to put in front of the list so that it is a whole request or response; none if it is
// one already. A request is given an :authority too. Their absence is no part of list_latitude.
HeaderList missing_pseudo_headers(Context context, const HeaderList& fields);

}  // namespace hpackcheck::model
