#include "lowering.hpp"

#include <fmt/format.h>

#include "gdlz/kernel/base/limits.hpp"

namespace gdlz::goals {
namespace {

// Each stage is given the formula of what follows it, or null at the end.
class Lowering {
 public:
  const Goal& goal;
  Formulas& formulas;
  const std::function<Expr(const Letter&)>& atom;
  const std::function<Objects(std::size_t)>& domain_of;
  std::vector<std::pair<std::size_t, Object>> bound;

  Expr stage(const Form& form, Expr rest) {
    Expr formula = unchecked(form, rest);
    if (formula != nullptr && formula->depth > limits::formula_depth)
      throw Error(goal.place_of(form),
                  fmt::format("this sequence is past the limit of {} levels", limits::formula_depth));
    return formula;
  }

  Expr or_true(Expr formula) { return formula != nullptr ? formula : formulas.truth(true); }

 private:
  Expr both(Expr a, Expr b) { return b->is(Kind::True) ? a : formulas.make(Kind::And, {a, b}); }
  Expr once(Expr now, Expr rest) {
    return rest != nullptr ? both(now, formulas.make(Kind::StrongNext, {rest})) : now;
  }
  // The specification's `until` is strict: its left side holds in one state at least.
  Expr hold(Expr now, Expr rest) {
    return once(now, rest != nullptr ? formulas.make(Kind::Until, {now, rest}) : nullptr);
  }
  Expr condition(const Form& form) { return atom({Letter::Is::Condition, &form, bound}); }
  Expr to_the_end(Expr now, Expr rest) {
    return formulas.make(Kind::Until, {now, once(both(now, atom({Letter::Is::End})), rest)});
  }

  Expr unchecked(const Form& form, Expr rest) {
    if (form.name == "then") {
      for (auto part = form.parts.rbegin(); part != form.parts.rend(); ++part) rest = stage(*part, rest);
      return rest;
    }
    if (form.name == "any") return rest != nullptr ? formulas.make(Kind::Eventually, {rest}) : nullptr;
    if (form.name == "forall-sequence") return in_any_order(form, rest);
    Expr now = condition(form[0]);
    if (form.name == "at-end") return both(atom({Letter::Is::End}), now);
    if (form.name == "always") return both(atom({Letter::Is::Start}), to_the_end(now, nullptr));
    if (form.name == "hold-to-end") return to_the_end(now, rest);
    if (form.name == "once") return once(now, rest);
    if (form.name == "once-measure")
      return once(both(now, atom({Letter::Is::Measure, &form[1], bound})), rest);
    if (form.name == "hold-for") {
      for (Integer left = form.number.floor(); left > 0; left -= 1) rest = once(now, rest);
      return rest;
    }
    rest = hold(now, rest);
    for (std::size_t witness = form.parts.size(); witness-- > 1;)
      rest = hold(now, once(both(now, condition(form[witness])), rest));
    return rest;
  }

  Expr in_any_order(const Form& form, Expr rest) {
    constexpr std::size_t most = 6;
    std::vector<Objects> bindings{{}};
    for (const std::size_t variable : form.variables) {
      std::vector<Objects> longer;
      for (const Objects& some : bindings) {
        for (const Object object : domain_of(variable)) {
          if (std::ranges::count(some, object) == 0) longer.emplace_back(some).push_back(object);
        }
      }
      bindings = std::move(longer);
      if (bindings.size() > most)
        throw Error(goal.place_of(form),
                    fmt::format("'forall-sequence' is past the limit of {} bindings", most));
    }
    // For each set of bindings that remain to be gone through.
    Exprs remaining{rest};
    for (std::size_t set = 1; set < std::size_t{1} << bindings.size(); ++set) {
      Exprs firsts;
      for (std::size_t first = 0; first < bindings.size(); ++first) {
        if ((set >> first & 1U) == 0) continue;
        for (std::size_t i = 0; i < form.variables.size(); ++i)
          bound.emplace_back(form.variables[i], bindings[first][i]);
        firsts.push_back(or_true(stage(form[0], remaining[set ^ std::size_t{1} << first])));
        bound.resize(bound.size() - form.variables.size());
      }
      remaining.push_back(formulas.chain(Kind::Or, firsts));
      if (remaining.back()->size > limits::formula_nodes)
        throw Error(goal.place_of(form),
                    "in all its orders, this sequence is past the limit of a formula's size");
    }
    return remaining.back();
  }
};

}  // namespace

Expr lower_body(const Goal& goal, const Form& body, Formulas& formulas,
                const std::function<Expr(const Letter&)>& atom,
                const std::function<Objects(std::size_t)>& domain_of) {
  Lowering lowering{goal, formulas, atom, domain_of, {}};
  return lowering.or_true(lowering.stage(body, nullptr));
}

}  // namespace gdlz::goals
