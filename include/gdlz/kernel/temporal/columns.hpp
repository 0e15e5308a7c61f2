#pragma once

// Algorithm 1 as a fast path: a formula is evaluated at all stages together, as a column of bits, so that a
// connective handles 64 stages in one step. Atoms are read from a Recording, once for each binding of their
// indices.

#include <boost/container/small_vector.hpp>
#include <boost/dynamic_bitset.hpp>
#include <unordered_map>

#include "gdlz/kernel/base/budget.hpp"
#include "gdlz/kernel/logic/rule_set.hpp"

namespace gdlz {

// Stages that follow one another.
struct Window {
  std::size_t first = 0;
  std::size_t size = 0;
};

// A bit for each stage of a window.
using Column = boost::dynamic_bitset<>;

// A recording may not know an atom at every stage. Neither it nor its negation holds there.
struct Truths {
  Column holds;
  Column known;

  static Truths everywhere_known(Column holds);
};

// The constant that each index stands for.
class Bindings {
 public:
  void set(Expr index, Expr constant);
  // Any term but an index is returned as it is.
  Expr operator[](Expr term) const { return term->is(Kind::Index) ? constants_[term->symbol] : term; }

 private:
  Exprs constants_;
};

// Play that has happened.
class Recording {
 public:
  virtual ~Recording() = default;

  // For an atom, or whatever else Columns does not take apart.
  virtual Truths read(Expr formula, const Bindings& bindings, Window window) = 0;
  // Whether it is better asked for this formula than for its parts.
  virtual bool reads_whole(Expr /*formula*/) const { return false; }
};

class Columns {
 public:
  // Formulas that must all hold at one stage.
  using Need = Exprs;

  Columns(Recording& recording, Window window, const Budget& budget)
      : recording_(recording), window_(window), budget_(budget) {}

  Bindings bindings;

  Window window() const { return window_; }
  Column column(bool value) const { return Column(window_.size).set(0, window_.size, value); }
  // The formula need not be simplified. Conjunctions and `forall` stop once they hold nowhere.
  Truths of(Expr formula);
  // Binds the indices to the members of their domains, in order, until `visit` returns false. It passes over
  // the bindings that fail `allowed`, which reads no state, and those under which a need is never met.
  bool for_each_binding(std::span<const Binder> binders, Expr allowed, std::span<const Need> needs,
                        const std::function<bool()>& visit);

 private:
  class Search;
  struct Key {
    std::size_t formula;  // its address, or the symbol of a Label
    boost::container::small_vector<Expr, 4> constants;
    bool operator==(const Key&) const = default;
  };
  struct KeyHash {
    std::size_t operator()(const Key& key) const;
  };

  Key key_of(Expr formula) const;
  Truths constant(bool value) const { return {column(value), column(true)}; }
  Truths evaluated(Expr formula);
  Truths junction(Expr formula);
  Truths quantified(Expr formula);
  Column temporal(Expr formula);
  bool is_met(Expr timeless);

  Recording& recording_;
  Window window_;
  const Budget& budget_;
  std::unordered_map<Key, Truths, KeyHash> remembered_;
  std::size_t tries_ = 0;
};

// The conjuncts of a formula, and theirs in turn.
Columns::Need need_of(Expr formula);

}  // namespace gdlz
