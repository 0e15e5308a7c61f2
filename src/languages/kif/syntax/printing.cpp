#include "printing.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "gdlz/kernel/base/sexpr.hpp"
#include "parsing.hpp"

namespace gdlz::kif {
namespace {

std::string with_only(const std::string& name, const std::function<bool(unsigned char)>& is_allowed) {
  std::string kept = name;
  std::ranges::replace_if(
      kept, [&](char letter) { return !is_allowed(static_cast<unsigned char>(letter)); }, '_');
  return kept;
}

std::string kif_word(std::string name) {
  if (name.size() > 2 && name.starts_with('\'')) name = name.substr(1, name.size() - 2);
  name = with_only(lower_case(name), [](unsigned char byte) {
    return byte > ' ' && byte != '(' && byte != ')' && byte != ';';
  });
  return name.starts_with('?') ? "_" + name : name;
}

std::string infix_variable(const std::string& name) {
  std::string word = with_only(name.substr(name.starts_with('?') ? 1 : 0),
                               [](unsigned char byte) { return std::isalnum(byte) != 0; });
  if (word.empty() || std::isalpha(static_cast<unsigned char>(word[0])) == 0) word.insert(0, "V");
  word[0] = static_cast<char>(std::toupper(word[0]));
  return word;
}

class RulesheetPrinter {
 public:
  // Names that need no change get theirs first.
  RulesheetPrinter(const Forms& sentences, Notation from, Notation to)
      : is_kif_(to == Notation::Kif), from_(from) {
    for (const char* keyword : {"not", "and", "or", "distinct", "true", "does", "sees", "base", "input"})
      spelling_of({keyword});
    for (const Form& sentence : sentences) {
      sentence.for_each([&](const Form& part) {
        if (wanted_for(part) == part.name) spelling_of(part);
      });
    }
  }

  std::string sentence(const Form& form) {
    constexpr std::size_t width = 100;
    if (!form.is_rule() || form.body().empty()) return literal(form.head()) + (is_kif_ ? "\n" : ".\n");
    const std::string head = literal(form.head());
    const std::vector<std::string> body = literals(form.body());
    const auto laid_out = [&](const std::string& gap) {
      return is_kif_ ? fmt::format("(<= {}{}{})\n", head, gap, fmt::join(body, gap))
                     : fmt::format("{} :-{}{}.\n", head, gap, fmt::join(body, " &" + gap));
    };
    const std::string line = laid_out(" ");
    return line.size() <= width ? line : laid_out("\n    ");
  }

 private:
  std::string wanted_for(const Form& form) const {
    if (is_kif_)
      return form.is_variable() ? "?" + kif_word(form.name.substr(form.name[0] == '?' ? 1 : 0))
                                : kif_word(form.name);
    if (form.is_variable()) return infix_variable(form.name);
    if (from_ == Notation::Infix && (form.name.starts_with('\'') || form.name.starts_with('"')))
      return form.name;
    return infix_name(with_only(form.name, [](unsigned char byte) { return byte != ' '; }));
  }

  const std::string& spelling_of(const Form& form) {
    const auto [entry, is_new] = spellings_.try_emplace(form.name);
    if (is_new) entry->second = names_.take(wanted_for(form));
    return entry->second;
  }

  std::string term(const Form& form) {
    std::vector<std::string> parts;
    for (const Form& part : form.parts) parts.push_back(term(part));
    if (parts.empty()) return spelling_of(form);
    return is_kif_ ? fmt::format("({} {})", spelling_of(form), fmt::join(parts, " "))
                   : fmt::format("{}({})", spelling_of(form), fmt::join(parts, ","));
  }

  std::vector<std::string> literals(std::span<const Form> forms) {
    std::vector<std::string> texts;
    for (const Form& form : forms) texts.push_back(literal(form));
    return texts;
  }

  std::string literal(const Form& form) {
    const bool is_and = form.has_name("and");
    if (!is_and && !form.has_name("or") && !form.has_name("not")) return term(form);
    if (form.parts.empty())
      return literal({is_and ? "not" : "distinct", is_and ? Forms{{"or"}} : Forms{{"0"}, {"0"}}});
    if (is_kif_) return fmt::format("({} {})", form.name, fmt::join(literals(form.parts), " "));
    if (form.has_name("not")) return "~" + literal(form[0]);
    return fmt::format("({})", fmt::join(literals(form.parts), is_and ? " & " : " | "));
  }

  bool is_kif_;
  Notation from_;
  FreshNames names_{{}};
  std::map<std::string, std::string> spellings_;
};

}  // namespace

std::string print_rulesheet(const Forms& sentences, Notation from, Notation to) {
  RulesheetPrinter printer(sentences, from, to);
  std::string text;
  for (const Form& sentence : sentences) text += printer.sentence(sentence);
  return text;
}

}  // namespace gdlz::kif
