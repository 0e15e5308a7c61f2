#include "counting.hpp"

#include <boost/container_hash/hash.hpp>
#include <numeric>

#include "rule_text.hpp"

namespace gdlz {
namespace {

// Gives each distinct subformula a number.
class Subformulas {
 public:
  explicit Subformulas(Formulas& formulas) : formulas_(formulas) {}

  std::size_t size() const { return count_; }

  std::size_t add(Expr formula) {
    if (const auto found = written_.find(formula); found != written_.end()) return found->second;
    const std::size_t number = rewritten(formula);
    return written_[formula] = number;
  }

 private:
  std::size_t compound(Kind kind, std::size_t a, std::size_t b = 0) {
    const auto [entry, added] = compounds_.try_emplace({static_cast<std::size_t>(kind), a, b}, count_);
    count_ += added ? 1 : 0;
    return entry->second;
  }
  std::size_t negation(std::size_t a) { return compound(Kind::Not, a); }
  std::size_t either(std::size_t a, std::size_t b) {
    return negation(compound(Kind::And, negation(a), negation(b)));
  }
  std::size_t implication(std::size_t a, std::size_t b) {
    return negation(compound(Kind::And, a, negation(b)));
  }

  std::size_t rewritten(Expr formula) {
    if (const Exprs strict = strict_comparisons(formulas_, formula); !strict.empty())
      return either(add(strict[0]), add(strict[1]));
    if (formula->is_atom() || formula->sort != Sort::Formula) return count_++;
    std::size_t left = add((*formula)[0]);
    if (formula->is(Kind::StrongNext)) return negation(compound(Kind::Next, negation(left)));
    if (formula->operands.size() == 1) return compound(formula->kind, left);
    for (Expr operand : formula->operands.subspan(1)) {
      const std::size_t right = add(operand);
      switch (formula->kind) {
        case Kind::Or: left = either(left, right); break;
        case Kind::Implies: left = implication(left, right); break;
        case Kind::Iff: left = compound(Kind::And, implication(left, right), implication(right, left)); break;
        default: left = compound(formula->kind, left, right);
      }
    }
    return left;
  }

  using Key = std::array<std::size_t, 3>;
  Formulas& formulas_;
  std::unordered_map<Expr, std::size_t> written_;
  std::unordered_map<Key, std::size_t, boost::hash<Key>> compounds_;
  std::size_t count_ = 0;
};

}  // namespace

std::size_t count_subformulas(Formulas& formulas, const Exprs& ground) {
  Subformulas subformulas(formulas);
  for (Expr formula : ground) subformulas.add(formula);
  return subformulas.size();
}

Integer count_written(const Exprs& formulas) {
  std::unordered_map<Expr, Integer> counts;
  const std::function<Integer(Expr)> nodes_in = [&](Expr formula) -> Integer {
    if (formula->sort != Sort::Formula) return 0;
    if (const auto known = counts.find(formula); known != counts.end()) return known->second;
    Integer count = formula->is(Kind::And) || formula->is(Kind::Or) ? formula->operands.size() - 1 : 1;
    for (Expr operand : formula->operands) count += nodes_in(operand);
    return counts[formula] = count;
  };
  return std::transform_reduce(formulas.begin(), formulas.end(), Integer(), std::plus(), nodes_in);
}

}  // namespace gdlz
