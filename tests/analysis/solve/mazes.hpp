#pragma once

#include <fmt/ranges.h>

#include "gdlz/analysis/solve/answer.hpp"
#include "testing.hpp"

namespace gdlz::test {

// A game on a random graph, with its answers by plain backward induction on that graph.
class Maze {
 public:
  Maze(std::uint64_t seed, std::size_t agents) : agents_(agents) {
    Random random(seed);
    const bool has_cycles = random.below(2) == 0;
    const std::vector<std::vector<int>> scales{{0, 100}, {0, 50, 100}, {0, 10, 35, 50, 60, 80, 100}};
    const std::vector<int>& scale = scales[random.below(has_cycles && agents == 2 ? 2 : 3)];
    rooms_.resize(6 + random.below(20));
    for (std::size_t at = 0; at < rooms_.size(); ++at) {
      Room& room = rooms_[at];
      room.mover = random.below(agents);
      room.reward = scale[random.below(scale.size())];
      if (at + 1 == rooms_.size() || (at > 1 && random.below(5) == 0)) continue;
      for (std::size_t doors = 1 + random.below(3); doors > 0; --doors) {
        const std::size_t ahead = at + 1 + random.below(std::min<std::size_t>(5, rooms_.size() - at - 1));
        room.doors.insert(has_cycles && random.below(3) == 0 ? random.below(at + 1) : ahead);
      }
    }
    for (const Room& room : rooms_) worths_.push_back({room.doors.empty() ? room.reward : endless(), 0});
    // Round k has the worths of the game that is cut off after k moves.
    for (std::size_t round = 0; round < rooms_.size(); ++round) worths_ = backed_up();
  }

  std::string text() const {
    std::string rules = fmt::format(
        "agents A{}; vars x; actions go(n), noop; initial <-> x = 0;"
        "forall r in agents, n in 0..{}: does(go^r(n)) -> x' = n;\n",
        agents_ == 2 ? ", B" : "", rooms_.size() - 1);
    for (std::size_t at = 0; at < rooms_.size(); ++at) {
      const Room& room = rooms_[at];
      const std::string when = fmt::format("x = {} -> ", at);
      for (const std::size_t door : room.doors)
        rules += fmt::format("{}legal(go^{}({}));", when, "AB"[room.mover], door);
      if (agents_ == 2) rules += fmt::format("{}legal(noop^{});", when, "BA"[room.mover]);
      if (!room.doors.empty()) continue;
      rules += fmt::format("{0}terminal; {0}reward(A) = {1};", when, room.reward);
      if (agents_ == 2) rules += fmt::format("{}reward(B) = {};", when, 100 - room.reward);
      if (room.reward == 100) rules += when + "wins(A);";
      if (room.reward == 0 && agents_ == 2) rules += when + "wins(B);\n";
    }
    return rules;
  }

  int value() const { return worths_[0].reward; }

  void check(const Answer& answer, const Model& model) const {
    CHECK(answer.values == rewards());
    std::vector<Agent> winners;
    if (value() == 100 || (value() == 0 && agents_ == 2)) winners.push_back(value() == 100 ? 0 : 1);
    CHECK(answer.winners == winners);
    std::set<std::string> best;
    for (const std::size_t door : rooms_[0].doors) {
      if (worths_[door].reward == value()) best.insert(fmt::format("go({})", door));
    }
    std::set<std::string> found;
    for (const Action& action : answer.best.at(rooms_[0].mover).members())
      found.insert(action.str(model.signature()));
    CHECK(answer.has_all_best);
    CHECK(found == best);
  }

  void check(const Path& line) const {
    const Model& model = line.model();
    CHECK(read_path(model, test::text(line.text())).length() == line.length());
    for (std::size_t stage = 0; stage <= line.length(); ++stage)
      CHECK(worths_[model.layout().var(line.state(stage), 0).to_size()].reward == value());
    if (value() == endless()) return;
    CHECK(line.complete());
    CHECK(line.length() == worths_[0].moves);
  }

 private:
  struct Room {
    std::size_t mover = 0;
    int reward = 0;  // the first agent's, if there is no door
    std::set<std::size_t> doors;
  };
  struct Worth {
    int reward;
    std::size_t moves;
  };

  int endless() const { return agents_ == 1 ? 0 : 50; }
  std::vector<Integer> rewards() const {
    return agents_ == 1 ? std::vector<Integer>{value()} : std::vector<Integer>{value(), 100 - value()};
  }

  std::vector<Worth> backed_up() const {
    const auto rank = [&](std::size_t at) {
      const int moves = static_cast<int>(worths_[at].moves);
      return std::pair(worths_[at].reward, worths_[at].reward > endless() ? -moves : moves);
    };
    std::vector<Worth> next = worths_;
    for (std::size_t at = 0; at < rooms_.size(); ++at) {
      const std::set<std::size_t>& doors = rooms_[at].doors;
      if (doors.empty()) continue;
      next[at] = worths_[rooms_[at].mover == 0 ? std::ranges::max(doors, {}, rank)
                                               : std::ranges::min(doors, {}, rank)];
      ++next[at].moves;
    }
    return next;
  }

  std::size_t agents_;
  std::vector<Room> rooms_;
  std::vector<Worth> worths_;  // by room
};

// Against backward induction on the state graph, which the mazes check in turn.
inline void check_by_the_graph(const Answer& answer, const Path& path) {
  const Answer expected = solve(path, {}, Method::Search, Wanted::Line);
  CHECK(answer.values == expected.values);
  CHECK(answer.winners == expected.winners);
  CHECK(answer.has_all_best);
  const auto sorted = [&](const ActionSet& actions) {
    std::set<std::string> texts;
    for (const Action& action : actions.members()) texts.insert(action.str(path.model().signature()));
    return texts;
  };
  for (Agent agent = 0; agent < expected.best.size(); ++agent)
    CHECK(sorted(answer.best.at(agent)) == sorted(expected.best[agent]));
  if (answer.line && !expected.winners.empty()) CHECK(answer.line->length() == expected.line->length());
}

}  // namespace gdlz::test
