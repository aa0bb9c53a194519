// The two sides of driving a loop that is not in `run()`.
#pragma once

#include <memory>

#include "core/services.h"

// What drives it: the runtime's loop, or the loop that embeds it.
class Host {
 public:
  // The loop has changed, and needs a turn soon.
  virtual void wake() = 0;
  // The loop's epoll descriptor is about to close. Its successor may get the same number.
  virtual void forgetDescriptor() = 0;

 protected:
  ~Host() = default;
};

// A loop, as its host and its thread see it.
class Guest : public Services, public std::enable_shared_from_this<Guest> {
 public:
  virtual int id() const = 0;
  // The epoll descriptor, or -1.
  virtual int descriptor() const = 0;
  virtual Host* host() const = 0;
  // Hands the loop to an outer one, or with null takes it back.
  virtual void embedIn(Host* outer) = 0;

  virtual Iteration::Rest turn(bool look) = 0;
  // Returns the seconds for which the loop would sleep.
  virtual double arm() = 0;
  // The host has stopped giving turns, and needs a `wake` for the next.
  virtual void sleep() = 0;
  virtual void fork() = 0;
  virtual bool running() const = 0;
  virtual bool alive() const = 0;
  // Whether JavaScript could not be entered.
  virtual bool interrupted() const = 0;

  // Fails the watchers of a descriptor that is about to be closed.
  virtual void closing(int fd) = 0;
  // Stops everything at once. libev's loop is freed with this object, which callers of libev keep alive.
  virtual void close() = 0;

 protected:
  using Services::Services;
  ~Guest() = default;
};
