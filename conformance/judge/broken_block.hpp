// A closer look at a block that the model rejects. The model applies only whole instructions, but
// a streaming decoder also acts on the part of one that comes before the fault.
#pragma once

#include <string_view>

#include "conformance/model/decoder.hpp"

namespace hpackcheck {

struct BrokenBlock {
  // The fields before the fault, and as much of the next as can be read.
  HeaderList fields{};
  // A decoder may meet another fault first, and so name another cause.
  bool has_second_fault = false;
};

// `decoder` has just given `outcome`, which has a fault, for `wire`.
BrokenBlock examine(const model::Decoder& decoder, std::string_view wire,
                    const model::Outcome& outcome);

}  // namespace hpackcheck
