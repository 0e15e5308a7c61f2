#include "scanner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "gdlz/kernel/base/limits.hpp"
#include "parsing.hpp"

namespace gdlz::kif {
namespace {

// Longer spellings come before those with which they start.
constexpr std::array<std::pair<std::string_view, std::string_view>, 32> infix_signs{
    {{"==>", "==>"}, {"\\==", "!="}, {":-", "<="}, {"<=", "<="},  {"<-", "<="}, {"⇐", "<="}, {"←", "<="},
     {"::", "::"},   {":=", ":="},   {"\\+", "~"}, {"\\=", "!="}, {"!=", "!="}, {"≠", "!="}, {"==", "="},
     {"=", "="},     {"¬", "~"},     {"~", "~"},   {"∧", "&"},    {"&", "&"},   {"∨", ";"},  {";", ";"},
     {"|", "|"},     {"!", "!"},     {",", ","},   {".", "."},    {"(", "("},   {")", ")"},  {"[", "["},
     {"]", "]"},     {"⟹", "==>"},   {"⇒", "==>"}, {"∼", "~"}}};

const auto* sign_at(std::string_view text) {
  const auto* found =
      std::ranges::find_if(infix_signs, [&](const auto& sign) { return text.starts_with(sign.first); });
  return found != infix_signs.end() ? found : nullptr;
}

bool starts_with_digit(std::string_view text) { return !text.empty() && text[0] >= '0' && text[0] <= '9'; }

bool starts_with_letter(std::string_view text) {
  if (text.empty()) return false;
  const auto byte = static_cast<unsigned char>(text[0]);
  return byte < 0x80 ? std::isalnum(byte) != 0 || byte == '_' : sign_at(text) == nullptr;
}

// As in Epilog, a word may have - + * / within it, and a number a point and a sign.
std::size_t word_length(std::string_view text) {
  std::size_t length = 0;
  for (; length < text.size(); ++length) {
    const std::string_view after = text.substr(length + 1);
    const bool joins = length > 0 && std::string_view("-+*/").find(text[length]) != std::string_view::npos &&
                       starts_with_letter(after);
    const bool is_in_number = starts_with_digit(after) && text[length] == (length == 0 ? '-' : '.');
    if (!starts_with_letter(text.substr(length)) && !joins && !is_in_number) break;
  }
  return length;
}

bool starts_as_variable(std::string_view word) {
  return word[0] == '_' || (word[0] >= 'A' && word[0] <= 'Z');
}

class Scanner {
 public:
  explicit Scanner(const SourcePtr& source) : source_(source), rest_(source->text) {}

  InfixToken next() {
    skip_blanks();
    InfixToken token{InfixToken::Is::Name, "", offset(), std::exchange(starts_line_, false)};
    if (rest_.empty()) {
      token.is = InfixToken::Is::End;
    } else if (rest_[0] == '"' || rest_[0] == '\'') {
      token.text = quoted();
    } else if (const std::size_t length = word_length(rest_); length > 0) {
      token.text = take(length);
      if (starts_as_variable(token.text)) token.is = InfixToken::Is::Variable;
    } else if (const auto* sign = sign_at(rest_)) {
      take(sign->first.size());
      token.is = InfixToken::Is::Sign;
      token.text = sign->second;
    } else {
      throw Error({source_, offset()}, "the infix form of GDL has no such sign",
                  rest_[0] == '?' ? "a variable starts with a capital"
                                  : "a name with other signs is put in 'quotes'");
    }
    return token;
  }

 private:
  std::size_t offset() const { return source_->text.size() - rest_.size(); }
  std::string_view take(std::size_t length) {
    const std::string_view taken = rest_.substr(0, length);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  std::size_t length_up_to(std::string_view closing, std::size_t from, const std::string& noun) const {
    const std::size_t end = rest_.find(closing, from);
    if (end == std::string_view::npos) throw Error({source_, offset()}, "this " + noun + " is never closed");
    return end + closing.size();
  }

  void skip_blanks() {
    while (!rest_.empty()) {
      starts_line_ = starts_line_ || rest_[0] == '\n';
      if (rest_[0] == '%')
        take(rest_.find('\n'));
      else if (rest_.starts_with("/*"))
        take(length_up_to("*/", 2, "comment"));
      else if (std::isspace(static_cast<unsigned char>(rest_[0])) != 0)
        take(1);
      else
        return;
    }
  }

  // A string keeps its quotes, and a name those that it needs. Within a name, '' is a quote.
  std::string quoted() {
    const std::string quote(1, rest_[0]);
    if (rest_.substr(0, length_up_to(quote, 1, "quote")).find('\n') != std::string_view::npos)
      throw Error({source_, offset()}, "this quote is not closed on its line");
    if (quote == "\"") return std::string(take(length_up_to(quote, 1, "quote")));
    std::string name;
    while (rest_.starts_with(quote)) name += take(length_up_to(quote, 1, "quote")).substr(1);
    name.pop_back();
    return infix_name(name);
  }

  const SourcePtr& source_;
  std::string_view rest_;
  bool starts_line_ = true;
};

}  // namespace

std::string infix_name(const std::string& name) {
  if (!name.empty() && word_length(name) == name.size() && !starts_as_variable(name)) return name;
  std::string text = "'";
  for (const char letter : name) text += letter == '\'' ? "''" : std::string(1, letter);
  return text + "'";
}

std::vector<InfixToken> scan_infix(const SourcePtr& source) {
  Scanner scanner(source);
  std::vector<InfixToken> tokens;
  while (tokens.emplace_back(scanner.next()).is != InfixToken::Is::End) {
    if (tokens.size() > limits::tokens)
      throw Error({source, tokens.back().offset},
                  fmt::format("this is past the limit of {} tokens", limits::tokens));
  }
  return tokens;
}

}  // namespace gdlz::kif
