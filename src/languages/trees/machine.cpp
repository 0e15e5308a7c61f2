#include "machine.hpp"

#include <fmt/format.h>

#include <bit>

#include "gdlz/kernel/base/limits.hpp"
#include "instances.hpp"

namespace gdlz::trees {

Machine::Machine(const Spec& spec, const Budget& budget) : spec_(spec), budget_(budget) {
  for (const auto& [atom, copies] : amounts_of(spec.start)) counts_[atom] = copies;
}

Amounts Machine::amounts_of(const Product& atoms) {
  std::map<std::size_t, Word> amounts;
  for (const Atom& atom : atoms) {
    const auto [entry, added] = numbers_.try_emplace(atom.str(), atoms_.size());
    if (added) atoms_.push_back(entry->first);
    amounts[entry->second] += atom.copies;
  }
  counts_.resize(atoms_.size());
  last_lacked_.resize(atoms_.size());
  return {amounts.begin(), amounts.end()};
}

Instance& Machine::instance_of(const NodePtr& node) {
  if (instances_.size() == limits::tree_nodes)
    throw Error(node->place, fmt::format("with the trees that it calls, this is past the limit of {} nodes",
                                         limits::tree_nodes));
  Instance& made = instances_.emplace_back(Instance{.node = node, .label = node->label()});
  if (node->is == Node::Is::Condition) made.needs = amounts_of(node->atoms);
  for (const NodePtr& child : node->children) made.children.push_back(&instance_of(child));
  if (node->is != Node::Is::Call) return made;
  const Atom& call = node->atoms[0];
  if (const auto found = spec_.operators.find(call.name); found != spec_.operators.end()) {
    const Arguments arguments = arguments_of(spec_, found->second.parameters, call);
    made.is_action = true;
    made.needs = amounts_of(substituted(found->second.inputs, arguments));
    made.gives = amounts_of(substituted(found->second.outputs, arguments));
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
  if (visits_ % between_checks == 0) budget_.check(visits_, fired_.capacity() * sizeof(std::uintptr_t));
}

bool Machine::has(const Amounts& needs) {
  const auto lacked =
      std::ranges::find_if(needs, [&](const auto& need) { return counts_[need.first] < need.second; });
  if (lacked != needs.end()) last_lacked_[lacked->first] = visits_;
  return lacked == needs.end();
}

std::string Machine::lacking(const Amounts& needs) const {
  std::string text;
  for (const auto& [atom, copies] : needs) {
    if (counts_[atom] < copies)
      text += (text.empty() ? "" : ", ") +
              (copies == 1 ? atoms_[atom]
                           : fmt::format("{} of {} {}", copies - counts_[atom], copies, atoms_[atom]));
  }
  return text;
}

void Machine::fire(const Instance& action) {
  for (const auto& [atom, copies] : action.needs) counts_[atom] -= copies;
  for (const auto& [atom, copies] : action.gives) {
    if (__builtin_add_overflow(counts_[atom], copies, &counts_[atom]))
      throw LimitReached(fmt::format("there are more than 2^63 copies of {}", atoms_[atom]));
  }
  fired_.push_back(&action);
}

void Machine::undo_to(std::size_t moves) {
  for (; fired_.size() > moves; fired_.pop_back()) {
    for (const auto& [atom, copies] : fired_.back()->gives) counts_[atom] -= copies;
    for (const auto& [atom, copies] : fired_.back()->needs) counts_[atom] += copies;
  }
}

std::map<std::string, Word> Machine::state() const {
  std::map<std::string, Word> held;
  for (std::size_t atom = 0; atom < atoms_.size(); ++atom) {
    if (counts_[atom] > 0) held[atoms_[atom]] = counts_[atom];
  }
  return held;
}

// Brent's method: the round to compare with moves on at each power of two.
bool Machine::LoopWatch::repeats_for_ever(const Machine& machine,
                                          const std::vector<std::uintptr_t>& control) {
  bool repeats = rounds_ > 0 && control == control_;
  for (std::size_t atom = 0; atom < counts_.size() && repeats; ++atom) {
    repeats = machine.counts_[atom] == counts_[atom] ||
              (machine.counts_[atom] > counts_[atom] && machine.last_lacked_[atom] <= since_);
  }
  if (std::has_single_bit(++rounds_)) {
    counts_ = machine.counts_;
    control_ = control;
    since_ = machine.visits_;
  }
  return repeats;
}

}  // namespace gdlz::trees
