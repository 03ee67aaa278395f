#include "conformance/model/hpack/wire_format.hpp"

#include <algorithm>
#include <utility>

#include "conformance/model/hpack/integer.hpp"
#include "conformance/model/hpack/string_literal.hpp"

namespace hpackcheck::model::hpack {
namespace {

const Representation& representation_of(unsigned octet, const Syntax& syntax) {
  return *std::find_if(syntax.representations.begin(), syntax.representations.end(),
                       [octet](const Representation& each) {
                         return (octet ^ each.pattern) >> each.prefix_bits == 0;
                       });
}

const Representation* representation_of(Operation operation, Storage storage,
                                        const Syntax& syntax) {
  for (const Representation& each : syntax.representations) {
    if (each.operation == operation && each.storage == storage) return &each;
  }
  return nullptr;
}

// What the integer after the pattern stands for.
Instruction interpret(const Representation& representation, Integer number, const Syntax& syntax) {
  Instruction instruction{.operation = representation.operation,
                          .storage = representation.storage,
                          .number = std::move(number)};
  std::uint64_t& value = instruction.number.value;
  if (instruction.operation == Operation::literal) {
    if (value == 0) {
      instruction.name.emplace();
    } else if (syntax.first_index == 0 && value != kHugeInteger) {
      --value;
    }
  } else if (instruction.operation == Operation::indexed && value == 0 &&
             syntax.index_zero_clears_references) {
    instruction.operation = Operation::clear_references;
  }
  return instruction;
}

std::string describe_number(const Instruction& instruction, const Syntax& syntax) {
  const std::string number = describe(instruction.number);
  switch (instruction.operation) {
    case Operation::literal:
      if (instruction.name) return "new name";
      return "name index " + number + (syntax.first_index == 0 ? ", sent plus one" : "");
    case Operation::size_update:
      return "maximum size " + number;
    case Operation::clear_references:
      return "index 0: empty the reference set";
    default:
      return "index " + number;
  }
}

// Sections 6.1 to 6.3: every representation opens with a pattern and an integer.
std::optional<Instruction> read_opening(Cursor& cursor, const Syntax& syntax) {
  const Representation& representation = representation_of(cursor.peek(), syntax);
  std::optional<Instruction> instruction;
  if (std::optional<Integer> number = read_integer(cursor, representation.prefix_bits)) {
    instruction = interpret(representation, std::move(*number), syntax);
  }
  if (cursor.annotating()) {
    cursor.add_span(std::string(representation.title) + ", " +
                    (instruction ? describe_number(*instruction, syntax) : "cut short"));
  }
  return instruction;
}

// Section 6.2: a literal goes on with its name, if that is new, and its value.
bool read_literal(Cursor& cursor, Strings kind, Instruction& literal) {
  if (literal.name) {
    literal.name = read_string(cursor, kind, "name");
    if (!literal.name) return false;
  }
  std::optional<Text> value = read_string(cursor, kind, "value");
  if (!value) return false;
  literal.values.push_back(std::move(*value));
  return true;
}

// The integer to send after the pattern, if there is one that says this.
std::optional<Integer> number_on_wire(const Instruction& instruction, const Syntax& syntax) {
  if (instruction.operation == Operation::clear_references) return Integer{};
  if (instruction.operation != Operation::literal) return instruction.number;
  if (instruction.name) return Integer{};
  Integer number = instruction.number;
  if (syntax.first_index == 0 && number.value != kHugeInteger) ++number.value;
  if (number.value == 0 && number.verbatim.empty()) return std::nullopt;
  return number;
}

bool write_opening(const Instruction& instruction, const Syntax& syntax, std::string& wire) {
  const bool as_index_zero =
      instruction.operation == Operation::clear_references && syntax.index_zero_clears_references;
  const Representation* representation = representation_of(
      as_index_zero ? Operation::indexed : instruction.operation, instruction.storage, syntax);
  const std::optional<Integer> number = number_on_wire(instruction, syntax);
  return representation != nullptr && number &&
         write_integer(*number, representation->pattern, representation->prefix_bits, wire);
}

bool write_literal(const Instruction& literal, Strings kind, const HuffmanTable& code,
                   std::string& wire) {
  if (literal.values.size() != 1 || !literal.numbers.empty()) return false;
  if (literal.name && !write_string(*literal.name, kind, code, wire)) return false;
  return write_string(literal.values.front(), kind, code, wire);
}

}  // namespace

// Section 3.1: a block is its representations, one after another.
void WireFormat::read_block(Cursor& cursor) const {
  while (!cursor.at_end()) {
    std::optional<Instruction> instruction = read_opening(cursor, syntax_);
    if (!instruction) return;
    const bool is_literal = instruction->operation == Operation::literal;
    if (is_literal && !read_literal(cursor, syntax_.strings, *instruction)) return;
    cursor.add_instruction(std::move(*instruction));
  }
}

std::optional<std::string> WireFormat::write(const Instructions& instructions,
                                             Context context) const {
  std::string wire;
  for (const Instruction& instruction : instructions) {
    if (!write_opening(instruction, syntax_, wire)) return std::nullopt;
    if (instruction.operation == Operation::literal &&
        !write_literal(instruction, syntax_.strings, code(context).table(), wire)) {
      return std::nullopt;
    }
  }
  return wire;
}

}  // namespace hpackcheck::model::hpack
