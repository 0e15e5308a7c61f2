#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <span>
#include <string>
#include <vector>

namespace gdlz::kif {

// A sentence or a term of a rulesheet, whatever its notation. The connectives have their KIF names, and
// Epilog's are "::", "==>" and ":=".
struct Form {
  // The last three have no notation in GDL. Each has its inputs first, and then any result. Count and List
  // gather the values that a relation has in its last argument.
  enum class Is : std::uint8_t { Name, Variable, Builtin, Count, List };

  std::string name;
  std::vector<Form> parts;
  std::size_t offset = 0;
  Is is = Is::Name;

  const Form& operator[](std::size_t position) const { return parts[position]; }
  bool is_variable() const { return is == Is::Variable; }
  bool has_name(std::string_view word) const { return is == Is::Name && name == word; }
  bool has_outline(std::string_view word, std::size_t arity) const {
    return has_name(word) && parts.size() == arity;
  }
  bool is_rule() const { return has_name("<=") && !parts.empty(); }
  // Of a rule or a fact.
  const Form& head() const { return is_rule() ? parts[0] : *this; }
  std::span<const Form> body() const { return std::span(parts).subspan(is_rule() ? 1 : parts.size()); }

  // Visits this, and then its parts.
  void for_each(const std::function<void(const Form&)>& visit) const;
  // Each once, in the order of their first occurrences.
  std::vector<Form> variables() const;
};
using Forms = std::vector<Form>;

Form rule_of(Form head, Forms body);
Form negation_of(Form literal);

// Gives out names that a rulesheet does not use.
class FreshNames {
 public:
  explicit FreshNames(const Forms& sentences);

  std::string take(const std::string& wanted);
  Form variable(const std::string& wanted, std::size_t offset) {
    return {take(wanted), {}, offset, Form::Is::Variable};
  }

 private:
  std::map<std::string, std::size_t> taken_;  // each with the last number that was put after it
};

}  // namespace gdlz::kif
