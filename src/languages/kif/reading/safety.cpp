#include "safety.hpp"

#include <fmt/format.h>

#include <map>
#include <numeric>
#include <set>

namespace gdlz::kif {

namespace {

class Safety {
 public:
  Safety(Program& program, std::vector<WrittenRule> rules)
      : program_(program), terms_(program.terms), rules_(std::move(rules)) {
    for (const WrittenRule& written : rules_) {
      const RelationId relation = program_.relation_of(written.rule.head);
      by_head_[relation].push_back(&written);
      if (unbound_in(written.rule)) unsafe_alone_.insert(relation);
    }
    // A helper that passes its own arguments on to an unsafe one is unsafe too.
    for (bool has_grown = true; std::exchange(has_grown, false);) {
      for (const WrittenRule& written : rules_) {
        const RelationId relation = program_.relation_of(written.rule.head);
        if (relation < keyword::Count || unsafe_.contains(relation)) continue;
        if (const auto variable = unbound_in(written.rule))
          has_grown = unsafe_.emplace(relation, fault(written, *variable)).second;
      }
    }
  }

  void run(Diagnostics& errors, Diagnostics& warnings) {
    for (const WrittenRule& written : rules_) {
      try {
        if (!unsafe_.contains(program_.relation_of(written.rule.head))) add(written, 0);
      } catch (const Error& error) {
        const Diagnostic& fault = error.diagnostics()[0];
        if (std::ranges::none_of(
                errors, [&](const Diagnostic& known) { return known.place.offset == fault.place.offset; }))
          errors.push_back(fault);
      }
    }
    for (auto [relation, fault] : unsafe_) {
      const auto is_same = [offset = fault.place.offset](const Diagnostic& known) {
        return known.place.offset == offset;
      };
      if (!unsafe_alone_.contains(relation) || std::ranges::any_of(errors, is_same)) continue;
      if (called_.contains(relation)) {
        fault.severity = Severity::Warning;
        fault.hint = "its callers bind it, so the game plays here; other players may refuse it";
      }
      (called_.contains(relation) ? warnings : errors).push_back(fault);
    }
  }

 private:
  Diagnostic fault(const WrittenRule& written, std::uint32_t variable) const {
    const SExpr& name = written.variables[variable];
    return {
        Severity::Error, program_.place(name.offset),
        fmt::format("this rule is unsafe: nothing binds {}", name.text),
        "each variable must occur in a positive literal of the body, whichever branch of an 'or' is taken"};
  }

  bool calls_unsafe(const Literal& literal) const {
    return !literal.compares() && unsafe_.contains(literal.relation);
  }

  std::optional<std::uint32_t> first_unbound(Term term, const TermList& bound) const {
    for (const std::uint32_t number : program_.variables_of(term)) {
      if (!contains(bound, number)) return number;
    }
    return {};
  }

  std::optional<std::uint32_t> unbound_in(const Rule& rule) const {
    TermList bound;
    for (const Literal& literal : rule.body) {
      if (literal.binds() && !calls_unsafe(literal)) terms_.add_variables(literal.atom, bound);
    }
    for (const Literal& literal : rule.body) {
      if (const auto number = literal.binds() ? std::nullopt : first_unbound(literal.atom, bound))
        return number;
    }
    return first_unbound(rule.head, bound);
  }

  void add(WrittenRule written, std::size_t depth) {
    Rule& rule = written.rule;
    std::vector<Literal> context;
    std::ranges::copy_if(rule.body, std::back_inserter(context),
                         [&](const Literal& literal) { return literal.binds() && !calls_unsafe(literal); });
    for (const bool binding : {true, false}) {
      for (Literal& literal : rule.body) {
        if (!calls_unsafe(literal) || literal.binds() != binding) continue;
        specialise(literal, written, context, depth);
        if (binding) context.push_back(literal);
      }
    }
    if (const auto variable = unbound_in(rule)) throw Error(Diagnostics{fault(written, *variable)});
    program_.add(in_order(std::move(rule)));
  }

  // The magic-sets rewriting, for one call. A new relation lists the arguments that the caller can pass, and
  // the call goes to a copy of the helper whose rules start by reading that.
  void specialise(Literal& call, const WrittenRule& caller, const std::vector<Literal>& context,
                  std::size_t depth) {
    constexpr std::size_t deepest = 32;
    constexpr std::size_t most_copies = 100'000;
    const RelationId helper = call.relation;
    if (depth == deepest || ++copies_ > most_copies) throw Error(Diagnostics{unsafe_.at(helper)});
    called_.insert(helper);
    TermList bound;
    for (const Literal& literal : context) terms_.add_variables(literal.atom, bound);
    std::vector<std::size_t> all(terms_.arity(call.atom));
    std::iota(all.begin(), all.end(), 0);
    std::vector<std::size_t> passed = all;
    std::erase_if(passed, [&](std::size_t i) {
      return first_unbound(terms_.argument(call.atom, i), bound).has_value();
    });
    const auto atom_over = [&](Term name, Term atom, const std::vector<std::size_t>& positions) {
      TermList arguments;
      for (const std::size_t i : positions) arguments.push_back(terms_.argument(atom, i));
      return terms_.make(name, arguments);
    };
    const Term demand = program_.helper_atom({});
    const Term copy = program_.helper_atom({});
    program_.add(
        {atom_over(demand, call.atom, passed), 0, context, caller.rule.variables, caller.rule.offset});
    for (const WrittenRule* original : by_head_[helper]) {
      WrittenRule own = *original;
      const Term demanded = atom_over(demand, own.rule.head, passed);
      own.rule.body.insert(own.rule.body.begin(), {Literal::Is::Positive, demanded,
                                                   program_.relation_of(demanded), own.rule.offset});
      own.rule.head = atom_over(copy, own.rule.head, all);
      add(std::move(own), depth + 1);
    }
    call.atom = atom_over(copy, call.atom, all);
    call.relation = program_.relation_of(call.atom);
  }

  Rule in_order(Rule rule) const {
    TermList bound;
    std::vector<Literal> waiting;
    for (const Literal& literal : std::exchange(rule.body, {})) {
      (literal.binds() ? rule.body : waiting).push_back(literal);
      if (literal.binds()) terms_.add_variables(literal.atom, bound);
      const auto ready = std::ranges::stable_partition(
          waiting, [&](const Literal& test) { return first_unbound(test.atom, bound).has_value(); });
      rule.body.insert(rule.body.end(), ready.begin(), ready.end());
      waiting.erase(ready.begin(), ready.end());
    }
    return rule;
  }

  Program& program_;
  Terms& terms_;
  std::vector<WrittenRule> rules_;
  std::unordered_map<RelationId, std::vector<const WrittenRule*>> by_head_;
  std::map<RelationId, Diagnostic> unsafe_;
  std::set<RelationId> unsafe_alone_;  // and not only by calling an unsafe helper
  std::set<RelationId> called_;
  std::size_t copies_ = 0;
};

}  // namespace

void add_safely(Program& program, std::vector<WrittenRule> rules, Diagnostics& errors,
                Diagnostics& warnings) {
  Safety(program, std::move(rules)).run(errors, warnings);
}

}  // namespace gdlz::kif
