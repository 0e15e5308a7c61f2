// The GDL of the textbooks differs from KIF's in little but its notation.
#include "bodies.hpp"
#include "dialects.hpp"

namespace gdlz::kif {
namespace {

class InfixGdl final : public Bodies {
 public:
  InfixGdl(const SourcePtr& source, const Forms& written) : Bodies(source, written) {
    for (const Form& sentence : written) defined_.insert(sentence.head().name);
    for (const Form& sentence : written) add(sentence);
  }

 private:
  using Uses = std::map<std::string, std::size_t>;

  static Uses uses_in(const Form& form) {
    Uses uses;
    form.for_each([&](const Form& part) {
      if (part.is_variable()) ++uses[part.name];
    });
    return uses;
  }

  // The order of literals does not matter, so each variable counts as bound, except for a lone `_`.
  void add(const Form& sentence) {
    if (sentence.has_name(":="))
      throw Error(place(sentence), "':=' belongs to Epilog, whose games have operations in place of 'next'");
    uses_ = uses_in(sentence);
    Bound bound;
    for (const auto& [variable, count] : uses_) {
      if (count > 1 || !variable.starts_with('_')) bound.insert(variable);
    }
    Forms body = lowered(sentence.body(), bound);
    sentences.push_back(rule_of(sentence.head(), std::move(body)));
  }

  bool is_built_in(const Form& literal) const override { return !defined_.contains(literal.name); }
  Form call(const Form& atom, const Bound& /*bound*/) override { return atom; }
  std::optional<Form> defined_value(const Form& /*application*/, const Form& /*result*/) override {
    return {};
  }

  Forms shared_variables(const Form& part, const Bound& /*bound*/) const override {
    const Uses own = uses_in(part);
    Forms shared = part.variables();
    std::erase_if(shared,
                  [&](const Form& variable) { return own.at(variable.name) == uses_.at(variable.name); });
    return shared;
  }

  std::set<std::string> defined_;
  Uses uses_;  // in the present sentence
};

}  // namespace

Forms from_infix_gdl(const SourcePtr& source, const Forms& written, Diagnostics& warnings) {
  InfixGdl lowering(source, written);
  std::ranges::move(lowering.warnings, std::back_inserter(warnings));
  return std::move(lowering.sentences);
}

}  // namespace gdlz::kif
