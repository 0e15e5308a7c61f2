#include "tree_builder.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "gdlz/kernel/base/diagnostic.hpp"
#include "gdlz/kernel/base/limits.hpp"
#include "gdlz/kernel/base/tokens.hpp"
#include "soft_words.hpp"

namespace gdlz {
namespace {

// A hint for a syntax error that comes from another language's habits, such as C comments or decimals, or
// else "". The last token ends at `end`, and the next starts at `next`.
std::string hint_at(std::string_view text, std::size_t end, std::size_t next) {
  const std::string_view before = text.substr(0, end);
  const std::string_view rest = text.substr(next);
  if (rest.starts_with("“") || rest.starts_with("”") || rest.starts_with("‘"))
    return "this is a typographic quotation mark";
  if (rest.size() > 1 && rest[0] == '.' && rest[1] >= '0' && rest[1] <= '9') return "GDLZ has integers only";
  if (rest.starts_with("//") || rest.starts_with("/*") || (before.ends_with('/') && rest.starts_with('/')))
    return "a comment starts with '#'";

  if (rest.starts_with('^')) return "a power of a power needs brackets";
  const std::string_view word = before.substr(before.find_last_not_of("abcdefghijklmnopqrstuvwxyz") + 1);
  const bool declares = word == "agent" || word == "var" || word == "prop" || word == "action";
  return declares ? fmt::format("the declaration is '{}s'", word) : "";
}

}  // namespace

TreeBuilder::TreeBuilder(SourcePtr source, IsDeclared is_declared)
    : source_(std::move(source)), is_declared_(std::move(is_declared)) {
  if (const std::optional<std::size_t> offset = past_token_limit(source_->text))
    throw Error({source_, *offset}, fmt::format("this is past the limit of {} tokens", limits::tokens));
  soft_names_ = soft_words_as_names(source_->text);
}

bool TreeBuilder::is_name_at(const char* at) const {
  const std::string_view rest = std::string_view(source_->text).substr(offset_of(at));
  const std::string_view word = rest.substr(0, name_length(rest));
  return may_start_an_operation(word) && (soft_names_.contains(word) || (is_declared_ && is_declared_(word)));
}

bool TreeBuilder::has_formula_on_top() const {
  const Syntax& top = stack_.back();
  return top.form == Form::Comparison || top.form == Form::Quantifier ||
         (top.form == Form::Operator && top.kind >= Kind::True);
}

void TreeBuilder::push(Form form, Kind kind, std::string_view text) {
  stack_.push_back({form, kind, 1, offset_of(text.data()), text, {}});
}

std::vector<Syntax> TreeBuilder::pop(Mark mark) {
  const auto first = stack_.begin() + static_cast<std::ptrdiff_t>(mark.height);
  std::vector<Syntax> parts(std::make_move_iterator(first), std::make_move_iterator(stack_.end()));
  drop(mark);
  return parts;
}

Syntax TreeBuilder::with_parts(Syntax node, std::vector<Syntax> parts) const {
  for (const Syntax& part : parts) node.depth = std::max(node.depth, part.depth + 1);
  if (node.depth > limits::formula_depth) {
    throw Error({source_, node.offset},
                fmt::format("this is nested deeper than the limit of {}", limits::formula_depth));
  }
  node.parts = std::move(parts);
  return node;
}

template <class... Operands>
Syntax TreeBuilder::applied(const Syntax& sign, Operands... operands) const {
  std::vector<Syntax> parts;
  (parts.push_back(std::move(operands)), ...);
  return with_parts({Form::Operator, sign.kind, 1, sign.offset, sign.text, {}}, std::move(parts));
}

void TreeBuilder::gather(Mark mark, Form form, Kind kind) {
  std::vector<Syntax> parts = pop(mark);
  stack_.push_back(with_parts({form, kind, 1, mark.offset, {}, {}}, std::move(parts)));
}

void TreeBuilder::join_left(Mark mark) {
  if (stack_.size() == mark.height + 1) return;
  std::vector<Syntax> parts = pop(mark);
  Syntax left = std::move(parts[0]);
  for (std::size_t i = 1; i < parts.size(); i += 2)
    left = applied(parts[i], std::move(left), std::move(parts[i + 1]));
  stack_.push_back(std::move(left));
}

void TreeBuilder::join_right(Mark mark) {
  while (stack_.size() > mark.height + 1) {
    std::vector<Syntax> parts = pop({stack_.size() - 3, 0});
    stack_.push_back(applied(parts[1], std::move(parts[0]), std::move(parts[2])));
  }
}

void TreeBuilder::join_flat(Mark mark) {
  if (stack_.size() == mark.height + 1) return;
  const Kind kind = stack_[mark.height + 1].kind;
  if (kind != Kind::And && kind != Kind::Or) return gather(mark, Form::Comparison, kind);
  std::vector<Syntax> parts = pop(mark);
  std::erase_if(parts, [](const Syntax& part) { return part.form == Form::Sign; });
  stack_.push_back(with_parts({Form::Operator, kind, 1, mark.offset, {}, {}}, std::move(parts)));
}

void TreeBuilder::apply_prefixes(Mark mark) {
  while (stack_.size() > mark.height + 1) {
    std::vector<Syntax> parts = pop({stack_.size() - 2, 0});
    stack_.push_back(applied(parts[0], std::move(parts[1])));
  }
}

void TreeBuilder::apply_suffixes(Mark mark) {
  if (stack_.size() == mark.height + 1) return;
  std::vector<Syntax> parts = pop(mark);
  Syntax operand = std::move(parts[0]);
  for (const Syntax& sign : std::span(parts).subspan(1)) operand = applied(sign, std::move(operand));
  stack_.push_back(std::move(operand));
}

void TreeBuilder::enter_bracket(const char* at) {
  if (++brackets_ <= limits::brackets) return;
  throw Error(
      {source_, offset_of(at)},
      fmt::format("brackets and quantifiers are nested deeper than the limit of {}", limits::brackets));
}

void TreeBuilder::expected(std::string_view what, const char* at, const char* next_token) const {
  const std::string_view rest = std::string_view(source_->text).substr(offset_of(next_token));
  if (rest.empty())
    throw Error({source_, offset_of(at)}, fmt::format("expected {}, but the text ends", what));
  std::string_view after = rest;
  take_character(after);
  constexpr std::size_t longest_quote = 40;
  const std::size_t length = name_length(rest) <= longest_quote ? name_length(rest) : 0;
  const std::string_view found = rest.substr(0, std::max(length, rest.size() - after.size()));
  // What is missing at the end of a line is shown there, not at the start of the next.
  const bool missing_at_line_end = what.starts_with('\'') && std::find(at, next_token, '\n') != next_token;
  std::string hint = hint_at(source_->text, offset_of(at), offset_of(next_token));
  if (const Syntax* last = stack_.empty() ? nullptr : &stack_.back();
      last != nullptr && last->form == Form::Name && is_name_at(last->text.data())) {
    hint = fmt::format(
        "'{}' is a name here, so it is no operator; {}", last->text,
        last->text == "if" ? "rename it, or multiply by [condition]" : "write next, eventually or always");
  }
  if (is_reserved_word(found) && what.ends_with("name"))
    hint = fmt::format("'{}' is a word of the language", found);
  throw Error({source_, offset_of(missing_at_line_end ? at : next_token)},
              fmt::format("expected {}, not '{}'", what, found), hint);
}

}  // namespace gdlz
