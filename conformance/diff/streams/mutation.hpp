// Small random changes to a QPACK story, aimed at the edges of its rules.
#pragma once

#include "conformance/judge/streams/plot.hpp"
#include "conformance/support/random.hpp"

namespace hpackcheck::streams {

// Makes one change, which may or may not leave the story valid. The plot has a move.
void mutate(Plot& plot, Random& random);

// Changes, adds or removes a few octets of one wire. The story must be labelled again.
void damage(Story& story, Random& random);

}  // namespace hpackcheck::streams
