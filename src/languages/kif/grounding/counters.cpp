#include "counters.hpp"

#include "../rules/builtins.hpp"

namespace gdlz::kif {

void Counters::add(const Rule& rule) {
  if (rule.body.back().is == Literal::Is::List) throw LimitReached("'setofall' makes lists of its states");
  rules_.push_back(&rule);
}

std::vector<Term> Counters::atoms_of(RelationId relation) {
  if (program_.relations[relation].level != Level::Static) return ground_.atoms[relation];
  const Table& table = statics_.prover().ask(statics_.prover().procedure_knowing(relation, 0), {});
  const Term outline = program_.relations[relation].outline;
  std::vector<Term> atoms;
  for (std::uint32_t row = 0; row < table.rows; ++row)
    atoms.push_back(terms_.make_from(terms_.functor(outline), {table.row(row), terms_.arity(outline)}));
  return atoms;
}

Term Counters::group_of(Term member) {
  TermList arguments = terms_.arguments(member);
  arguments.back() = wildcard;
  return terms_.make(terms_.functor(member), arguments);
}

void Counters::offer(const std::function<void(RelationId, Term)>& derive) {
  for (const Rule* rule : rules_) {
    const Literal& counted = rule->body.back();
    const bool is_static = program_.relations[counted.relation].level == Level::Static;
    std::map<Term, TermList> members;
    for (const Term member : atoms_of(counted.relation)) members[group_of(member)].push_back(member);
    const bool has_guard = rule->body.size() > 1;
    for (const Term guard : has_guard ? atoms_of(rule->body[0].relation) : std::vector{wildcard}) {
      Bindings bindings(rule->variables);
      if (has_guard && !terms_.match(rule->body[0].atom, guard, bindings)) continue;
      const Term key = group_of(terms_.instantiate(counted.atom, bindings));
      Group& group = groups_[key];
      group.members = members[key];
      group.is_static = is_static;
      const std::size_t mark = bindings.mark();
      for (std::size_t count = is_static ? group.members.size() : 0; count <= group.members.size(); ++count) {
        effort_.spend(8);
        if (terms_.match(terms_.arguments(counted.atom).back(),
                         number_term(terms_, static_cast<double>(count)), bindings))
          derive(rule->relation,
                 group.heads.emplace(terms_.instantiate(rule->head, bindings), count).first->first);
        bindings.undo(mark);
      }
    }
  }
}

void Counters::finish() {
  for (const auto& entry : groups_) define(entry.second);
}

// A unary counter: after each member, an atom for each number of those so far that hold.
void Counters::define(const Group& group) {
  TermList exactly{terms_.nameless()};
  ground_.add(exactly[0], {});
  for (const Term member : group.is_static ? TermList() : group.members) {
    effort_.spend(40 * exactly.size());
    TermList now{terms_.nameless()};
    for (const Term before : exactly) {
      ground_.add(now.back(), {2 * before, 2 * member + 1});
      ground_.add(now.emplace_back(terms_.nameless()), {2 * before, 2 * member});
    }
    exactly = std::move(now);
  }
  for (const auto& [head, count] : group.heads) ground_.add(head, {2 * exactly[group.is_static ? 0 : count]});
}

}  // namespace gdlz::kif
