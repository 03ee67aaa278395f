#include "fuzzers/plugin/streams.hpp"

#include <deque>
#include <list>
#include <map>
#include <utility>

#include "conformance/support/input_error.hpp"
#include "fuzzers/plugin/calls.hpp"

namespace hpackcheck {
namespace {

// hpackcheck_plugin cannot grow, so the address in its `format` leads back to the callbacks.
struct Registration {
  hpackcheck_qpack_callbacks callbacks;
  std::string format = "rfc9204";
};

std::list<Registration>& registrations() {
  static std::list<Registration> all;
  return all;
}

// Libraries take the settings when a context is made, so it is made at the first request.
class StreamEndpoint : public Endpoint {
 public:
  Answer answer(const Request& request) final {
    const bool is_settings = request.kind == Request::Kind::settings;
    if (std::exchange(is_new_, false)) {
      state_.reset(create(is_settings ? request.settings : StreamSettings{0, 0}));
      if (is_settings && state_) return {};
    }
    return state_ ? ask(request) : answer_of(HPACKCHECK_UNSUPPORTED, sink_);
  }

 protected:
  StreamEndpoint(const hpackcheck_qpack_callbacks& callbacks, void (*release)(void*))
      : callbacks_(callbacks),
        state_(
            nullptr, release != nullptr ? release : +[](void*) {}) {}

  virtual void* create(const StreamSettings& settings) = 0;
  virtual Answer ask(const Request& request) = 0;

  template <typename Callback, typename... Arguments>
  hpackcheck_status call(Callback callback, Arguments... arguments) {
    return call_back(callback, state_.get(), arguments..., &sink_);
  }

  Answer read_instructions(decltype(hpackcheck_qpack_callbacks::inserts) callback,
                           const Request& request) {
    hpackcheck_status status = HPACKCHECK_OK;
    request.for_each_fragment([&](std::string_view fragment, bool /*last*/) {
      status = call(callback, ExactCopy(fragment).octets(), fragment.size());
      return status == HPACKCHECK_OK;
    });
    return answer_of(status, sink_);
  }

  const hpackcheck_qpack_callbacks& callbacks_;
  hpackcheck_sink sink_;

 private:
  bool is_new_ = true;
  std::unique_ptr<void, void (*)(void*)> state_;
};

class StreamDecoder final : public StreamEndpoint {
 public:
  explicit StreamDecoder(const hpackcheck_qpack_callbacks& callbacks)
      : StreamEndpoint(callbacks, callbacks.free_decoder) {}

 private:
  // A section that the library has not read to its end.
  struct Section {
    std::deque<std::string> fragments{};
    HeaderList fields{};
    hpackcheck_status status = HPACKCHECK_OK;
  };

  void* create(const StreamSettings& settings) override {
    if (callbacks_.inserts == nullptr && settings.max_table_capacity > 0) return nullptr;
    return callbacks_.new_decoder(settings.max_table_capacity, settings.blocked_streams);
  }

  Answer ask(const Request& request) override {
    switch (request.kind) {
      case Request::Kind::inserts:
        return read_instructions(callbacks_.inserts, request);
      case Request::Kind::section:
        if (blocked_.contains(request.number)) return fail("the stream is blocked");
        return read(request.number, section_of(request));
      case Request::Kind::resume:
        return resume(request.number);
      case Request::Kind::cancel:
        blocked_.erase(request.number);
        return answer_of(call(callbacks_.cancel, request.number), sink_);
      case Request::Kind::feedback:
        return feedback();
      case Request::Kind::limit:
        return answer_of(call(callbacks_.limit, request.number), sink_);
      case Request::Kind::table:
        return answer_of(call(callbacks_.table), sink_);
      default:
        return answer_of(HPACKCHECK_UNSUPPORTED, sink_);
    }
  }

  Section section_of(const Request& request) const {
    if ((callbacks_.flags & HPACKCHECK_WHOLE_BLOCKS) != 0) return {{std::string(request.wire)}};
    Section section;
    request.for_each_fragment([&](std::string_view fragment, bool /*last*/) {
      section.fragments.emplace_back(fragment);
      return true;
    });
    return section;
  }

  Answer resume(std::uint64_t stream) {
    auto held = blocked_.extract(stream);
    return held ? read(stream, std::move(held.mapped())) : fail("the stream is not blocked");
  }

  Answer read(std::uint64_t stream, Section section) {
    sink_.answer.fields = std::move(section.fields);
    for (auto& fragments = section.fragments; !fragments.empty(); fragments.pop_front()) {
      sink_.unread.reset();
      const hpackcheck_status status =
          call(callbacks_.section, stream, ExactCopy(fragments.front()).octets(),
               fragments.front().size(), fragments.size() == 1 ? 1 : 0);
      if (status != HPACKCHECK_OK) section.status = status;
      if (status != HPACKCHECK_OK && status != HPACKCHECK_REFUSED) break;
      if (sink_.unread) return hold(stream, std::move(section), *sink_.unread);
    }
    return answer_of(section.status, sink_);
  }

  Answer hold(std::uint64_t stream, Section section, std::size_t unread) {
    std::string& fragment = section.fragments.front();
    if (unread > fragment.size()) {
      throw InputError("the plug-in gave hpackcheck_blocked() more than the fragment's length");
    }
    fragment.erase(0, fragment.size() - unread);
    section.fields = std::exchange(sink_.answer, {}).fields;
    blocked_.emplace(stream, std::move(section));
    return {.status = Answer::Status::blocked};
  }

  Answer feedback() {
    const hpackcheck_status status = call(callbacks_.feedback);
    sink_.answer.wire += std::exchange(sink_.instructions, {});
    return answer_of(status, sink_);
  }

  Answer fail(const char* reason) { return answer_of(hpackcheck_fail(&sink_, reason), sink_); }

  std::map<std::uint64_t, Section> blocked_;
};

class StreamEncoder final : public StreamEndpoint {
 public:
  explicit StreamEncoder(const hpackcheck_qpack_callbacks& callbacks)
      : StreamEndpoint(callbacks, callbacks.free_encoder) {}

 private:
  void* create(const StreamSettings& settings) override {
    return callbacks_.new_encoder(settings.max_table_capacity, settings.blocked_streams, &sink_);
  }

  Answer ask(const Request& request) override {
    if (request.kind == Request::Kind::acknowledge) {
      return read_instructions(callbacks_.acknowledge, request);
    }
    if (request.kind != Request::Kind::send) return answer_of(HPACKCHECK_UNSUPPORTED, sink_);
    const ExactFields fields(*request.fields);
    const hpackcheck_status status =
        call(callbacks_.send, request.number, fields.data(), fields.size());
    if (status == HPACKCHECK_OK) sink_.answer.inserts = std::exchange(sink_.instructions, {});
    return answer_of(status, sink_);
  }
};

}  // namespace

const hpackcheck_qpack_callbacks* qpack_callbacks_of(const hpackcheck_plugin& plugin) {
  for (const Registration& each : registrations()) {
    if (each.format.c_str() == plugin.format) return &each.callbacks;
  }
  return nullptr;
}

std::unique_ptr<Endpoint> open_streams(const hpackcheck_qpack_callbacks& callbacks, Role role) {
  if (role == Role::decoder) return std::make_unique<StreamDecoder>(callbacks);
  return std::make_unique<StreamEncoder>(callbacks);
}

}  // namespace hpackcheck

hpackcheck_plugin hpackcheck_qpack_plugin(const hpackcheck_qpack_callbacks* callbacks) {
  hpackcheck::registrations().push_back({*callbacks});
  hpackcheck_plugin plugin{};
  plugin.name = callbacks->name;
  plugin.format = hpackcheck::registrations().back().format.c_str();
  plugin.flags = callbacks->flags;
  plugin.limit = callbacks->limit;
  plugin.table = callbacks->table;
  return plugin;
}
