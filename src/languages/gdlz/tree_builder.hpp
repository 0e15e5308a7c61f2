#pragma once

#include <set>

#include "syntax.hpp"

namespace gdlz {

// The grammar pushes what it reads, and each construct then gathers what lies above its mark.
class TreeBuilder {
 public:
  struct Mark {
    std::size_t height;
    std::size_t offset;
  };

  TreeBuilder(SourcePtr source, IsDeclared is_declared);

  Mark mark(const char* at) const { return {stack_.size(), offset_of(at)}; }
  void drop(Mark mark) { stack_.resize(mark.height); }
  void push(Form form, Kind kind, std::string_view text);
  std::vector<Syntax> take() { return std::move(stack_); }

  // All parts into one node.
  void gather(Mark mark, Form form, Kind kind);
  // Operands with a Sign between each two.
  void join_left(Mark mark);
  void join_right(Mark mark);
  void join_flat(Mark mark);
  // Signs before or after one operand.
  void apply_prefixes(Mark mark);
  void apply_suffixes(Mark mark);

  // Whether the word at this place is one that could start an operation, but is a name in this text.
  bool is_name_at(const char* at) const;
  // Whether what was read last can only be a formula.
  bool has_formula_on_top() const;

  void enter_bracket(const char* at);
  void leave_bracket() { --brackets_; }
  // `at` is the end of the last token.
  [[noreturn]] void expected(std::string_view what, const char* at, const char* next_token) const;

 private:
  std::size_t offset_of(const char* at) const { return static_cast<std::size_t>(at - source_->text.data()); }
  std::vector<Syntax> pop(Mark mark);
  Syntax with_parts(Syntax node, std::vector<Syntax> parts) const;
  template <class... Operands>
  Syntax applied(const Syntax& sign, Operands... operands) const;

  SourcePtr source_;
  IsDeclared is_declared_;
  std::set<std::string_view> soft_names_;
  std::vector<Syntax> stack_;
  std::size_t brackets_ = 0;
};

}  // namespace gdlz
