#include "conformance/diff/tests/faulty_subjects.hpp"

#include <algorithm>
#include <functional>
#include <utility>

namespace hpackcheck::testing {
namespace {

using Kind = Request::Kind;
using Status = Answer::Status;

// The model's context, which a fault stands in front of.
struct Sound {
  const model::Format& format;
  Context context;
  std::unique_ptr<Endpoint> endpoint;

  Answer pass(const Request& request) const { return endpoint->answer(request); }
  HeaderList table() const { return pass({.kind = Kind::table}).fields; }

  // Empty unless the request is a block with sound syntax.
  Instructions parse(const Request& request) const {
    Instructions instructions;
    const model::ParsedBlock block = format.parse(request.wire, context, {}, false);
    if (request.kind != Kind::decode || block.findings.fault) return instructions;
    for (const auto& parsed : block.instructions) instructions.push_back(parsed.instruction);
    return instructions;
  }
  Answer decode(const Instructions& instructions, const Request& otherwise) const {
    const std::optional<std::string> wire = format.write(instructions, context);
    return wire ? pass({.kind = Kind::decode, .wire = *wire}) : pass(otherwise);
  }
};

using Fault = std::function<Answer(const Sound&, const Request&)>;
using TableEdit = std::function<void(model::Tables&)>;

// `hidden` is a library of someone else's that cannot show its table.
enum class Table { shown, hidden };

class FaultyEndpoint final : public Endpoint {
 public:
  FaultyEndpoint(Sound sound, Fault fault, Table table)
      : sound_(std::move(sound)), fault_(std::move(fault)), table_(table) {}

  Answer answer(const Request& request) override {
    if (request.kind == Kind::table && table_ == Table::hidden) {
      return {.status = Status::unsupported};
    }
    return fault_ ? fault_(sound_, request) : sound_.pass(request);
  }

 private:
  Sound sound_;
  Fault fault_;
  Table table_;
};

struct Recipe {
  std::string name;
  std::string format;
  Role role;
  Table table;
  Fault fault{};
  TableEdit edit{};
};

class Faulty final : public InProcess {
 public:
  explicit Faulty(Recipe recipe)
      : InProcess({.name = recipe.name, .never_indexed = true}), recipe_(std::move(recipe)) {
    const model::Format& original = *model::find_format(recipe_.format);
    model::Tables tables = original.tables();
    if (recipe_.edit) recipe_.edit(tables);
    format_ = original.with_tables(std::move(tables));
    model_ = make_model(format_.get());
  }

  std::unique_ptr<Endpoint> open(const Opening& opening) override {
    if (opening.format != recipe_.format || opening.role != recipe_.role) return nullptr;
    return std::make_unique<FaultyEndpoint>(Sound{*format_, opening.context, model_->open(opening)},
                                            recipe_.fault, recipe_.table);
  }

 private:
  Recipe recipe_;
  std::unique_ptr<model::Format> format_;
  std::unique_ptr<InProcess> model_;
};

FaultyCodec build(const Recipe& recipe) {
  return {model::find_format(recipe.format), std::make_unique<Faulty>(recipe)};
}

Answer error(std::string text) { return {.status = Status::error, .text = std::move(text)}; }

// Takes each instruction for another.
Fault misreading(const std::function<void(Instruction&)>& misread) {
  return [misread](const Sound& sound, const Request& request) {
    Instructions instructions = sound.parse(request);
    if (instructions.empty()) return sound.pass(request);
    std::for_each(instructions.begin(), instructions.end(), misread);
    return sound.decode(instructions, request);
  };
}

Fault rejecting(const std::function<bool(const Instruction&)>& is_too_much) {
  return [is_too_much](const Sound& sound, const Request& request) {
    const Instructions instructions = sound.parse(request);
    if (std::none_of(instructions.begin(), instructions.end(), is_too_much)) {
      return sound.pass(request);
    }
    return error("bad block of " + std::to_string(request.wire.size()) + " octets");
  };
}

// Changes each field on its way into an encoder, or out of a decoder.
Fault garbling(const std::function<void(Field&)>& garble) {
  return [garble](const Sound& sound, const Request& request) {
    if (request.kind == Kind::encode) {
      HeaderList fields = *request.fields;
      std::for_each(fields.begin(), fields.end(), garble);
      return sound.pass({.kind = Kind::encode, .fields = &fields});
    }
    Answer answer = sound.pass(request);
    if (request.kind == Kind::decode)
      std::for_each(answer.fields.begin(), answer.fields.end(), garble);
    return answer;
  };
}

Answer ignore_settings(const Sound& sound, const Request& request) {
  return request.kind == Kind::resize ? Answer{} : sound.pass(request);
}

Answer evict_on_exact_fit(const Sound& sound, const Request& request) {
  if (request.kind != Kind::resize || request.number == 0) return sound.pass(request);
  return sound.pass({.kind = Kind::resize, .number = request.number - 1});
}

Answer take_fragments_for_blocks(const Sound& sound, const Request& request) {
  for (const std::size_t cut : request.cuts) {
    const auto start = sound.format.parse(request.wire.substr(0, cut), sound.context, {}, false);
    if (start.findings.fault) return error("unexpected end of input");
  }
  return sound.pass(request);
}

Answer emit_repeats_once(const Sound& sound, const Request& request) {
  Answer answer = sound.pass(request);
  HeaderList& fields = answer.fields;
  if (request.kind == Kind::decode)
    fields.erase(std::unique(fields.begin(), fields.end()), fields.end());
  return answer;
}

Answer overlook_bad_padding(const Sound& sound, const Request& request) {
  const Answer answer = sound.pass(request);
  return answer.cause.find("padding") == std::string::npos ? answer : Answer{};
}

Answer muddle_size_updates(const Sound& sound, const Request& request) {
  const Instructions block = sound.parse(request);
  const bool empty = sound.table().empty();
  if (!empty && block.size() > 1 && is_size_update(block[0]) && is_size_update(block[1])) {
    return error("a size update must open its block");
  }
  const Answer answer = sound.pass(request);
  const bool overlooked = empty ? answer.cause == "size-update-after-field"
                                : answer.text.find("do not fit") != std::string::npos;
  return overlooked ? Answer{} : answer;
}

void lower_size_by_one(Instruction& each) {
  if (is_size_update(each) && each.number.value > 0) each.number = {each.number.value - 1};
}

void store_never_indexed(Instruction& each) {
  if (each.storage == Storage::never_indexed) each.storage = Storage::stored;
}

void store_everything(Instruction& each) {
  if (each.operation == Operation::literal) each.storage = Storage::stored;
}

void leave_out_end_of_range(Instruction& each) {
  if (each.operation == Operation::range && each.last > each.number.value) --each.last;
}

void keep_low_32_bits(Instruction& each) {
  for (Integer& number : each.numbers) number = {number.value & 0xffffffff};
}

void lose_end_of_huffman_value(Instruction& each) {
  for (Text& value : each.values) {
    if (value.huffman && !value.verbatim && !value.length && !value.octets.empty())
      value.octets.back() = 'x';
  }
}

bool has_long_value(const Instruction& each) {
  return !each.values.empty() && each.values.front().octets.size() > 255;
}

void cut_at_nul(Field& field) {
  field.value.resize(std::min(field.value.find('\0'), field.value.size()));
}
void cut_at_255(Field& field) {
  field.value.resize(std::min<std::size_t>(field.value.size(), 255));
}
void forget_mark(Field& field) { field.never_indexed = false; }

void mistype_static_entry(model::Tables& tables) {
  tables.static_entries[15].value = "gzip,deflate";
}
void swap_static_entries(model::Tables& tables) {
  std::swap(tables.static_entries[20], tables.static_entries[21]);
}
void swap_two_codes(model::Tables& tables) {
  std::swap(tables.request_code['{'], tables.request_code['}']);
  std::swap(tables.response_code['{'], tables.response_code['}']);
}
void use_request_code_both_ways(model::Tables& tables) {
  tables.response_code = tables.request_code;
}

}  // namespace

std::vector<FaultyCodec> faulty_codecs() {
  using enum Role;
  using enum Table;
  const std::vector<Recipe> recipes{
      {"evicts on an exact fit", "rfc7541", decoder, hidden, misreading(lower_size_by_one)},
      {"shows an early eviction", "rfc7541", decoder, shown, misreading(lower_size_by_one)},
      {"stores never-indexed fields", "rfc7541", decoder, hidden, misreading(store_never_indexed)},
      {"cannot resume in a field", "rfc7541", decoder, hidden, take_fragments_for_blocks},
      {"overlooks bad padding", "rfc7541", decoder, hidden, overlook_bad_padding},
      {"mistypes a static entry", "rfc7541", decoder, hidden, {}, mistype_static_entry},
      {"sends no size update", "rfc7541", encoder, hidden, ignore_settings},
      {"exposes sensitive fields", "rfc7541", encoder, hidden, garbling(forget_mark)},
      {"has one Huffman code", "hpack-05", decoder, hidden, {}, use_request_code_both_ways},
      {"evicts on an exact fit", "hpack-05", decoder, shown, evict_on_exact_fit},
      {"holds values as C strings", "hpack-2013-10-16", decoder, hidden, garbling(cut_at_nul)},
      {"ignores settings", "hpack-04", encoder, hidden, ignore_settings},
      {"swaps two codes", "hpack-04", decoder, hidden, {}, swap_two_codes},
      {"emits a repeated field once", "hpack-2013-10-16", decoder, shown, emit_repeats_once},
      {"has half-open ranges", "delta-03", decoder, hidden, misreading(leave_out_end_of_range)},
      {"stores ephemeral fields", "delta-03", decoder, shown, misreading(store_everything)},
      {"swaps static entries", "delta-03", decoder, hidden, {}, swap_static_entries},
      {"has an 8-bit length", "delta-03", encoder, hidden, garbling(cut_at_255)},
      {"has 32-bit numbers", "bohe-09", decoder, hidden, misreading(keep_low_32_bits)},
      {"has a small buffer", "bohe-09", decoder, hidden, rejecting(has_long_value)},
      {"ignores settings", "bohe-09", encoder, hidden, ignore_settings},
  };
  std::vector<FaultyCodec> codecs;
  codecs.reserve(recipes.size());
  for (const Recipe& recipe : recipes) codecs.push_back(build(recipe));
  return codecs;
}

FaultyCodec three_size_update_faults() {
  return build({"three faults", "rfc7541", Role::decoder, Table::hidden, muddle_size_updates});
}

FaultyCodec two_faults_with_one_symptom() {
  return build({"two faults", "rfc7541", Role::decoder, Table::hidden,
                misreading(lose_end_of_huffman_value), mistype_static_entry});
}

}  // namespace hpackcheck::testing
