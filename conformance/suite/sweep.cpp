#include "conformance/suite/sweep.hpp"

#include "conformance/suite/streams/sweep.hpp"

namespace hpackcheck::sweeps {

void for_each_story(const model::Format& format, const Visitor& visitor) {
  const Sweep sweep(format, visitor);
  if (format.properties().streams) {
    for (const auto topic :
         {sweep_stream_prefixes, sweep_stream_indices, sweep_stream_primitives, sweep_stream_table,
          sweep_stream_blocking, sweep_stream_feedback, sweep_stream_encoder, sweep_huffman,
          sweep_fields, sweep_validation, sweep_cookies, sweep_encoder_fields})
      topic(sweep);
    return;
  }
  for (const auto topic :
       {sweep_integers, sweep_huffman, sweep_indices, sweep_table, sweep_size_updates, sweep_fields,
        sweep_fragments, sweep_refusals, sweep_encoder_fields, sweep_encoder_table}) {
    topic(sweep);
  }
  // These take one instruction for one field.
  if (!format.properties().ordered || format.properties().runs) return;
  for (const auto topic : {sweep_list_limits, sweep_validation, sweep_empty_entries, sweep_cookies,
                           sweep_encoder_lifetime})
    topic(sweep);
}

void Sweep::add(const Title& title, const Plot& plot) const {
  add_story(title, [&] {
    Script script(format_, title.context, title.section);
    plot(script);
    std::optional<Story> story = script.finish();
    if (story && has().streams && role_of(*story) == Role::encoder) acknowledge_each_list(*story);
    return story;
  });
}

void Sweep::add_story(const Title& title,
                      const std::function<std::optional<Story>()>& write) const {
  const std::string id = has().name + "/" + title.id;
  if (!visitor_.wants(id)) return;
  std::optional<Story> story = write();
  if (!story) return;
  const bool is_about_http3 = has().streams && title.section.starts_with("RFC 9113");
  story->section = is_about_http3 ? "RFC 9114, section 4.2" : title.section;
  story->context = title.context;
  story->description = title.reason;
  visitor_.take(id, std::move(*story), title.intent);
}

std::string Sweep::rehearse(const Plot& plot) const {
  Script script(format_, Context::request, "");
  plot(script);
  return script.unsent_octets().value_or("");
}

std::vector<Form> Sweep::forms() const {
  std::vector<Form> all = literal_forms();
  if (!has().streams) all.insert(all.begin(), Form::indexed);
  return all;
}

std::vector<Form> Sweep::literal_forms() const {
  if (has().streams) return {Form::ephemeral, Form::never_indexed};
  if (has().never_indexed) return {Form::stored, Form::ephemeral, Form::never_indexed};
  return {Form::stored, Form::ephemeral};
}

std::vector<Coding> Sweep::codings() const {
  if (has().optional_huffman) return {Coding::raw, Coding::huffman};
  return {format_.tables().request_code.empty() ? Coding::raw : Coding::huffman};
}

}  // namespace hpackcheck::sweeps
