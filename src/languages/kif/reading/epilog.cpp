// A game of Stanford's Gamemaster as one of GDL. The role in `control` moves, and the others pass. A move's
// operations all read the old state; what they add wins over what they delete, and the rest stays.
#include <fmt/format.h>

#include <algorithm>

#include "dialects.hpp"
#include "epilog_views.hpp"

namespace gdlz::kif {
namespace {

// Visits what an effect adds, or the operations that it calls.
void for_each_addition(const Form& effect, const std::function<void(const Form&)>& visit) {
  if (effect.has_name("and")) {
    for (const Form& part : effect.parts) for_each_addition(part, visit);
  } else if (effect.has_outline("==>", 2)) {
    for_each_addition(effect[1], visit);
  } else if (!effect.has_outline("not", 1)) {
    visit(effect);
  }
}

class Epilog final : public EpilogViews {
 public:
  Epilog(const SourcePtr& source, const Forms& written)
      : EpilogViews(source, written),
        role_(names().variable("Role", 0)),
        performed_(names().take("performed")),
        deleted_(names().take("deleted")) {
    for (const Form& sentence : written) {
      if (sentence.has_outline("::", 2)) operations_.push_back(&sentence);
    }
    for (const Form* operation : operations_) handled_.insert(outline_of((*operation)[0]));
    note_facts();
    add_views();
    add_goals();
    for (const Form* operation : operations_) {
      Bound bound;
      bind((*operation)[0], bound);
      add_effect((*operation)[1], {performed((*operation)[0])}, bound);
    }
    add_unhandled();
    add_frame();
    add_called_views();
  }

 private:
  static Outline outline_of(const Form& term) {
    return {term.is_variable() ? "" : term.name, term.parts.size()};
  }
  static Form any_with(const Outline& outline) {
    if (outline.first.empty()) return {"X", {}, 0, Form::Is::Variable};
    Form term{outline.first};
    while (term.parts.size() < outline.second)
      term.parts.push_back({fmt::format("X{}", term.parts.size() + 1), {}, 0, Form::Is::Variable});
    return term;
  }
  Form performed(const Form& operation) const { return {performed_, {operation}, operation.offset}; }
  bool may_be_operation(const Form& term) const {
    return term.is_variable() || handled_.contains(outline_of(term)) || handled_.contains({"", 0});
  }

  void note_facts() {
    for (const Form* rule : rules_of({"init", 1})) note_fact(rule->head()[0]);
    for (const Form* rule : rules_of({"legal", 1})) note_performed(rule->head()[0]);
    for (const Form* operation : operations_) {
      for_each_addition((*operation)[1], [&](const Form& term) {
        may_be_operation(term) ? note_performed(term) : note_fact(term);
      });
    }
  }

  // A move or an effect that fits no operation is a fact to be added.
  void note_performed(const Form& term) {
    const auto takes_all = [&](const Form* operation) {
      const Form& head = (*operation)[0];
      return head.is_variable() ||
             (outline_of(head) == outline_of(term) && std::ranges::all_of(head.parts, &Form::is_variable) &&
              head.variables().size() == head.parts.size());
    };
    if (std::ranges::any_of(operations_, takes_all)) return;
    note_fact(term);
    unhandled_.insert(outline_of(term));
  }

  Form for_any_role() const { return {"role", {role_}}; }

  void add_views() {
    Bound none;
    lowered(Forms{for_any_role()}, none);
    if (is_view("terminal")) lowered(Form{"terminal"}, none);
    for (const std::string name : {"init", "base"}) {
      for (auto& [head, body] : cases_of({name, 1}, {})) sentences.push_back(rule_of(head, std::move(body)));
    }
    add_moves({"action", 1}, "input", for_any_role());
    const Form control = in_control();
    add_moves({"legal", 1}, "legal", control);
    const Form move = any_with({});
    Forms made{{"does", {role_, move}}};
    if (rules_of({"role", 1}).size() > 1) {
      const Form pass{names().take("noop") == "noop" ? "noop" : names().take("wait")};
      sentences.push_back(rule_of({"legal", {role_, pass}}, {for_any_role(), negation_of(control)}));
      if (is_view("action")) sentences.push_back(rule_of({"input", {role_, pass}}, {for_any_role()}));
      made.push_back({"distinct", {move, pass}});
    }
    sentences.push_back(rule_of(performed(move), std::move(made)));
  }

  Form in_control() {
    if (Bound none; is_view("control") || may_be_fact("control"))
      return lowered(Form{"control", {role_}}, none);
    if (rules_of({"role", 1}).size() > 1)
      throw Error(place({}), "nothing says who is in control", "add a fact such as init(control(white))");
    return for_any_role();
  }

  void add_moves(const Outline& view, const std::string& keyword, const Form& mover) {
    for (auto& [head, body] : cases_of(view, {})) {
      body.insert(body.begin(), mover);
      sentences.push_back(rule_of({keyword, {role_, head[0]}, head.offset}, std::move(body)));
    }
  }

  // A role gets the first goal that the rules give it, or else 0.
  void add_goals() {
    std::vector<Case> cases = cases_of({"goal", 2}, CallMode(any_with({"goal", 2}), {"X1"}));
    cases.push_back({{"goal", {role_, {"0"}}}, {}});
    for (auto& [head, body] : cases) {
      if (head[0].is_variable()) body.insert(body.begin(), {"role", {head[0]}, head.offset});
    }
    add_first_that_applies(cases);
  }

  void add_effect(const Form& effect, Forms conditions, Bound bound) {
    if (effect.has_name("and")) {
      for (const Form& part : effect.parts) add_effect(part, conditions, bound);
    } else if (effect.has_outline("==>", 2)) {
      std::ranges::move(lowered({&effect[0], 1}, bound), std::back_inserter(conditions));
      add_effect(effect[1], std::move(conditions), std::move(bound));
    } else if (effect.has_name("or")) {
      throw Error(place(effect), "an effect cannot be a disjunction");
    } else if (!effect.has_outline("not", 1)) {
      Form head = may_be_operation(effect) ? performed(effect) : Form{"next", {effect}, effect.offset};
      sentences.push_back(rule_of(std::move(head), std::move(conditions)));
    } else if (const std::optional<Form> unbound = first_unbound(effect.parts, bound)) {
      warn(*unbound, fmt::format("nothing binds {}, so this deletes no fact", unbound->name),
           "name the fact in the condition too");
    } else {
      sentences.push_back(rule_of({deleted_, {effect[0]}, effect.offset}, std::move(conditions)));
      deletes_ = true;
    }
  }

  void add_unhandled() {
    if (unhandled_.empty()) return;
    const std::string handled = names().take("handled");
    for (const Form* operation : operations_)
      sentences.push_back(rule_of({handled, {(*operation)[0]}}, {performed((*operation)[0])}));
    for (const Outline& outline : unhandled_) {
      const Form term = any_with(outline);
      Forms body{performed(term)};
      if (!operations_.empty()) body.push_back(negation_of({handled, {term}}));
      sentences.push_back(rule_of({"next", {term}}, std::move(body)));
    }
  }

  void add_frame() {
    for (const Outline& outline : facts()) {
      const Form fact = any_with(outline);
      Forms body{{"true", {fact}}};
      if (deletes_) body.push_back(negation_of({deleted_, {fact}}));
      sentences.push_back(rule_of({"next", {fact}}, std::move(body)));
    }
  }

  Form role_;
  std::string performed_;  // the move, and the operations that it calls
  std::string deleted_;
  bool deletes_ = false;
  std::vector<const Form*> operations_;
  std::set<Outline> handled_;
  std::set<Outline> unhandled_;
};

}  // namespace

bool is_epilog(const Forms& written) {
  const auto gives = [&](std::string_view name, std::size_t arity) {
    return std::ranges::any_of(written, [&](const Form& one) { return one.head().has_outline(name, arity); });
  };
  return gives("::", 2) || (gives("legal", 1) && !gives("legal", 2) && !gives("next", 1));
}

Forms from_epilog(const SourcePtr& source, const Forms& written, Diagnostics& warnings) {
  Epilog lowering(source, written);
  std::ranges::move(lowering.warnings, std::back_inserter(warnings));
  std::ranges::stable_partition(lowering.sentences,
                                [](const Form& one) { return one.has_outline("role", 1); });
  return std::move(lowering.sentences);
}

}  // namespace gdlz::kif
