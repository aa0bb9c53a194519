#pragma once

#include <napi.h>

#include <memory>

#include "core/backend.h"
#include "core/clients.h"
#include "core/host.h"
#include "core/simulation.h"
#include "core/timers.h"

// One libev loop, and the exchange of commands and events with JavaScript around each of its iterations.
class Loop final : public Guest, Backend::Owner {
 public:
  // The loop that wrapped calls go to.
  static Loop& current() { return static_cast<Loop&>(entered()); }

  Loop(Environment& environment, napi_value headerArray, Header& header, bool simulated);
  ~Loop();
  // Returns 0 or a negated errno.
  int open(int id, unsigned flags, bool attach);
  void moveRecords(napi_value array, Record* records, size_t count);
  void run(int flags);

  Backend& backend() { return backend_; }
  Timers& timers() { return timers_; }
  Simulation& simulation() { return simulation_; }

  // The count of what keeps the loop alive, which JavaScript shares.
  int32_t& refs() { return header_.refs; }
  bool hasClients() const { return clients_ != nullptr; }
  void setClients(std::shared_ptr<Clients> clients) { clients_ = std::move(clients); }

  int id() const override { return id_; }
  void wake() override;
  void fork() override;

 private:
  using Mode = Iteration::Mode;
  using Rest = Iteration::Rest;

  int descriptor() const override { return backend_.descriptor(); }
  Host* host() const override { return host_; }
  void embedIn(Host* outer) override;
  Rest turn(bool look) override;
  double arm() override;
  void sleep() override { header_.wake = kAsleep; }
  bool running() const override { return runs_ > 0; }
  bool alive() const override { return header_.refs > 0 || header_.fresh; }
  bool interrupted() const override { return interrupted_; }
  void closing(int fd) override;
  void close() override;

  double limitWait(double timeout) override;
  bool simulating() const override { return simulation_.advancing(); }
  bool simulateSleep() override;
  void waited(Rest rest) override;
  void interrupt() override;
  void forgetDescriptor() override;
  void failWatchers(int fd) override;

  void flush() override;
  void passOn() override;

  // Whether there are events that neither JavaScript nor a client has been offered.
  bool fresh() const { return header_.fresh || (clients_ && clients_->pending()); }
  Rest iterate(Mode mode, int flags);
  void onPending();
  void deliver();
  void deliverToClients(int lowestLevel);
  int highestPendingLevel() const;
  void collect();
  void settle();

  Napi::ObjectReference headerArray_;
  Napi::ObjectReference recordArray_;
  Header& header_;
  Backend backend_{*this, *this};
  Timers timers_{*this};
  Simulation simulation_{*this};

  std::shared_ptr<Clients> clients_;  // null unless the loop was handed to another addon
  std::shared_ptr<Host> attachment_;
  Host* host_ = nullptr;
  int id_ = -1;
  bool attach_ = false;
  bool closed_ = false;
  bool interrupted_ = false;
  bool holding_ = false;  // whether we hold the reference on libev's loop
  bool polled_ = false;
  bool fedWhileAsleep_ = false;
  int runs_ = 0;
};
