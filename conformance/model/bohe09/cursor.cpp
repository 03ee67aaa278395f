#include "conformance/model/bohe09/cursor.hpp"

#include "conformance/model/bohe09/topics.hpp"
#include "conformance/model/findings.hpp"

namespace hpackcheck::model::bohe09 {

std::optional<std::string_view> Cursor::take(std::uint64_t length, const char* what) {
  if (length <= remaining()) {
    position_ += length;
    return wire_.substr(position_ - length, length);
  }
  std::string explanation = std::string("the block ends short of ") + what;
  if (length > 1) {
    explanation +=
        ", with " + std::to_string(remaining()) + " of its " + std::to_string(length) + " octets";
  }
  position_ = wire_.size();
  if (annotate_) add_span(std::string(what) + ", cut short");
  fail("truncated", position_, topic::kWireFormat, std::move(explanation));
  return std::nullopt;
}

std::optional<unsigned> Cursor::take_octet(const char* what) {
  const auto octets = take(1, what);
  if (!octets) return std::nullopt;
  return static_cast<unsigned char>(octets->front());
}

void Cursor::add_span(std::string meaning, std::optional<std::string> text) {
  if (position_ == span_end_) return;
  block_.spans.push_back({span_end_, position_ - span_end_, std::move(meaning), std::move(text)});
  span_end_ = position_;
}

void Cursor::add_instruction(Instruction instruction) {
  block_.instructions.push_back(
      {std::move(instruction), instruction_end_, position_ - instruction_end_});
  instruction_end_ = position_;
}

void Cursor::fail(const char* cause, std::size_t offset, const char* section,
                  std::string explanation) {
  add_fault(block_.findings, {cause, offset, section, std::move(explanation)});
}

void Cursor::object(const char* cause, std::size_t offset, const char* section,
                    std::string explanation) {
  add_objection(block_.findings, {cause, offset, section, std::move(explanation)});
}

void Cursor::allow_rejection(std::string_view reason) { add_latitude(block_.findings, reason); }

}  // namespace hpackcheck::model::bohe09
