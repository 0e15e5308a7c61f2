// Derives every atom that could hold if no negation stood in the way, with all possible facts true
// and all possible moves made at once. Each new atom is joined with those before it, so each
// instance of a rule is met once.
#include "grounder.hpp"

#include <deque>

#include "match_table.hpp"
#include "prover.hpp"
#include "splitting.hpp"

namespace gdlz::kif {
namespace {

constexpr std::uint64_t most_steps = 120'000'000;
constexpr std::size_t most_literals = 12'000'000;
constexpr std::size_t most_atoms = 2'000'000;
constexpr std::size_t most_terms = 6'000'000;
constexpr std::uint64_t steps_for_listing = 3'000'000;

class Grounder {
 public:
  Grounder(Program& program, const Budget& budget)
      : program_(program), terms_(program.terms), prover_(program), budget_(budget) {}

  GroundRules run() {
    const std::vector<Rule> rules = split_rules(program_, needed_rules(), [&](const Rule& rule) {
      return std::ranges::none_of(rule.body, [&](const Literal& literal) {
        return literal.binds() && is_static(literal) && listing(literal.relation) == nullptr;
      });
    });
    ground_.atoms.resize(program_.relations.size());
    for (const Rule& rule : rules) prepare(rule);
    for (const Term init : prover_.ask(keyword::Init, program_.relations[keyword::Init].outline)) {
      ground_.initial.push_back(program_.atom(keyword::True, {terms_.argument(init, 0)}));
      derive(keyword::True, ground_.initial.back());
    }
    for (Join& join : joins_) {
      Bindings bindings(join.rule->variables);
      extend(join, 0, bindings);
    }
    for (; !news_.empty(); news_.pop_front()) announce(news_.front().first, news_.front().second);
    return std::move(ground_);
  }

 private:
  struct Part {
    const Literal* literal;
    MatchTable* table;
    Term chosen = wildcard;
  };
  struct Join {
    const Rule* rule;
    std::vector<Part> parts;           // those that are chosen come first
    std::vector<const Literal*> rest;  // comparisons, negations, and static relations too large to list
  };
  struct Watcher {
    Join* join;
    const Literal* literal;
    MatchTable* table;
  };

  bool is_static(const Literal& literal) const {
    return program_.relations[literal.relation].level == Level::Static;
  }

  std::vector<Rule> needed_rules() const {
    std::vector<Rule> rules;
    std::vector<bool> needed(program_.relations.size());
    for (std::vector<RelationId> open{keyword::Next, keyword::Legal, keyword::Goal, keyword::Terminal};
         !open.empty();) {
      const RelationId id = open.back();
      open.pop_back();
      if (needed[id]) continue;
      needed[id] = true;
      for (const std::uint32_t number : program_.relations[id].rules) {
        for (const Literal& literal : rules.emplace_back(program_.rules[number]).body) {
          if (!literal.compares() && !is_static(literal)) open.push_back(literal.relation);
        }
      }
    }
    return rules;
  }

  const std::vector<Term>* listing(RelationId relation) {
    const auto [entry, added] = listings_.try_emplace(relation, nullptr);
    budget_.check_time();
    try {
      if (added)
        entry->second = &prover_.ask(relation, program_.relations[relation].outline, steps_for_listing);
    } catch (const LimitReached&) {
      spend(steps_for_listing * 4);
    }
    return entry->second;
  }

  void prepare(const Rule& rule) {
    Join& join = joins_.emplace_back(Join{&rule});
    for (const Literal& literal : rule.body) {
      if (!literal.binds() || (is_static(literal) && listing(literal.relation) == nullptr)) {
        join.rest.push_back(&literal);
      } else if (is_static(literal)) {
        join.parts.push_back({&literal, &static_table(literal, rule.variables)});
      } else {
        join.parts.push_back({&literal, &tables_.emplace_back(program_.variables_of(literal.atom))});
        watchers_[terms_.is_ground(literal.atom) ? literal.atom
                                                 : program_.relations[literal.relation].outline]
            .push_back({&join, &literal, &tables_.back()});
      }
    }
  }

  MatchTable& static_table(const Literal& literal, std::size_t variables) {
    const auto [entry, added] = static_tables_.try_emplace(literal.atom, program_.variables_of(literal.atom));
    if (!added) return entry->second;
    Bindings bindings(variables);
    for (const Term atom : terms_.is_ground(literal.atom) ? prover_.ask(literal.relation, literal.atom)
                                                          : *listing(literal.relation)) {
      spend(1);
      if (terms_.match(literal.atom, atom, bindings)) entry->second.add(atom, bindings);
      bindings.undo(0);
    }
    return entry->second;
  }

  void derive(RelationId relation, Term atom) {
    if (atom >= known_.size()) known_.resize(2 * terms_.size());
    if (known_[atom]) return;
    known_[atom] = true;
    if (++atoms_ > most_atoms) throw LimitReached("it has too many ground atoms");
    ground_.atoms[relation].push_back(atom);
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
      for (const auto& [join, literal, table] : found->second) {
        spend(1);
        Bindings bindings(join->rule->variables);
        if (!terms_.match(literal->atom, atom, bindings)) continue;
        table->add(atom, bindings);
        std::iter_swap(join->parts.begin(), std::ranges::find(join->parts, literal, &Part::literal));
        join->parts[0].chosen = atom;
        extend(*join, 1, bindings);
      }
    }
  }

  // Goes on with the literal that has the fewest candidates.
  void extend(Join& join, std::size_t done, Bindings& bindings) {
    if (done == join.parts.size()) return finish(join, 0, bindings);
    MatchTable::Candidates fewest;
    for (std::size_t i = done; i < join.parts.size(); ++i) {
      spend(1);
      const MatchTable::Candidates own = join.parts[i].table->candidates(bindings);
      if (i > done && own.count >= fewest.count) continue;
      fewest = own;
      std::swap(join.parts[done], join.parts[i]);
      if (own.count <= 1) break;
    }
    spend(fewest.count);
    Part& part = join.parts[done];
    const std::size_t mark = bindings.mark();
    for (std::uint32_t row = fewest.last, left = fewest.count; left > 0; row = fewest.before(row), --left) {
      part.chosen = part.table->atom(row);
      if (part.table->bind(row, bindings)) extend(join, done + 1, bindings);
      bindings.undo(mark);
    }
  }

  void finish(const Join& join, std::size_t done, Bindings& bindings) {
    if (done == join.rest.size()) return add_instance(join, bindings);
    const Literal& literal = *join.rest[done];
    if (literal.compares() || !is_static(literal)) {
      if (!literal.compares() || program_.passes(literal, bindings)) finish(join, done + 1, bindings);
      return;
    }
    const std::vector<Term>& answers =
        prover_.ask(literal.relation, terms_.instantiate(literal.atom, bindings), steps_for_listing);
    spend(4 + (steps_for_listing - prover_.steps_left()) + answers.size());
    if (!literal.binds() && answers.empty()) finish(join, done + 1, bindings);
    const std::size_t mark = bindings.mark();
    for (std::size_t i = 0; literal.binds() && i < answers.size(); ++i, bindings.undo(mark)) {
      if (terms_.match(literal.atom, answers[i], bindings)) finish(join, done + 1, bindings);
    }
  }

  void add_instance(const Join& join, const Bindings& bindings) {
    std::vector<std::uint32_t>& literals = ground_.literals;
    const std::size_t first = literals.size();
    for (const Part& part : join.parts) {
      if (part.literal->is == Literal::Is::Positive && !is_static(*part.literal))
        literals.push_back(2 * part.chosen);
    }
    for (const Literal* literal : join.rest) {
      if (literal->is == Literal::Is::Negative && !is_static(*literal))
        literals.push_back(2 * terms_.instantiate(literal->atom, bindings) + 1);
    }
    const Term head = terms_.instantiate(join.rule->head, bindings);
    ground_.instances.push_back(
        {head, static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(literals.size() - first)});
    if (literals.size() + ground_.instances.size() > most_literals)
      throw LimitReached("it has too many ground rules");
    derive(join.rule->relation, head);
  }

  void spend(std::uint64_t steps) {
    constexpr unsigned between_checks = 16;
    if ((steps_ + steps) >> between_checks != steps_ >> between_checks) budget_.check_time();
    if ((steps_ += steps) > most_steps || terms_.size() > most_terms)
      throw LimitReached("grounding it takes too many steps");
  }

  Program& program_;
  Terms& terms_;
  Prover prover_;
  const Budget& budget_;
  GroundRules ground_;
  std::unordered_map<RelationId, const std::vector<Term>*> listings_;
  std::unordered_map<Term, MatchTable> static_tables_;
  std::deque<MatchTable> tables_;
  std::deque<Join> joins_;
  std::unordered_map<Term, std::vector<Watcher>> watchers_;  // by a ground atom, or a relation's outline
  std::deque<std::pair<RelationId, Term>> news_;
  std::vector<bool> known_;
  std::size_t atoms_ = 0;
  std::uint64_t steps_ = 0;
};

}  // namespace

GroundRules ground(Program& program, const Budget& budget) { return Grounder(program, budget).run(); }

}  // namespace gdlz::kif
