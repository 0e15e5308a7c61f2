#include "epilog_views.hpp"

#include <fmt/format.h>

#include "../rules/builtins.hpp"

namespace gdlz::kif {

EpilogViews::EpilogViews(const SourcePtr& source, const Forms& written) : Bodies(source, written) {
  for (const Form& sentence : written) {
    const Form& head = sentence.head();
    if (sentence.has_name("::")) continue;
    if (sentence.has_name(":=")) {
      functions_[{sentence[0].name, sentence[0].parts.size()}].push_back(&sentence);
    } else if (head.is_variable() || head.has_name("and") || head.has_name("or") || head.has_name("not")) {
      warn(sentence, "this is no rule, fact or operation, so it has no effect",
           "is a sign missing before it?");
    } else {
      views_[{head.name, head.parts.size()}].push_back(&sentence);
      view_names_.insert(head.name);
      const Builtin* builtin = find_builtin(head.name);
      if (builtin != nullptr && builtin->takes(head.parts.size() - (builtin->is_test ? 0 : 1)) &&
          !head.parts.empty() && views_[{head.name, head.parts.size()}].size() == 1)
        warn(head, fmt::format("'{}' is built into Epilog, so its rules are not read", head.name));
    }
  }
}

bool EpilogViews::is_view(const std::string& name) const { return view_names_.contains(name); }

bool EpilogViews::may_be_fact(const std::string& name) const {
  const auto found = facts_.lower_bound({name, 0});
  return facts_.contains({"", 0}) || (found != facts_.end() && found->first == name);
}

// Where we lack the built-in of a name, the rulesheet's own use of that name is all that it can mean.
bool EpilogViews::is_built_in(const Form& literal) const {
  return find_builtin(literal.name) != nullptr ||
         (!is_view(literal.name) && !facts_.contains({literal.name, literal.parts.size()})) ||
         literal.has_outline("true", 0);
}

// Such a literal binds all its variables, and means the same whichever of them are bound before.
bool EpilogViews::is_plain_call(const Form& literal) const {
  return !is_built_in(literal) && !modal_views_->contains({literal.name, literal.parts.size()}) &&
         !literal.has_name("distinct") && !literal.has_name("not") && !literal.has_name("or") &&
         !literal.has_name("and");
}

// Whether anything but a plain call is the first to read a variable of the head.
bool EpilogViews::tests_an_argument(const Form& rule) const {
  Bound open;
  bind(rule.head(), open);
  for (const Form& literal : rule.body()) {
    for (const Form& variable : literal.variables()) {
      if (open.erase(variable.name) > 0 && !is_plain_call(literal)) return true;
    }
  }
  return false;
}

void EpilogViews::find_modal_views() {
  std::map<Outline, std::set<Outline>> callers;
  std::vector<Outline> to_try;
  for (const auto& [view, rules] : views_) {
    to_try.push_back(view);
    for (const Form* rule : rules) {
      for (const Form& literal : rule->body()) callers[{literal.name, literal.parts.size()}].insert(view);
    }
  }
  for (modal_views_.emplace(); !to_try.empty();) {
    const Outline view = std::move(to_try.back());
    to_try.pop_back();
    if (std::ranges::any_of(views_[view], [&](const Form* rule) { return tests_an_argument(*rule); }) &&
        modal_views_->insert(view).second)
      std::ranges::copy(callers[view], std::back_inserter(to_try));
  }
}

// The first has the view's name, unless that is a keyword of GDL's.
std::string EpilogViews::relation_for(const Outline& view) {
  static const std::set<std::string_view> keywords{"true", "does", "next",  "init", "legal",
                                                   "goal", "base", "input", "sees"};
  return named_.insert(view).second && !keywords.contains(view.first) ? view.first
                                                                      : names().take(view.first + "_");
}

Form EpilogViews::call(const Form& atom, const Bound& bound) {
  if (atom.is_variable()) warn(atom, "a variable stands for a whole literal here, so it asks for any fact");
  if (atom.is_variable() || (!is_view(atom.name) && may_be_fact(atom.name)))
    return {"true", {atom}, atom.offset};
  if (!modal_views_) find_modal_views();
  const Outline view{atom.name, atom.parts.size()};
  const auto [entry, is_new] =
      relations_.try_emplace({view, modal_views_->contains(view) ? CallMode(atom, bound) : CallMode()});
  if (is_new) {
    entry->second = relation_for(view);
    waiting_.push_back(entry->first);
  }
  return {entry->second, atom.parts, atom.offset};
}

std::vector<EpilogViews::Case> EpilogViews::cases_of(const Outline& view, const CallMode& mode) {
  std::vector<Case> cases;
  for (const Form* rule : views_[view]) {
    Bound bound = mode.binds_in(rule->head());
    cases.emplace_back(rule->head(), lowered(rule->body(), bound));
  }
  return cases;
}

void EpilogViews::add_called_views() {
  for (; !waiting_.empty(); waiting_.pop_front()) {
    const Called called = waiting_.front();
    for (auto& [head, body] : cases_of(called.first, called.second)) {
      head.name = relations_.at(called);
      sentences.push_back(rule_of(std::move(head), std::move(body)));
    }
  }
}

void EpilogViews::add_first_that_applies(const std::vector<Case>& cases) {
  std::string earlier;  // the relation that says that an earlier case applies
  for (const auto& [head, body] : cases) {
    const Forms inputs(head.parts.begin(), head.parts.end() - 1);
    Forms guarded = body;
    if (!earlier.empty()) guarded.push_back(negation_of({earlier, inputs, head.offset}));
    sentences.push_back(rule_of(head, std::move(guarded)));
    if (&head == &cases.back().first) return;
    const std::string now = names().take("has_" + head.name);
    sentences.push_back(rule_of({now, inputs, head.offset}, body));
    Forms any;
    for (std::size_t i = 0; i < inputs.size(); ++i)
      any.push_back({fmt::format("X{}", i + 1), {}, head.offset, Form::Is::Variable});
    if (!earlier.empty())
      sentences.push_back(rule_of({now, any, head.offset}, {{earlier, any, head.offset}}));
    earlier = now;
  }
}

std::optional<Form> EpilogViews::defined_value(const Form& application, const Form& result) {
  const Outline function{application.name, application.parts.size()};
  if (!functions_.contains(function)) return {};
  if (!function_names_.contains(function)) {
    function_names_[function] = names().take(application.name + "_is");
    add_function(function);
  }
  Form atom{function_names_[function], application.parts, application.offset};
  atom.parts.push_back(result);
  return atom;
}

void EpilogViews::add_function(const Outline& function) {
  std::vector<Case> cases;
  for (const Form* definition : functions_[function]) {
    Form head{function_names_[function], (*definition)[0].parts, definition->offset};
    Bound bound;
    bind(head, bound);
    Forms steps;
    head.parts.push_back(value_of((*definition)[1], bound, steps));
    cases.emplace_back(std::move(head), std::move(steps));
  }
  add_first_that_applies(cases);
}

}  // namespace gdlz::kif
