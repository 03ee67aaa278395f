#include "faults.h"

#include <stdlib.h>
#include <string.h>

int has_fault(const char* name) {
  const char* fault = getenv("FAULT");
  return fault != NULL && strcmp(fault, name) == 0;
}

int peek(const uint8_t* fragment, size_t length) {
  const int goes_on = length > 0 && fragment[length - 1] == 0xff;
  return goes_on && has_fault("overread") ? fragment[length] : 0;
}
