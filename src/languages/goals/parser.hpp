#pragma once

#include "gdlz/kernel/base/sexpr.hpp"
#include "gdlz/languages/goals/syntax.hpp"

namespace gdlz::goals {

// Reads one game. An error of syntax is thrown; a slip is noted in the goal, and reading goes on.
class Parser {
 public:
  explicit Parser(Goal& goal) : goal_(goal) {}

  void read_game(const SExpr& define);

 private:
  using Is = Form::Is;
  using Reader = Form (Parser::*)(const SExpr&);

  [[noreturn]] void refuse(const SExpr& where, const std::string& cause, const std::string& hint = "") const;
  void slip(const SExpr& where, const std::string& cause, const std::string& hint = "");
  void remark(const SExpr& where, const std::string& cause, const std::string& hint = "");
  void require_parts(const SExpr& list, std::size_t least, std::size_t most = ~std::size_t{0}) const;
  // With the list's parts from `first` on.
  Form compound(Is is, const SExpr& list, Reader read, std::size_t first = 1);
  static Form finished(Form form);
  Variables declare(const SExpr& list);
  void declare_group(const SExpr& list, Variables& declared);
  Form quantified(Is is, const SExpr& list, Reader read);
  std::optional<Form> connective(const SExpr& list, Reader read);

  void read_section(const SExpr& section);
  void read_constraints(const SExpr& list, const Variables& external, std::size_t block);
  void read_preference(const SExpr& list, const Variables& external, std::size_t block);
  Form setup(const SExpr& list);
  Form sequence(const SExpr& list);
  Form stage(const SExpr& list);
  Form condition(const SExpr& list);
  Form comparison(const SExpr& list, Reader read);
  Form application(Is is, const SExpr& list);
  Form term(const SExpr& expression);

  // parser_scores.cpp
  Form terminal(const SExpr& list);
  Form score(const SExpr& expression);
  Form count(const SExpr& list);
  void read_scoring(const SExpr& section);

  Goal& goal_;
  Variables scope_;
  bool in_scoring_ = false;
};

std::optional<Kind> comparison_named(const std::string& word);

}  // namespace gdlz::goals
