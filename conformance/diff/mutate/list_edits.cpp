// Edits of a list for an encoder.
#include <string_view>

#include "conformance/diff/mutate/edits.hpp"

namespace hpackcheck::mutation {
namespace {

// What formats with typed values may carry as something other than text.
constexpr std::string_view kTypedTexts[] = {
    "0",
    "18446744073709551615",
    "Thu, 01 Jan 1970 00:00:00 GMT",
    "Tue, 29 Feb 2000 23:59:59.999 GMT",
    "Fri, 31 Dec 9999 23:59:59 GMT",
};

template <typename Enum>
Enum draw_enumerator(Random& random, Enum last) {
  return static_cast<Enum>(random.between(0, static_cast<std::uint64_t>(last)));
}

// A field of the static table or of this connection, so that the encoder finds it.
Field known_field(const Story& story, const model::Format& format, Random& random) {
  const Case& each = random.pick(story.cases);
  if (each.headers->empty() || random.one_in(3)) return random.pick(format.tables().static_entries);
  return random.pick(*each.headers);
}

void edit_field(Field& field, const Field& known, Random& random) {
  switch (random.below(12)) {
    case 0:
      field.never_indexed = !field.never_indexed;
      break;
    case 1:
      field.indexing = draw_enumerator(random, Indexing::never);
      break;
    case 2:
      field.type = draw_enumerator(random, ValueType::binary);
      break;
    case 3:
      field.value = random.pick(kTypedTexts);
      break;
    case 4:
      field.value = known.value;
      break;
    case 5:
      field.name = known.name;
      break;
    case 6:
    case 7:
      edit_octets(field.name, random);
      break;
    default:
      edit_octets(field.value, random);
  }
}

}  // namespace

void edit_list(Story& story, std::size_t position, const model::Format& format, Random& random) {
  Field known = known_field(story, format, random);
  Case& each = story.cases[position];
  switch (random.below(each.headers->empty() ? 3 : 14)) {
    case 0:
      each.policy = {draw_enumerator(random, EncoderPolicy::Huffman::when_shorter),
                     draw_enumerator(random, Indexing::never)};
      break;
    case 1:
    case 2:
      if (random.one_in(2)) edit_octets(known.value, random);
      insert_anywhere(*each.headers, std::move(known), random);
      break;
    case 3:
      each.shorthand.copies = draw_count(random);
      break;
    case 4:
      each.shorthand.numbered = !each.shorthand.numbered;
      break;
    case 5:
    case 6:
      rearrange(*each.headers, random);
      break;
    default:
      edit_field((*each.headers)[random.below(each.headers->size())], known, random);
  }
}

}  // namespace hpackcheck::mutation
