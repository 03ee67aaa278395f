// What happens when a signal asks this program to end.
#pragma once

#include <sys/types.h>

#include <atomic>

namespace hpackcheck {

// A place for the id of a process group that is to die with this program, or null if all are
// taken. Storing 0 frees it again.
std::atomic<pid_t>* free_group_place();

// From now on the first SIGINT or SIGTERM only makes `interrupted` true. A second ends the program.
void defer_interruption();
bool interrupted();
// If a signal was deferred, it now ends the program, so that the caller's shell sees it.
void end_if_interrupted();

}  // namespace hpackcheck
