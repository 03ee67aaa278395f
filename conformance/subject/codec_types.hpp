// Between the codec's types and the harness's.
#pragma once

#include <fmt/format.h>

#include <vector>

#include "conformance/subject/subject.hpp"
#include "hpackcheck/codec.hpp"

namespace hpackcheck {

// The codec shares no type with the harness, but orders these enumerations the same way.
template <typename To, typename From>
constexpr To mirror(From value) {
  return static_cast<To>(static_cast<int>(value));
}
static_assert(mirror<codec::Context>(Context::response) == codec::Context::response);
static_assert(mirror<codec::ValueType>(ValueType::number) == codec::ValueType::number);
static_assert(mirror<codec::ValueType>(ValueType::binary) == codec::ValueType::binary);
static_assert(mirror<codec::Huffman>(EncoderPolicy::Huffman::always) == codec::Huffman::always);
static_assert(mirror<codec::Indexing>(Indexing::never) == codec::Indexing::never);

class Collector final : public codec::FieldSink {
 public:
  explicit Collector(HeaderList& fields) : fields_(fields) {}

  void on_field(const codec::Field& field) override {
    fields_.push_back({std::string(field.name), std::string(field.value), field.never_indexed,
                       mirror<ValueType>(field.type)});
  }

 private:
  HeaderList& fields_;
};

inline Answer answer_for(const codec::Error& error, std::string_view unit) {
  const bool survived = error.cause == codec::Cause::header_list_too_large;
  return {.status = survived ? Answer::Status::refused : Answer::Status::error,
          .text = fmt::format("{} at {} {}: {}", name_of(error.cause), unit, error.offset,
                              describe(error.cause)),
          .cause = std::string(name_of(error.cause))};
}

inline std::vector<codec::Field> views_of(const HeaderList& list) {
  std::vector<codec::Field> views;
  views.reserve(list.size());
  for (const Field& field : list) {
    views.push_back(
        {field.name, field.value, field.never_indexed, mirror<codec::ValueType>(field.type)});
  }
  return views;
}

inline codec::Policy policy_of(const Opening& opening) {
  return {mirror<codec::Huffman>(opening.policy.huffman),
          mirror<codec::Indexing>(opening.policy.indexing)};
}

}  // namespace hpackcheck
