// Stands for a user's library. The variable FAULT names the one fault that it has.
#ifndef FAULTS_H
#define FAULTS_H

#include <stddef.h>
#include <stdint.h>

int has_fault(const char* name);
// With the fault "overread", reads past a fragment that ends with an integer's full prefix.
int peek(const uint8_t* fragment, size_t length);

#endif
