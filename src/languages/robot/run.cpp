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
        model_(world, start),
        state_(model_.initial()),
        places_{program, world, model_, state_, {}, {}},
        budget_(budget) {}

  Run run;

  Scene scene() const { return model_.scene_of(state_); }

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

  Point robot() const { return model_.place(state_, 0); }
  bool item_passes(const Phrase& filter, std::size_t item) const {
    return passes(filter, places_.world.start.items[item - 1]);
  }

  // False if the world does not allow it.
  bool act(Symbol symbol, std::size_t item = 0) {
    if (!model_.allows(state_, symbol, item)) return false;
    if (symbol <= Right) count_step();
    model_.perform(state_, symbol, item);
    run.moves.append(run.moves.empty() ? "" : "; ").append(model_.signature().actions[symbol].name);
    symbol <= Right ? run.route.push_back(robot()) : void(run.moves += fmt::format("({})", item));
    return true;
  }

  // Whether every step succeeds. Its effects stay only then, and only if it `keeps` them.
  bool attempt(const Phrase& statement, bool keeps) {
    const auto [state, moves, route, failures] =
        std::tuple(state_, run.moves.size(), run.route.size(), failures_);
    ++trials_;
    perform(statement);
    --trials_;
    const bool succeeds = std::exchange(failures_, failures) == failures;
    if (succeeds && keeps) return true;
    state_ = state;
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
      case Is::RobotAt: return !places_.among({robot()}, situation[0]).empty();
      case Is::ItemAt: return !places_.among(places_.cells_with(situation[0]), situation[1]).empty();
      default:
        for (std::size_t item = 1; item <= model_.items(); ++item) {
          if (RobotModel::holds(state_, item) && item_passes(situation[0], item)) return true;
        }
        return false;
    }
  }

  // Runs a `while` loop. Programs are deterministic, so a repeated state means that the loop never ends.
  void loop(const Phrase& statement) {
    const std::size_t bytes_before = remembered_bytes_;
    for (std::set<State> seen; holds(statement[0]); perform(statement[1])) {
      remembered_bytes_ += 2 * sizeof(State) + state_.size() * sizeof(Word);
      if (seen.insert(state_).second) continue;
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

  void step_to(Point neighbour) {
    for (const Symbol direction : {Up, Down, Left, Right}) {
      if (model_.beside(state_, direction) == neighbour && act(direction)) return;
    }
  }

  std::string obstacle_at(Point point) const {
    return point.str() + (places_.world.contains(point) ? " is a wall" : " is off the grid");
  }

  void move(const Phrase& statement) {
    if (!act(statement.direction)) fail(statement, obstacle_at(model_.beside(state_, statement.direction)));
  }

  void visit(const Phrase& statement) {
    budget_.check_time();
    const Area goals = places_.cells(statement[0]);
    const Area avoided = statement.parts.size() > 1 ? places_.cells(statement[1]) : Area();
    if (goals.empty()) return fail(statement, "the place to visit is empty");
    if (goals.size() == 1 && !places_.world.is_free(goals[0])) return fail(statement, obstacle_at(goals[0]));
    if (!router_) router_.emplace(places_.world);
    const auto route = router_->shortest_route(robot(), goals, avoided);
    if (!route)
      return fail(statement, fmt::format("no way leads there from {}{}", robot().str(),
                                         avoided.empty() ? "" : " outside the avoided area"));
    for (const Point point : *route) step_to(point);
  }

  void handle(const Phrase& statement) {
    const bool picks = statement.is == Is::Pick;
    bool any = false;
    for (std::size_t item = 1; item <= model_.items() && (!any || statement.takes_every); ++item)
      any = (item_passes(statement[0], item) && act(picks ? Pick : Drop, item)) || any;
    if (!any)
      fail(statement, picks ? "there is no such item at " + robot().str() : "the robot holds no such item");
  }

  RobotModel model_;
  State state_;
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
  interpreter.run.scene = interpreter.scene();
  return std::move(interpreter.run);
}

void check_program(const SourcePtr& program, const World& world, Diagnostics& warnings) {
  parse(program, world, warnings);
}

}  // namespace gdlz::robot
