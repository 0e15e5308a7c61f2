#pragma once

#include <deque>
#include <unordered_map>

#include "gdlz/kernel/base/budget.hpp"
#include "gdlz/kernel/model/model.hpp"

namespace gdlz::parts {

using Form = std::uint32_t;

// Conway's values of games under normal play, each stored once in its canonical form, which has no dominated
// and no reversible option. Games of one value can stand for each other in any sum. The first agent is Left.
class Forms {
 public:
  using Options = std::array<std::vector<Form>, 2>;  // by agent
  static constexpr Form zero = 0;

  explicit Forms(const Budget& budget) : budget_(budget) { intern({}); }

  Form canonical(Options options);
  Form sum(Form a, Form b);
  Form negative(Form form);

  const std::vector<Form>& options(Form form, Agent agent) const { return forms_[form].options.at(agent); }
  // The nodes of its tree, up to a cap.
  std::uint32_t size(Form form) const { return forms_[form].size; }
  bool wins_first(Form form, Agent agent) const { return forms_[form].wins_first.at(agent); }
  std::size_t bytes() const;

 private:
  struct Entry {
    Options options;
    std::uint32_t size = 1;
    std::array<bool, 2> wins_first{};
    std::optional<Form> negative;
  };

  Form intern(Options options);
  // Whether `a` is at least as good for the agent as `b`.
  bool is_as_good(Form a, Form b, Agent agent);
  void drop_dominated(std::vector<Form>& options, Agent agent);

  const Budget& budget_;
  std::deque<Entry> forms_;
  std::map<Options, Form> numbers_;
  std::unordered_map<std::uint64_t, bool> order_;
  std::unordered_map<std::uint64_t, Form> sums_;
};

}  // namespace gdlz::parts
