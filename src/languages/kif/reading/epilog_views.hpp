#pragma once

#include <deque>

#include "bodies.hpp"

namespace gdlz::kif {

// The views and functions of an Epilog rulesheet as relations of GDL. Epilog answers a question from the top
// down and from left to right. So only what is called is lowered, and a variable that is not yet bound at a
// negation is its own.
class EpilogViews : public Bodies {
 public:
  using Outline = std::pair<std::string, std::size_t>;
  // For each view that is called: the arguments to which some call gives more than a free variable.
  using Modes = std::map<Outline, std::set<std::size_t>>;

 protected:
  // A rule's head, and its body as lowered.
  using Case = std::pair<Form, Forms>;

  // `modes` may grow, and the work must then be done again.
  EpilogViews(const SourcePtr& source, const Forms& written, Modes& modes);

  // Lowers what has been called, and what that calls.
  void add_called_views();
  std::vector<Case> cases_of(const Outline& view, const std::set<std::size_t>& passed);
  // Of the cases that agree in all but their last argument, only the first that applies counts.
  void add_first_that_applies(const std::vector<Case>& cases);

  bool is_view(const std::string& name) const;
  // With a variable, any name may be that of a fact.
  void note_fact(const Form& fact) { facts_.emplace(fact.is_variable() ? "" : fact.name, fact.parts.size()); }
  const std::set<Outline>& facts() const { return facts_; }
  bool may_be_fact(const std::string& name) const;
  const std::vector<const Form*>& rules_of(const Outline& view) { return views_[view]; }

 private:
  bool is_built_in(const Form& literal) const override;
  Form call(const Form& atom, const Bound& bound) override;
  std::optional<Form> defined_value(const Form& application, const Form& result) override;
  const std::string& own_name(const std::string& name);
  void add_function(const Outline& function);

  Modes& modes_;
  std::map<Outline, std::vector<const Form*>> views_;
  std::set<std::string> view_names_;
  std::map<Outline, std::vector<const Form*>> functions_;
  std::map<Outline, std::string> function_names_;
  std::set<Outline> facts_;
  std::set<Outline> called_;
  std::deque<Outline> waiting_;
  std::map<std::string, std::string> own_names_;
};

}  // namespace gdlz::kif
