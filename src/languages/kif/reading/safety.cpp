#include "safety.hpp"

#include <fmt/format.h>

#include <map>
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
      for (const Literal& literal : written.rule.body) read_.insert(literal.relation);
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
    for (const RelationId declaration : {keyword::Base, keyword::Input})
      leave_out_if_unsafe(declaration, warnings);
    for (const WrittenRule& written : rules_) {
      try {
        const RelationId relation = program_.relation_of(written.rule.head);
        if (!unsafe_.contains(relation) && !left_out_.contains(relation)) add(written);
      } catch (const Error& error) {
        open_.clear();
        const Diagnostic& fault = error.diagnostics()[0];
        if (!has_one_at(errors, fault.place)) errors.push_back(fault);
      }
    }
    for (auto [relation, fault] : unsafe_) {
      if (!unsafe_alone_.contains(relation) || has_one_at(errors, fault.place)) continue;
      // The infix dialects are read from the top down, where that is the usual way to pass arguments.
      if (terms_.notation() == Notation::Infix && (called_.contains(relation) || read_.contains(relation)))
        continue;
      if (called_.contains(relation)) {
        fault.severity = Severity::Warning;
        fault.hint = "its callers bind it, so the game plays here; other players may refuse it";
      }
      (called_.contains(relation) ? warnings : errors).push_back(fault);
    }
  }

 private:
  // A call for which a helper has been copied.
  struct Copy {
    RelationId helper;
    std::vector<std::size_t> passed;
    Term demand;
    Term name;
  };

  static bool has_one_at(const Diagnostics& all, const Place& place) {
    return std::ranges::any_of(all,
                               [&](const Diagnostic& known) { return known.place.offset == place.offset; });
  }

  // Neither is needed to play, unless a rule reads it. A part of `input` would only draw wrong warnings.
  void leave_out_if_unsafe(RelationId declaration, Diagnostics& warnings) {
    if (read_.contains(declaration)) return;
    for (const WrittenRule* written : by_head_[declaration]) {
      const std::optional<std::uint32_t> variable = unbound_in(written->rule);
      if (!variable) continue;
      left_out_.insert(declaration);
      Diagnostic slip = fault(*written, *variable);
      slip.severity = Severity::Warning;
      slip.hint = "the game plays without it";
      if (!unsafe_alone_.contains(declaration) || has_one_at(warnings, slip.place)) continue;
      warnings.push_back(std::move(slip));
    }
  }

  Diagnostic fault(const WrittenRule& written, std::uint32_t variable) const {
    const Form& name = written.variables[variable];
    return {
        Severity::Error, program_.place(name.offset),
        fmt::format("this rule is unsafe: nothing binds {}", name.name),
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

  // The variables that must be bound before a literal.
  TermList needs_of(const Literal& literal) const {
    const Builtin* builtin = program_.builtin_of(literal);
    if (literal.binds() && builtin == nullptr) return {};
    TermList arguments = terms_.arguments(literal.atom);
    if (literal.gathers() || (literal.binds() && !builtin->is_test)) arguments.pop_back();
    TermList numbers;
    for (const Term argument : arguments) terms_.add_variables(argument, numbers);
    return numbers;
  }

  // The literals that can be evaluated, each as early as its needs allow, and what they bind. A call of an
  // unsafe helper cannot be.
  std::pair<std::vector<Literal>, TermList> in_order(const std::vector<Literal>& body) const {
    std::vector<Literal> ordered;
    TermList bound;
    std::vector<std::pair<Literal, TermList>> waiting;
    const auto is_ready = [&](const auto& entry) {
      return std::ranges::all_of(entry.second, [&](std::uint32_t number) { return contains(bound, number); });
    };
    for (const Literal& literal : body) {
      if (calls_unsafe(literal)) continue;
      waiting.emplace_back(literal, needs_of(literal));
      for (auto next = std::ranges::find_if(waiting, is_ready); next != waiting.end();
           next = std::ranges::find_if(waiting, is_ready)) {
        terms_.add_variables(ordered.emplace_back(next->first).atom, bound);
        waiting.erase(next);
      }
    }
    return {std::move(ordered), std::move(bound)};
  }

  std::optional<std::uint32_t> unbound_in(const Rule& rule) const {
    const TermList bound = in_order(rule.body).second;
    for (const Literal& literal : rule.body) {
      for (const std::uint32_t number : needs_of(literal)) {
        if (!contains(bound, number)) return number;
      }
    }
    return first_unbound(rule.head, bound);
  }

  void add(WrittenRule written) {
    Rule& rule = written.rule;
    for (const bool binding : {true, false}) {
      for (Literal& literal : rule.body) {
        if (calls_unsafe(literal) && literal.binds() == binding) specialise(literal, written);
      }
    }
    if (const auto variable = unbound_in(rule)) throw Error(Diagnostics{fault(written, *variable)});
    rule.body = in_order(rule.body).first;
    program_.add(std::move(rule));
  }

  // The magic-sets rewriting, for one call. A new relation lists the arguments that the caller can pass, and
  // the call goes to a copy of the helper whose rules start by reading that. A recursive call shares the
  // copy.
  void specialise(Literal& call, const WrittenRule& caller) {
    constexpr std::size_t deepest = 200;
    constexpr std::size_t most_copies = 100'000;
    const RelationId helper = call.relation;
    if (open_.size() == deepest || ++copies_ > most_copies) throw Error(Diagnostics{unsafe_.at(helper)});
    called_.insert(helper);
    const auto [context, bound] = in_order(caller.rule.body);
    Copy copy{helper};
    for (std::size_t i = 0; i + (call.gathers() ? 1 : 0) < terms_.arity(call.atom); ++i) {
      if (!first_unbound(terms_.argument(call.atom, i), bound)) copy.passed.push_back(i);
    }
    const auto known = std::ranges::find_if(
        open_, [&](const Copy& one) { return one.helper == helper && one.passed == copy.passed; });
    const bool is_new = known == open_.end();
    copy.demand = is_new ? program_.helper_atom({}) : known->demand;
    copy.name = is_new ? program_.helper_atom({}) : known->name;
    program_.add({demanded(copy, call.atom), 0, context, caller.rule.variables, caller.rule.offset});
    if (is_new) add_rules_of(copy);
    call.atom = terms_.make(copy.name, terms_.arguments(call.atom));
    call.relation = program_.relation_of(call.atom);
  }

  Term demanded(const Copy& copy, Term atom) {
    TermList arguments;
    for (const std::size_t i : copy.passed) arguments.push_back(terms_.argument(atom, i));
    return terms_.make(copy.demand, arguments);
  }

  void add_rules_of(const Copy& copy) {
    open_.push_back(copy);
    for (const WrittenRule* original : by_head_[copy.helper]) {
      WrittenRule own = *original;
      const Term guard = demanded(copy, own.rule.head);
      own.rule.body.insert(own.rule.body.begin(),
                           {Literal::Is::Positive, guard, program_.relation_of(guard), own.rule.offset});
      own.rule.head = terms_.make(copy.name, terms_.arguments(own.rule.head));
      add(std::move(own));
    }
    open_.pop_back();
  }

  Program& program_;
  Terms& terms_;
  std::vector<WrittenRule> rules_;
  std::unordered_map<RelationId, std::vector<const WrittenRule*>> by_head_;
  std::map<RelationId, Diagnostic> unsafe_;
  std::set<RelationId> unsafe_alone_;  // and not only by calling an unsafe helper
  std::set<RelationId> read_;
  std::set<RelationId> left_out_;
  std::set<RelationId> called_;
  std::vector<Copy> open_;
  std::size_t copies_ = 0;
};

}  // namespace

void add_safely(Program& program, std::vector<WrittenRule> rules, Diagnostics& errors,
                Diagnostics& warnings) {
  Safety(program, std::move(rules)).run(errors, warnings);
}

}  // namespace gdlz::kif
