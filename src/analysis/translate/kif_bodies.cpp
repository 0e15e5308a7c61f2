#include "kif_bodies.hpp"

#include <fmt/format.h>

#include "gdlz/kernel/base/sexpr.hpp"
#include "gdlz/kernel/logic/arithmetic.hpp"
#include "gdlz/kernel/logic/printer.hpp"

namespace gdlz {
namespace {

bool is_plain(Expr term) { return term->is_constant() || term->is(Kind::Index); }
bool is_named(Expr term) { return term->sort != Sort::Number; }

std::string table_for(Kind kind) {
  static const std::map<Kind, std::string> names{{Kind::Add, "plus"},
                                                 {Kind::Subtract, "minus"},
                                                 {Kind::Multiply, "times"},
                                                 {Kind::Divide, "quotient"},
                                                 {Kind::Remainder, "remainder"},
                                                 {Kind::Min, "minimum"},
                                                 {Kind::Max, "maximum"},
                                                 {Kind::Xor, "xor"},
                                                 {Kind::Less, "less"},
                                                 {Kind::LessEqual, "at_most"},
                                                 {Kind::Equal, "equal"}};
  return names.at(kind);
}

}  // namespace

KifBodies::KifBodies(const Model& model, const Extent& extent, KifText& text, SizeGuard& size_guard)
    : formulas_(model.formulas()),
      text_(text),
      size_guard_(size_guard),
      solver_(formulas_, {.unrolled_nodes = 0}) {
  Assumptions& assumed = solver_.assumed();
  assumed.variables = Range::of(extent.bounds);
  assumed.parameters = hull(Range::of(extent.bounds), Range::of(extent.parameters));
  assumed.others = Range::point(0);
  for (const std::set<Integer>& rewards : extent.rewards) {
    if (!rewards.empty()) assumed.others = hull(assumed.others, {*rewards.begin(), *rewards.rbegin()});
  }
}

IntegerSet KifBodies::values_of(Expr node) {
  if (node->is(Kind::Index)) return indices_.at(node).values;
  if (node->is(Kind::Opponent)) return IntegerSet({0, 1});
  const IntegerSet values(range_of(solver_.assumed(), Simplifier(formulas_).simplify(node)));
  if (!values.finite())
    throw Error(node->place(), fmt::format("the bounds do not limit {}", print(formulas_.signature(), node)));
  return values;
}

void KifBodies::open(std::span<const Binder> binders, Expr matters_if) {
  for (; !binders.empty(); binders = binders.subspan(1)) {
    const auto [index, domain] = binders[0];
    IntegerSet values;
    for (Expr member : domain->operands) values = values | values_of(member);
    if (domain->is(Kind::Between))
      values = IntegerSet({values_of((*domain)[0]).hull().low, values_of((*domain)[1]).hull().high});
    if (domain->is(Kind::AllIntegers) ||
        (!is_named(index) && values.size() > solver_.assumed().parameters.high.value_or(0) + 2)) {
      const Block block = solver_.open(
          {{binders.begin(), binders.end()}, {matters_if}, formulas_.truth(true), formulas_.truth(true)});
      OpenIndices unknown;
      for (Expr one : block.indices) unknown.push_back({one});
      if (domain->is(Kind::AllIntegers)) values = IntegerSet::all();
      values = tighten(solver_.assumed(), unknown, solver_.all_of(block.conditions))
                   ? values & unknown[0].candidates
                   : IntegerSet();
    }
    if (!values.finite())
      throw Error(index->place(), fmt::format("the bounds do not limit '{}', so it cannot be written out",
                                              index->origin->name));
    // A table needs a row, and the conditions that ruled all values out are written too.
    if (values.empty()) values = IntegerSet(Range::point(0));
    std::string variable = "?" + lower_case(Namer().fresh(index->origin->name));
    while (spelling_.try_emplace(variable, index).first->second != index) variable += '_';
    indices_[index] = {variable, text_.domain(is_named(index), values), values};
    solver_.assumed().particular[index] = values.hull();
  }
}

void KifBodies::confine(const Binder& binder, KifTerms& body) {
  const auto [index, domain] = binder;
  const Index own = indices_.at(index);
  body.push_back(kif_term(own.domain, {own.variable}));
  if (domain->is(Kind::Between)) {
    require_comparison(Kind::LessEqual, (*domain)[0], index, body);
    require_comparison(Kind::LessEqual, index, (*domain)[1], body);
  } else if (domain->is(Kind::Members) &&
             (domain->operands.empty() || !std::ranges::all_of(domain->operands, &Node::is_constant))) {
    Exprs cases;
    for (Expr member : domain->operands) cases.push_back(formulas_.make(Kind::Equal, {index, member}));
    require(formulas_.chain(Kind::Or, cases), true, body);
  }
}

void KifBodies::add_rules(const Clause& clause, const std::function<std::string(KifTerms&)>& head) {
  spelling_.clear();
  helpers_.clear();
  values_ = 0;
  Expr guard = formulas_.chain(Kind::And, clause.guards);
  open(clause.binders, guard);
  for (Expr alternative : alternatives(guard, true)) {
    KifTerms body;
    require(alternative, true, body);
    const std::string written = head(body);
    for (const Binder& binder : clause.binders) confine(binder, body);
    text_.rule(written, body);
  }
}

Exprs KifBodies::alternatives(Expr formula, bool positive) {
  const auto signed_as = [&](Expr part, bool sign) { return sign ? part : formulas_.negation(part); };
  if (formula->is(Kind::Not)) return alternatives(formula->last(), !positive);
  if (formula->is(positive ? Kind::False : Kind::True)) return {};
  if (formula->is(Kind::Iff)) {
    return {
        formulas_.make(Kind::And, {(*formula)[0], signed_as((*formula)[1], positive)}),
        formulas_.make(Kind::And, {signed_as((*formula)[0], false), signed_as((*formula)[1], !positive)})};
  }
  if (!formula->is(positive ? Kind::Or : Kind::And) && !(positive && formula->is(Kind::Implies)))
    return {signed_as(formula, positive)};
  Exprs all;
  for (std::size_t i = 0; i < formula->operands.size(); ++i) {
    std::ranges::copy(alternatives((*formula)[i], positive && (i > 0 || formula->is(Kind::Or))),
                      std::back_inserter(all));
  }
  return all;
}

// A relation over the formula's free indices that holds when the formula has this truth.
std::string KifBodies::helper(Expr formula, bool positive) {
  if (const auto found = helpers_.find({formula, positive}); found != helpers_.end()) return found->second;
  KifTerms variables;
  KifTerms domains;
  for (Expr index : formula->free)
    domains.push_back(
        kif_term(indices_.at(index).domain, {variables.emplace_back(indices_.at(index).variable)}));
  std::vector<KifTerms> bodies;
  for (Expr alternative : alternatives(formula, positive)) require(alternative, true, bodies.emplace_back());
  const std::string head = kif_term(text_.helper_name(), variables);
  if (bodies.empty()) bodies.push_back({"(distinct 0 0)"});
  for (KifTerms& body : bodies) {
    body.insert(body.end(), domains.begin(), domains.end());
    text_.rule(head, body);
  }
  return helpers_[{formula, positive}] = head;
}

void KifBodies::require(Expr formula, bool positive, KifTerms& body) {
  size_guard_.spend();
  const auto add = [&](const std::string& atom) { body.push_back(positive ? atom : "(not " + atom + ")"); };
  switch (formula->kind) {
    case Kind::True:
    case Kind::False: return formula->is(Kind::True) == positive ? void() : body.push_back("(distinct 0 0)");
    case Kind::Not: return require(formula->last(), !positive, body);
    case Kind::Prop:
    case Kind::PropAt: {
      const auto [family, subscripts] = place_of(formula, body);
      return add("(true " + kif_term(text_.family(*family), subscripts) + ")");
    }
    case Kind::Initial: reads_initial = true; return add("initial");
    case Kind::Terminal: return add("terminal");
    case Kind::Wins: return add(kif_term("wins", {term(formula->last(), body)}));
    case Kind::Legal:
    case Kind::Does: return add(action(formula, body));
    case Kind::Vector: {
      Exprs parts;
      for (Expr value : formula->operands)
        parts.push_back(
            formulas_.make(Kind::Equal, {formulas_.make(Kind::Variable, {}, parts.size()), value}));
      return require(formulas_.chain(Kind::And, parts), positive, body);
    }
    case Kind::Forall:
    case Kind::Exists: {
      if (formula->is(Kind::Forall) == positive)
        return body.push_back("(not " + helper(formula, !positive) + ")");
      // Each use of a define may bind the same index, so it gets a variable of its own.
      const Binder binder{
          formulas_.fresh_index((*formula)[0]->sort, (*formula)[0]->origin->name, (*formula)[0]->place()),
          (*formula)[1]};
      Expr inner = renamed(formula->last(), (*formula)[0], binder.index);
      open({&binder, 1}, positive ? inner : formulas_.negation(inner));
      require(inner, positive, body);
      return confine(binder, body);
    }
    default: break;
  }
  if (formula->is_comparison())
    return require_comparison(positive ? formula->kind : opposite(formula->kind), (*formula)[0],
                              (*formula)[1], body);
  if (!formula->is(positive ? Kind::And : Kind::Or) && (positive || !formula->is(Kind::Implies)))
    return body.push_back(helper(formula, positive));
  for (std::size_t i = 0; i < formula->operands.size(); ++i)
    require((*formula)[i], positive || (i == 0 && formula->is(Kind::Implies)), body);
}

Expr KifBodies::renamed(Expr node, Expr from, Expr to) {
  if (node == from) return to;
  if (!node->mentions(from)) return node;
  size_guard_.spend();
  Exprs operands;
  for (Expr operand : node->operands) operands.push_back(renamed(operand, from, to));
  return formulas_.remake(node, operands);
}

void KifBodies::require_comparison(Kind kind, Expr left, Expr right, KifTerms& body) {
  if (kind == Kind::Greater || kind == Kind::GreaterEqual)
    return require_comparison(mirrored(kind), right, left, body);
  left = folded(left);
  right = folded(right);
  if (kind == Kind::Equal && is_plain(left) && !is_plain(right)) std::swap(left, right);
  if (kind == Kind::Equal && !is_plain(left)) return static_cast<void>(term(left, body, term(right, body)));
  const IntegerSet lefts = values_of(left);
  const IntegerSet rights = values_of(right);
  const bool orders = kind == Kind::Less || kind == Kind::LessEqual;
  if (orders && compare(kind, lefts.hull().high.value_or(0), rights.hull().low.value_or(0))) return;
  const KifTerms sides{term(left, body), term(right, body)};
  if (kind == Kind::NotEqual) return body.push_back(kif_term("distinct", sides));
  size_guard_.require_room(lefts.size() * rights.size());
  const std::string table = text_.own(table_for(kind));
  bool has_row = false;
  for (const Integer& a : lefts.members()) {
    for (const Integer& b : rights.members()) {
      if (!compare(kind, a, b)) continue;
      text_.add_row(table, {text_.constant(is_named(left), a), text_.constant(is_named(left), b)});
      has_row = true;
    }
  }
  body.push_back(has_row ? kif_term(table, sides) : "(distinct 0 0)");
}

std::pair<const Family*, KifTerms> KifBodies::place_of(Expr node, KifTerms& body) {
  const Families& families =
      node->sort == Sort::Formula ? formulas_.signature().props : formulas_.signature().vars;
  const Family& family = node->operands.empty() ? families.owner_of(node->symbol) : families[node->symbol];
  KifTerms subscripts;
  for (Expr operand : node->operands) subscripts.push_back(term(operand, body));
  for (const Integer& value :
       node->operands.empty() ? family.subscripts_of(node->symbol) : std::vector<Integer>()) {
    subscripts.push_back(text_.constant(family.domains[subscripts.size()].of_names(), value));
  }
  return {&family, subscripts};
}

std::string KifBodies::action(Expr atom, KifTerms& body) {
  KifTerms parameters;
  for (Expr operand : atom->operands.subspan(1)) parameters.push_back(term(operand, body));
  return kif_term(atom->is(Kind::Legal) ? "legal" : "does",
                  {term((*atom)[0], body),
                   kif_term(text_.action(formulas_.signature().actions[atom->symbol]), parameters)});
}

std::string KifBodies::term(Expr node, KifTerms& body, std::string result) {
  node = node->is(Kind::Fold) ? Simplifier(formulas_).simplify(node) : folded(node);
  if (is_plain(node)) {
    const std::string own =
        node->is(Kind::Index) ? indices_.at(node).variable : text_.constant(is_named(node), node->value);
    if (!result.empty()) body.push_back(kif_term("not", {kif_term("distinct", {own, result})}));
    return own;
  }
  while (result.empty()) {
    const std::string fresh = fmt::format("?v{}", ++values_);
    if (spelling_.try_emplace(fresh, node).second) result = fresh;
  }
  if (node->is(Kind::Variable) || node->is(Kind::VariableAt)) {
    auto [family, subscripts] = place_of(node, body);
    subscripts.push_back(result);
    body.push_back("(true " + kif_term(text_.family(*family), subscripts) + ")");
  } else if (node->is(Kind::Reward)) {
    body.push_back(kif_term("reward", {term(node->last(), body), result}));
  } else if (node->is(Kind::Opponent)) {
    for (const int agent : {0, 1})
      text_.add_row(text_.own("opponent"), {text_.constant(true, agent), text_.constant(true, 1 - agent)});
    body.push_back(kif_term(text_.own("opponent"), {term(node->last(), body), result}));
  } else if (node->is(Kind::Element) && std::ranges::all_of(node->last()->operands, &Node::is_constant)) {
    const std::string table =
        text_.name("list " + print(formulas_.signature(), node->last()), node->origin->name);
    for (std::size_t i = 0; i < node->last()->operands.size(); ++i)
      text_.add_row(table, {std::to_string(i + 1), (*node->last())[i]->value.str()});
    body.push_back(kif_term(table, {term((*node)[0], body), result}));
  } else {
    body.push_back(operation(node, body, result));
  }
  return result;
}

std::string KifBodies::operation(Expr node, KifTerms& body, const std::string& result) {
  if (node->kind < Kind::Negate || node->kind > Kind::Xor) {
    throw Error(node->place(), print(formulas_.signature(), node) + " cannot be written in KIF",
                "a list, and the range of a sum, must be constant");
  }
  Expr right = node->last();
  if (node->is(Kind::Negate))
    return operation(formulas_.make(Kind::Subtract, {formulas_.number(0), right}), body, result);
  if (node->is(Kind::Abs))
    return operation(formulas_.make(Kind::Max, {right, formulas_.make(Kind::Negate, {right})}), body, result);
  Expr left = node->operands.size() == 2
                  ? (*node)[0]
                  : formulas_.remake(node, {node->operands.begin(), node->operands.end() - 1});
  const IntegerSet lefts = values_of(left);
  const IntegerSet rights = values_of(right);
  size_guard_.require_room(lefts.size() * rights.size());
  const std::string table = text_.own(table_for(node->kind));
  for (const Integer& a : lefts.members()) {
    for (const Integer& b : rights.members()) {
      if (const std::optional<Integer> value = calculate(node->kind, a, b))
        text_.add_row(table, {a.str(), b.str(), value->str()});
    }
  }
  return kif_term(table, {term(left, body), term(right, body), result});
}

}  // namespace gdlz
