// Inside a Par nothing is taken back, since others may have used it. A selector commits to its first child
// that can move, and a Repeat ends when a new round cannot start.
#include <fmt/format.h>

#include "machine.hpp"

namespace gdlz::trees {
namespace {

using Is = Node::Is;
enum class Turn : std::uint8_t { Fired, Done, Waits };

// A node that is under way. A turn in which it waits leaves it able to try again.
class Process {
 public:
  explicit Process(Instance& instance) : instance_(&instance) {}

  Turn step(Machine& machine) {
    machine.count_visit();
    const Turn turn = instance_->is_action ? act(machine) : step_within(machine);
    instance_->outcome = turn == Turn::Waits ? Run::Outcome::Failure : Run::Outcome::Success;
    return turn;
  }

  void add_control(std::vector<std::uintptr_t>& control) const {
    control.insert(control.end(), {reinterpret_cast<std::uintptr_t>(instance_), position_, running_.size()});
    for (const Process& process : running_) process.add_control(control);
  }

  void add_waits(const Machine& machine, const std::string& who, Diagnostics& waits) const {
    constexpr std::size_t most_shown = 50;
    if (waits.size() > most_shown) return;
    const std::string lacking = machine.lacking(*instance_);
    if (running_.empty() && (!lacking.empty() || instance_->children.empty())) {
      return waits.push_back(
          {Severity::Note, instance_->node->place,
           fmt::format("{} waits at {} for {}", who, instance_->label, lacking.empty() ? "ever" : lacking),
           ""});
    }
    for (const Process& process : running_)
      process.add_waits(machine, who.empty() ? process.instance_->label : who, waits);
    for (std::size_t i = 0;
         running_.empty() && i < (instance_->node->is == Is::Sel ? instance_->children.size() : 1); ++i)
      Process(*instance_->children[i]).add_waits(machine, who, waits);
  }

  const Instance* running_repeat() const {
    if (instance_->node->is == Is::Repeat) return instance_;
    for (const Process& process : running_) {
      if (const Instance* found = process.running_repeat()) return found;
    }
    return nullptr;
  }

 private:
  Turn act(Machine& machine) {
    if (position_ > 0) return Turn::Done;
    if (!machine.act(*instance_)) return Turn::Waits;
    position_ = 1;
    return Turn::Fired;
  }

  Turn step_within(Machine& machine) {
    const Is is = instance_->node->is;
    if (is == Is::Seq) return step_sequence(machine);
    if (is == Is::Par) return step_parallel(machine);
    if (!running_.empty()) {
      const Turn turn = running_[0].step(machine);
      if (turn != Turn::Done || is != Is::Repeat) return turn;
      running_.clear();
    }
    for (std::size_t i = 0; i < instance_->children.size() && machine.admits(*instance_); ++i) {
      Process child(*instance_->children[i]);
      const Turn turn = child.step(machine);
      if (turn == Turn::Done && is == Is::Repeat) throw Endless(instance_);
      if (turn == Turn::Waits) continue;
      running_.push_back(std::move(child));
      return turn;
    }
    return is == Is::Repeat ? Turn::Done : Turn::Waits;
  }

  Turn step_sequence(Machine& machine) {
    for (; position_ < instance_->children.size(); ++position_, running_.clear()) {
      if (running_.empty()) running_.emplace_back(*instance_->children[position_]);
      if (const Turn turn = running_[0].step(machine); turn != Turn::Done) return turn;
    }
    return Turn::Done;
  }

  // The children that remain are a queue, and whoever has had a turn goes to its back.
  Turn step_parallel(Machine& machine) {
    for (; position_ < instance_->children.size(); ++position_)
      running_.emplace_back(*instance_->children[position_]);
    for (std::size_t left = running_.size(); left > 0; --left) {
      const Turn turn = running_[0].step(machine);
      std::rotate(running_.begin(), running_.begin() + 1, running_.end());
      if (turn == Turn::Fired) return turn;
      if (turn == Turn::Done) running_.pop_back();
    }
    return running_.empty() ? Turn::Done : Turn::Waits;
  }

  Instance* instance_;
  std::size_t position_ = 0;
  std::vector<Process> running_;
};

}  // namespace

Diagnostics run_in_parallel(Machine& machine, Instance& par) {
  Process process(par);
  Machine::LoopWatch watch;
  std::vector<std::uintptr_t> control;
  Turn turn = Turn::Fired;
  while ((turn = process.step(machine)) == Turn::Fired) {
    control.clear();
    process.add_control(control);
    if (watch.repeats_for_ever(machine, control))
      throw Endless(process.running_repeat() != nullptr ? process.running_repeat() : &par);
  }
  if (turn == Turn::Done) return {};
  Diagnostics waits{
      {Severity::Error, par.node->place, "Par fails: all its children that remain are waiting", ""}};
  process.add_waits(machine, "", waits);
  return waits;
}

}  // namespace gdlz::trees
