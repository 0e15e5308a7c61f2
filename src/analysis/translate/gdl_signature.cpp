#include "gdl_signature.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "gdlz/kernel/logic/arithmetic.hpp"
#include "gdlz/kernel/logic/chance.hpp"

namespace gdlz {
namespace {

std::string domain_text(const std::set<Integer>& values) {
  if (*values.rbegin() - *values.begin() + 1 == values.size())
    return Interval{*values.begin(), *values.rbegin()}.str();
  std::vector<std::string> texts;
  std::ranges::transform(values, std::back_inserter(texts), &Integer::str);
  return fmt::format("{{{}}}", fmt::join(texts, ", "));
}

}  // namespace

Namer::Namer()
    : taken_{"true", "false",  "initial",   "terminal", "int",  "agents",
             "wins", "reward", "can_force", "legal",    "does", "claim"} {}

std::string Namer::fresh(std::string_view text) {
  std::string name;
  bool separated = false;
  while (!text.empty()) {
    const bool is_sign =
        text.size() > 1 && text[0] == '-' && text[1] >= '0' && text[1] <= '9' && (separated || name.empty());
    const std::string_view from = text;
    take_character(text);
    const std::string character = is_sign ? "m" : std::string(from.substr(0, from.size() - text.size()));
    const bool fits = name_length("_" + character) > 1;
    if (fits) name += (separated && !name.empty() ? "_" : "") + character;
    separated = !fits;
  }
  if (name_length(name) == 0) name.insert(0, "_");
  while (is_reserved_word(name) || !taken_.insert(name).second) name += '_';
  return name;
}

GdlSignature::GdlSignature(const Model& model)
    : model_(model), signature_(model.signature()), values_(model.layout().vars) {
  for (const std::string& name : signature_.names)
    agents_.push_back(signature_.has_plain_names ? name : names_.fresh(name));
  if (signature_.has_plain_names) {
    for (const std::string& name : signature_.names) names_.reserve(name);
    for (const Family& family : signature_.props.all()) names_.reserve(family.name);
  }
  for (std::size_t slot = 0; slot < model.layout().vars; ++slot)
    variables_.push_back(names_.fresh(signature_.var_name(slot)));
  for (const auto& [kind, name] : {std::pair(Kind::Less, "smaller"), std::pair(Kind::Equal, "equal"),
                                   std::pair(Kind::Greater, "bigger")}) {
    orders_[kind].name = names_.fresh(name);
  }
}

Expr GdlSignature::label(const std::string& text) {
  Expr& known = labels_[text];
  if (known == nullptr) known = model_.formulas().make(Kind::Label, {}, 0, model_.formulas().origin(text));
  return known;
}

Expr GdlSignature::prop(std::size_t slot) {
  if (signature_.has_plain_names) return label(signature_.prop_name(slot));
  if (!open_props_.contains(slot)) open_props_[slot] = names_.fresh(signature_.prop_name(slot));
  return label(open_props_[slot]);
}

Expr GdlSignature::has_value(std::size_t variable, const Integer& value) {
  values_[variable].insert(value);
  return label(fmt::format("{}({})", variables_[variable], value.str()));
}

Expr GdlSignature::order(Kind comparison, const Integer& left, const Integer& right) {
  Order& order = orders_[comparison];
  const std::size_t known = labels_.size();
  Expr fact = label(fmt::format("{}({}, {})", order.name, left.str(), right.str()));
  if (labels_.size() == known) return fact;
  order.left.insert(left);
  order.right.insert(right);
  if (compare(comparison, left, right)) order_facts_.push_back(fact);
  return fact;
}

const std::string& GdlSignature::action_name(const Action& action) {
  std::string& name = actions_[action];
  if (name.empty()) name = action_names_.fresh(action.str(signature_));
  return name;
}

Expr GdlSignature::action(Kind legal_or_does, Agent agent, const Action& action) {
  return label(fmt::format("{}({}^{})", legal_or_does == Kind::Legal ? "legal" : "does", action_name(action),
                           agents_[agent]));
}

std::string GdlSignature::move_text(View move) {
  std::string text;
  // In GDLZ chance comes last, wherever it stands among the roles of a KIF game.
  std::vector<Agent> order = agents_but_chance(signature_);
  order.insert(order.end(), signature_.chance.begin(), signature_.chance.end());
  for (const Agent agent : order)
    text += (text.empty() ? "" : ", ") + action_name(model_.action_of(move, agent));
  return text;
}

std::string GdlSignature::declarations(std::string_view game_suffix) const {
  Namer names = names_;
  std::string text =
      fmt::format("game {};\n\n", Namer().fresh(fmt::format("{} {}", signature_.game, game_suffix)));
  text += declare_movers(signature_, agents_);
  std::vector<std::string> props;
  if (signature_.has_plain_names) {
    text += declare_members(signature_, names);
    props = family_texts(signature_, signature_.props, '(', ')');
  }
  for (const auto& entry : open_props_) props.push_back(entry.second);
  for (std::size_t slot = 0; slot < variables_.size(); ++slot) {
    if (bounds_ || !values_[slot].empty())
      props.push_back(
          fmt::format("{}({})", variables_[slot], bounds_ ? bounds_->str() : domain_text(values_[slot])));
  }
  for (const auto& [kind, order] : orders_) {
    if (!order.left.empty())
      props.push_back(
          fmt::format("{}({}, {})", order.name, domain_text(order.left), domain_text(order.right)));
  }
  std::vector<std::string> actions;
  for (const auto& entry : actions_) actions.push_back(entry.second);
  if (actions.empty()) actions.emplace_back("noop");
  return text + declaration("props", props) + declaration("actions", actions);
}

std::string declaration(std::string_view keyword, const std::vector<std::string>& items) {
  constexpr std::size_t width = 100;
  std::string text;
  std::size_t line_start = 0;
  for (const std::string& item : items) {
    const bool breaks = !text.empty() && text.size() - line_start + item.size() > width;
    text += text.empty() ? keyword : ",";
    if (breaks) line_start = text.size();
    text += (breaks ? "\n  " : " ") + item;
  }
  return text.empty() ? text : text + ";\n";
}

std::vector<std::string> family_texts(const Signature& signature, const Families& families, char open,
                                      char close) {
  std::vector<std::string> texts;
  for (const Family& family : families.all()) {
    std::vector<std::string> domains;
    for (const Domain& domain : family.domains) domains.push_back(signature.domain_name(domain));
    texts.push_back(domains.empty()
                        ? family.name
                        : fmt::format("{}{}{}{}", family.name, open, fmt::join(domains, ", "), close));
  }
  return texts;
}

std::string declare_movers(const Signature& signature, const std::vector<std::string>& names) {
  std::vector<std::string> chance;
  for (const Agent mover : signature.chance) chance.push_back(names[mover]);
  if (chance.size() == signature.agents) throw Error("this game has only chance, and GDLZ needs an agent");
  return declaration("agents", without_chance(signature, names)) + declaration("chance", chance);
}

std::string declare_members(const Signature& signature, Namer& names) {
  if (signature.names.size() == signature.agents) return {};
  return fmt::format("set {} = {{{}}};\n", names.fresh("members"),
                     fmt::join(std::span(signature.names).subspan(signature.agents), ", "));
}

}  // namespace gdlz
