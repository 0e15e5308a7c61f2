#pragma once

#include <condition_variable>
#include <mutex>
#include <thread>

#include "gdlz/kernel/base/sexpr.hpp"
#include "gdlz/play/ggp/server.hpp"
#include "gdlz/play/players/observer.hpp"
#include "spelling.hpp"

namespace gdlz::ggp {

using Clock = std::chrono::steady_clock;

// What a server tells of a move: everyone's actions or, where information is hidden, our own and our
// percepts.
struct News {
  std::vector<std::string> actions;
  std::vector<std::string> percepts;
};

// Our part in one match. One thread grounds and compiles the game while another thinks, on the rules as they
// are until the circuit is ready. Callers only wait, so they can always answer by their deadline.
class Seat {
 public:
  // Throws Error for faulty rules, or a role that they lack.
  Seat(const SourcePtr& rules, const std::string& role, ServerOptions options);
  ~Seat();
  Seat(const Seat&) = delete;
  Seat& operator=(const Seat&) = delete;

  void wait_until_ready(Clock::time_point deadline);
  bool hides_information() const { return direct_->model->signature().hides_information; }
  // None before the first turn.
  std::vector<std::string> last_answer();
  // The news has no actions on the first turn. The answer is in the spelling of the rules.
  std::string choose(News news, Clock::time_point deadline);
  void leave();

 private:
  struct Reasoner {
    std::shared_ptr<const Model> model;
    Path path;
    std::unique_ptr<Player> player;
    std::unique_ptr<Observer> observer;  // in place of those two, where information is hidden
  };

  std::shared_ptr<Reasoner> reasoner_for(const std::shared_ptr<const Model>& model) const;
  void compile(const SourcePtr& rules);
  void think();
  static void catch_up(Path& path, const std::vector<News>& moves);
  Decision decide(Reasoner& reasoner, const std::vector<News>& moves, std::uint64_t turn,
                  Clock::time_point deadline);
  void offer(std::uint64_t turn, const std::string& action);

  ServerOptions options_;
  std::atomic<bool> left_ = false;
  Spelling spelling_;
  std::shared_ptr<Reasoner> direct_;
  Agent agent_ = 0;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::shared_ptr<Reasoner> compiled_;
  bool is_ready_ = false;
  std::vector<News> moves_;
  std::uint64_t asked_ = 0;
  std::uint64_t answered_ = 0;
  Clock::time_point deadline_;
  std::string answer_;

  std::jthread compiler_;
  std::jthread thinker_;
};

}  // namespace gdlz::ggp
