#include "fuzzers/plugin/plugin.hpp"

#include <fmt/format.h>

#include "conformance/story/words.hpp"
#include "conformance/support/input_error.hpp"
#include "fuzzers/plugin/calls.hpp"
#include "fuzzers/plugin/streams.hpp"

namespace hpackcheck {
namespace {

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
    return answer_of(
        role_ == Role::decoder ? ask_decoder(request, sink) : ask_encoder(request, sink), sink);
  }

 private:
  template <typename Callback, typename... Arguments>
  hpackcheck_status call(Callback callback, Arguments... arguments) {
    return call_back(callback, state_, arguments...);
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
    const ExactFields fields(list);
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
    if (opening.format != format_) return nullptr;
    if (const hpackcheck_qpack_callbacks* qpack = qpack_callbacks_of(plugin_)) {
      return has_role(plugin_, opening.role) ? open_streams(*qpack, opening.role) : nullptr;
    }
    const auto create = opening.role == Role::decoder ? plugin_.new_decoder : plugin_.new_encoder;
    if (create == nullptr) return nullptr;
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
  if (const hpackcheck_qpack_callbacks* qpack = qpack_callbacks_of(plugin)) {
    return role == Role::decoder ? qpack->new_decoder != nullptr && qpack->section != nullptr
                                 : qpack->new_encoder != nullptr && qpack->send != nullptr;
  }
  return role == Role::decoder ? plugin.new_decoder != nullptr && plugin.decode != nullptr
                               : plugin.new_encoder != nullptr && plugin.encode != nullptr;
}

std::unique_ptr<InProcess> make_plugin(const hpackcheck_plugin& plugin) {
  const bool has_streams = format_of(plugin).properties().streams;
  if (has_streams && qpack_callbacks_of(plugin) == nullptr) {
    throw InputError(
        "a plug-in for QPACK is made by hpackcheck_qpack_plugin() of <hpackcheck/qpack_plugin.h>");
  }
  if (!has_role(plugin, Role::decoder) && !has_role(plugin, Role::encoder)) {
    throw InputError(has_streams
                         ? "a plug-in needs new_decoder and section, or new_encoder and send"
                         : "a plug-in needs new_decoder and decode, or new_encoder and encode");
  }
  return std::make_unique<Plugin>(plugin);
}

}  // namespace hpackcheck
