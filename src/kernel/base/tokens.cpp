#include "gdlz/kernel/base/tokens.hpp"

#include <fmt/format.h>

#include <boost/spirit/home/x3.hpp>

#include "gdlz/kernel/base/limits.hpp"

namespace gdlz {

namespace x3 = boost::spirit::x3;

bool is_word(std::string_view token) {
  return (name_length(token) > 0 && token != "𝟙") || (!token.empty() && token[0] >= '0' && token[0] <= '9');
}

std::optional<std::size_t> past_token_limit(std::string_view text) {
  const auto is_letter = [](unsigned char byte) {
    return byte >= 0x80 || byte == '_' || std::isalnum(byte) != 0;
  };
  std::size_t tokens = 0;
  for (std::size_t at = 0; at < text.size() && text.size() > limits::tokens; ++at) {
    if (text[at] == '#') at = std::min(text.find('\n', at), text.size() - 1);
    const bool goes_on = at > 0 && is_letter(static_cast<unsigned char>(text[at - 1])) &&
                         is_letter(static_cast<unsigned char>(text[at]));
    if (!goes_on && text[at] != ' ' && text[at] != '\t' && text[at] != '\n' && ++tokens > limits::tokens)
      return at;
  }
  return {};
}

Tokens::Tokens(SourcePtr source) : source_(std::move(source)) {
  const auto add = [&](auto& context) {
    tokens_.emplace_back(x3::_attr(context).begin(), x3::_attr(context).end());
    if (tokens_.size() <= limits::tokens) return;
    at_ = limits::tokens;
    throw Error(place(), fmt::format("this is past the limit of {} tokens", limits::tokens));
  };
  const auto wide_sign =
      x3::lit("⊸") | "⊗" | "⊤" | "𝟙" | "∥" | "‖" | "∀" | "∅" | "∪" | "∩" | "∖" | "∧" | "∨" | "¬";
  const auto letter = x3::char_("a-zA-Z0-9_") | (x3::char_ - x3::char_('\0', '\x7F') - wide_sign);
  const auto token = x3::raw[x3::lexeme[+letter | ("-o" >> !letter) | "||" | wide_sign | x3::char_]];
  const auto skipped = x3::char_(" \t\n\f\v") | (x3::char_("#%") >> *(x3::char_ - '\n'));
  const char* at = source_->text.data();
  const char* end = at + source_->text.size();
  x3::phrase_parse(at, end, *token[add], skipped);
  tokens_.emplace_back(tokens_.empty() ? end : tokens_.back().data() + tokens_.back().size(), 0);
}

std::string_view Tokens::take() {
  const std::string_view token = peek();
  at_ += token.empty() ? 0U : 1U;
  return token;
}

bool Tokens::accept(std::string_view token) {
  const bool is_next = peek() == token;
  if (is_next) take();
  return is_next;
}

void Tokens::expect(std::string_view token, const std::string& hint) {
  if (!accept(token)) refuse(fmt::format("'{}'", token), hint);
}

std::string_view Tokens::text_since(std::size_t offset) const {
  return {source_->text.data() + offset, tokens_[at_ - 1].data() + tokens_[at_ - 1].size()};
}

void Tokens::refuse(const std::string& expected, const std::string& hint) const {
  throw Error(place(),
              fmt::format("{} is needed here, {}", expected,
                          peek().empty() ? "but the text ends" : fmt::format("not '{:.60}'", peek())),
              hint);
}

Tokens::Level::Level(Tokens& tokens) : tokens_(tokens) {
  if (tokens.depth_ == limits::brackets)
    throw Error(tokens.place(), fmt::format("this is nested deeper than the limit of {}", limits::brackets));
  ++tokens.depth_;
}

}  // namespace gdlz
