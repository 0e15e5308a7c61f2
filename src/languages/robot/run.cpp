#include "gdlz/languages/robot/run.hpp"

#include <fmt/format.h>

#include <set>

#include "places.hpp"
#include "routes.hpp"

namespace gdlz::robot {
namespace {

using Is = Phrase::Is;

class Interpreter {
 public:
  Interpreter(const SourcePtr& program, const World& world, const Scene& start, const Budget& budget)
      : run{start, {start.robot}, {}, {}},
        scene_(run.scene),
        places_{program, world, scene_, {}, {}},

        budget_(budget) {}

  Run run;

  void perform(const Phrase& statement) {
    count_step();
    switch (statement.is) {
      case Is::Block:
        for (const Phrase& part : statement.parts) perform(part);
        return;
      case Is::If: return holds(statement[0]) ? perform(statement[1]) : void();
      case Is::While: return loop(statement);
      case Is::Repeat:
        for (int round = 0; round < statement.point.x; ++round) perform(statement[0]);
        return;
      case Is::Foreach: return for_each(statement);
      case Is::Strict: return static_cast<void>(attempt(statement[0], true));
      case Is::Move: return move(statement);
      case Is::Visit: return visit(statement);
      default: return handle(statement);
    }
  }

 private:
  void count_step() {
    constexpr std::uint64_t between_checks = 64;
    budget_.check_states(++steps_);
    if (steps_ % between_checks == 0)
      budget_.check(steps_, run.moves.capacity() + run.route.capacity() * sizeof(Point) + remembered_bytes_);
  }

  void fail(const Phrase& statement, const std::string& reason) {
    ++failures_;
    if (trials_ == 0 && reported_.insert(statement.offset).second)
      run.failures.push_back(
          {Severity::Warning, {places_.program, statement.offset}, "unrealizable: " + reason, ""});
  }

  void note(const std::string& action) { run.moves.append(run.moves.empty() ? "" : "; ").append(action); }

  // Whether every step succeeds. Its effects stay only then, and only if it `keeps` them.
  bool attempt(const Phrase& statement, bool keeps) {
    const auto [scene, moves, route, failures] =
        std::tuple(scene_, run.moves.size(), run.route.size(), failures_);
    ++trials_;
    perform(statement);
    --trials_;
    const bool succeeds = std::exchange(failures_, failures) == failures;
    if (succeeds && keeps) return true;
    scene_ = scene;
    run.moves.resize(moves);
    run.route.resize(route);
    return succeeds;
  }

  bool holds(const Phrase& situation) {
    switch (situation.is) {
      case Is::Not: return !holds(situation[0]);
      case Is::And: return holds(situation[0]) && holds(situation[1]);
      case Is::Or: return holds(situation[0]) || holds(situation[1]);
      case Is::Possible: return attempt(situation[0], false);
      case Is::RobotAt: return !places_.among({scene_.robot}, situation[0]).empty();
      case Is::ItemAt: return !places_.among(places_.cells_with(situation[0]), situation[1]).empty();
      default:
        return std::ranges::any_of(
            scene_.items, [&](const Item& item) { return item.is_held && passes(situation[0], item); });
    }
  }

  // Runs a `while` loop. Programs are deterministic, so a repeated scene means that the loop never ends.
  void loop(const Phrase& statement) {
    const std::size_t bytes_before = remembered_bytes_;
    for (std::set<Scene> seen; holds(statement[0]); perform(statement[1])) {
      remembered_bytes_ += 2 * sizeof(Scene) + scene_.items.size() * sizeof(Item);
      if (seen.insert(scene_).second) continue;
      fail(statement, fmt::format("this loop can never end: after {} everything is as it was before",
                                  counted(seen.size(), "round")));
      break;
    }
    remembered_bytes_ = bytes_before;
  }

  void for_each(const Phrase& statement) {
    const auto go_through = [&](auto& variable, const auto& values) {
      const auto outer = variable;
      for (const auto& value : values) {
        variable = value;
        perform(statement[1]);
      }
      variable = outer;
    };
    statement[0].sort == Phrase::Sort::Area ? go_through(places_.loop_point, places_.cells(statement[0]))
                                            : go_through(places_.loop_area, places_.areas(statement[0]));
  }

  void step_to(Point to) {
    count_step();
    const Point from = std::exchange(scene_.robot, to);
    if (to.x != from.x) note(to.x > from.x ? "right" : "left");
    if (to.y != from.y) note(to.y > from.y ? "up" : "down");
    run.route.push_back(to);
    for (Item& item : scene_.items) item.at = item.is_held ? to : item.at;
  }

  std::string obstacle_at(Point point) const {
    return point.str() + (places_.world.contains(point) ? " is a wall" : " is off the grid");
  }

  void move(const Phrase& statement) {
    const Point to{scene_.robot.x + statement.point.x, scene_.robot.y + statement.point.y};
    places_.world.is_free(to) ? step_to(to) : fail(statement, obstacle_at(to));
  }

  void visit(const Phrase& statement) {
    budget_.check_time();
    const Area goals = places_.cells(statement[0]);
    const Area avoided = statement.parts.size() > 1 ? places_.cells(statement[1]) : Area();
    if (goals.empty()) return fail(statement, "the place to visit is empty");
    if (goals.size() == 1 && !places_.world.is_free(goals[0])) return fail(statement, obstacle_at(goals[0]));
    if (!router_) router_.emplace(places_.world);
    const auto route = router_->shortest_route(scene_.robot, goals, avoided);
    if (!route)
      return fail(statement, fmt::format("no way leads there from {}{}", scene_.robot.str(),
                                         avoided.empty() ? "" : " outside the avoided area"));
    for (const Point point : *route) step_to(point);
  }

  void handle(const Phrase& statement) {
    const bool picks = statement.is == Is::Pick;
    bool any = false;
    for (std::size_t number = 0; Item & item : scene_.items) {
      ++number;
      if (item.is_held == picks || item.at != scene_.robot || !passes(statement[0], item) ||
          (any && statement.word.empty()))
        continue;
      item.is_held = picks;
      note(fmt::format("{}({})", picks ? "pick" : "drop", number));
      any = true;
    }
    if (!any)
      fail(statement,
           picks ? "there is no such item at " + scene_.robot.str() : "the robot holds no such item");
  }

  Scene& scene_;
  Places places_;
  std::optional<Router> router_;  // its tables are as large as the world, so it waits for the first visit
  const Budget& budget_;
  std::uint64_t steps_ = 0;
  std::uint64_t failures_ = 0;
  std::size_t trials_ = 0;
  std::size_t remembered_bytes_ = 0;
  std::set<std::size_t> reported_;
};

}  // namespace

Run run(const SourcePtr& program, const World& world, const Scene& start, Diagnostics& warnings,
        const Budget& budget) {
  Interpreter interpreter(program, world, start, budget);
  interpreter.perform(parse(program, world, warnings));
  return std::move(interpreter.run);
}

void check_program(const SourcePtr& program, const World& world, Diagnostics& warnings) {
  parse(program, world, warnings);
}

}  // namespace gdlz::robot
