#include "conditions.hpp"

#include <cmath>

namespace gdlz::goals {
namespace {

using Is = Form::Is;

bool is_satisfied(const std::string& sign, const Value& a, const Value& b) {
  if (a.is == Value::Is::Symbol || b.is == Value::Is::Symbol) {
    if (sign != "=") throw Error("only numbers are ordered");
    return a.is == b.is && a.symbol == b.symbol;
  }
  const bool is_exact = a.is == Value::Is::Exact && b.is == Value::Is::Exact;
  if (sign == "=")
    return is_exact ? a.exact == b.exact : std::abs(a.real - b.real) <= 1e-8 + 1e-5 * std::abs(a.real);
  const std::partial_ordering order =
      is_exact ? std::partial_ordering(a.exact <=> b.exact) : a.real <=> b.real;
  return (sign[0] == '<' ? order < 0 : order > 0) || (sign.size() == 2 && order == 0);
}

// From left to right: the first part that does not hold gives its value, false or unknown.
void conjoin(Truths& all, const Truths& part) {
  all.known -= all.holds - part.known;
  all.holds &= part.holds;
}

}  // namespace

class Conditions::Search {
 public:
  Search(Conditions& conditions, const Variables& variables, Objects taken, const std::vector<Need>& needs,
         const std::function<bool()>& visit)
      : conditions_(conditions),
        variables_(variables),
        taken_(std::move(taken)),
        visit_(visit),
        ready_(variables.size() + 1) {
    for (std::size_t need = 0; need < needs.size(); ++need) {
      for (const Form* conjunct : needs[need]) {
        std::size_t depth = variables.size();
        while (depth > 0 && std::ranges::count(conjunct->free, variables[depth - 1]) == 0) --depth;
        ready_[depth].emplace_back(need, conjunct);
      }
    }
  }

  bool run(std::size_t depth, std::vector<Column> met) {
    constexpr std::size_t between_checks = 1024;
    if (++conditions_.tries_ % between_checks == 0) conditions_.budget_.check_time();
    for (const auto& [need, conjunct] : ready_[depth]) {
      if ((met[need] &= conditions_.truths(*conjunct).holds).none()) return true;
    }
    if (depth == variables_.size()) return visit_();
    return std::ranges::all_of(conditions_.meanings_.domains[variables_[depth]], [&](Object object) {
      if (std::ranges::count(taken_, object) > 0) return true;
      taken_.push_back(conditions_.binding[variables_[depth]] = object);
      const bool goes_on = run(depth + 1, met);
      taken_.pop_back();
      return goes_on;
    });
  }

 private:
  Conditions& conditions_;
  const Variables& variables_;
  Objects taken_;
  const std::function<bool()>& visit_;
  std::vector<std::vector<std::pair<std::size_t, const Form*>>> ready_;  // by how many variables they need
};

Conditions::Conditions(const Meanings& meanings, Window window, const Budget& budget)
    : binding(meanings.goal.variables.size(), nothing),
      starts(window.size),
      ends(window.size),
      meanings_(meanings),
      world_(meanings.world),
      window_(window),
      budget_(budget) {}

void Conditions::add_conjuncts(const Form& condition, Need& need) {
  if (condition.is != Is::And) return need.push_back(&condition);
  for (const Form& part : condition.parts) add_conjuncts(part, need);
}

bool Conditions::for_each_binding(const Variables& variables, Objects taken, const std::vector<Need>& needs,
                                  const std::function<bool()>& visit) {
  return Search(*this, variables, std::move(taken), needs, visit)
      .run(0, std::vector(needs.size(), column(true)));
}

Objects Conditions::values_of(const Variables& variables) const {
  Objects values;
  for (const std::size_t variable : variables) values.push_back(binding[variable]);
  return values;
}

Truths Conditions::truths(const Form& condition) {
  if (condition.is == Is::And || condition.is == Is::Or || condition.is == Is::Not)
    return evaluated(condition);
  const bool is_atom = condition.is == Is::Predicate && condition.name != "same_type";
  try {
    // Atoms of one name share what is remembered, wherever they stand.
    Key key = is_atom ? Key{world_.intern(condition.name), arguments(condition)}
                      : Key{reinterpret_cast<std::size_t>(&condition), values_of(condition.free)};
    if (const auto found = remembered_.find(key); found != remembered_.end()) return found->second;
    constexpr std::size_t most_bytes = std::size_t{400} << 20U;
    if (remembered_.size() * (200 + window_.size / 4) > most_bytes) remembered_.clear();
    Truths result = evaluated(condition);
    return remembered_[std::move(key)] = std::move(result);
  } catch (const Error& error) {
    if (error.diagnostics()[0].place) throw;
    throw Error(meanings_.goal.place_of(condition), error.diagnostics()[0].message,
                error.diagnostics()[0].hint);
  }
}

Truths Conditions::evaluated(const Form& condition) {
  switch (condition.is) {
    case Is::Not: {
      Truths inner = truths(condition[0]);
      inner.holds ^= inner.known;
      return inner;
    }
    case Is::And: {
      Truths all = constant(true);
      for (std::size_t i = 0; i < condition.parts.size() && all.holds.any(); ++i)
        conjoin(all, truths(condition[i]));
      return all;
    }
    case Is::Or: {
      Truths any{column(false), column(condition.parts.empty())};
      for (const Form& part : condition.parts) {
        const Truths own = truths(part);
        any.holds |= own.holds;
        any.known |= own.known;
      }
      return any;
    }
    case Is::Exists:
    case Is::Forall: return quantified(condition);
    case Is::Comparison: return compared(condition);
    default: return predicate(condition);
  }
}

Truths Conditions::quantified(const Form& condition) {
  const bool is_universal = condition.is == Is::Forall;
  // With several variables, bindings are searched for, and what none satisfies is false.
  std::vector<Need> needs(!is_universal && condition.variables.size() > 1 ? 1 : 0);
  if (!needs.empty()) add_conjuncts(condition[0], needs[0]);
  Truths result{column(is_universal), column(is_universal || !needs.empty())};
  bool has_instance = false;
  for_each_binding(condition.variables, values_of(condition.free), needs, [&] {
    has_instance = true;
    const Truths own = truths(condition[0]);
    if (is_universal) {
      conjoin(result, own);
      return result.holds.any();
    }
    result.known |= own.known;
    return !(result.holds |= own.holds).all();
  });
  return has_instance ? result : constant(is_universal);
}

Truths Conditions::predicate(const Form& atom) {
  if (atom.name == "game_start" || atom.name == "game_over")
    return {atom.name == "game_over" ? ends : starts, column(true)};
  if (atom.name == "is_setup_object") return constant(std::ranges::count(setup_objects, object(atom[0])) > 0);
  if (atom.name == "same_object") return constant(object(atom[0]) == object(atom[1]));
  if (atom.name != "same_type") return world_.predicate(atom.name, arguments(atom), window_);
  for (const std::size_t side : {1U, 0U}) {
    if (!meanings_.types.contains(&atom[side])) continue;
    const Form& other = atom[1 - side];
    const Objects candidates =
        meanings_.types.contains(&other) ? meanings_.types.at(&other) : Objects{object(other)};
    return constant(
        std::ranges::any_of(candidates, [&](Object one) { return meanings_.is_a(one, atom[side]); }));
  }
  const std::string type = world_.type_of(object(atom[0]));
  return constant(!type.empty() && type == world_.type_of(object(atom[1])));
}

Truths Conditions::compared(const Form& comparison) {
  for (const std::size_t side : {0U, 1U}) {
    const Form& other = comparison[1 - side];
    if (meanings_.types.contains(&comparison[side]) && !other.parts.empty())
      return constant(meanings_.is_a(object(other[0]), comparison[side]));
  }
  const std::array sides{series(comparison[0]), series(comparison[1])};
  Truths result{column(false), column(false)};
  std::array<std::size_t, 2> at{};
  const auto end_of = [&](std::size_t side) {
    return at[side] + 1 < sides[side].size() ? sides[side][at[side] + 1].first : window_.size;
  };
  for (std::size_t from = 0, to = 0; from < window_.size; from = to) {
    to = std::min(end_of(0), end_of(1));
    const Value& a = sides[0][at[0]].second;
    const Value& b = sides[1][at[1]].second;
    if (a.is != Value::Is::Unknown && b.is != Value::Is::Unknown) {
      result.known.set(from, to - from, true);
      result.holds.set(from, to - from, is_satisfied(comparison.name, a, b));
    }
    for (const std::size_t side : {0U, 1U}) at[side] += end_of(side) == to ? 1U : 0U;
  }
  return result;
}

Object Conditions::object(const Form& term) {
  if (term.is == Is::Variable) return binding[term.variables[0]];
  return term.is == Is::Function ? world_.side(object(term[0]), object(term[1]))
                                 : meanings_.objects.at(&term);
}

Objects Conditions::arguments(const Form& form) {
  Objects all;
  for (const Form& part : form.parts) all.push_back(object(part));
  return all;
}

Series Conditions::series(const Form& term) {
  if (term.is == Is::Number) return {{0, Value::of(term.number)}};
  if (term.is == Is::Function && term.name != "type" && term.name != "side")
    return world_.function(term.name, arguments(term), window_);
  const Object symbol = term.is == Is::Function && term.name == "type"
                            ? world_.intern(world_.type_of(object(term[0])))
                            : object(term);
  // A variable may range over numbers.
  const std::optional<Integer> number = Integer::parse(world_.name_of(symbol));
  return {{0, number ? Value::of(*number) : Value{Value::Is::Symbol, 0, {}, symbol}}};
}

Value Conditions::value(const Form& term, std::size_t state) {
  const Window whole = std::exchange(window_, {window_.first + state, 1});
  const Series one = series(term);
  window_ = whole;
  return one[0].second;
}

}  // namespace gdlz::goals
