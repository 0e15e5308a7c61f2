#include "demand.hpp"

#include <map>
#include <set>

#include "domains.hpp"

namespace gdlz::kif {
namespace {

constexpr std::size_t most_modes = 4;
// Each call repeats the literals before it.
constexpr std::size_t longest_caller = 64;

// Which arguments a call passes.
using Mode = TermList;

class Demand {
 public:
  Demand(Program& program, const std::vector<Rule>& rules, std::size_t many_atoms)
      : program_(program), terms_(program.terms) {
    Domains domains(program);
    for (const Rule& rule : rules) {
      by_head_[rule.relation].push_back(&rule);
      const std::vector<double> sizes = domains.sizes(rule);
      double atoms = 1;
      for (const std::uint32_t variable : program.variables_of(rule.head)) atoms *= sizes[variable];
      // The estimate may be low.
      if (2 * atoms > static_cast<double>(many_atoms) && rule.relation >= keyword::Count)
        limited_.insert(rule.relation);
    }
  }

  // A relation that turns out to be wanted whole is no longer limited, and the work starts again.
  std::vector<Rule> run() {
    do {
      for (const RelationId relation : std::exchange(whole_, {})) limited_.erase(relation);
      result_.clear();
      demands_.clear();
      for (const auto& [relation, rules] : by_head_) {
        for (std::size_t i = 0; i < rules.size() && !limited_.contains(relation); ++i) add(*rules[i]);
      }
      while (!open_.empty()) {
        const auto [relation, mode] = open_.back();
        open_.pop_back();
        for (const Rule* original : by_head_[relation]) {
          Rule rule = *original;
          rule.body.insert(rule.body.begin(), demand_for(rule.head, relation, mode));
          add(std::move(rule));
        }
      }
    } while (!whole_.empty());
    return std::move(result_);
  }

 private:
  void add(Rule rule) {
    TermList bound;
    for (std::size_t position = 0; position < rule.body.size(); ++position) {
      const Literal& literal = rule.body[position];
      if (!literal.compares() && limited_.contains(literal.relation)) add_call(rule, position, bound);
      if (literal.binds()) terms_.add_variables(literal.atom, bound);
    }
    result_.push_back(std::move(rule));
  }

  void add_call(const Rule& rule, std::size_t position, const TermList& bound) {
    const Literal& call = rule.body[position];
    Mode mode;
    for (std::uint32_t i = 0; i < terms_.arity(call.atom); ++i) {
      // Terms that are built for the call could grow without end.
      const Term argument = terms_.argument(call.atom, i);
      if (terms_.is_ground(argument) || (terms_.is_variable(argument) && terms_.is_bound(argument, bound)))
        mode.push_back(i);
    }
    const auto& modes = demands_[call.relation];
    if (mode.empty() || position > longest_caller || (modes.size() == most_modes && !modes.contains(mode))) {
      whole_.insert(call.relation);
      return;
    }
    const Literal demand = demand_for(call.atom, call.relation, mode);
    result_.push_back({demand.atom, demand.relation,
                       bearing_on(demand.atom, std::span(rule.body).first(position)), rule.variables,
                       rule.offset});
  }

  Literal demand_for(Term atom, RelationId relation, const Mode& mode) {
    const auto [entry, added] = demands_[relation].try_emplace(mode);
    if (added) {
      entry->second = program_.helper_atom({});
      open_.emplace_back(relation, mode);
    }
    TermList arguments;
    for (const std::uint32_t i : mode) arguments.push_back(terms_.argument(atom, i));
    const Term demand = terms_.make(entry->second, arguments);
    const RelationId listing = program_.relation_of(demand);
    program_.relations[listing].level = Level::State;
    program_.relations[listing].is_demand = true;
    return {Literal::Is::Possible, demand, listing};
  }

  // The literals that are linked to the head by variables. Leaving out the others only widens the demand.
  std::vector<Literal> bearing_on(Term head, std::span<const Literal> literals) const {
    TermList linked = program_.variables_of(head);
    const auto is_linked = [&](const Literal& literal) {
      return std::ranges::any_of(program_.variables_of(literal.atom),
                                 [&](std::uint32_t variable) { return contains(linked, variable); });
    };
    for (std::size_t known = 0; std::exchange(known, linked.size()) != linked.size();) {
      for (const Literal& literal : literals) {
        if (literal.binds() && is_linked(literal)) terms_.add_variables(literal.atom, linked);
      }
    }
    std::vector<Literal> body;
    std::ranges::copy_if(literals, std::back_inserter(body), [&](const Literal& literal) {
      const bool is_decided =
          literal.compares() || program_.relations[literal.relation].level == Level::Static;
      return is_linked(literal) && terms_.is_bound(literal.atom, linked) && (literal.binds() || is_decided);
    });
    return body;
  }

  Program& program_;
  Terms& terms_;
  std::map<RelationId, std::vector<const Rule*>> by_head_;
  std::set<RelationId> limited_;
  std::set<RelationId> whole_;
  std::map<RelationId, std::map<Mode, Term>> demands_;  // the functors of their relations
  std::vector<std::pair<RelationId, Mode>> open_;
  std::vector<Rule> result_;
};

}  // namespace

std::vector<Rule> limited_to_demand(Program& program, const std::vector<Rule>& rules,
                                    std::size_t many_atoms) {
  return Demand(program, rules, many_atoms).run();
}

}  // namespace gdlz::kif
