// Include this before any header of RapidJSON. Version 1.1 adds to a null pointer to learn that its
// empty stack has no room, which would stop a program under UndefinedBehaviorSanitizer.
#pragma once

#ifdef __clang__
#pragma clang attribute push(__attribute__((no_sanitize("pointer-overflow"))), apply_to = function)
#include <rapidjson/internal/stack.h>
#pragma clang attribute pop
#endif
