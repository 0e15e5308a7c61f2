#include "kif_bodies.hpp"

#include <fmt/format.h>

#include "gdlz/kernel/base/sexpr.hpp"
#include "gdlz/kernel/logic/arithmetic.hpp"
#include "gdlz/kernel/logic/fixpoint.hpp"
#include "gdlz/kernel/logic/printer.hpp"
#include "index_values.hpp"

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
                                                 {Kind::Power, "power"},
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
      solver_(formulas_, {.unrolled_nodes = 0}),
      assumed_(assumptions_within(formulas_, extent)),
      terms_(formulas_, extent, size_guard) {}

void KifBodies::open(std::span<const Binder> binders, Expr matters_if) {
  for (; !binders.empty(); binders = binders.subspan(1)) {
    const auto [index, domain] = binders[0];
    IntegerSet values = domain->is(Kind::AllIntegers) ? IntegerSet::all() : terms_.members_of(domain);
    // A range that is wider than any parameter is worth narrowing.
    if (!values.finite() || (!is_named(index) && values.size() > IntegerSet(assumed_.parameters).size() + 1))
      values = values & index_values(solver_, assumed_, binders, matters_if, size_guard_);
    if (!values.finite())
      throw Error(index->place(), fmt::format("the bounds do not limit '{}', so it cannot be written out",
                                              index->origin->name));
    // A KIF table cannot be empty, so an index without values gets a dummy 0. The rule still cannot fire,
    // since its body keeps the conditions that excluded every value.
    if (values.empty()) values = IntegerSet(Range::point(0));
    std::string variable = "?" + lower_case(Namer().fresh(index->origin->name));
    while (spelling_.try_emplace(variable, index).first->second != index) variable += '_';
    indices_[index] = {variable, text_.domain(is_named(index), values)};
    terms_.set_index(index, values);
    assumed_.particular[index] = values.hull();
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
  if (std::exchange(has_open_relations_, false)) relations_.clear();
  terms_.forget();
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

std::pair<KifTerms, KifTerms> KifBodies::variables_and_domains(Expr node) const {
  KifTerms variables;
  KifTerms domains;
  for (Expr index : node->free)
    domains.push_back(
        kif_term(indices_.at(index).domain, {variables.emplace_back(indices_.at(index).variable)}));
  return {variables, domains};
}

// A relation between the free indices of Cases and its value, with a rule for each case.
std::string KifBodies::choice(Expr cases, const std::string& result) {
  auto [arguments, domains] = variables_and_domains(cases);
  if (!helpers_.contains({cases, true})) {
    const std::string name = text_.helper_name();
    for (Expr one : cases->operands) {
      KifTerms body = domains;
      require((*one)[0], true, body);
      KifTerms head = arguments;
      head.push_back(term(one->last(), body));
      text_.rule(kif_term(name, head), body);
    }
    helpers_[{cases, true}] = name;
  }
  arguments.push_back(result);
  return kif_term(helpers_[{cases, true}], arguments);
}

// A relation over the formula's free indices that holds when the formula has this truth.
std::string KifBodies::helper(Expr formula, bool positive) {
  if (const auto found = helpers_.find({formula, positive}); found != helpers_.end()) return found->second;
  std::string head = define("", formula, formula, positive);
  return helpers_[{formula, positive}] = std::move(head);
}

std::string KifBodies::define(const std::string& name, Expr over, Expr formula, bool positive) {
  const auto [variables, domains] = variables_and_domains(over);
  std::vector<KifTerms> bodies;
  for (Expr alternative : alternatives(formula, positive)) require(alternative, true, bodies.emplace_back());
  std::string head = kif_term(name.empty() ? text_.helper_name() : name, variables);
  if (bodies.empty()) bodies.push_back({"(distinct 0 0)"});
  for (KifTerms& body : bodies) {
    body.insert(body.end(), domains.begin(), domains.end());
    text_.rule(head, body);
  }
  return head;
}

// GDL's rules mean their least fixed point too, so each unknown becomes a relation over the free indices.
Exprs KifBodies::relations(Expr equations) {
  if (const auto found = relations_.find(equations); found != relations_.end()) return found->second;
  Exprs atoms;
  while (atoms.size() < equations->operands.size()) {
    atoms.push_back(formulas_.make(Kind::Label, {equations->free.begin(), equations->free.end()}, 0,
                                   formulas_.origin(text_.helper_name())));
  }
  for (std::size_t i = 0; i < atoms.size(); ++i)
    define(atoms[i]->origin->name, atoms[i], with_unknowns(formulas_, (*equations)[i], atoms), true);
  // Indices get new names in each rule.
  has_open_relations_ = has_open_relations_ || !equations->free.empty();
  return relations_[equations] = atoms;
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
    case Kind::Fixpoint:
      return require(with_unknowns(formulas_, (*formula)[0], relations((*formula)[1])), positive, body);
    case Kind::Label: return add(kif_term(formula->origin->name, variables_and_domains(formula).first));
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
      Expr inner = formulas_.replaced(formula->last(), (*formula)[0], binder.index);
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

void KifBodies::require_comparison(Kind kind, Expr left, Expr right, KifTerms& body) {
  if (kind == Kind::Greater || kind == Kind::GreaterEqual)
    return require_comparison(mirrored(kind), right, left, body);
  left = terms_.lowered(left);
  right = terms_.lowered(right);
  if (kind == Kind::Equal && is_plain(left) && !is_plain(right)) std::swap(left, right);
  if (kind == Kind::Equal && !is_plain(left)) return static_cast<void>(term(left, body, term(right, body)));
  const KifTermValues::Values& lefts = terms_.of(left);
  const KifTermValues::Values& rights = terms_.of(right);
  const bool orders = kind == Kind::Less || kind == Kind::LessEqual;
  if (orders && !lefts.empty() && !rights.empty() && compare(kind, *lefts.rbegin(), *rights.begin())) return;
  const KifTerms sides{term(left, body), term(right, body)};
  if (kind == Kind::NotEqual) return body.push_back(kif_term("distinct", sides));
  size_guard_.require_room(Integer(lefts.size()) * rights.size());
  const std::string table = text_.own(table_for(kind));
  bool has_row = false;
  for (const Integer& a : lefts) {
    for (const Integer& b : rights) {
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
  node = terms_.lowered(node);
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
  } else if (node->is(Kind::Cases)) {
    body.push_back(choice(node, result));
  } else if (node->is(Kind::Element)) {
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
  Expr left = (*node)[0];
  Expr right = (*node)[1];
  const KifTermValues::Values& lefts = terms_.of(left);
  const KifTermValues::Values& rights = terms_.of(right);
  size_guard_.require_room(Integer(lefts.size()) * rights.size());
  const std::string table = text_.own(table_for(node->kind));
  for (const Integer& a : lefts) {
    for (const Integer& b : rights) {
      if (const std::optional<Integer> value = calculate(node->kind, a, b))
        text_.add_row(table, {a.str(), b.str(), value->str()});
    }
  }
  return kif_term(table, {term(left, body), term(right, body), result});
}

}  // namespace gdlz
