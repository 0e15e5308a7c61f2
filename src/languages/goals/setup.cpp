#include "setup.hpp"

namespace gdlz::goals {
namespace {

using Is = Form::Is;

// Connectives stop at the first part that decides, so a part is given the states in which it is looked at.
class SetupPass {
 public:
  SetupPass(Conditions& conditions, const SetupMemory& before, bool is_whole)
      : memory(before), conditions_(conditions), before_(before), is_whole_(is_whole) {}

  struct Lock {
    std::size_t state;
    std::size_t statement;
    Objects objects;
  };

  SetupMemory memory;
  std::optional<Lock> first_lock;
  std::vector<std::pair<Objects, Column>> witnesses;

  Column holds(const Form& form, const Column& asked, bool under_forall) {
    Column found = conditions_.column(false);
    if (asked.none()) return found;
    switch (form.is) {
      case Is::Not: return asked - holds(form[0], asked, under_forall);
      case Is::And:
        found = asked;
        for (const Form& part : form.parts) found = holds(part, found, under_forall);
        return found;
      case Is::Or:
        for (const Form& part : form.parts) found |= holds(part, asked - found, under_forall);
        return found;
      case Is::Exists:
      case Is::Forall: return quantified(form, asked, under_forall);
      case Is::Optional: return optional(form, asked);
      case Is::Conserved: return conserved(form, asked, under_forall);
      default: return conditions_.truths(form).holds & asked;
    }
  }

 private:
  static void add_needs(const Form& form, std::vector<Conditions::Need>& needs) {
    if (form.is == Is::Optional || form.is == Is::Conserved)
      Conditions::add_conjuncts(form[0], needs.emplace_back());
    for (std::size_t i = 0; form.is == Is::And && i < form.parts.size(); ++i) add_needs(form[i], needs);
  }

  Column quantified(const Form& form, const Column& asked, bool under_forall) {
    const bool is_universal = form.is == Is::Forall;
    std::vector<Conditions::Need> needs;
    if (!is_universal && is_whole_) add_needs(form[0], needs);
    Column open = asked;
    conditions_.for_each_binding(form.variables, conditions_.values_of(form.free), needs, [&] {
      const Column own = holds(form[0], open, under_forall || is_universal);
      if (own.any()) witnesses.emplace_back(conditions_.values_of(form.variables), own);
      return (is_universal ? open &= own : open -= own).any();
    });
    return is_universal ? open : asked - open;
  }

  Column optional(const Form& form, const Column& asked) {
    const std::pair key(form.offset, conditions_.values_of(form.free));
    if (before_.latched.contains(key)) return asked;
    const std::size_t first = (conditions_.truths(form[0]).holds & asked).find_first();
    if (first == Column::npos) return conditions_.column(false);
    memory.latched.insert(key);
    return Column(asked).reset(0, first);
  }

  Column conserved(const Form& form, const Column& asked, bool under_forall) {
    const Objects objects = conditions_.values_of(form.free);
    const auto lock = memory.locked.find(form.offset);
    if (lock != memory.locked.end() && lock->second != objects) return conditions_.column(false);
    Column found = conditions_.truths(form[0]).holds & asked;
    const bool may_lock = lock == memory.locked.end() && !under_forall && !objects.empty();
    if (may_lock && found.find_first() < (first_lock ? first_lock->state : Column::npos))
      first_lock = {found.find_first(), form.offset, objects};
    return found;
  }

  Conditions& conditions_;
  const SetupMemory& before_;
  bool is_whole_;
};

}  // namespace

// Each pass finds the statement that locks first, and the next pass starts with that lock.
Column check_setup(const Form& setup, Conditions& conditions, SetupMemory& memory, bool is_whole) {
  while (true) {
    SetupPass pass(conditions, memory, is_whole);
    Column met = pass.holds(setup, conditions.column(true), false);
    if (pass.first_lock) {
      memory.locked[pass.first_lock->statement] = pass.first_lock->objects;
      continue;
    }
    memory = std::move(pass.memory);
    if (memory.objects || met.none()) return met;
    Objects& all = memory.objects.emplace();
    for (const auto& [objects, states] : pass.witnesses) {
      if (states[met.find_first()]) all.insert(all.end(), objects.begin(), objects.end());
    }
    return met;
  }
}

}  // namespace gdlz::goals
