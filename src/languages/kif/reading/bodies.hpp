#pragma once

#include <optional>
#include <set>

#include "../syntax/form.hpp"
#include "gdlz/kernel/base/diagnostic.hpp"

namespace gdlz::kif {

// Rewrites the bodies of infix rules as those of GDL. A negation or an aggregate with variables of its own
// becomes a call of a new relation, and `evaluate` becomes one built-in literal for each operation.
class Bodies {
 public:
  // The variables that are bound where a literal stands.
  using Bound = std::set<std::string>;

  Bodies(SourcePtr source, const Forms& written);
  virtual ~Bodies() = default;
  Bodies(const Bodies&) = delete;
  Bodies& operator=(const Bodies&) = delete;

  Forms sentences;
  Diagnostics warnings;

 protected:
  Forms lowered(std::span<const Form> literals, Bound& bound);
  Form lowered(const Form& literal, Bound& bound);
  // Appends to `steps` what calculates it.
  Form value_of(const Form& expression, Bound& bound, Forms& steps);

  // Whether a name that is built in has that meaning in this literal.
  virtual bool is_built_in(const Form& literal) const = 0;
  virtual Form call(const Form& atom, const Bound& bound) = 0;
  // The call that gives a function's value, if the rulesheet defines one of this name.
  virtual std::optional<Form> defined_value(const Form& application, const Form& result) = 0;
  // Those that an aggregate shares with its rule.
  virtual Forms shared_variables(const Form& part, const Bound& bound) const;

  static void bind(const Form& form, Bound& bound);
  static std::optional<Form> first_unbound(std::span<const Form> forms, const Bound& bound);
  Place place(const Form& form) const { return {source_, form.offset}; }
  void warn(const Form& form, const std::string& message, const std::string& hint = "");
  FreshNames& names() { return names_; }

 private:
  Form connective(const Form& literal, Bound& bound);
  Form negation(const Form& literal, const Bound& bound);
  std::optional<Form> built_in(const Form& literal, Bound& bound);
  Form comparison(const Form& literal, Bound& bound);
  Form calculation(const std::string& name, Forms inputs, const std::optional<Form>& result, Bound& bound);
  Form aggregate(const Form& written, Form::Is kind, const Form& result, Bound& bound);
  Form conditional(std::span<const Form> cases, const Form& result, const Bound& bound);
  Form never(const Form& variable);

  SourcePtr source_;
  FreshNames names_;
};

}  // namespace gdlz::kif
