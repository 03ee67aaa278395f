// Instructions that only some processors have. Code that uses them is chosen as the program runs,
// and has a portable twin that gives the same results.
#pragma once

#if defined(__x86_64__) && defined(__GNUC__) && !defined(HPACKCHECK_PORTABLE)
#define HPACKCHECK_X86_64 1
#endif

namespace hpackcheck::codec {

inline bool has_avx2_and_bmi2() {
#ifdef HPACKCHECK_X86_64
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2");
#else
  return false;
#endif
}

}  // namespace hpackcheck::codec
