#include "random_rulesheet.hpp"

#include <algorithm>
#include <utility>

#include "gdlz/kernel/base/random.hpp"

namespace gdlz::test::gdl {
namespace {

class RulesheetMaker {
 public:
  explicit RulesheetMaker(std::uint64_t seed) : random_(seed) {}

  Rulesheet make() {
    add_facts();
    add_helpers();
    for (const Tree& fact : fact_forms_) readable_.insert(readable_.end(), 2, {"true", {fact}});
    readable_.push_back({"true", {hole_}});
    add_helpers();
    add_helpers();
    add_questions();
    for (const Tree& move : move_forms_) readable_.insert(readable_.end(), 3, {"does", {hole_, move}});
    readable_.push_back({"does", {hole_, hole_}});
    add_helpers();
    strata_.emplace_back();
    for (int i = 0; i < 6; ++i) add_rule({"next", {pick(fact_forms_)}}, true);
    const Tree fact{"?fact"};
    add({"next", {fact}}, {{"true", {fact}}, {"distinct", {fact, ground(pick(fact_forms_))}}, ground_test()});
    return {strata_, text()};
  }

 private:
  bool one_in(std::uint64_t cases) { return random_.below(cases) == 0; }
  const Tree& pick(const std::vector<Tree>& trees) { return trees[random_.below(trees.size())]; }
  template <class Item>
  std::vector<Item> shuffled(std::vector<Item> items) {
    for (std::size_t i = items.size(); i > 1; --i) std::swap(items[i - 1], items[random_.below(i)]);
    return items;
  }
  void add(Tree head, std::vector<Tree> body = {}) {
    strata_.back().push_back({std::move(head), std::move(body)});
  }

  Tree fill(Tree form, const auto& term) {
    if (form == hole_) return term();
    for (Tree& part : form.parts) part = fill(part, term);
    return form;
  }
  Tree ground(const Tree& form) {
    return fill(form, [&] { return pick(values_); });
  }
  Tree known_term() { return bound_.empty() || one_in(5) ? pick(values_) : pick(bound_); }
  Tree ground_test() { return {"not", {ground(pick(readable_))}}; }

  // A recursive call builds no terms, as GDL demands.
  Tree binding_literal(const Tree& form, bool may_nest) {
    return fill(form, [&] {
      if (one_in(7)) return pick(values_);
      const Tree variable = bound_.emplace_back(pick(variables_));
      return may_nest && one_in(10) ? Tree{"f", {variable}} : variable;
    });
  }

  Tree test() {
    const auto known = [&] { return known_term(); };
    if (one_in(5)) return {"or", {test(), one_in(2) ? test() : fill(pick(readable_), known)}};
    if (!one_in(3)) return {"not", {fill(pick(readable_), known)}};
    const Tree distinct{"distinct", {known_term(), known_term()}};
    return one_in(4) ? Tree{"not", {distinct}} : distinct;
  }

  // Terms stay finitely many, since a variable is held to `value` wherever it could make them grow.
  void add_rule(const Tree& form, bool holds_to_values, const std::vector<Tree>& peers = {}) {
    bound_.clear();
    std::vector<Tree> body;
    for (std::uint64_t left = 1 + random_.below(3); left > 0; --left) {
      const bool recurses = !peers.empty() && one_in(3);
      body.push_back(binding_literal(pick(recurses ? peers : readable_), !recurses));
    }
    while (one_in(3)) body.push_back(test());
    const Tree head = fill(form, [&] {
      const Tree term = known_term();
      const bool nests = !holds_to_values && one_in(10);
      if (term.is_variable() && (nests || holds_to_values)) body.push_back({"value", {term}});
      return nests ? Tree{"f", {term}} : term;
    });
    add(head, body);
  }

  void add_facts() {
    strata_.emplace_back();
    for (const Tree& role : roles_) add({"role", {role}});
    for (const Tree& value : values_) add({"value", {value}});
    readable_ = {{"value", {hole_}}, {"edge", {hole_, hole_}}};
    for (int i = 0; i < 7; ++i) add(ground(readable_[1]));
    for (int i = 0; i < 5; ++i) add({"init", {ground(fact_forms_[random_.below(2)])}});
  }

  void add_helpers() {
    strata_.emplace_back();
    std::vector<Tree> peers;
    for (const char* name : {"r", "s"})
      peers.push_back({name + std::to_string(strata_.size()), std::vector(random_.below(4), hole_)});
    for (const Tree& peer : peers) {
      add_rule(peer, false);
      for (std::uint64_t left = random_.below(5); left > 0; --left) add_rule(peer, false, peers);
      if (one_in(4)) add(ground(peer));
    }
    readable_.insert(readable_.end(), peers.begin(), peers.end());
  }

  void add_questions() {
    strata_.emplace_back();
    add({"terminal"}, {{"true", {{"on"}}}, ground_test(), ground(pick(readable_))});
    for (const Tree& role : roles_) {
      add({"legal", {role, {"wait"}}});
      for (const Tree& move : move_forms_) add_rule({"legal", {role, move}}, true);
      add_rule({"goal", {role, {"100"}}}, true);
    }
    strata_.emplace_back();
    for (const Tree& role : roles_) add({"goal", {role, {"0"}}}, {{"not", {{"goal", {role, {"100"}}}}}});
    readable_.push_back({"legal", {hole_, move_forms_[0]}});
  }

  std::string text() {
    std::string all = "(role a) (role b)\n";
    std::vector<Rule> rules;
    for (const std::vector<Rule>& stratum : strata_)
      rules.insert(rules.end(), stratum.begin(), stratum.end());
    for (const Rule& rule : shuffled(rules)) {
      Tree sentence{"<=", shuffled(rule.body)};
      sentence.parts.insert(sentence.parts.begin(), rule.head);
      all += (rule.body.empty() ? rule.head : sentence).str() + "\n";
    }
    return all;
  }

  const Tree hole_{"_"};  // where a form takes a term
  const std::vector<Tree> roles_{{"a"}, {"b"}};
  const std::vector<Tree> values_{{"a"}, {"b"}, {"c"}, {"f", {{"a"}}}};
  const std::vector<Tree> variables_{{"?w"}, {"?x"}, {"?y"}, {"?z"}};
  const std::vector<Tree> fact_forms_{{"p", {hole_}}, {"q", {hole_, hole_}}, {"on"}, {"q", {hole_, hole_}}};
  const std::vector<Tree> move_forms_{{"go", {hole_}}, {"put", {hole_, hole_}}};
  Random random_;
  Strata strata_;
  std::vector<Tree> readable_;  // the forms of the atoms that earlier strata give
  std::vector<Tree> bound_;     // the variables of the rule being made
};

}  // namespace

Rulesheet random_rulesheet(std::uint64_t seed) { return RulesheetMaker(seed).make(); }

}  // namespace gdlz::test::gdl
