#include <fmt/format.h>

#include "gdlz/kernel/base/escape.hpp"
#include "machine.hpp"

namespace gdlz::trees {
namespace {

using Is = Node::Is;
using Outcome = Run::Outcome;

constexpr std::size_t longest_trace = 200;

class Runner {
 public:
  Runner(const Spec& spec, const NodePtr& call, const Budget& budget)
      : machine_(spec, call, budget), root(machine_.root()) {}

  Run run() {
    try {
      run_.outcome = visit(root, 0) ? Outcome::Success : Outcome::Failure;
    } catch (const Endless& endless) {
      run_.outcome = Outcome::Endless;
      run_.cause = {{Severity::Error, endless.repeat->node->place, "this Repeat can never end",
                     "its rounds use up nothing that they need"}};
    }
    run_.visits = machine_.visits();
    if (run_.outcome == Outcome::Failure && run_.cause.empty())
      run_.cause = {{Severity::Error, failed_->node->place, failed_->label + " fails: " + reason_, ""}};
    if (run_.outcome == Outcome::Success) {
      run_.cause.clear();
      run_.state = machine_.state();
    }
    for (std::size_t i = 0; i < machine_.moves(); ++i)
      run_.moves.append(i == 0 ? "" : "; ").append(machine_.move_text(i));
    return std::move(run_);
  }

 private:
  bool visit(Instance& instance, std::size_t depth) {
    machine_.count_visit();
    const std::size_t line = run_.trace.size();
    if (line < longest_trace) run_.trace.push_back({depth, instance.label, Outcome::Endless, ""});
    instance.outcome = Outcome::Endless;
    const bool succeeds = evaluate(instance, depth + 1);
    instance.outcome = succeeds ? Outcome::Success : Outcome::Failure;
    if (line < longest_trace)
      run_.trace[line] = {depth, instance.label, *instance.outcome,
                          !succeeds && failed_ == &instance ? reason_ : ""};
    return succeeds;
  }

  bool fail(const Instance& instance, std::string reason) {
    failed_ = &instance;
    reason_ = std::move(reason);
    run_.cause.clear();
    return false;
  }

  // A failure leaves no trace in the state.
  bool attempt(Instance& instance, std::size_t depth) {
    const std::size_t moves = machine_.moves();
    if (visit(instance, depth)) return true;
    machine_.undo_to(moves);
    return false;
  }

  // Its trace is the actions in the order in which they fired, and then who waits.
  bool interleave(Instance& par, std::size_t depth) {
    const std::size_t before = machine_.moves();
    Diagnostics waits = run_in_parallel(machine_, par);
    for (std::size_t i = before; i < machine_.moves() && run_.trace.size() < longest_trace; ++i)
      run_.trace.push_back({depth, machine_.move_text(i), Outcome::Success, ""});
    if (waits.empty()) return true;
    std::string reason;
    for (const Diagnostic& wait : std::span(waits).subspan(1))
      reason += (reason.empty() ? "" : "; ") + wait.message;
    fail(par, reason);
    run_.cause = std::move(waits);
    return false;
  }

  bool evaluate(Instance& instance, std::size_t depth) {
    if (instance.is_action ? !machine_.act(instance) : !machine_.admits(instance))
      return fail(instance, "it lacks " + machine_.lacking(instance));
    switch (instance.node->is) {
      case Is::Sel:
        if (instance.children.empty()) return fail(instance, "it has no children");
        return std::ranges::any_of(instance.children,
                                   [&](Instance* child) { return attempt(*child, depth); });
      case Is::Repeat:
        for (Machine::LoopWatch watch; attempt(*instance.children[0], depth);) {
          if (watch.repeats_for_ever(machine_)) throw Endless(&instance);
        }
        return true;
      case Is::Par: return interleave(instance, depth);
      default:
        return std::ranges::all_of(instance.children, [&](Instance* child) { return visit(*child, depth); });
    }
  }

  Machine machine_;
  Run run_;
  const Instance* failed_ = nullptr;
  std::string reason_;

 public:
  Instance& root;
};

void add_to_dot(const Instance& instance, std::map<const Instance*, std::size_t>& numbers,
                std::string& text) {
  static const std::map<std::optional<Outcome>, std::string_view> colours{{{}, "white"},
                                                                          {Outcome::Success, "#8fd9c4"},
                                                                          {Outcome::Failure, "#eaa880"},
                                                                          {Outcome::Endless, "#f7f1a0"}};
  const std::size_t number = numbers.size();
  if (!numbers.emplace(&instance, number).second) return;
  text += fmt::format("  n{} [label={}, shape={}, fillcolor=\"{}\"];\n", number, dot_string(instance.label),
                      instance.is_action ? "ellipse" : "box", colours.at(instance.outcome));
  for (const Instance* child : instance.children) {
    add_to_dot(*child, numbers, text);
    text += fmt::format("  n{} -> n{};\n", number, numbers[child]);
  }
}

}  // namespace

Run run(const Spec& spec, const NodePtr& call, const Budget& budget) {
  return Runner(spec, call, budget).run();
}

std::string to_dot(const Spec& spec, const NodePtr& call, const Budget& budget) {
  Runner runner(spec, call, budget);
  runner.run();
  std::string text =
      "digraph tree {\n  ordering=out;\n  fontname=Helvetica;\n  label=\"green: succeeded   orange: failed   "
      "yellow: never ends   white: not run\";\n"
      "  node [style=filled, fontname=Helvetica];\n";
  std::map<const Instance*, std::size_t> numbers;
  add_to_dot(runner.root, numbers, text);
  return text + "}\n";
}

}  // namespace gdlz::trees
