// The infix form of the textbooks, of Prolog and of Epilog. A sentence ends with a point, or where it cannot
// go on.
#include <fmt/format.h>

#include <set>

#include "gdlz/kernel/base/limits.hpp"
#include "parsing.hpp"
#include "scanner.hpp"

namespace gdlz::kif {
namespace {

class InfixParser {
 public:
  explicit InfixParser(const SourcePtr& source) : source_(source), tokens_(scan_infix(source)) {
    for (const InfixToken& token : tokens_) {
      if (token.text.starts_with('_')) underscored_.insert(token.text);
    }
  }

  Forms run(Diagnostics& errors) {
    constexpr std::size_t most_errors = 20;
    Forms sentences;
    while (peek().is != InfixToken::Is::End && errors.size() < most_errors) {
      const std::size_t first = at_;
      try {
        if (!accept(".")) sentences.push_back(sentence());
      } catch (const Error& error) {
        errors.push_back(error.diagnostics().front());
        skip_sentence(first);
      }
    }
    return sentences;
  }

 private:
  // Between arguments and the items of a list, a comma is no "and".
  enum class Within : std::uint8_t { Sentence, Arguments, List };

  const InfixToken& peek(std::size_t ahead = 0) const {
    return tokens_[std::min(at_ + ahead, tokens_.size() - 1)];
  }
  bool is_at(std::string_view sign, std::size_t ahead = 0) const {
    return peek(ahead).is == InfixToken::Is::Sign && peek(ahead).text == sign;
  }
  bool accept(std::string_view sign) { return is_at(sign) && ++at_ > 0; }
  [[noreturn]] void refuse(const std::string& expected) const {
    throw Error({source_, peek().offset}, expected + " is needed here");
  }

  // Up to the next line that is not indented.
  void skip_sentence(std::size_t first) {
    const auto starts_sentence = [&] {
      return peek().starts_line && peek().is == InfixToken::Is::Name &&
             source_->text[peek().offset - 1] == '\n';
    };
    for (at_ = std::max(at_, first + 1); peek().is != InfixToken::Is::End && !starts_sentence();) ++at_;
  }

  Form sentence() {
    depth_ = 0;
    Form head = disjunction(Within::Arguments);
    for (const std::string sign : {"<=", "::", ":="}) {
      if (!accept(sign)) continue;
      const std::size_t offset = head.offset;
      Form form{sign, {std::move(head)}, offset};
      Form body = sign == "::" ? transition(Within::Sentence) : disjunction(Within::Sentence);
      if (sign == "<=" && body.has_name("and"))
        std::ranges::move(body.parts, std::back_inserter(form.parts));
      else
        form.parts.push_back(std::move(body));
      return form;
    }
    return head;
  }

  Form transition(Within within) {
    Form left = disjunction(within);
    if (!accept("==>")) return left;
    const Level level(*this);
    const std::size_t offset = left.offset;
    return {"==>", {std::move(left), transition(within)}, offset};
  }

  Form chain(const std::string& name, const std::function<Form()>& part,
             const std::function<bool()>& goes_on) {
    Form first = part();
    if (!goes_on()) return first;
    const std::size_t offset = first.offset;
    Form all{name, {std::move(first)}, offset};
    all.parts.push_back(part());
    while (goes_on()) all.parts.push_back(part());
    return all;
  }

  Form disjunction(Within within) {
    const auto conjunction = [&] {
      return chain(
          "and", [&] { return literal(); },
          [&] { return accept("&") || (within == Within::Sentence && accept(",")); });
    };
    return chain("or", conjunction, [&] { return accept(";") || (within != Within::List && accept("|")); });
  }

  Form literal() {
    const Level level(*this);
    const std::size_t offset = peek().offset;
    const bool says_not = peek().is == InfixToken::Is::Name && peek().text == "not" &&
                          (peek(1).is != InfixToken::Is::Sign || is_at("(", 1) || is_at("~", 1));
    if (says_not) ++at_;
    if (says_not || accept("~")) return {"not", {literal()}, offset};
    Form left = term();
    if (accept("!=")) return {"distinct", {std::move(left), term()}, offset};
    if (accept("=")) return negation_of({"distinct", {std::move(left), term()}, offset});
    return left;
  }

  Form term() {
    const Level level(*this);
    Form first = primary();
    const std::size_t offset = first.offset;
    return accept("!") ? Form{"cons", {std::move(first), term()}, offset} : first;
  }

  Form primary() {
    const InfixToken& token = peek();
    if (accept("[")) return accept("]") ? Form{"nil", {}, token.offset} : rest_of_list();
    if (accept("(")) {
      Form inner = transition(Within::Sentence);
      if (!accept(")")) refuse("')'");
      return inner;
    }
    if (token.is != InfixToken::Is::Name && token.is != InfixToken::Is::Variable)
      refuse("a name or a variable");
    ++at_;
    if (token.is == InfixToken::Is::Variable) {
      if (is_at("("))
        throw Error({source_, token.offset}, "a variable takes no arguments",
                    "a name starts with a small letter");
      return {token.text == "_" ? anonymous() : token.text, {}, token.offset, Form::Is::Variable};
    }
    Form form{token.text, {}, token.offset};
    if (!accept("(") || accept(")")) return form;
    form.parts.push_back(transition(Within::Arguments));
    while (accept(",")) form.parts.push_back(transition(Within::Arguments));
    if (!accept(")")) refuse("',' or ')'");
    return form;
  }

  Form rest_of_list() {
    const Level level(*this);
    const std::size_t offset = peek().offset;
    Form list{"cons", {disjunction(Within::List)}, offset};
    if (accept(",")) {
      list.parts.push_back(rest_of_list());
      return list;
    }
    list.parts.push_back(accept("|") ? term() : Form{"nil", {}, peek().offset});
    if (!accept("]")) refuse("',' or ']'");
    return list;
  }

  std::string anonymous() {
    while (underscored_.contains(fmt::format("_{}", ++anonymous_))) {
    }
    return fmt::format("_{}", anonymous_);
  }

  // Lives while one level of nesting is being read.
  class Level {
   public:
    explicit Level(InfixParser& parser) : depth_(parser.depth_) {
      if (++depth_ > 2 * limits::brackets)
        throw Error({parser.source_, parser.peek().offset},
                    fmt::format("this is nested deeper than the limit of {}", limits::brackets));
    }
    ~Level() { --depth_; }
    Level(const Level&) = delete;
    Level& operator=(const Level&) = delete;

   private:
    std::size_t& depth_;
  };

  const SourcePtr& source_;
  std::vector<InfixToken> tokens_;
  std::set<std::string> underscored_;
  std::size_t at_ = 0;
  std::size_t depth_ = 0;
  std::size_t anonymous_ = 0;
};

}  // namespace

Forms parse_infix(const SourcePtr& source, Diagnostics& errors) {
  try {
    return InfixParser(source).run(errors);
  } catch (const Error& error) {
    errors.push_back(error.diagnostics().front());
    return {};
  }
}

}  // namespace gdlz::kif
