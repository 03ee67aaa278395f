#pragma once

#include <unistd.h>

#include <utility>

namespace hpackcheck {

// Owns a file descriptor, or -1.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { reset(); }

  int get() const { return number_; }
  bool is_open() const { return number_ >= 0; }
  // Some file systems report a failed write only here.
  bool close() { return ::close(std::exchange(number_, -1)) == 0; }
  void reset(int number = -1) {
    if (is_open()) close();
    number_ = number;
  }

 private:
  int number_;
};

}  // namespace hpackcheck
