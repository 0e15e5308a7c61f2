#pragma once

#include <future>

#include "seat.hpp"

namespace gdlz::ggp {

// Answers the protocol's messages, from any thread. It is in one match at a time.
class Protocol {
 public:
  explicit Protocol(ServerOptions options) : options_(std::move(options)) {}

  // Throws Error for a message that is malformed.
  std::string answer(const std::string& text);
  void leave_match();

 private:
  using Joining = std::shared_future<std::shared_ptr<Seat>>;

  std::string start(const SExpr& message, Clock::time_point received);
  std::string play(const SExpr& message, Clock::time_point received);
  // Nothing unless the rules are read by the deadline.
  static std::shared_ptr<Seat> seat_of(const Joining& joining, Clock::time_point deadline);

  ServerOptions options_;
  std::mutex mutex_;
  std::string match_;  // empty between matches
  double play_clock_ = 0;
  Joining joining_;
  std::vector<std::future<void>> leaving_;
};

}  // namespace gdlz::ggp
