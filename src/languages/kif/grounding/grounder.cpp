// Derives every atom that could hold if no negation stood in the way, with all possible facts true
// and all possible moves made at once. Each new atom is joined with those before it, so each
// instance of a rule is met once.
#include "grounder.hpp"

#include <deque>

#include "../proving/shapes.hpp"
#include "counters.hpp"
#include "demand.hpp"
#include "splitting.hpp"
#include "statics.hpp"

namespace gdlz::kif {
namespace {

// Steps beside those of the joins. They stand also for what lowering will cost.
constexpr std::uint64_t steps_for_an_atom = 30;
constexpr std::uint64_t steps_for_an_instance = 10;
constexpr std::uint64_t steps_for_a_literal = 4;
constexpr std::uint64_t steps_for_a_rule = 200;

bool is_static(const Program& program, const Literal& literal) {
  return program.relations[literal.relation].level == Level::Static;
}

std::vector<Rule> needed_rules(const Program& program) {
  std::vector<Rule> rules;
  std::vector<bool> needed(program.relations.size());
  for (std::vector<RelationId> open{keyword::Next, keyword::Legal, keyword::Goal, keyword::Terminal};
       !open.empty();) {
    const RelationId id = open.back();
    open.pop_back();
    if (needed[id]) continue;
    needed[id] = true;
    for (const std::uint32_t number : program.relations[id].rules) {
      for (const Literal& literal : rules.emplace_back(program.rules[number]).body) {
        if (!literal.compares() && !is_static(program, literal)) open.push_back(literal.relation);
      }
    }
  }
  return rules;
}

// Finds the atoms that alone make a state terminal.
struct Endings {
  Term terminal;
  std::multimap<Term, Term> implies;  // the instances of one literal

  bool ends_game(Term atom) const {
    constexpr std::size_t most_followed = 100;
    TermList found{atom};
    for (std::size_t i = 0; i < std::min(found.size(), most_followed); ++i) {
      for (auto [entry, end] = implies.equal_range(found[i]); entry != end; ++entry) {
        if (entry->second == terminal) return true;
        found.push_back(entry->second);
      }
    }
    return false;
  }
};

class Grounder {
 public:
  Grounder(Program& program, Statics& statics, Effort& effort)
      : program_(program),
        terms_(program.terms),
        statics_(statics),
        effort_(effort),
        counters_(program, statics, ground_, effort) {}

  // Nothing if one of the game's own relations gets more than that many atoms.
  std::optional<GroundRules> run(const std::vector<Rule>& whole_rules, std::size_t most_atoms) {
    effort_.spend(steps_for_a_rule * whole_rules.size());
    const std::vector<Rule> rules = split_rules(program_, whole_rules, [&](const Rule& rule) {
      return std::ranges::none_of(
          rule.body, [&](const Literal& literal) { return literal.gathers() || is_endless(literal); });
    });
    most_atoms_ = most_atoms;
    ground_.atoms.resize(program_.relations.size());
    for (const Rule& rule : rules)
      std::ranges::any_of(rule.body, &Literal::gathers) ? counters_.add(rule) : prepare(rule);
    Prover& prover = statics_.prover();
    for (const Term fact : prover.values(prover.procedure_knowing(keyword::Init, 0), {})) {
      ground_.initial.push_back(program_.atom(keyword::True, {fact}));
      derive(keyword::True, ground_.initial.back());
    }
    for (Join& join : joins_) {
      Bindings bindings(join.rule->variables);
      extend(join, 0, 0, bindings);
    }
    while (!is_crowded_ && announce_one()) {
    }
    counters_.finish();
    return is_crowded_ ? std::nullopt : std::optional(std::move(ground_));
  }

 private:
  struct Part {
    const Literal* literal;
    MatchTable* table;
    Term chosen = wildcard;  // and so it stays for a static literal
  };
  // A comparison, or a static literal that is negated or cannot be listed.
  struct Test {
    const Literal* literal;
    Procedure* procedure = nullptr;
    Leaves leaves;
  };
  struct Join {
    const Rule* rule;
    std::vector<Part> parts;  // those that are chosen come first
    std::vector<Test> tests;
    std::vector<const Literal*> calculations;  // built-in tests, which are also tried as early as can be
    TermList negated;                          // atoms that depend on the state or the moves
  };
  struct Watcher {
    Join* join;
    const Literal* literal;
    MatchTable* table;
  };

  bool is_endless(const Literal& literal) {
    return literal.binds() && is_static(program_, literal) && !statics_.can_list(literal.relation);
  }

  void prepare(const Rule& rule) {
    Join& join = joins_.emplace_back(Join{&rule});
    TermList bound;
    for (const Literal& literal : rule.body) {
      if (!literal.binds() || is_endless(literal)) continue;
      terms_.add_variables(literal.atom, bound);
      if (is_static(program_, literal)) {
        join.parts.push_back({&literal, &statics_.matches(literal, rule.variables)});
        continue;
      }
      join.parts.push_back({&literal, &tables_.emplace_back(program_.variables_of(literal.atom))});
      watchers_[terms_.is_ground(literal.atom) ? literal.atom : program_.relations[literal.relation].outline]
          .push_back({&join, &literal, &tables_.back()});
    }
    for (const Literal& literal : rule.body) {
      if (literal.compares()) {
        join.tests.push_back({&literal});
      } else if (!is_static(program_, literal)) {
        if (!literal.binds()) join.negated.push_back(literal.atom);
      } else if (!literal.binds() || is_endless(literal)) {
        if (literal.binds() && program_.builtin_of(literal) != nullptr) join.calculations.push_back(&literal);
        Test& test = join.tests.emplace_back(Test{&literal});
        test.procedure = &statics_.prover().procedure(literal.relation,
                                                      shape_of(terms_, literal.atom, bound, test.leaves));
        terms_.add_variables(literal.atom, bound);
      }
    }
  }

  void derive(RelationId relation, Term atom) {
    if (atom >= known_.size()) known_.resize(2 * terms_.size());
    if (known_[atom]) return;
    known_[atom] = true;
    effort_.spend(steps_for_an_atom + terms_.arity(atom));
    ground_.atoms[relation].push_back(atom);
    if (ground_.atoms[relation].size() - 1 == most_atoms_ && relation >= keyword::Count &&
        !program_.is_helper(atom))
      is_crowded_ = true;
    news_.emplace_back(relation, atom);
    if (relation == keyword::Next)
      derive(keyword::True, program_.atom(keyword::True, {terms_.argument(atom, 0)}));
    if (relation == keyword::Legal)
      derive(keyword::Does,
             program_.atom(keyword::Does, {terms_.argument(atom, 0), terms_.argument(atom, 1)}));
  }

  void announce(RelationId relation, Term atom) {
    const Term outline = program_.relations[relation].outline;
    for (const Term key : {atom, outline != atom ? outline : wildcard}) {
      const auto found = watchers_.find(key);
      if (found == watchers_.end()) continue;
      for (const Watcher& watcher : found->second) {
        const Rule& rule = *watcher.join->rule;
        const bool makes_next =
            rule.relation == keyword::Next || program_.relations[rule.relation].level == Level::Move;
        makes_next && !watcher.join->calculations.empty() ? postponed_.push_back({watcher, atom})
                                                          : tell(watcher, atom);
      }
    }
  }

  void tell(const Watcher& watcher, Term atom) {
    const auto& [join, literal, table] = watcher;
    effort_.spend(1);
    Bindings bindings(join->rule->variables);
    if (!terms_.match(literal->atom, atom, bindings)) return;
    table->add(atom, bindings);
    std::iter_swap(join->parts.begin(), std::ranges::find(join->parts, literal, &Part::literal));
    join->parts[0].chosen = atom;
    extend(*join, 1, 0, bindings);
  }

  // False once nothing is new. A rule that calculates the next state waits until it is known which atoms end
  // the game. It never gets those, or a counter of moves would grow without end.
  bool announce_one() {
    if (!news_.empty()) {
      announce(news_.front().first, news_.front().second);
      news_.pop_front();
    } else if (!postponed_.empty()) {
      if (!endings_.ends_game(postponed_.front().second))
        tell(postponed_.front().first, postponed_.front().second);
      postponed_.pop_front();
    } else {
      counters_.offer([&](RelationId relation, Term head) { derive(relation, head); });
      return !news_.empty();
    }
    return true;
  }

  // False if none has its inputs.
  bool calculate(Join& join, std::size_t done, std::size_t calculated, Bindings& bindings) {
    for (std::size_t i = calculated; i < join.calculations.size(); ++i) {
      const Literal& literal = *join.calculations[i];
      const Builtin& builtin = *program_.builtin_of(literal);
      const Term call = terms_.instantiate(literal.atom, bindings);
      effort_.spend(steps_for_a_literal);
      if (!std::ranges::all_of(program_.inputs_of(call, builtin),
                               [&](Term input) { return terms_.is_ground(input); }))
        continue;
      std::swap(join.calculations[calculated], join.calculations[i]);
      effort_.spend(steps_for_an_atom);
      for (const std::size_t mark = bindings.mark(); const Term atom : program_.calculated(call, builtin)) {
        if (terms_.match(literal.atom, atom, bindings)) extend(join, done, calculated + 1, bindings);
        bindings.undo(mark);
      }
      return true;
    }
    return false;
  }

  // Goes on with the literal that has the fewest candidates.
  void extend(Join& join, std::size_t done, std::size_t calculated, Bindings& bindings) {
    if (done == join.parts.size()) return finish(join, 0, bindings);
    if (calculate(join, done, calculated, bindings)) return;
    MatchTable::Candidates fewest;
    for (std::size_t i = done; i < join.parts.size(); ++i) {
      effort_.spend(1);
      const MatchTable::Candidates own = join.parts[i].table->candidates(bindings);
      if (i > done && own.count >= fewest.count) continue;
      fewest = own;
      std::swap(join.parts[done], join.parts[i]);
      if (own.count <= 1) break;
    }
    effort_.spend(fewest.count);
    Part& part = join.parts[done];
    const std::size_t mark = bindings.mark();
    for (std::uint32_t row = fewest.last, left = fewest.count; left > 0 && !is_crowded_;
         row = fewest.before(row), --left) {
      part.chosen = part.table->atom(row);
      if (part.table->bind(row, bindings)) extend(join, done + 1, calculated, bindings);
      bindings.undo(mark);
    }
  }

  void finish(const Join& join, std::size_t done, Bindings& bindings) {
    if (done == join.tests.size()) return add_instance(join, bindings);
    const auto& [literal, procedure, leaves] = join.tests[done];
    effort_.spend(2 + leaves.inputs.size() / 2);
    if (literal->compares()) {
      if (program_.passes(*literal, bindings)) finish(join, done + 1, bindings);
      return;
    }
    TermList inputs = leaves.inputs;
    for (Term& input : inputs) input = terms_.instantiate(input, bindings);
    const Table& answers = statics_.prover().ask(*procedure, cells_of(inputs));
    if (!literal->binds() && answers.rows == 0) finish(join, done + 1, bindings);
    const std::size_t mark = bindings.mark();
    for (std::uint32_t row = 0; literal->binds() && row < answers.rows; ++row, bindings.undo(mark)) {
      effort_.spend(1);
      if (terms_.match_all(leaves.outputs, answers.row(row), bindings)) finish(join, done + 1, bindings);
    }
  }

  void add_instance(const Join& join, const Bindings& bindings) {
    const Term head = terms_.instantiate(join.rule->head, bindings);
    TermList body;
    if (!program_.relations[join.rule->relation].is_demand) {
      for (const Part& part : join.parts) {
        if (part.literal->is == Literal::Is::Positive && part.chosen != wildcard)
          body.push_back(2 * part.chosen);
      }
      for (const Term atom : join.negated) body.push_back(2 * terms_.instantiate(atom, bindings) + 1);
      ground_.add(head, body);
      if (program_.calculates && body.size() == 1 && body[0] % 2 == 0)
        endings_.implies.emplace(body[0] / 2, head);
    }
    effort_.spend(steps_for_an_instance + steps_for_a_literal * (body.size() + join.negated.size()));
    derive(join.rule->relation, head);
  }

  Program& program_;
  Terms& terms_;
  Statics& statics_;
  Effort& effort_;
  GroundRules ground_;
  Counters counters_;
  Endings endings_{program_.atom(keyword::Terminal, {})};
  std::deque<std::pair<Watcher, Term>> postponed_;
  std::deque<MatchTable> tables_;
  std::deque<Join> joins_;
  std::unordered_map<Term, std::vector<Watcher>> watchers_;  // by a ground atom, or a relation's outline
  std::deque<std::pair<RelationId, Term>> news_;
  std::vector<bool> known_;
  std::size_t most_atoms_ = 0;
  bool is_crowded_ = false;
};

}  // namespace

GroundRules ground(Program& program, Effort& effort, std::size_t many_atoms) {
  Statics statics(program, effort);
  const std::vector<Rule> rules = needed_rules(program);
  if (std::optional<GroundRules> plain =
          Grounder(program, statics, effort).run(rules, program.calculates ? SIZE_MAX : many_atoms))
    return std::move(*plain);
  return *Grounder(program, statics, effort).run(limited_to_demand(program, rules, many_atoms), SIZE_MAX);
}

}  // namespace gdlz::kif
