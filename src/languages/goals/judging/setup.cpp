// The setup for all states at once. What a statement comes to remember can change where others are looked at,
// so each pass settles the earliest such event, and the next pass starts with it.
#include "setup.hpp"

namespace gdlz::goals {
namespace {

// A statement is known by its offset.
using Instance = std::pair<std::size_t, Objects>;

struct Settled {
  std::map<std::size_t, Objects> locked;    // game-conserved, to the first objects that satisfied it
  std::map<Instance, std::size_t> latched;  // game-optional, from that state on
};

class SetupPass {
 public:
  SetupPass(const Lowered& lowered, Columns& columns, Settled& settled)
      : lowered_(lowered), columns_(columns), settled_(settled) {}

  std::vector<std::pair<Objects, Column>> witnesses;

  // A part is given the states in which it is looked at.
  Column holds(const SetupPart& part, const Column& asked) {
    Column found = columns_.column(false);
    if (asked.none()) return found;
    switch (part.is) {
      case Is::Not: return asked - holds(part.parts[0], asked);
      case Is::And:
        found = asked;
        for (const SetupPart& inner : part.parts) found = holds(inner, found);
        return found;
      case Is::Or:
        for (const SetupPart& inner : part.parts) found |= holds(inner, asked - found);
        return found;
      case Is::Optional: return optional(part, asked);
      case Is::Conserved: return conserved(part, asked);
      default: return quantified(part, asked);
    }
  }

  // False if this pass was right as it stood.
  bool settle_earliest() {
    const Instance* latch = nullptr;
    std::size_t earliest = lock_state_;
    for (const auto& [instance, seen] : optionals_) {
      if (seen.first >= earliest || seen.missed.find_next(seen.first) == Column::npos) continue;
      earliest = seen.first;
      latch = &instance;
    }
    if (latch != nullptr) return settled_.latched.emplace(*latch, earliest).second;
    return lock_state_ != Column::npos && settled_.locked.insert(lock_).second;
  }

 private:
  using Is = Form::Is;

  // An instance of `game-optional` may be looked at under several bindings of other variables.
  struct Seen {
    std::size_t first = Column::npos;  // in which it held
    Column missed;                     // where it was looked at and found false
  };

  // A binding can be passed over if its first statement never holds, since no later one is then looked at.
  static std::vector<Columns::Need> needs_of(const SetupPart& part) {
    if (part.condition != nullptr) return {need_of(part.condition)};
    return part.is == Is::And && !part.parts.empty() ? needs_of(part.parts[0]) : std::vector<Columns::Need>();
  }

  Column quantified(const SetupPart& part, const Column& asked) {
    const bool is_universal = part.is == Is::Forall;
    Column open = asked;
    columns_.for_each_binding(part.scope.binders, part.scope.allowed,
                              is_universal ? std::vector<Columns::Need>() : needs_of(part.parts[0]), [&] {
                                const Column own = holds(part.parts[0], open);
                                if (own.any()) witnesses.emplace_back(instance_of(part).second, own);
                                return (is_universal ? open &= own : open -= own).any();
                              });
    return is_universal ? open : asked - open;
  }

  Instance instance_of(const SetupPart& part) const {
    return {part.offset, lowered_.objects_of(part.scope.variables, columns_.bindings)};
  }

  Column optional(const SetupPart& part, const Column& asked) {
    const auto from = [&](std::size_t state) {
      return Column(asked).reset(0, std::min(state, asked.size()));
    };
    Instance instance = instance_of(part);
    if (const auto latched = settled_.latched.find(instance); latched != settled_.latched.end())
      return from(latched->second);
    const std::size_t first = (columns_.of(part.condition).holds & asked).find_first();
    Seen& seen = optionals_.try_emplace(std::move(instance), Seen{first, Column(asked.size())}).first->second;
    seen.first = std::min(seen.first, first);
    Column found = from(first);
    seen.missed |= asked - found;
    return found;
  }

  Column conserved(const SetupPart& part, const Column& asked) {
    const auto lock = settled_.locked.find(part.offset);
    if (lock != settled_.locked.end() && lock->second != instance_of(part).second)
      return columns_.column(false);
    Column found = columns_.of(part.condition).holds & asked;
    if (part.locks && lock == settled_.locked.end() && found.find_first() < lock_state_) {
      lock_state_ = found.find_first();
      lock_ = instance_of(part);
    }
    return found;
  }

  const Lowered& lowered_;
  Columns& columns_;
  Settled& settled_;
  std::map<Instance, Seen> optionals_;
  std::size_t lock_state_ = Column::npos;
  Instance lock_;
};

}  // namespace

SetupOutcome check_setup(const Lowered& lowered, const SetupPart& setup, Columns& columns) {
  for (Settled settled;;) {
    SetupPass pass(lowered, columns, settled);
    SetupOutcome outcome{pass.holds(setup, columns.column(true)), {}};
    if (pass.settle_earliest()) continue;
    const std::size_t first = outcome.kept.find_first();
    for (const auto& [objects, states] : pass.witnesses) {
      if (first != Column::npos && states[first])
        outcome.objects.insert(outcome.objects.end(), objects.begin(), objects.end());
    }
    return outcome;
  }
}

}  // namespace gdlz::goals
