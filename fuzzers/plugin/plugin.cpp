#include "fuzzers/plugin/plugin.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "conformance/story/words.hpp"
#include "conformance/support/exact_copy.hpp"
#include "conformance/support/input_error.hpp"

struct hpackcheck_sink {
  hpackcheck::Answer answer;
};

void hpackcheck_emit_field(hpackcheck_sink* sink, const hpackcheck_field* field) {
  sink->answer.fields.push_back({std::string(field->name, field->name + field->name_length),
                                 std::string(field->value, field->value + field->value_length),
                                 field->never_indexed != 0});
}

void hpackcheck_emit_octets(hpackcheck_sink* sink, const uint8_t* octets, size_t length) {
  sink->answer.wire.append(octets, octets + length);
}

hpackcheck_status hpackcheck_fail(hpackcheck_sink* sink, const char* reason) {
  if (reason != nullptr) sink->answer.text = reason;
  return HPACKCHECK_ERROR;
}

namespace hpackcheck {
namespace {

Answer::Status status_of(hpackcheck_status status) {
  switch (status) {
    case HPACKCHECK_OK:
      return Answer::Status::ok;
    case HPACKCHECK_REFUSED:
      return Answer::Status::refused;
    case HPACKCHECK_UNSUPPORTED:
      return Answer::Status::unsupported;
    default:
      return Answer::Status::error;
  }
}

class PluginEndpoint final : public Endpoint {
 public:
  PluginEndpoint(const hpackcheck_plugin& plugin, Role role, void* state)
      : plugin_(plugin), role_(role), state_(state) {}
  PluginEndpoint(const PluginEndpoint&) = delete;
  PluginEndpoint& operator=(const PluginEndpoint&) = delete;

  ~PluginEndpoint() override {
    const auto release = role_ == Role::decoder ? plugin_.free_decoder : plugin_.free_encoder;
    if (release != nullptr) release(state_);
  }

  Answer answer(const Request& request) override {
    hpackcheck_sink sink;
    const Answer::Status status =
        status_of(role_ == Role::decoder ? ask_decoder(request, sink) : ask_encoder(request, sink));
    if (status == Answer::Status::ok) return std::move(sink.answer);
    return {.status = status, .text = std::move(sink.answer.text)};
  }

 private:
  template <typename Callback, typename... Arguments>
  hpackcheck_status call(Callback callback, Arguments... arguments) {
    return callback == nullptr ? HPACKCHECK_UNSUPPORTED : callback(state_, arguments...);
  }

  hpackcheck_status ask_decoder(const Request& request, hpackcheck_sink& sink) {
    switch (request.kind) {
      case Request::Kind::resize:
        return call(plugin_.resize_decoder, static_cast<std::uint32_t>(request.number), &sink);
      case Request::Kind::limit:
        return call(plugin_.limit, request.number, &sink);
      case Request::Kind::decode:
        return decode(request, sink);
      case Request::Kind::table:
        return call(plugin_.table, &sink);
      default:
        return HPACKCHECK_UNSUPPORTED;
    }
  }

  hpackcheck_status ask_encoder(const Request& request, hpackcheck_sink& sink) {
    if (request.kind == Request::Kind::encode) return encode(*request.fields, sink);
    if (request.kind != Request::Kind::resize) return HPACKCHECK_UNSUPPORTED;
    return call(plugin_.resize_encoder, static_cast<std::uint32_t>(request.number), &sink);
  }

  hpackcheck_status decode(const Request& request, hpackcheck_sink& sink) {
    hpackcheck_status of_block = HPACKCHECK_OK;
    const auto feed = [&](std::string_view fragment, bool last) {
      const hpackcheck_status status =
          call(plugin_.decode, ExactCopy(fragment).octets(), fragment.size(), last ? 1 : 0, &sink);
      if (status != HPACKCHECK_OK) of_block = status;
      return status == HPACKCHECK_OK || status == HPACKCHECK_REFUSED;
    };
    if ((plugin_.flags & HPACKCHECK_WHOLE_BLOCKS) != 0) {
      feed(request.wire, true);
    } else {
      request.for_each_fragment(feed);
    }
    return of_block;
  }

  hpackcheck_status encode(const HeaderList& list, hpackcheck_sink& sink) {
    std::vector<ExactCopy> copies;
    std::vector<hpackcheck_field> fields;
    fields.reserve(list.size());
    for (const Field& field : list) {
      const std::uint8_t* name = copies.emplace_back(field.name).octets();
      const std::uint8_t* value = copies.emplace_back(field.value).octets();
      fields.push_back(
          {name, field.name.size(), value, field.value.size(), field.never_indexed ? 1 : 0});
    }
    return call(plugin_.encode, fields.data(), fields.size(), &sink);
  }

  hpackcheck_plugin plugin_;
  Role role_;
  void* state_;
};

class Plugin final : public InProcess {
 public:
  explicit Plugin(const hpackcheck_plugin& plugin)
      : InProcess({.name = plugin.name != nullptr ? plugin.name : "plugin",
                   .never_indexed = (plugin.flags & HPACKCHECK_NEVER_INDEXED) != 0,
                   .whole_blocks = (plugin.flags & HPACKCHECK_WHOLE_BLOCKS) != 0}),
        plugin_(plugin),
        format_(format_of(plugin).properties().name) {}

  std::unique_ptr<Endpoint> open(const Opening& opening) override {
    const auto create = opening.role == Role::decoder ? plugin_.new_decoder : plugin_.new_encoder;
    if (create == nullptr || opening.format != format_) return nullptr;
    void* const state =
        create(opening.context == Context::request ? HPACKCHECK_REQUEST : HPACKCHECK_RESPONSE);
    if (state == nullptr) {
      throw InputError(fmt::format("the plug-in's new_{} returned null", word_for(opening.role)));
    }
    return std::make_unique<PluginEndpoint>(plugin_, opening.role, state);
  }

 private:
  hpackcheck_plugin plugin_;
  std::string format_;
};

}  // namespace

const model::Format& format_of(const hpackcheck_plugin& plugin) {
  const std::string_view name = plugin.format != nullptr ? plugin.format : "rfc7541";
  if (const model::Format* format = model::find_format(name)) return *format;
  throw InputError(
      fmt::format("the plug-in's format `{}` is not one of `hpackcheck formats`", name));
}

bool has_role(const hpackcheck_plugin& plugin, Role role) {
  return role == Role::decoder ? plugin.new_decoder != nullptr && plugin.decode != nullptr
                               : plugin.new_encoder != nullptr && plugin.encode != nullptr;
}

std::unique_ptr<InProcess> make_plugin(const hpackcheck_plugin& plugin) {
  if (!has_role(plugin, Role::decoder) && !has_role(plugin, Role::encoder)) {
    throw InputError("a plug-in needs new_decoder and decode, or new_encoder and encode");
  }
  return std::make_unique<Plugin>(plugin);
}

}  // namespace hpackcheck
