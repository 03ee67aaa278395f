// What happens when a signal asks this program to end.
#pragma once

#include <sys/types.h>

#include <atomic>

namespace hpackcheck {

// Reserves a place for the id of a process group that is to die with this program, or returns null
// if all are taken. Storing 0 frees it again.
std::atomic<pid_t>* free_group_place();

// Installs the handlers. A fuzzer has its own, so only the program calls this.
void catch_ending_signals();

// The text of the path must last until the second is called with the same pointer.
void remove_at_signal(const char* path);
void keep_at_signal(const char* path);

// From now on the first SIGINT or SIGTERM only makes `interrupted` true. A second ends the program.
void defer_interruption();
// Whether that signal came at least so long ago.
bool interrupted(double seconds_ago = 0);
// If a signal was deferred, it now ends the program, so that the caller's shell sees it.
void end_if_interrupted();

}  // namespace hpackcheck
