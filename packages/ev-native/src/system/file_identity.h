#pragma once

#include <sys/stat.h>

// Tells a file from a later one that was given the same descriptor number.
struct FileIdentity {
  explicit FileIdentity(const struct stat& status) : device(status.st_dev), inode(status.st_ino) {}

  bool operator==(const FileIdentity& other) const { return device == other.device && inode == other.inode; }

  bool isBehind(int fd) const {
    struct stat status;
    return fstat(fd, &status) == 0 && FileIdentity(status) == *this;
  }

  dev_t device;
  ino_t inode;
};
