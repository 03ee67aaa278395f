#pragma once

#include <cstdint>
#include <cstring>
#include <string>

#include "conformance/story/field.hpp"
#include "fuzzers/targets/heap_meter.hpp"
#include "hpackcheck/codec/field.hpp"

namespace hpackcheck::fuzz {

// Fields in one buffer. Under a sanitizer, allocating for each would take most of a fuzzer's time.
class FieldLog final : public codec::FieldSink {
 public:
  void on_field(const codec::Field& field) override {
    const Metering paused(nullptr);
    const Head head{static_cast<std::uint32_t>(field.name.size()),
                    static_cast<std::uint32_t>(field.value.size()), field.never_indexed,
                    static_cast<std::uint16_t>(field.type)};
    octets_.append(reinterpret_cast<const char*>(&head), sizeof head);
    octets_.append(field.name).append(field.value);
    list_size_ += field_size(field.name, field.value);
  }

  void add(const Field& field) {
    on_field(
        {field.name, field.value, field.never_indexed, static_cast<codec::ValueType>(field.type)});
  }

  FieldLog& cleared() {
    octets_.clear();
    list_size_ = 0;
    return *this;
  }

  std::uint64_t list_size() const { return list_size_; }
  bool operator==(const FieldLog& other) const { return octets_ == other.octets_; }
  bool starts_with(const FieldLog& other) const { return octets_.starts_with(other.octets_); }

  HeaderList fields() const {
    HeaderList list;
    for (std::size_t at = 0; at < octets_.size();) {
      Head head{};
      std::memcpy(&head, &octets_[at], sizeof head);
      at += sizeof head;
      list.push_back({octets_.substr(at, head.name), octets_.substr(at + head.name, head.value),
                      head.never_indexed != 0, static_cast<ValueType>(head.type)});
      at += head.name + head.value;
    }
    return list;
  }

 private:
  // It has no padding, so equal fields give equal octets.
  struct Head {
    std::uint32_t name;
    std::uint32_t value;
    std::uint16_t never_indexed;
    std::uint16_t type;
  };

  std::string octets_;
  std::uint64_t list_size_ = 0;
};

// It lasts for one call, so that a sanitizer sees a decoder that keeps it.
struct PassingSink final : codec::FieldSink {
  explicit PassingSink(FieldLog& target) : log(target) {}
  void on_field(const codec::Field& field) override { log.on_field(field); }
  FieldLog& log;
};

}  // namespace hpackcheck::fuzz
