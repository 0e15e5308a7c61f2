#pragma once

#include <deque>

#include "bodies.hpp"
#include "call_modes.hpp"

namespace gdlz::kif {

// The views and functions of an Epilog rulesheet as relations of GDL. Epilog answers a question from the top
// down and from left to right. So only what is called is lowered, and a variable that is not yet bound at a
// negation is its own. Where that makes a view's meaning depend on what its caller binds, each mode of
// calling it gets a relation.
class EpilogViews : public Bodies {
 public:
  using Outline = std::pair<std::string, std::size_t>;

 protected:
  // A rule's head, and its body as lowered.
  using Case = std::pair<Form, Forms>;

  EpilogViews(const SourcePtr& source, const Forms& written);

  // Lowers what has been called, and what that calls.
  void add_called_views();
  std::vector<Case> cases_of(const Outline& view, const CallMode& mode);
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
  bool is_plain_call(const Form& literal) const;
  bool tests_an_argument(const Form& rule) const;
  void find_modal_views();
  std::string relation_for(const Outline& view);
  void add_function(const Outline& function);

  using Called = std::pair<Outline, CallMode>;

  std::map<Outline, std::vector<const Form*>> views_;
  std::set<std::string> view_names_;
  std::map<Outline, std::vector<const Form*>> functions_;
  std::map<Outline, std::string> function_names_;
  std::set<Outline> facts_;
  std::optional<std::set<Outline>> modal_views_;  // those whose meaning may depend on the mode
  std::map<Called, std::string> relations_;
  std::set<Outline> named_;
  std::deque<Called> waiting_;
};

}  // namespace gdlz::kif
