// A use of a define that uses itself becomes a Fixpoint: a system of equations, with an unknown for each
// tuple of arguments that the use can lead to. An argument that the recursion never changes stays a term.

#include <fmt/format.h>

#include "gdlz/kernel/base/limits.hpp"
#include "gdlz/kernel/logic/simplifier.hpp"
#include "resolver.hpp"

namespace gdlz {

// While a body is read, a use of a define of the same cycle is a Recur with its arguments as operands.
class Resolver::Unfolding {
 public:
  Unfolding(Resolver& resolver, const Syntax& name)
      : resolver_(resolver),
        formulas_(resolver.formulas_),
        name_(name.text),
        use_(resolver.place(name)),
        simplifier_(formulas_),
        solver_(formulas_, {.unrolled_nodes = 0}) {}

  Expr fixpoint_for(Expr call) {
    for (Expr index : call->free) assume_range_of(index);
    // In `reach(x)` x may have any value, but the uses within the body of `reach` may have few.
    Expr goal = cases_of(call);
    if (goal == nullptr) goal = ground(body_of(call), true);
    Exprs equations;
    while (equations.size() < unknowns_.size())
      equations.push_back(ground(body_of(unknowns_[equations.size()]), true));
    if (!goal->has(uses::recursion)) return goal;
    Exprs operands{goal, formulas_.make(Kind::Equations, equations)};
    operands.insert(operands.end(), call->operands.begin(), call->operands.end());
    return formulas_.make(Kind::Fixpoint, operands, 0, call->origin);
  }

  Expr body_of(Expr call) {
    const std::size_t written = resolver_.written_;
    Meaning& define = *define_of(call).meaning;
    Expr body = resolver_.body_of(define, {call->operands.begin(), call->operands.end()}, use_);
    if (!define.expansions.empty() || !counted_.insert(&define).second) resolver_.written_ = written;
    if (body->sort != Sort::Formula && !body->is(Kind::Index))
      throw Error(define.place, "a define that uses itself must be a formula, and cannot be a term");
    if (body->has(uses::prime | uses::temporal | uses::strategy))
      throw Error(define.place, "a define that uses itself speaks of one stage",
                  "it has no prime, temporal operator or 'can_force'");
    require_positive(body, true);
    return body;
  }

 private:
  const RecursiveDefine& define_of(Expr call) const { return resolver_.scope_.recursive[call->symbol]; }

  [[noreturn]] void refuse_as_endless() const {
    throw Error(use_,
                fmt::format("the arguments of '{}' must have finitely many values, and at most {}", name_,
                            limits::unknowns),
                "bound them in its body, as in: define even(n) := n in 0..100 & (n = 0 | even(n - 2))");
  }

  // Only a monotone body has a least fixed point.
  void require_positive(Expr node, bool is_positive) const {
    if (!node->has(uses::recursion)) return;
    const bool quantifies =
        (node->is(Kind::Forall) || node->is(Kind::Exists)) && !(*node)[1]->has(uses::recursion);
    const bool is_call = node->is(Kind::Recur) && std::ranges::none_of(node->operands, [](Expr argument) {
                           return argument->has(uses::recursion);
                         });
    if (is_call ? !is_positive : !quantifies && (node->kind < Kind::Not || node->kind > Kind::Implies)) {
      Expr call = collect(node, [](Expr part) { return part->is(Kind::Recur); }).back();
      throw Error(
          call->place(), fmt::format("'{}' depends on itself through a negation", call->origin->name),
          "it may use itself under &, |, forall, exists and after ->, but not under !, <->, if or count");
    }
    for (std::size_t i = 0; !is_call && i < node->operands.size(); ++i)
      require_positive((*node)[i],
                       is_positive != (node->is(Kind::Not) || (node->is(Kind::Implies) && i == 0)));
  }

  void assume_range_of(Expr index) {
    const auto found = resolver_.scope_.domains.find(index);
    if (found == resolver_.scope_.domains.end() || assumed_.particular.contains(index)) return;
    for (Expr outer : found->second->free) assume_range_of(outer);
    std::optional<Range> range;
    for (Expr end : found->second->operands) {
      const Range own = range_of(assumed_, solver_.simplify(end));
      range = hull(range.value_or(own), own);
    }
    assumed_.particular[index] = range.value_or(Range{});
  }

  // For each argument, the values outside which the body is false, or has a subscript out of range.
  const std::vector<IntegerSet>& support_of(Expr call) {
    const auto [entry, added] = supports_.try_emplace(call->symbol, call->operands.size(), IntegerSet::all());
    if (!added) return entry->second;
    Exprs arguments(call->operands.begin(), call->operands.end());
    OpenIndices open;
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      if (!define_of(call).is_passed_on[i])
        open.push_back({arguments[i] = formulas_.fresh_index(arguments[i]->sort, "argument", use_)});
    }
    try {
      Expr body = solver_.simplify(Resolver(resolver_).body_of(*define_of(call).meaning, arguments, use_));
      for (Expr part : conjuncts_of(body))
        keep_subscripts_in_range(part->is(Kind::Not) ? part->last() : part, open);
      const bool can_hold = tighten(assumed_, open, body);
      for (const auto& [index, candidates] : open)
        entry->second[static_cast<std::size_t>(std::ranges::find(arguments, index) - arguments.begin())] =
            can_hold ? candidates : IntegerSet();
    } catch (const Error&) {
      return entry->second;  // a real fault comes up again with real arguments
    }
    return entry->second;
  }

  void keep_subscripts_in_range(Expr node, OpenIndices& open) const {
    if (node->has(uses::condition | uses::binder) || (node->sort == Sort::Formula && !node->is_atom()))
      return;
    for (std::size_t i = 0; i < node->operands.size(); ++i) {
      keep_subscripts_in_range((*node)[i], open);
      const auto found = std::ranges::find(open, (*node)[i], &OpenIndex::index);
      if (found == open.end() || (!node->is(Kind::PropAt) && !node->is(Kind::VariableAt))) continue;
      const Signature& signature = formulas_.signature();
      found->candidates =
          found->candidates &
          (node->is(Kind::PropAt) ? signature.props : signature.vars)[node->symbol].domains[i].values();
    }
  }

  // A use as a choice among unknowns, by the values of its arguments. Null if they have too many.
  Expr cases_of(Expr call) {
    std::vector<IntegerSet> values(call->operands.size());
    Integer count = 1;
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (define_of(call).is_passed_on[i]) continue;
      Expr argument = (*call)[i];
      if (argument->sort == Sort::Formula || argument->sort == Sort::Domain)
        throw Error(call->place(),
                    "in a define that uses itself, an argument that changes is a number or a name");
      const Signature& signature = formulas_.signature();
      const std::size_t names = argument->sort == Sort::Agent ? signature.agents : signature.names.size();
      values[i] = IntegerSet(range_of(assumed_, simplifier_.simplify(argument))) & support_of(call)[i];
      if (is_named(argument)) values[i] = values[i] & IntegerSet({0, names - 1});
      if (!values[i].finite() || (count *= values[i].size()) > limits::unknowns) return nullptr;
    }
    Exprs cases;
    Exprs arguments(call->operands.begin(), call->operands.end());
    add_cases(call, values, 0, arguments, {}, cases);
    return formulas_.chain(Kind::Or, cases);
  }

  void add_cases(Expr call, const std::vector<IntegerSet>& values, std::size_t at, Exprs& arguments,
                 Exprs tests, Exprs& cases) {
    while (at < values.size() && define_of(call).is_passed_on[at]) ++at;
    if (at == values.size()) {
      const auto [entry, added] = numbers_.try_emplace({call->symbol, arguments}, unknowns_.size());
      if (added) unknowns_.push_back(formulas_.remake(call, arguments));
      if (unknowns_.size() > limits::unknowns) refuse_as_endless();
      tests.push_back(formulas_.make(Kind::Recur, {}, entry->second));
      return cases.push_back(formulas_.chain(Kind::And, tests));
    }
    for (const Integer& value : values[at].members()) {
      arguments[at] = formulas_.constant((*call)[at]->sort, value);
      Exprs more = tests;
      if (!simplifier_.simplify((*call)[at])->is_constant())
        more.push_back(formulas_.make(Kind::Equal, {(*call)[at], arguments[at]}));
      add_cases(call, values, at + 1, arguments, more, cases);
    }
  }

  // The formula or its negation, with its unknowns beneath And and Or alone. Other parts stay as written.
  Expr ground(Expr node, bool is_positive) {
    if (!node->has(uses::recursion)) {
      Expr leaf = is_positive ? node : formulas_.negation(node);
      Expr simple = simplifier_.simplify(leaf);
      return simple->is(Kind::True) || simple->is(Kind::False) ? simple : leaf;
    }
    if (node->is(Kind::Not)) return ground(node->last(), !is_positive);
    if (node->is(Kind::Forall) || node->is(Kind::Exists)) return ground(written_out(node), is_positive);
    if (!node->is(Kind::Recur)) return junction(node, is_positive);
    Expr cases = cases_of(node);
    if (cases == nullptr) refuse_as_endless();
    return cases;
  }

  Expr junction(Expr node, bool is_positive) {
    const bool is_all = node->is(Kind::And) == is_positive;
    Exprs parts(node->operands.size());
    // The plain parts go first, since a false guard must end the recursion.
    for (const bool recurs : {false, true}) {
      for (std::size_t i = 0; i < parts.size(); ++i) {
        if ((*node)[i]->has(uses::recursion) != recurs) continue;
        parts[i] = ground((*node)[i], is_positive != (node->is(Kind::Implies) && i == 0));
        if (parts[i] == formulas_.truth(!is_all)) return parts[i];
      }
    }
    std::erase(parts, formulas_.truth(is_all));
    return formulas_.chain(is_all ? Kind::And : Kind::Or, parts);
  }

  // A quantifier's cases, for those values of its index that can matter.
  Expr written_out(Expr quantifier) {
    const bool is_all = quantifier->is(Kind::Forall);
    Expr index = (*quantifier)[0];
    Expr domain = (*quantifier)[1];
    Expr body = quantifier->last();
    const Block block = solver_.open({{{index, domain}},
                                      {is_all ? formulas_.negation(body) : body},
                                      formulas_.truth(true),
                                      formulas_.truth(true)});
    OpenIndices open{{index}};
    if (!tighten(assumed_, open, solver_.all_of(block.conditions))) return formulas_.truth(is_all);
    if (!open[0].candidates.finite() || open[0].candidates.size() > limits::unknowns)
      throw Error(index->place(),
                  fmt::format("'{}' needs constant bounds, since a define uses itself within its reach",
                              index->origin->name));
    Exprs cases;
    for (const Integer& value : open[0].candidates.members()) {
      Expr member = formulas_.constant(index->sort, value);
      Expr is_member = resolver_.membership(member, domain);
      cases.push_back(formulas_.make(is_all ? Kind::Implies : Kind::And,
                                     {is_member, formulas_.replaced(body, index, member)}));
    }
    return formulas_.chain(is_all ? Kind::And : Kind::Or, cases);
  }

  Resolver& resolver_;
  Formulas& formulas_;
  std::string_view name_;
  Place use_;
  Simplifier simplifier_;
  Simplifier solver_;
  Assumptions assumed_;
  Exprs unknowns_;  // uses with constant arguments
  std::map<std::pair<std::size_t, Exprs>, std::size_t> numbers_;
  std::map<std::size_t, std::vector<IntegerSet>> supports_;
  std::set<const Meaning*> counted_;  // whose bodies have been added to the written size
};

Expr Resolver::recursive_use(const Syntax& name, Meaning& define, const Exprs& arguments) {
  const std::size_t number = define.recursive.value();
  Expr call = formulas_.make(Kind::Recur, arguments, number, origin(name, name.text));
  if (open_cycle_ == scope_.recursive[number].cycle) return call;
  if (std::ranges::any_of(arguments, [](Expr argument) {
        return argument->has(uses::prime | uses::temporal | uses::recursion);
      }))
    throw Error(
        place(name),
        fmt::format(
            "'{}' uses itself, so its arguments cannot hold a prime, a temporal operator or more recursion",
            name.text));
  if (const auto found = define.expansions.find(arguments); found != define.expansions.end())
    return found->second;
  const std::optional<std::size_t> outer = std::exchange(open_cycle_, scope_.recursive[number].cycle);
  Unfolding unfolding(*this, name);
  // A define that nothing uses is only looked through for faults.
  if (!checks_sorts_) unfolding.body_of(call);
  Expr result = checks_sorts_ ? unfolding.fixpoint_for(call) : formulas_.truth(false);
  if (checks_sorts_) define.expansions[arguments] = result;
  open_cycle_ = outer;
  return result;
}

}  // namespace gdlz
