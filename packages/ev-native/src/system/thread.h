#pragma once

#include <napi.h>

#include <cstring>
#include <iterator>
#include <vector>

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

  // Makes `fd` this thread's and no other's. A worker closes the descriptors that it owns when it ends, as Node does
  // with those of `fs.open`.
  void takeOver(int fd);
  // The same for a descriptor that has just been made, which it returns. A negative one is only returned.
  int own(int fd);
  // Drops what is known of the file that has the number `fd`.
  void forget(int fd);
  // Makes `fd` no thread's.
  static void disown(int fd);
  // Tells whatever waits on `fd` in this thread that it is about to be closed.
  virtual void closing(int fd) = 0;

  // A hint that spares a failing system call. A wrong one costs only time.
  bool& notSocket(int fd) { return notSocket_[static_cast<unsigned>(fd) % std::size(notSocket_)]; }

  // What has been found out about a descriptor, so that it need not be asked at each call.
  struct Hints {
    bool streamSocket = false;
    bool messageSocket = false;
    // Its own mode is non-blocking: it was not just so for the length of someone's call.
    bool nonblocking = false;
  };
  Hints hints(int fd) const { return static_cast<size_t>(fd) < hints_.size() ? hints_[fd] : Hints{}; }
  // The same, to be changed. `fd` must be open.
  Hints& learn(int fd);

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
  std::vector<Hints> hints_;
  bool notSocket_[16384] = {};
};
