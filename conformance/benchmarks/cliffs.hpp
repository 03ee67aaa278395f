#pragma once

namespace hpackcheck::benchmarks {

// Prints, for each format and each kind of worst-case input, how the time for an octet of input
// and output changes when the input grows tenfold. Linear work gives about 1.
void report_cliffs();

}  // namespace hpackcheck::benchmarks
