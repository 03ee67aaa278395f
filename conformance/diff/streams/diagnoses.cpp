// What a finding says of each feature and of each broken rule.
#include <algorithm>

#include "conformance/diff/streams/features.hpp"

namespace hpackcheck::streams {
namespace {

// In the order of Feature.
constexpr Diagnosis kOfFeatures[] = {
    {"list-limit", "a limit on the list", "RFC 9114, section 4.2.2",
     "A list may reach its limit. Count name + value + 32 for each field, decoded, from 0 in each "
     "section."},
    {"padded-integer", "an integer with padding", "4.1.1",
     "Reject an integer with too many octets, or else read all of it."},
    {"cut-instruction", "an instruction that arrives in pieces", "4.2",
     "The encoder stream has no frames. Keep an unfinished instruction, and act on it once, when "
     "it is whole."},
    {"cut-section", "a section that arrives in pieces", "4.5",
     "Keep all of the parser's state from one fragment of a section to the next."},
    {"cut-feedback", "feedback that arrives in pieces", "4.2",
     "The decoder stream has no frames. Keep an unfinished instruction until the rest comes."},
    {"large-stream-id", "a large stream id", "4.4",
     "A stream id has up to 62 bits. Its prefix is 7 bits in an acknowledgment, and 6 in a "
     "cancellation."},
    {"large-integer", "a large integer", "4.1.1",
     "Hold integers in 64 bits, and check for overflow before each shift, sum and conversion."},
    {"cancellation", "a cancelled stream", "2.2.2.2",
     "A cancellation drops all that its own stream holds, and nothing else. It acknowledges no "
     "entry."},
    {"several-sections", "several sections on one stream", "2.2.2.1",
     "Keep a queue of sections for each stream. An acknowledgment is for the oldest whose count is "
     "not 0."},
    {"needless-count", "a Required Insert Count that is larger than needed", "2.2.1",
     "Reject such a section, or else wait for and acknowledge the count that it declares."},
    {"partial-capacity", "a capacity below the setting", "4.5.1.1",
     "MaxEntries follows from SETTINGS_QPACK_MAX_TABLE_CAPACITY, and not from the capacity in "
     "use."},
    {"own-source-evicted", "an insertion that evicts the entry which it is made from", "3.2.2",
     "Copy the name and value before evicting to make room."},
    {"wrap-around", "a Required Insert Count that wraps around", "4.5.1.1",
     "Check MaxEntries = floor(setting / 32), the modulus 2 * MaxEntries, and each comparison of "
     "the algorithm."},
    {"several-blocked", "several blocked streams", "2.2.1",
     "After each insertion, release every stream whose own count has been reached, whenever it "
     "came."},
    {"blocked", "a blocked stream", "2.2.1",
     "A stream waits while its count is above the Insert Count, and keeps its octets, count and "
     "Base meanwhile."},
    {"duplicate", "a Duplicate", "4.3.4",
     "Its index has a 5-bit prefix and counts from the newest entry. The copy is an insertion like "
     "any other."},
    {"inserted-dynamic-name", "an insertion with the name of a dynamic entry", "4.3.2",
     "The index has a 6-bit prefix, and counts from the newest entry before this one."},
    {"inserted-static-name", "an insertion with a static name", "4.3.2",
     "The index has a 6-bit prefix, and the name counts in the entry's size."},
    {"post-base-name", "a post-Base name reference", "4.5.5",
     "The index has a 3-bit prefix, and the absolute index is Base + index."},
    {"post-base-index", "a post-Base index", "4.5.3",
     "The index has a 4-bit prefix and counts up from the Base, which is count - Delta Base - 1 "
     "for the sign 1."},
    {"base", "a Base that is not the Required Insert Count", "4.5.1.2",
     "Relative indices count down from the Base, which may be anything that is not negative."},
    {"lowered-capacity", "a capacity that is lowered", "4.3.1",
     "Evict at once, down to the new capacity and no further. The Insert Count goes on."},
    {"eviction", "an eviction", "3.2.2",
     "An entry counts name + value + 32, decoded. Evict the oldest only until the new one fits."},
    {"full-table", "a table that is exactly full", "3.2.2",
     "The table's size, and so an entry's, may equal the capacity."},
    {"never-indexed", "a never-indexed field", "4.5.4",
     "Each of the three literal forms has its N bit in another place, and it holds for that line "
     "alone."},
    {"relative-name", "a reference to the name of a dynamic entry", "4.5.4",
     "The index has a 4-bit prefix, and the absolute index is Base - 1 - index."},
    {"huffman", "a Huffman-coded string", "4.1.2",
     "Check the code of each octet, the padding, and the place of the H bit, which moves with the "
     "prefix."},
    {"empty-list", "a section without fields", "4.5",
     "A section always has its prefix, and needs no line."},
    {"empty-string", "an empty string", "4.1.2",
     "A string of length 0 is complete with its length, even as the last thing to arrive."},
    {"long-string", "a long string", "4.1.2",
     "Check the buffers and the lengths that a string passes through."},
    {"high-octets", "an octet that is not visible ASCII", "4.1.2",
     "Treat strings as unsigned octets with a length."},
    {"continuation", "an integer that fills its prefix", "4.1.1",
     "A value of 2^N - 1 or more takes further octets. QPACK has prefixes of 3 to 8 bits."},
    {"static-index", "an entry of the static table", "A",
     "Compare the table with appendix A. It starts at index 0."},
    {"static-name", "a name of the static table", "4.5.4",
     "Compare the table with appendix A. The index has a 4-bit prefix."},
    {"increment", "an Insert Count Increment", "4.4.3",
     "It adds to the Known Received Count, which may reach the number of entries sent."},
    {"acknowledgment", "a Section Acknowledgment", "4.4.1",
     "It releases one section, and raises the Known Received Count to that section's count if that "
     "is higher."},
    {"dynamic-entry", "an entry of the dynamic table", "3.2",
     "Check the insertion, the section's prefix, and the absolute index Base - 1 - index."},
};
static_assert(std::size(kOfFeatures) == static_cast<std::size_t>(Feature::count));

// Where the phrase is empty, the cause's own description serves.
constexpr Diagnosis kOfDecoders[] = {
    {"truncated", "a section ends inside its prefix or a line", "",
     "At the end of a section, the parser must stand between two lines."},
    {"index-out-of-range", "", "",
     "The static table ends at 98, and a relative index cannot lead to before the first entry."},
    {"entry-evicted", "", "",
     "Count name + value + 32 for each entry, evict as soon as the capacity requires, and check "
     "each index against the oldest that is left."},
    {"insert-count-invalid", "", "",
     "Make all three checks of the algorithm. With MaxEntries 0, only 0 is valid."},
    {"insert-count-too-small", "", "",
     "Check each absolute index against the section's count, and not only against the table."},
    {"base-negative", "", "",
     "With the sign 1, the Delta Base must be below the Required Insert Count."},
    {"too-many-blocked-streams", "", "",
     "Count a stream from when it blocks until it is unblocked or cancelled, and only once."},
    {"capacity-above-setting", "", "",
     "Compare each new capacity, in all its bits, with the setting."},
    {"entry-too-large", "", "",
     "Unlike in HPACK this is an error. Count name + value + 32, decoded, against the capacity of "
     "the moment, which starts at 0."},
    {"capacity-not-set", "an entry is inserted before any capacity has been set", "",
     "The capacity starts at 0, and not at the setting. Check each entry against it."},
    {"huffman-eos", "", "", "Reject a string as soon as the EOS symbol is decoded."},
    {"huffman-padding-too-long", "", "", "At the end of each string, at most 7 bits may be left."},
    {"huffman-padding-invalid", "", "",
     "At the end of each string, the bits that are left must be ones."},
    {"acknowledgment-missing", "a section is not acknowledged", "",
     "Acknowledge each section whose count is not 0, when it has been decoded."},
    {"acknowledgment-unexpected", "", "",
     "Acknowledge a section once, by its own stream, after decoding it, and never for a count of "
     "0."},
    {"cancellation-missing", "a stream that is reset is not cancelled", "",
     "Write a Stream Cancellation for every stream that is abandoned, unless the setting is 0."},
    {"cancellation-unexpected", "a stream is cancelled that is still read", "",
     "Check the pattern and the stream id of each instruction."},
    {"feedback-unfinished", "an instruction is cut short", "",
     "Check the integer's prefix, and the buffer that it is written to."},
    {"increment-zero", "", "",
     "Write an increment only when there is an entry that the encoder has not heard of."},
    {"increment-too-large", "", "",
     "Keep the Known Received Count as the encoder does: acknowledgments raise it too, and never "
     "lower it."},
};

constexpr Diagnosis kOfEncoders[] = {
    {"evicts-unacknowledged", "it evicts an entry whose insertion has not been acknowledged", "",
     "An entry is evictable only below the Known Received Count. Otherwise send a literal."},
    {"evicts-referenced", "it evicts an entry that an unacknowledged section needs", "",
     "Hold each entry that a section refers to, by name too, until that very section is "
     "acknowledged or cancelled."},
    {"too-many-blocked-streams", "more streams can block than the setting allows", "",
     "A stream counts while any of its sections has a count above the Known Received Count."},
    {"truncated", "a section ends inside its prefix or a line", "",
     "Write the prefix of every section, and all the octets that a length declares."},
    {"huffman-padding-too-long", "", "",
     "Pad only to the end of the last octet, and check each string's length."},
    {"huffman-padding-invalid", "", "",
     "Pad with ones, and check each string's code, length and H bit."},
    {"instruction-without-table", "it writes to the encoder stream under a setting of 0", "",
     "Write no instruction at all, not even a capacity of 0."},
    {"insert-count-too-large", "the Required Insert Count is larger than needed", "",
     "It is the largest absolute index that the section uses, plus 1. A decoder may reject any "
     "other."},
    {"inserts-missing", "a section needs an entry that has not been written", "",
     "Check the Required Insert Count, and that every insertion reaches the encoder stream."},
    {"capacity-above-setting", "", "", "Use the smaller of the setting and your own limit."},
    {"entry-too-large", "", "",
     "Set the capacity first, and insert only what fits it: name + value + 32, before coding."},
    {"acknowledgment-unexpected", "", "",
     "Look the stream up among the sections whose count is not 0, and fail if it has none."},
    {"increment-zero", "", "", "Treat an increment of 0 as an error of the decoder stream."},
    {"increment-too-large", "", "",
     "Check the sum, which acknowledgments raise too, against the number of entries sent."},
};

}  // namespace

const Diagnosis& diagnosis_of(Feature feature) {
  return kOfFeatures[static_cast<std::size_t>(feature)];
}

const Diagnosis* diagnosis_of(std::string_view cause, Role role) {
  const auto find = [cause](const auto& all) -> const Diagnosis* {
    const auto found = std::find_if(std::begin(all), std::end(all),
                                    [cause](const Diagnosis& each) { return each.name == cause; });
    return found == std::end(all) ? nullptr : found;
  };
  return role == Role::decoder ? find(kOfDecoders) : find(kOfEncoders);
}

}  // namespace hpackcheck::streams
