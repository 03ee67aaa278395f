// Implementations with one realistic fault each, to show that the differential tester can fail.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "conformance/subject/in_process.hpp"

namespace hpackcheck::testing {

struct FaultyCodec {
  const model::Format* format = nullptr;
  std::unique_ptr<InProcess> implementation{};
};

std::vector<FaultyCodec> faulty_codecs();

// Rejects a second size update if the table holds anything, accepts a late one if it does not,
// and never misses one. Go's x/net has had all three.
FaultyCodec three_size_update_faults();
// A common and a rare fault that both give wrong fields.
FaultyCodec two_faults_with_one_symptom();

}  // namespace hpackcheck::testing
