#include "conformance/diff/generate/block.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "conformance/model/decoder.hpp"
#include "conformance/model/findings.hpp"

namespace hpackcheck::generate {

// The format with header groups numbers one more static entry than it prints (docs/formats.md).
bool refers_to_guess(const model::Format& format, const Instruction& instruction) {
  constexpr std::uint64_t kGuessed = 64;
  if (!format.properties().groups) return false;
  const std::uint64_t index = instruction.number.value;
  if (instruction.operation == Operation::range) {
    return index <= kGuessed && kGuessed <= instruction.last;
  }
  return instruction.operation != Operation::select_group && !instruction.name && index == kGuessed;
}

Block::Block(const model::Format& format, Context context)
    : format_(format),
      context_(context),
      state_(format.new_state()),
      setting_(format.properties().default_table_size.value_or(
          std::numeric_limits<std::uint32_t>::max())) {}

Block::Block(const Block& other)
    : format_(other.format_),
      context_(other.context_),
      state_(other.state_->clone()),
      setting_(other.setting_),
      smallest_setting_(other.smallest_setting_) {}

void Block::resize(const std::vector<std::uint32_t>& settings) {
  for (const std::uint32_t setting : settings) {
    if (alive()) state_->resize(setting);
    setting_ = setting;
    smallest_setting_ = std::min(setting, smallest_setting_.value_or(setting));
  }
}

void Block::adopt(const model::State& state) {
  state_ = state.clone();
  outcome_.findings = {};
  smallest_setting_.reset();
}

bool Block::follow(const Case& each) {
  resize(each.settings);
  model::ParsedBlock parsed = format_.parse(*each.wire, context_, {}, false);
  if (parsed.findings.fault) return false;
  begin();
  for (model::ParsedInstruction& next : parsed.instructions) add(std::move(next.instruction));
  end();
  return alive();
}

void Block::begin() {
  instructions_.clear();
  if (!alive()) return;
  bearing_.clear();
  has_regular_field_ = false;
  outcome_.fields.clear();
  outcome_ = {.fields = std::move(outcome_.fields)};
  model::Recorder recorder(outcome_, {}, false);
  state_->begin_block(recorder);
  if (!properties().groups) remember_members();
}

void Block::add(Instruction instruction) {
  const std::size_t emitted = outcome_.fields.size();
  model::Recorder recorder(outcome_, {}, false);
  if (alive()) state_->apply(instruction, recorder);
  for (std::size_t i = emitted; i < outcome_.fields.size(); ++i) remember(outcome_.fields[i]);
  if (instruction.operation == Operation::select_group) remember_members();
  instructions_.push_back(std::move(instruction));
}

void Block::end() {
  model::Recorder recorder(outcome_, {}, false);
  if (alive()) state_->end_block(recorder);
  smallest_setting_.reset();
}

void Block::remember(const Field& field) {
  if (field.name.starts_with(':') || field.name == "host") {
    bearing_.push_back(field);
  } else if (!std::exchange(has_regular_field_, true)) {
    bearing_.push_back({"regular"});
  }
}

void Block::remember_members() {
  if (!properties().reference_set) return;
  for (const Field& member : state_->reference_set()) remember(member);
}

bool Block::admits(const std::string& name, const std::string& value) {
  bearing_.push_back({name, value});
  const std::uint64_t size = outcome_.list_size + field_size(name, value);
  const bool admitted =
      size <= model::kUndisputedLength && !model::list_latitude(format_, context_, bearing_);
  bearing_.pop_back();
  return admitted;
}

bool Block::has_valid_list() const {
  return !model::list_latitude(format_, context_, outcome_.fields);
}

}  // namespace hpackcheck::generate
