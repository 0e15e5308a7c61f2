// Algorithm 2 turns an atom into a disjunction with a case for each value of its first unknown, and nearly
// all of a translation lies inside those. They nest to the left, so two of them share exactly their common
// beginning. Their subformulas are therefore the nodes of a trie, which can be counted level by level in the
// memory of one level.
#include "counting.hpp"

#include "rule_text.hpp"
#include "subformulas.hpp"

namespace gdlz {

namespace {

constexpr std::uint32_t unseen = std::numeric_limits<std::uint32_t>::max();

// What an atom is translated to.
struct Translated {
  std::size_t number = 0;
  Integer written;
};

// The atoms whose first unknown is the same.
struct Group {
  std::vector<BoundedTranslator::Case> cases;
  Exprs atoms;
  // For a comparison's side that reads this unknown alone: its value in each case, less the lower bound.
  std::unordered_map<Expr, std::vector<std::int32_t>> columns;
};

class Counting {
 public:
  Counting(Formulas& formulas, BoundedTranslator& translator, const Interval& bounds, SizeGuard& size_guard)
      : formulas_(formulas),
        translator_(translator),
        bounds_(bounds),
        size_guard_(size_guard),
        simplifier_(formulas),
        numbers_(formulas) {
    constexpr int widest_table = 2048;
    width_ = bounds.size() <= widest_table ? bounds.size().to_size() : 0;
    orders_.resize(3 * width_ * width_, unseen);
  }

  std::optional<GdlCounts> run(const Exprs& ground) {
    // The cases of a condition are whole formulas, which other parts may share.
    if (formulas_.chain(Kind::And, ground)->has(uses::condition)) return {};
    for_each_node(formulas_.chain(Kind::And, ground), [&](Expr node) {
      for (Expr atom : node->is_atom() ? strict_forms(node) : Exprs())
        discover(translator_.with_values(atom, {}));
      return !node->is_atom() && node->sort == Sort::Formula;
    });
    if (goes_back_) return {};
    // The cases of an atom read only later unknowns.
    for (auto group = groups_.rbegin(); group != groups_.rend(); ++group) {
      if (group->second.cases.size() < 2) return {};
      count_disjunctions(group->second);
    }
    const auto translation_of = [&](Expr atom) { return translated(translator_.with_values(atom, {})); };
    for (Expr formula : ground) {
      size_guard_.spend(0);
      numbers_.add(formula, [&](Expr atom) { return translation_of(atom).number; });
    }
    if (spells_out_a_case()) return {};
    const Integer written = count_written(ground, [&](Expr atom) {
      Integer nodes = -1;
      for (Expr strict : strict_forms(atom)) nodes += translation_of(strict).written + 1;
      return nodes;
    });
    return GdlCounts{numbers_.size() + unnumbered_, written};
  }

 private:
  // An atom, and the columns of its sides if it is a comparison that has them.
  struct Row {
    Expr atom;
    const std::int32_t* left = nullptr;
    const std::int32_t* right = nullptr;
    std::uint32_t* orders = nullptr;
  };

  Exprs strict_forms(Expr atom) {
    const Exprs strict = strict_comparisons(formulas_, atom);
    return strict.empty() ? Exprs{atom} : strict;
  }

  void discover(Expr atom) {
    Expr unknown = first_unknown(atom->operands);
    if (unknown == nullptr || !atoms_.try_emplace(atom).second) return;
    const std::size_t place =
        unknown->is(Kind::Variable) ? unknown->symbol : unknown->last()->value.to_size();
    Group& group = groups_[{unknown->kind, place}];
    if (group.atoms.empty()) group.cases = translator_.cases_of(unknown, bounds_);
    group.atoms.push_back(atom);
    size_guard_.spend_on_counting(group.cases.size());
    if (has_columns(group, atom, unknown)) return;
    for (const auto& one : group.cases) {
      size_guard_.spend();
      Expr rest = translator_.with_values(atom, {{unknown, one.value}});
      const std::array both{unknown, first_unknown(rest->operands)};
      goes_back_ =
          goes_back_ || (both[1] != nullptr && (both[1] == unknown || first_unknown(both) != unknown));
      discover(rest);
    }
  }

  bool has_columns(Group& group, Expr atom, Expr unknown) {
    if (width_ == 0 || !atom->is_comparison()) return false;
    return std::ranges::all_of(atom->operands, [&](Expr side) {
      const auto [entry, added] = group.columns.try_emplace(side);
      for (std::size_t i = 0; added && i < group.cases.size(); ++i) {
        Expr value = simplifier_.substitute(side, {{unknown, group.cases[i].value}});
        if (!value->is_constant() ||
            abs(value->value - bounds_.low) > std::numeric_limits<std::int32_t>::max())
          break;
        entry->second.push_back(static_cast<std::int32_t>((value->value - bounds_.low).word()));
      }
      return entry->second.size() == group.cases.size();
    });
  }

  const Translated& translated(Expr atom) {
    const auto [entry, added] = atoms_.try_emplace(atom);
    if (!added) return entry->second;
    Expr gdl = translator_.ground_atom(atom);
    return entry->second = {numbers_.add(gdl), gdl->operands.empty() ? Integer(1) : count_written({gdl})};
  }

  std::vector<Row> rows_of(Group& group, Expr unknown) {
    std::vector<Row> rows;
    for (Expr atom : group.atoms) {
      Row& row = rows.emplace_back(Row{atom});
      if (!has_columns(group, atom, unknown)) continue;
      const std::size_t table = atom->is(Kind::Less) ? 0 : (atom->is(Kind::Equal) ? 1 : 2);
      row = {atom, group.columns[(*atom)[0]].data(), group.columns[(*atom)[1]].data(),
             &orders_[table * width_ * width_]};
    }
    return rows;
  }

  // The number of a row's atom, in the case that its unknown has the value at `place`.
  std::size_t number_in_case(const Row& row, Expr unknown, const Group& group, std::size_t place) {
    const auto the_long_way = [&] {
      return translated(translator_.with_values(row.atom, {{unknown, group.cases[place].value}})).number;
    };
    if (row.orders == nullptr) return the_long_way();
    const std::int32_t left = row.left[place];
    const std::int32_t right = row.right[place];
    const bool is_bounded = std::min(left, right) >= 0 && std::cmp_less(std::max(left, right), width_);
    const bool holds =
        row.atom->is(Kind::Less) ? left < right : (row.atom->is(Kind::Equal) ? left == right : left > right);
    std::uint32_t& known =
        is_bounded ? row.orders[static_cast<std::size_t>(left) * width_ + static_cast<std::size_t>(right)]
                   : truths_[holds ? 1 : 0];
    if (known == unseen) known = static_cast<std::uint32_t>(the_long_way());
    return known;
  }

  // Partition refinement: after each case, the atoms whose disjunctions have been the same so far form a
  // class.
  void count_disjunctions(Group& group) {
    Expr unknown = first_unknown(group.atoms[0]->operands);
    const std::vector<Row> rows = rows_of(group, unknown);
    std::vector<std::size_t> classes(rows.size(), 0);
    std::vector<std::size_t> members{rows.size()};
    std::vector<std::size_t> last_seen;  // by number: one more than the last case in which it stood
    for (std::size_t place = 0; place < group.cases.size(); ++place) {
      size_guard_.spend(0);
      numbers_.add(group.cases[place].atom);
      std::unordered_map<std::pair<std::size_t, std::size_t>, std::size_t,
                         boost::hash<std::pair<std::size_t, std::size_t>>>
          parts;
      const std::vector<std::size_t> before = std::exchange(members, {});
      for (std::size_t i = 0; i < rows.size(); ++i) {
        const std::size_t number = number_in_case(rows[i], unknown, group, place);
        if (number >= last_seen.size()) last_seen.resize(2 * number + 1);
        unnumbered_ +=
            std::exchange(last_seen[number], place + 1) != place + 1 ? 2 : 0;  // the case and its negation
        classes[i] = before[classes[i]] == 1
                         ? members.size()
                         : parts.try_emplace({classes[i], number}, members.size()).first->second;
        if (classes[i] == members.size()) members.push_back(0);
        ++members[classes[i]];
      }
      // a ∨ b is ¬(¬a ∧ ¬b). The first case is counted above, and the whole is numbered below, but not
      // negated.
      if (place > 0) unnumbered_ += members.size() * (place + 1 < group.cases.size() ? 3 : 1);
    }
    for (std::size_t& number : members) number = numbers_.add_new();
    for (std::size_t i = 0; i < rows.size(); ++i) {
      Integer written = 3 * group.cases.size() - 1;
      if (rows[i].orders != nullptr) written += group.cases.size();
      for (std::size_t place = 0; rows[i].orders == nullptr && place < group.cases.size(); ++place)
        written +=
            translated(translator_.with_values(rows[i].atom, {{unknown, group.cases[place].value}})).written;
      atoms_[rows[i].atom] = {members[classes[i]], written};
    }
  }

  // With one variable, `does(a^r(3)) & <<3>>` is also a case of `does(a^r(x))`, and would be counted twice.
  bool spells_out_a_case() {
    if (formulas_.signature().vars.slots() != 1 || !groups_.contains({Kind::Variable, 0})) return false;
    Group& group = groups_[{Kind::Variable, 0}];
    std::unordered_map<std::size_t, std::unordered_set<std::size_t>> lefts;
    for (const auto& one : group.cases) lefts[numbers_.add(one.atom)];
    numbers_.for_each_conjunction([&](std::size_t left, std::size_t right) {
      if (lefts.contains(right)) lefts[right].insert(left);
    });
    Expr unknown = formulas_.make(Kind::Variable, {}, 0);
    const std::vector<Row> rows = rows_of(group, unknown);
    for (std::size_t place = 0; place < group.cases.size(); ++place) {
      const auto& suspects = lefts[numbers_.add(group.cases[place].atom)];
      if (!suspects.empty() && std::ranges::any_of(rows, [&](const Row& row) {
            return suspects.contains(number_in_case(row, unknown, group, place));
          }))
        return true;
    }
    return false;
  }

  Formulas& formulas_;
  BoundedTranslator& translator_;
  const Interval& bounds_;
  SizeGuard& size_guard_;
  Simplifier simplifier_;
  Subformulas numbers_;
  bool goes_back_ = false;      // a case reads an earlier unknown, as heap[heap[2]] may
  std::size_t unnumbered_ = 0;  // subformulas inside the disjunctions, which nothing else can share
  std::map<std::pair<Kind, std::size_t>, Group> groups_;
  std::unordered_map<Expr, Translated> atoms_;
  std::size_t width_;                  // of the bounds, or 0 if they are too wide for a table
  std::vector<std::uint32_t> orders_;  // the numbers of the order facts
  std::array<std::uint32_t, 2> truths_{unseen, unseen};
};

}  // namespace

std::optional<GdlCounts> count_translation(Formulas& formulas, const Exprs& ground,
                                           BoundedTranslator& translator, const Interval& bounds,
                                           SizeGuard& size_guard) {
  return Counting(formulas, translator, bounds, size_guard).run(ground);
}

}  // namespace gdlz
