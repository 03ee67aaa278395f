#include "fuzzers/plugin/calls.hpp"

#include <utility>

#include "hpackcheck/qpack_plugin.h"

void hpackcheck_emit_field(hpackcheck_sink* sink, const hpackcheck_field* field) {
  sink->answer.fields.push_back({std::string(field->name, field->name + field->name_length),
                                 std::string(field->value, field->value + field->value_length),
                                 field->never_indexed != 0});
}

void hpackcheck_emit_octets(hpackcheck_sink* sink, const uint8_t* octets, size_t length) {
  sink->answer.wire.append(octets, octets + length);
}

void hpackcheck_emit_instructions(hpackcheck_sink* sink, const uint8_t* octets, size_t length) {
  sink->instructions.append(octets, octets + length);
}

hpackcheck_status hpackcheck_fail(hpackcheck_sink* sink, const char* reason) {
  if (reason != nullptr) sink->answer.text = reason;
  return HPACKCHECK_ERROR;
}

hpackcheck_status hpackcheck_blocked(hpackcheck_sink* sink, size_t unread) {
  sink->unread = unread;
  return HPACKCHECK_OK;
}

namespace hpackcheck {

Answer answer_of(hpackcheck_status status, hpackcheck_sink& sink) {
  Answer answer = std::exchange(sink.answer, {});
  switch (status) {
    case HPACKCHECK_OK:
      return answer;
    case HPACKCHECK_REFUSED:
      return {.status = Answer::Status::refused, .text = std::move(answer.text)};
    case HPACKCHECK_UNSUPPORTED:
      return {.status = Answer::Status::unsupported, .text = std::move(answer.text)};
    default:
      return {.status = Answer::Status::error, .text = std::move(answer.text)};
  }
}

ExactFields::ExactFields(const HeaderList& list) {
  fields_.reserve(list.size());
  for (const Field& field : list) {
    const std::uint8_t* name = copies_.emplace_back(field.name).octets();
    const std::uint8_t* value = copies_.emplace_back(field.value).octets();
    fields_.push_back(
        {name, field.name.size(), value, field.value.size(), field.never_indexed ? 1 : 0});
  }
}

}  // namespace hpackcheck
