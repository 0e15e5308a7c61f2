#include "parsing.hpp"

#include "gdlz/kernel/base/sexpr.hpp"
#include "gdlz/kernel/model/language.hpp"

namespace gdlz::kif {
namespace {

Form form_of(const SourcePtr& source, const SExpr& expression, bool keeps_case) {
  const std::string word = expression.word();
  if (word.empty() || (word.starts_with('?') && expression.is_list()))
    throw Error({source, expression.offset}, "a term in brackets starts with its name");
  const std::string_view written = expression.is_list() ? expression[0].text : expression.text;
  Form form{keeps_case ? std::string(written) : word,
            {},
            expression.offset,
            word.starts_with('?') ? Form::Is::Variable : Form::Is::Name};
  for (std::size_t i = 1; i < expression.items.size(); ++i)
    form.parts.push_back(form_of(source, expression[i], keeps_case));
  return form;
}

}  // namespace

// No sentence of the infix form starts with a bracket or a semicolon.
Notation notation_of(const Source& source) {
  const std::string_view start = past_comments(source.text, "");
  if (start.empty() || start.starts_with('(') || start.starts_with(';')) return Notation::Kif;
  return first_operator(past_comments(source.text, "%#;")) ? Notation::Kif : Notation::Infix;
}

Forms parse_kif(const SourcePtr& source, Diagnostics& errors) {
  Forms sentences;
  for (const SExpr& sentence : read_sexprs(source)) {
    try {
      sentences.push_back(form_of(source, sentence, false));
    } catch (const Error& error) {
      errors.push_back(error.diagnostics().front());
    }
  }
  return sentences;
}

Form parse_term(const std::string& text, Notation notation) try {
  std::string bracketed = text;
  if (notation == Notation::Infix && !text.starts_with('(')) {
    Diagnostics errors;
    Forms terms = parse_infix(make_source("", text), errors);
    if (errors.empty() && terms.size() == 1) return std::move(terms[0]);
  }
  if (const std::size_t bracket = text.find('(');
      bracket != std::string::npos && bracket > 0 && text.find(' ') > bracket) {
    std::ranges::replace(bracketed, ',', ' ');
    bracketed = "(" + bracketed.replace(bracket, 1, " ");
  } else if (bracket != 0 && text.find(' ') != std::string::npos) {
    bracketed = "(" + text + ")";
  }
  const SourcePtr source = make_source("", bracketed);
  const std::vector<SExpr> terms = read_sexprs(source);
  if (terms.size() != 1) throw Error("this is not one term");
  return form_of(source, terms[0], true);
} catch (const Error& error) {
  throw Error({}, error.what(),
              notation == Notation::Kif ? "write it as (mark 1 1)" : "write it as mark(1,1)");
}

}  // namespace gdlz::kif
