#include "path_grammar.hpp"

#include <fmt/format.h>

#include <boost/spirit/home/x3.hpp>

#include "gdlz/kernel/base/limits.hpp"
#include "gdlz/kernel/logic/arithmetic.hpp"
#include "gdlz/kernel/model/model.hpp"

namespace gdlz {
namespace {

namespace x3 = boost::spirit::x3;

std::string_view matched(const auto& context) {
  return {x3::_attr(context).begin(), x3::_attr(context).end()};
}

// The end of the action that starts at `at`: a separator outside brackets, or the end of the line.
const char* end_of_action(const char* at, const char* end) {
  const char* after_text = at;
  for (std::ptrdiff_t depth = 0; at != end && *at != '\n'; ++at) {
    if (depth <= 0 && (*at == ',' || *at == ';' || *at == '#')) break;
    depth += static_cast<int>(*at == '(') - static_cast<int>(*at == ')');
    if (*at != ' ' && *at != '\t') after_text = at + 1;
  }
  return after_text;
}

// Any text with balanced brackets: what an action looks like is up to the model.
struct ActionText : x3::parser<ActionText> {
  using attribute_type = x3::unused_type;
  static constexpr bool has_attribute = false;

  template <class... Unused>
  bool parse(const char*& first, const char* last, const Unused&... /*unused*/) const {
    const char* start = first;
    first = end_of_action(first, last);
    return first != start;
  }
};

struct ActionSyntax {
  std::string_view name;
  std::string_view agent;
  boost::container::small_vector<std::string_view, 2> arguments;
};

// Leaves `at` where the text stops making sense.
bool parse_action(const char*& at, const char* end, ActionSyntax& syntax) {
  const auto set_name = [&](auto& context) { syntax.name = matched(context); };
  const auto set_agent = [&](auto& context) { syntax.agent = matched(context); };
  const auto add = [&](auto& context) { syntax.arguments.push_back(matched(context)); };
  const auto blank = x3::lit(' ') | '\t';
  const auto name = x3::raw[x3::lexeme[+(x3::char_ - blank - '(' - ')' - '^')]];
  const auto argument = x3::raw[x3::lexeme[+(x3::char_ - blank - '(' - ')' - ',')]];
  const auto part = [&](const auto& grammar) { return x3::phrase_parse(at, end, grammar, blank); };
  if (!part(name[set_name] >> -('^' >> name[set_agent]))) return false;
  return part(x3::eoi) || (part('(' >> -(argument[add] % ',')) && part(x3::lit(')')) && part(x3::eoi));
}

// An integer, or a power such as 10^30.
std::optional<Integer> read_number(std::string_view text) {
  const std::size_t sign = text.find('^');
  std::optional<Integer> base = Integer::parse(text.substr(0, sign));
  if (!base || sign == std::string_view::npos) return base;
  const std::optional<Integer> exponent = Integer::parse(text.substr(sign + 1));
  return exponent && *base >= 0 ? calculate(Kind::Power, *base, *exponent) : std::nullopt;
}

Integer read_argument(const Signature& signature, const ActionSymbol& action, std::size_t position,
                      std::string_view text, const Place& place) {
  const std::string& parameter = action.parameters[position];
  if (!action.takes_names(position)) {
    if (std::optional<Integer> number = read_number(text)) return std::move(*number);
    throw Error(place, "this is not an action",
                fmt::format("in {}, {} is an integer", action.str(), parameter));
  }
  const Domain& members = action.name_sets.at(position);
  for (std::size_t i = 0; i < members.size(); ++i) {
    if (signature.value_name(members, members.at(i)) == text) return members.at(i);
  }
  throw Error(place, "this is not an action",
              fmt::format("in {}, {} is one of {}", action.str(), parameter, signature.domain_name(members)));
}

}  // namespace

void for_each_joint_action(const SourcePtr& source,
                           const std::function<void(std::span<const std::string_view>)>& visit) {
  std::vector<std::string_view> actions;
  const auto add = [&](auto& context) { actions.push_back(matched(context)); };
  const auto skipped = x3::lit(' ') | '\t' | '\f' | ('#' >> *(x3::char_ - '\n'));
  const auto joint_action = -(x3::raw[ActionText()][add] % ',');
  const char* at = source->text.data();
  const char* end = at + source->text.size();
  while (at != end) {
    actions.clear();
    x3::phrase_parse(at, end, joint_action, skipped);
    if (at != end && !x3::parse(at, end, x3::lit(';') | '\n')) {
      throw Error({source, static_cast<std::size_t>(at - source->text.data())},
                  "an action is missing beside this comma");
    }
    if (!actions.empty()) visit(actions);
  }
}

WrittenAction Model::read_action(std::string_view text, const Place& place) const {
  const auto place_of = [&](const char* at) {
    return Place{place.source, place.offset + static_cast<std::size_t>(at - text.data())};
  };
  if (text.size() > limits::integer_bits)
    throw Error(place, "this action is past the limit of an integer's size");
  ActionSyntax syntax;
  if (const char* at = text.data(); !parse_action(at, text.data() + text.size(), syntax)) {
    const std::size_t example = signature().find_action(syntax.name).value_or(0);
    throw Error(place_of(at), "this is not an action",
                signature().actions.empty() ? ""
                                            : "write its name, then any parameters in brackets: " +
                                                  signature().actions[example].str());
  }
  const std::vector<ActionSymbol>& symbols = signature().actions;
  const std::optional<std::size_t> symbol = signature().find_action(syntax.name);
  if (!symbol) {
    throw Error(place, fmt::format("the game has no action '{}'", syntax.name),
                did_you_mean(syntax.name, signature().action_names()));
  }
  if (const std::size_t arity = symbols[*symbol].parameters.size(); arity != syntax.arguments.size()) {
    throw Error(place,
                fmt::format("'{}' takes {}, not {}", syntax.name, counted(arity, "parameter"),
                            syntax.arguments.size()),
                "write " + symbols[*symbol].str());
  }
  WrittenAction written{{*symbol, {}}, {}};
  for (const std::string_view argument : syntax.arguments) {
    written.action.arguments.push_back(read_argument(
        signature(), symbols[*symbol], written.action.arguments.size(), argument, place_of(argument.data())));
  }
  if (syntax.agent.empty()) return written;
  const std::vector<std::string> names = signature().agent_names();
  written.agent = static_cast<Agent>(std::ranges::find(names, syntax.agent) - names.begin());
  if (written.agent == names.size()) {
    throw Error(place_of(syntax.agent.data()), fmt::format("the game has no agent '{}'", syntax.agent),
                did_you_mean(syntax.agent, names));
  }
  return written;
}

}  // namespace gdlz
