// Finds the defines that use themselves. unfolding.cpp gives them their meaning.

#include "gdlz/kernel/base/components.hpp"
#include "scope.hpp"

namespace gdlz {

namespace {

// A define's name in the body of a define.
struct Mention {
  std::uint32_t user;
  std::uint32_t used;
  std::vector<bool> passes_on;  // by argument: it is the user's own parameter of that position
};

class Mentions {
 public:
  explicit Mentions(Scope& scope) {
    for (auto& [name, meaning] : scope.names) {
      if (meaning.is != Meaning::Is::Define) continue;
      numbers_[name] = static_cast<std::uint32_t>(defines.size());
      defines.push_back(&meaning);
    }
    for (user_ = 0; user_ < defines.size(); ++user_) {
      const Syntax& statement = *defines[user_]->statement;
      locals_.clear();
      for (std::size_t i = 1; i < statement[0].parts.size(); ++i) locals_.push_back(statement[0][i].text);
      parameters_ = locals_.size();
      walk(statement[1]);
    }
  }

  std::vector<Meaning*> defines;
  std::vector<Mention> all;

 private:
  void walk(const Syntax& syntax) {
    const bool names =
        syntax.form == Form::Name || syntax.form == Form::Call || syntax.form == Form::Subscript;
    if (names) note(syntax);
    const std::size_t outer = locals_.size();
    const bool starts_with_a_name = names || syntax.form == Form::Action || syntax.form == Form::Fold;
    for (const Syntax& part : syntax.from(starts_with_a_name && !syntax.parts.empty() ? 1 : 0)) {
      walk(part.form == Form::Binder ? part.parts.back() : part);
      for (std::size_t i = 0; part.form == Form::Binder && i + 1 < part.parts.size(); ++i)
        locals_.push_back(part[i].text);
    }
    locals_.resize(outer);
  }

  void note(const Syntax& use) {
    const auto found = numbers_.find(use.head().text);
    if (found == numbers_.end() ||
        (use.form != Form::Call && std::ranges::count(locals_, use.head().text) > 0))
      return;
    Mention& mention = all.emplace_back(Mention{user_, found->second, {}});
    for (std::size_t i = 0; i + 1 < use.parts.size(); ++i) {
      const Syntax& argument = use[i + 1];
      mention.passes_on.push_back(i < parameters_ && argument.form == Form::Name &&
                                  argument.text == locals_[i] &&
                                  std::ranges::count(locals_, argument.text) == 1);
    }
  }

  std::map<std::string_view, std::uint32_t> numbers_;
  std::uint32_t user_ = 0;
  std::vector<std::string_view> locals_;  // the user's parameters, then the indices in reach
  std::size_t parameters_ = 0;
};

}  // namespace

void find_recursion(Scope& scope) {
  const Mentions mentions(scope);
  Edges edges;
  for (const Mention& mention : mentions.all) edges.emplace_back(mention.user, mention.used);
  const std::vector<std::uint32_t> component = components_of(mentions.defines.size(), edges);
  std::map<std::uint32_t, std::vector<bool>> passed_on;  // by cycle
  for (const Mention& mention : mentions.all) {
    if (component[mention.user] != component[mention.used]) continue;
    std::vector<bool>& flags =
        passed_on.try_emplace(component[mention.user], mention.passes_on).first->second;
    for (std::size_t i = 0; i < flags.size(); ++i)
      flags[i] = flags[i] && i < mention.passes_on.size() && mention.passes_on[i];
  }
  for (std::size_t i = 0; i < mentions.defines.size(); ++i) {
    if (!passed_on.contains(component[i])) continue;
    mentions.defines[i]->recursive = scope.recursive.size();
    scope.recursive.push_back({mentions.defines[i], component[i], passed_on[component[i]]});
    scope.recursive.back().is_passed_on.resize((*mentions.defines[i]->statement)[0].parts.size());
  }
}

}  // namespace gdlz
