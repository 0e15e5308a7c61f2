#include "epilog_views.hpp"

#include <fmt/format.h>

#include "../rules/builtins.hpp"

namespace gdlz::kif {

EpilogViews::EpilogViews(const SourcePtr& source, const Forms& written, Modes& modes)
    : Bodies(source, written), modes_(modes) {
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

// GDL's keywords are ordinary names here, or have other arguments.
const std::string& EpilogViews::own_name(const std::string& name) {
  static const std::set<std::string_view> keywords{"true", "does", "next",  "init", "legal",
                                                   "goal", "base", "input", "sees"};
  const auto [entry, is_new] = own_names_.try_emplace(name, name);
  if (is_new && keywords.contains(name)) entry->second = names().take(name + "_");
  return entry->second;
}

Form EpilogViews::call(const Form& atom, const Bound& bound) {
  if (atom.is_variable()) warn(atom, "a variable stands for a whole literal here, so it asks for any fact");
  if (atom.is_variable() || (!is_view(atom.name) && may_be_fact(atom.name)))
    return {"true", {atom}, atom.offset};
  const Outline view{atom.name, atom.parts.size()};
  if (called_.insert(view).second) waiting_.push_back(view);
  std::set<std::size_t>& passed = modes_[view];
  for (std::size_t i = 0; i < atom.parts.size(); ++i) {
    if (!atom[i].is_variable() || bound.contains(atom[i].name)) passed.insert(i);
  }
  return {own_name(atom.name), atom.parts, atom.offset};
}

std::vector<EpilogViews::Case> EpilogViews::cases_of(const Outline& view,
                                                     const std::set<std::size_t>& passed) {
  std::vector<Case> cases;
  for (const Form* rule : views_[view]) {
    Bound bound;
    for (const std::size_t position : passed) bind(rule->head()[position], bound);
    cases.emplace_back(rule->head(), lowered(rule->body(), bound));
  }
  return cases;
}

void EpilogViews::add_called_views() {
  for (; !waiting_.empty(); waiting_.pop_front()) {
    const Outline view = waiting_.front();
    for (auto& [head, body] : cases_of(view, std::set(modes_[view]))) {
      head.name = own_name(head.name);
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
