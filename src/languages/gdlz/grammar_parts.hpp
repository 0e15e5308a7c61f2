#pragma once

// The X3 components that grammar.cpp is written in. They have no attributes: what they read goes to
// the TreeBuilder in the context.

#include <algorithm>
#include <array>
#include <boost/spirit/home/x3.hpp>

#include "tree_builder.hpp"

// NOLINTBEGIN(performance-unnecessary-value-param): parsers are values, which X3 copies in any case
namespace gdlz::grammar {

namespace x3 = boost::spirit::x3;

struct BuilderTag;

TreeBuilder& builder_of(const auto& context) { return x3::get<BuilderTag>(context).get(); }

// A token. `length` says how much of the text it takes, 0 for none; `emit` may push it.
template <class Length, class Emit>
struct Token : x3::parser<Token<Length, Emit>> {
  using attribute_type = x3::unused_type;
  static constexpr bool has_attribute = false;

  Length length;
  Emit emit;

  constexpr Token(Length measure, Emit action) : length(measure), emit(action) {}

  template <class Context, class... Unused>
  bool parse(const char*& first, const char* last, const Context& context,
             const Unused&... /*unused*/) const {
    const char* start = first;
    x3::skip_over(start, last, context);
    const std::size_t taken = length(std::string_view(start, last));
    if (taken == 0) return false;
    emit(builder_of(context), std::string_view(start, taken));
    first = start + taken;
    return true;
  }
};

// Runs `around(builder, start, parse)`, where `start` is the next token and `parse` tries the subject.
template <class Subject, class Around>
struct Wrapped : x3::unary_parser<Subject, Wrapped<Subject, Around>> {
  using attribute_type = x3::unused_type;
  static constexpr bool has_attribute = false;

  Around around;

  constexpr Wrapped(Subject inner, Around wrapper)
      : x3::unary_parser<Subject, Wrapped>(inner), around(wrapper) {}

  template <class Context, class... Unused>
  bool parse(const char*& first, const char* last, const Context& context,
             const Unused&... /*unused*/) const {
    const char* start = first;
    x3::skip_over(start, last, context);
    return around(builder_of(context), first, start,
                  [&] { return this->subject.parse(first, last, context, x3::unused, x3::unused); });
  }
};

// The spellings of a token, with spaces between them and the longest first.
inline std::size_t spelled(std::string_view spellings, std::string_view text) {
  while (!spellings.empty() && !text.empty()) {
    const std::string_view spelling = spellings.substr(0, spellings.find(' '));
    spellings.remove_prefix(std::min(spellings.size(), spelling.size() + 1));
    if (!text.starts_with(spelling)) continue;
    if (name_length(spelling) > 0 && name_length(text) != name_length(spelling)) continue;
    const bool starts_an_arrow = std::ranges::any_of(
        std::array{"->", "<->", "=>", "<=>"},
        [&](std::string_view arrow) { return arrow.size() > spelling.size() && text.starts_with(arrow); });
    if (starts_an_arrow) continue;
    return spelling.size();
  }
  return 0;
}

struct Spellings {
  std::string_view all;
  std::size_t operator()(std::string_view text) const { return spelled(all, text); }
};

struct Push {
  Form form;
  Kind kind = Kind::True;
  void operator()(TreeBuilder& builder, std::string_view text) const { builder.push(form, kind, text); }
};

struct Skip {
  void operator()(TreeBuilder& /*builder*/, std::string_view /*text*/) const {}
};

struct Gather {
  void (TreeBuilder::*join)(TreeBuilder::Mark) = nullptr;
  Form form = Form::Operator;
  Kind kind = Kind::True;

  bool operator()(TreeBuilder& builder, const char* /*end*/, const char* start, const auto& parse) const {
    const TreeBuilder::Mark mark = builder.mark(start);
    if (!parse()) {
      builder.drop(mark);
      return false;
    }
    if (join != nullptr) {
      (builder.*join)(mark);
    } else {
      builder.gather(mark, form, kind);
    }
    return true;
  }
};

struct Require {
  std::string_view what;
  bool operator()(TreeBuilder& builder, const char* end, const char* start, const auto& parse) const {
    if (!parse()) builder.expected(what, end, start);
    return true;
  }
};

struct Nest {
  bool operator()(TreeBuilder& builder, const char* /*end*/, const char* start, const auto& parse) const {
    builder.enter_bracket(start);
    const bool parsed = parse();
    builder.leave_bracket();
    return parsed;
  }
};

// Tries its part only where a test of the builder, and of the next token, says so.
struct Provided {
  bool (*test)(const TreeBuilder& builder, const char* start);
  bool operator()(TreeBuilder& builder, const char* /*end*/, const char* start, const auto& parse) const {
    return test(builder, start) && parse();
  }
};

constexpr auto token(std::string_view spellings) { return Token(Spellings{spellings}, Skip()); }
constexpr auto sign(Kind kind, std::string_view spellings) {
  return Token(Spellings{spellings}, Push{Form::Sign, kind});
}
constexpr auto node(Form form, auto parts) { return Wrapped(parts, Gather{nullptr, form}); }
constexpr auto node(Form form, Kind kind, auto parts) { return Wrapped(parts, Gather{nullptr, form, kind}); }
constexpr auto joined(void (TreeBuilder::*join)(TreeBuilder::Mark), auto parts) {
  return Wrapped(parts, Gather{join});
}
constexpr auto must(auto part, std::string_view what) { return Wrapped(part, Require{what}); }
constexpr auto provided(decltype(Provided::test) test, auto part) { return Wrapped(part, Provided{test}); }
constexpr auto nested(auto part) { return Wrapped(part, Nest()); }

}  // namespace gdlz::grammar
// NOLINTEND(performance-unnecessary-value-param)
