#include "gdlz/analysis/check/explanation.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "gdlz/kernel/logic/printer.hpp"
#include "gdlz/kernel/logic/simplifier.hpp"

namespace gdlz {
namespace {

constexpr std::size_t most_reasons = 12;
constexpr std::size_t most_rows = 60;  // beyond these, quantifiers are not opened

class Reasons {
 public:
  Reasons(const Path& path, const StrategyOracle& oracle)
      : path_(path), formulas_(path.model().formulas()), simplifier_(formulas_), evaluator_(path, oracle) {}

  std::vector<std::string> run(Expr formula, std::size_t stage) {
    explain(formula, stage);
    return std::move(lines_);
  }

 private:
  bool truth(Expr formula, std::size_t stage) {
    return evaluator_.truth(simplifier_.substitute(formula, values_), stage);
  }
  std::string text(Expr node) const { return print(formulas_.signature(), node); }

  void say(std::size_t stage, const std::string& line) {
    std::string whole = fmt::format("at {}, {}", path_.stage_name(stage), line);
    if (std::ranges::count(lines_, whole) == 0) lines_.push_back(std::move(whole));
  }

  void explain(Expr formula, std::size_t stage) {
    if (lines_.size() >= most_reasons) return;
    const bool value = truth(formula, stage);
    switch (formula->kind) {
      case Kind::Not: return explain(formula->last(), stage);
      case Kind::And:
      case Kind::Or:
      case Kind::Implies:
      case Kind::Iff: return connective(formula, value, stage);
      case Kind::Next:
      case Kind::StrongNext:
        if (stage < path_.length()) return explain(formula->last(), stage + 1);
        return say(stage, fmt::format("the last one, {} is {}", text(formula), value));
      case Kind::Always:
      case Kind::Eventually:
      case Kind::Until:
      case Kind::Release: return until(formula, value, stage);
      case Kind::Forall:
      case Kind::Exists: return quantifier(formula, value, stage);
      default: return atom(formula, value, stage);
    }
  }

  // One deciding operand is the reason; where none decides, all are.
  void connective(Expr formula, bool value, std::size_t stage) {
    const bool one_decides = !formula->is(Kind::Iff) && value != formula->is(Kind::And);
    for (std::size_t i = 0; i < formula->operands.size(); ++i) {
      const bool deciding = formula->is(Kind::Implies) && i == 0 ? false : value;
      if (one_decides && truth((*formula)[i], stage) != deciding) continue;
      explain((*formula)[i], stage);
      if (one_decides) return;
    }
  }

  void until(Expr formula, bool value, std::size_t stage) {
    const bool sought = formula->is(Kind::Until) || formula->is(Kind::Eventually);
    for (std::size_t at = stage; at <= path_.length(); ++at) {
      if (truth(formula->last(), at) == sought) return explain(formula->last(), at);
      if (formula->operands.size() == 2 && truth((*formula)[0], at) != sought) {
        explain(formula->last(), at);
        return explain((*formula)[0], at);
      }
    }
    say(stage, fmt::format("and at every later one, {} is {}", text(formula->last()), value));
  }

  void quantifier(Expr formula, bool value, std::size_t stage) {
    if (value == formula->is(Kind::Forall)) return say(stage, fmt::format("{} is {}", text(formula), value));
    Clause witness{.target = formulas_.truth(true), .value = formulas_.truth(true)};
    Expr body = formula;
    for (; body->kind == formula->kind; body = body->last()) {
      witness.binders.push_back({(*body)[0], simplifier_.substitute((*body)[1], values_)});
    }
    witness.guards = {simplifier_.substitute(value ? body : formulas_.negation(body), values_)};
    const Block block = simplifier_.open(witness);
    const Substitution outer = values_;
    evaluator_.for_each_box(
        block.indices, simplifier_.all_of(block.conditions), stage, [&](const Evaluator::Box& box) {
          for (std::size_t i = 0; i < box.size(); ++i)
            values_[block.indices[i]] = formulas_.constant(block.indices[i]->sort, box[i].low);
          return false;
        });
    explain(body, stage);
    values_ = outer;
  }

  void atom(Expr formula, bool value, std::size_t stage) {
    std::vector<std::string> values;
    const auto add = [&](Expr term) {
      if (term->is_constant() || (term->has(uses::prime) && stage == path_.length())) return;
      const Integer number = evaluator_.value(simplifier_.substitute(term, values_), stage);
      std::string entry = fmt::format("{} = {}", text(term), text(formulas_.constant(term->sort, number)));
      if (std::ranges::count(values, entry) == 0) values.push_back(std::move(entry));
    };
    for (Expr index : formula->free) add(index);
    for (std::size_t slot = 0; formula->is(Kind::Vector) && slot < formula->operands.size(); ++slot) {
      add(formulas_.make(Kind::Variable, {}, slot));
    }
    for (std::size_t i = 0; formula->is_atom() && i < formula->operands.size(); ++i) {
      for_each_node((*formula)[i], [&](Expr term) {
        if (term == (*formula)[i] || term->is(Kind::Variable) || term->is(Kind::VariableAt) ||
            term->is(Kind::Primed))
          add(term);
        return !term->is(Kind::Fold) && !term->is(Kind::Primed) && !term->is(Kind::If) &&
               term->sort != Sort::Domain;
      });
    }
    if (formula->is(Kind::Does))
      values.push_back(stage < path_.length() ? "the move is " + path_.model().move_text(path_.move(stage))
                                              : "there is no move");
    say(stage, fmt::format("{} is {}{}{}", text(formula), value, values.empty() ? "" : ": ",
                           fmt::join(values, ", ")));
  }

  const Path& path_;
  Formulas& formulas_;
  Simplifier simplifier_;
  Evaluator evaluator_;
  Substitution values_;
  std::vector<std::string> lines_;
};

// A quantifier's body for each value of its index, as written. None unless they are few and small.
Exprs instances_of(Formulas& formulas, Expr node) {
  constexpr std::size_t few_values = 8;
  constexpr std::size_t few_nodes = 1000;
  if ((!node->is(Kind::Forall) && !node->is(Kind::Exists)) || node->size > few_nodes) return {};
  Expr domain = Simplifier(formulas).simplify((*node)[1]);
  if (!std::ranges::all_of(domain->operands, &Node::is_constant)) return {};
  Exprs values(domain->operands.begin(), domain->operands.end());
  if (domain->is(Kind::Between)) {
    values.clear();
    for (Integer value = (*domain)[0]->value; value <= (*domain)[1]->value && values.size() <= few_values;
         ++value)
      values.push_back(formulas.number(value));
  }
  if (values.size() > few_values) return {};
  for (Expr& value : values) value = formulas.replaced(node->last(), (*node)[0], value);
  return values;
}

// The formula with each `X` replaced by the strong next. A Next node has an origin only if it was spelt `X`,
// so those spelt `next` stay weak.
Expr with_strong_x(Formulas& formulas, Expr node, std::unordered_map<Expr, Expr>& done) {
  if (!node->has(uses::temporal)) return node;
  if (const auto found = done.find(node); found != done.end()) return found->second;
  Exprs operands;
  for (Expr operand : node->operands) operands.push_back(with_strong_x(formulas, operand, done));
  const bool is_x = node->is(Kind::Next) && node->origin != nullptr;
  return done[node] = is_x ? formulas.make(Kind::StrongNext, operands) : formulas.remake(node, operands);
}

}  // namespace

std::vector<LabelledFormula> label_subformulas(const Path& path, Expr formula, const StrategyOracle& oracle) {
  std::vector<LabelledFormula> table;
  std::unordered_set<Expr> seen;
  const std::function<void(Expr)> add = [&](Expr node) {
    if (node->sort != Sort::Formula || !seen.insert(node).second) return;
    if (node->bound().empty() && !node->is(Kind::CanForce) && !node->is(Kind::Fixpoint))
      std::ranges::for_each(node->operands, add);
    if (table.size() < most_rows) std::ranges::for_each(instances_of(path.model().formulas(), node), add);
    try {
      table.push_back({node, check_path(path, node, oracle)});
    } catch (const Error&) {
      table.push_back({node, std::nullopt});
    }
  };
  add(formula);
  return table;
}

std::vector<std::string> reasons(const Path& path, Expr formula, std::size_t stage,
                                 const StrategyOracle& oracle) {
  return Reasons(path, oracle).run(formula, stage);
}

bool hangs_on_weak_x(const Path& path, Expr formula, std::optional<std::size_t> stage,
                     const StrategyOracle& oracle) {
  std::unordered_map<Expr, Expr> done;
  Expr strong = with_strong_x(path.model().formulas(), formula, done);
  const auto holds = [&](Expr reading) {
    const Stages stages = check_path(path, reading, oracle);
    return stage ? stages.test(*stage) : stages.all();
  };
  try {
    return strong != formula && holds(strong) != holds(formula);
  } catch (const Error&) {
    return true;  // only the weak X kept a faulty part from being read
  }
}

}  // namespace gdlz
