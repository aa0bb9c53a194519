#pragma once

#include <sys/stat.h>

#include <cstdint>

// Which pty `fd` is the controller of, or 0 if it is something else.
unsigned ptyNumberOf(int fd, const struct stat& status);

// Tells a file from a later one that was given the same descriptor number. The inode is enough only for a socket: all
// pty controllers share one, as do all eventfds, and so does a path that is opened again. Those are told apart by the
// number's generation, which changes whenever any thread closes that number, or is given it, through our calls.
class FileIdentity {
 public:
  FileIdentity(int fd, const struct stat& status);

  // The number is about to be closed, or has just been given to a new file.
  static void nextGeneration(int fd);

  bool operator==(const FileIdentity& other) const { return value_ == other.value_; }

  bool isBehind(int fd) const {
    struct stat status;
    return fstat(fd, &status) == 0 && FileIdentity(fd, status) == *this;
  }

  // 30 bits, so that V8 needs no memory for it.
  int digest() const { return static_cast<int>(value_ & 0x3fffffff); }

 private:
  uint64_t value_;
};
