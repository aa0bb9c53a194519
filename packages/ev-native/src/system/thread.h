#pragma once

#include <napi.h>

#include <cstring>
#include <iterator>

// What the system calls know of the thread of Node that makes them.
class Thread {
 public:
  napi_env napi() const { return env_; }
  bool isWorker() const { return worker_; }
  void setWorker(bool worker) { worker_ = worker; }

  // Eight bytes that JavaScript can read. `array` is a view of a SharedArrayBuffer, which nothing can detach.
  void shareResult(napi_value array, double* result);
  template <class T>
  void setResult(T result) {
    std::memcpy(result_, &result, sizeof result);
  }

  // Makes `fd` this thread's and no other's, and returns it; a negative one is only returned. A worker closes the
  // descriptors that it owns when it ends, as Node does with those of `fs.open`.
  int own(int fd);
  // Makes `fd` no thread's.
  static void disown(int fd);
  // Tells whatever waits on `fd` in this thread that it is about to be closed.
  virtual void closing(int fd) = 0;

  // A hint that spares a failing system call. A wrong one costs only time.
  bool& notSocket(int fd) { return notSocket_[static_cast<unsigned>(fd) % std::size(notSocket_)]; }

 protected:
  explicit Thread(napi_env env) : env_(env) {}
  ~Thread() = default;
  // Gives up all that the thread holds.
  void end();

  napi_env env_;

 private:
  Napi::ObjectReference resultArray_;
  double unshared_ = 0;
  double* result_ = &unshared_;
  bool worker_ = false;
  bool notSocket_[16384] = {};
};
