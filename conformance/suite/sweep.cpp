#include "conformance/suite/sweep.hpp"

namespace hpackcheck::sweeps {

void for_each_story(const model::Format& format, const Visitor& visitor) {
  const Sweep sweep(format, visitor);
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
  const std::string id = has().name + "/" + title.id;
  if (!visitor_.wants(id)) return;
  Script script(format_, title.context, title.section);
  plot(script);
  std::optional<Story> story = script.finish();
  if (!story) return;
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
  all.insert(all.begin(), Form::indexed);
  return all;
}

std::vector<Form> Sweep::literal_forms() const {
  if (has().never_indexed) return {Form::stored, Form::ephemeral, Form::never_indexed};
  return {Form::stored, Form::ephemeral};
}

std::vector<Coding> Sweep::codings() const {
  if (has().optional_huffman) return {Coding::raw, Coding::huffman};
  return {format_.tables().request_code.empty() ? Coding::raw : Coding::huffman};
}

}  // namespace hpackcheck::sweeps
