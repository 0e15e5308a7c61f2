#include "machine.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <bit>

#include "gdlz/kernel/base/limits.hpp"
#include "instances.hpp"

namespace gdlz::trees {

Machine::Machine(const Spec& spec, const NodePtr& call, const Budget& budget)
    : spec_(spec), call_(call), budget_(budget) {
  Signature& signature = formulas_->signature();
  signature.names = {"agent"};
  signature.agents = 1;
  signature.props.add("stopped", {});
  const Amounts start = amounts_of(spec.start, std::bind_front(&Machine::slot_of, this));
  instance_of(call);
  signature.add_action({"stop", {}});
  world_ = std::make_unique<World>(formulas_, std::move(actions_), start);
  state_ = world_->initial();
  last_lacked_.resize(slots_.size());
}

std::size_t Machine::slot_of(const Atom& atom) {
  const auto [entry, added] = slots_.try_emplace(atom.str(), slots_.size());
  if (added) formulas_->signature().vars.add(entry->first, {});
  return entry->second;
}

void Machine::add_actions(Instance& instance, const Atom& call) {
  Signature& signature = formulas_->signature();
  const auto add = [&](const Atom& ground) {
    const std::string name = ground.str();
    const std::optional<std::size_t> known = signature.find_action(name);
    if (!known) actions_.push_back(ground_action(spec_, ground, std::bind_front(&Machine::slot_of, this)));
    instance.actions.push_back(known ? *known : signature.add_action({name, {}}));
  };
  instance.is_action = true;
  if (call.arguments.size() == spec_.operators.at(call.name).parameters.size()) return add(call);
  if (!constants_) {
    Spec with_call = spec_;
    with_call.call = call_;
    constants_.emplace(with_call);
  }
  require_within(std::span(constants_->of_operators.at(call.name)).subspan(call.arguments.size()), matches_,
                 limits::tree_nodes, "actions");
  constants_->for_each_completion(call, add);
  matches_ += instance.actions.size();
}

Instance& Machine::instance_of(const NodePtr& node) {
  if (instances_.size() == limits::tree_nodes)
    throw Error(node->place, fmt::format("with the trees that it calls, this is past the limit of {} nodes",
                                         limits::tree_nodes));
  Instance& made = instances_.emplace_back(Instance{.node = node, .label = node->label()});
  if (node->is == Node::Is::Condition)
    made.needs = amounts_of(node->atoms, std::bind_front(&Machine::slot_of, this));
  for (const NodePtr& child : node->children) made.children.push_back(&instance_of(child));
  if (node->is != Node::Is::Call) return made;
  const Atom& call = node->atoms[0];
  if (spec_.operators.contains(call.name)) {
    add_actions(made, call);
    return made;
  }
  Instance*& body = bodies_[made.label];
  if (body == nullptr) body = &instance_of(body_of(spec_, call));
  made.children.push_back(body);
  return made;
}

void Machine::count_visit() {
  constexpr std::uint64_t between_checks = 4096;
  budget_.check_states(++visits_);
  if (visits_ % between_checks == 0) budget_.check(visits_, fired_.capacity() * sizeof(std::size_t));
}

bool Machine::has(const Amounts& needs) {
  const std::optional<std::size_t> lacked = world_->first_lacking(state_, needs);
  if (lacked) last_lacked_[*lacked] = visits_;
  return !lacked;
}

bool Machine::act(const Instance& instance) {
  const auto action = std::ranges::find_if(
      instance.actions, [&](std::size_t one) { return has(world_->actions()[one].needs); });
  if (action == instance.actions.end()) return false;
  world_->fire(state_, *action);
  fired_.push_back(*action);
  return true;
}

std::string Machine::lacking(const Instance& instance) const {
  std::vector<std::string> parts;
  if (instance.is_action && (instance.actions.size() != 1 ||
                             world_->signature().actions[instance.actions[0]].name != instance.label)) {
    const Atom& call = instance.node->atoms[0];
    const Operator& rule = spec_.operators.at(call.name);
    const Node inputs{
        Node::Is::Condition, {}, substituted(rule.inputs, arguments_of(spec_, rule.parameters, call)), {}};
    return "a match for " + inputs.label().substr(1);
  }
  for (const auto& [atom, copies] :
       instance.is_action ? world_->actions()[instance.actions[0]].needs : instance.needs) {
    const Integer short_by = copies - world_->copies(state_, atom);
    const std::string name = world_->signature().var_name(atom);
    if (short_by > 0)
      parts.push_back(copies == 1 ? name : fmt::format("{} of {} {}", short_by.str(), copies, name));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

void Machine::undo_to(std::size_t moves) {
  for (; fired_.size() > moves; fired_.pop_back()) world_->take_back(state_, fired_.back());
}

std::map<std::string, Word> Machine::state() const {
  std::map<std::string, Word> held;
  for (const auto& [name, atom] : slots_) {
    const Integer copies = world_->copies(state_, atom);
    if (!copies.is_word()) throw LimitReached(fmt::format("there are more than 2^63 copies of {}", name));
    if (copies > 0) held[name] = copies.word();
  }
  return held;
}

// Brent's method: the round to compare with moves on at each power of two.
bool Machine::LoopWatch::repeats_for_ever(const Machine& machine,
                                          const std::vector<std::uintptr_t>& control) {
  bool repeats = rounds_ > 0 && control == control_;
  for (std::size_t atom = 0; atom < machine.slots_.size() && repeats; ++atom) {
    const std::strong_ordering order =
        machine.world_->copies(machine.state_, atom) <=> machine.world_->copies(state_, atom);
    repeats = order == 0 || (order > 0 && machine.last_lacked_[atom] <= since_);
  }
  if (std::has_single_bit(++rounds_)) {
    state_ = machine.state_;
    control_ = control;
    since_ = machine.visits_;
  }
  return repeats;
}

}  // namespace gdlz::trees
