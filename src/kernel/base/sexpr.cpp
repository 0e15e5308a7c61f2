#include "gdlz/kernel/base/sexpr.hpp"

#include <fmt/format.h>

#include <boost/spirit/home/x3.hpp>

#include "gdlz/kernel/base/diagnostic.hpp"
#include "gdlz/kernel/base/limits.hpp"

namespace gdlz {
namespace {

namespace x3 = boost::spirit::x3;

// The open lists are on a stack of its own, so nesting costs no call stack.
class ListBuilder {
 public:
  explicit ListBuilder(const SourcePtr& source) : source_(source) {}

  void add(std::string_view token) {
    const auto offset = static_cast<std::size_t>(token.data() - source_->text.data());
    if (++tokens_ > limits::tokens)
      throw Error({source_, offset}, fmt::format("this is past the limit of {} tokens", limits::tokens));
    if (token == "(") {
      if (open_.size() > limits::brackets)
        throw Error({source_, offset},
                    fmt::format("brackets are nested deeper than the limit of {}", limits::brackets));
      open_.push_back({token, offset, {}});
    } else if (token == ")") {
      if (open_.size() == 1) throw Error({source_, offset}, "this ')' closes nothing");
      SExpr list = std::move(open_.back());
      open_.pop_back();
      list.text = {list.text.data(), offset + 1 - list.offset};
      open_.back().items.push_back(std::move(list));
    } else {
      open_.back().items.push_back({token, offset, {}});
    }
  }

  std::vector<SExpr> finish() {
    if (open_.size() > 1) throw Error({source_, open_[1].offset}, "this '(' is never closed");
    return std::move(open_[0].items);
  }

 private:
  const SourcePtr& source_;
  std::vector<SExpr> open_{1};
  std::size_t tokens_ = 0;
};

}  // namespace

std::string SExpr::word() const {
  if (!is_list()) return lower_case(text);
  return items.empty() || items[0].is_list() ? "" : items[0].word();
}

std::vector<SExpr> read_sexprs(const SourcePtr& source, std::string_view part) {
  ListBuilder builder(source);
  const auto add = [&](auto& context) {
    builder.add({x3::_attr(context).begin(), x3::_attr(context).end()});
  };
  const auto space = x3::lit(' ') | '\t' | '\n' | '\f' | '\v';
  const auto comment = ';' >> *(x3::char_ - '\n');
  const auto token = x3::raw[x3::lit('(') | ')' | x3::lexeme[+(x3::char_ - space - '(' - ')' - ';')]];
  const char* at = part.data();
  x3::phrase_parse(at, part.data() + part.size(), *token[add], space | comment);
  return builder.finish();
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower)
    letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  return lower;
}

}  // namespace gdlz
