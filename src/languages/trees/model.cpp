#include <fmt/format.h>

#include "constants.hpp"
#include "gdlz/kernel/base/limits.hpp"
#include "instances.hpp"

namespace gdlz::trees {
namespace {

using Amounts = std::map<std::size_t, Word>;  // by variable

struct GroundAction {
  Amounts needs;
  Amounts changes;
};

class ResourceModel final : public Model {
 public:
  ResourceModel(std::shared_ptr<Formulas> formulas, std::vector<GroundAction> actions, const Amounts& start)
      : Model(std::move(formulas)), actions_(std::move(actions)), initial_(layout().state_width(), 0) {
    for (const auto& [slot, copies] : start) layout().set_var(initial_, slot, copies);
  }

  const State& initial() const override { return initial_; }
  bool terminal(View state) const override { return Layout::prop(state, 0); }
  bool wins(View state, Agent /*agent*/) const override { return terminal(state); }
  Integer reward(View state, Agent /*agent*/) const override { return terminal(state) ? 100 : 0; }

  void legal(View state, Agent /*agent*/, ActionSet& actions) const override {
    actions.clear();
    for (std::size_t symbol = 0; symbol < actions_.size() && !terminal(state); ++symbol) {
      if (std::ranges::all_of(actions_[symbol].needs, [&](const auto& need) {
            return layout().var(state, need.first) >= need.second;
          }))
        actions.add(symbol);
    }
  }

  State update(View state, View move) const override {
    const std::size_t symbol = layout().symbol(move, 0);
    State next = state.copy();
    for (const auto& [slot, change] : actions_[symbol].changes)
      layout().set_var(next, slot, layout().var(state, slot) + change);
    Layout::set_prop(next, 0, symbol + 1 == actions_.size());
    return next;
  }

  WrittenAction read_action(std::string_view text, const Place& place) const override {
    std::string name;
    for (const char letter : text.substr(0, text.ends_with("()") ? text.size() - 2 : text.size())) {
      if (letter != ' ' && letter != '\t') name += letter == ',' ? ", " : std::string(1, letter);
    }
    if (const std::optional<std::size_t> symbol = signature().find_action(name)) return {{*symbol, {}}, {}};
    throw Error(place, fmt::format("the world has no action {}", name),
                did_you_mean(name, signature().action_names()));
  }

 private:
  std::vector<GroundAction> actions_;  // the last is `stop`
  State initial_;
};

class Lowering {
 public:
  explicit Lowering(const Spec& spec) : spec_(spec), constants_(spec), signature_(formulas_->signature()) {}

  std::shared_ptr<const Model> run() {
    signature_.agents = 1;
    signature_.counts_copies = true;
    number_of(unused("agent"));
    signature_.props.add(unused("stopped"), {});
    for (const auto& [name, members] : spec_.domains) {
      for (const std::string& member : members) signature_.sets[name].push_back(number_of(member));
    }
    for (const auto& [name, arguments] : constants_.of_resources) {
      require_within(arguments, signature_.vars.slots(), limits::variables, "atoms");
      std::vector<Domain> domains;
      for (const std::set<std::string>& members : arguments) {
        std::vector<Integer> values;
        for (const std::string& member : members) values.emplace_back(number_of(member));
        domains.emplace_back(values, true);
      }
      families_[name] = signature_.vars.add(name, domains);
    }
    for (const auto& [name, parameters] : constants_.of_operators) {
      require_within(parameters, actions_.size(), limits::tree_nodes, "actions");
      Atom call{name};
      add_actions(call, parameters);
    }
    signature_.add_action({unused("stop"), {}});
    actions_.emplace_back();
    return std::make_shared<ResourceModel>(formulas_, std::move(actions_), amounts_of(spec_.start));
  }

 private:
  std::string unused(std::string name) const {
    while (constants_.of_resources.contains(name) || spec_.operators.contains(name) ||
           spec_.domains.contains(name))
      name += '_';
    return name;
  }

  std::size_t number_of(const std::string& name) {
    const auto [entry, added] = numbers_.try_emplace(name, numbers_.size());
    if (added) signature_.names.push_back(name);
    return entry->second;
  }

  static void require_within(const std::vector<std::set<std::string>>& choices, std::size_t before,
                             std::size_t limit, std::string_view noun) {
    Integer count = 1;
    for (const auto& members : choices) count *= members.size();
    if (count + before > limit)
      throw Error({}, fmt::format("this world is past the limit of {} ground {}", limit, noun),
                  "give its parameters domains");
  }

  Amounts amounts_of(const Product& atoms) {
    Amounts amounts;
    for (const Atom& atom : atoms) {
      std::vector<Integer> subscripts;
      for (const std::string& argument : atom.arguments) subscripts.emplace_back(number_of(argument));
      amounts[signature_.vars[families_.at(atom.name)].slot_of(subscripts).value()] += atom.copies;
    }
    return amounts;
  }

  void add_actions(Atom& call, const std::vector<std::set<std::string>>& parameters) {
    if (call.arguments.size() < parameters.size()) {
      for (const std::string& constant : parameters[call.arguments.size()]) {
        call.arguments.push_back(constant);
        add_actions(call, parameters);
        call.arguments.pop_back();
      }
      return;
    }
    const Operator& rule = spec_.operators.at(call.name);
    const Arguments arguments = arguments_of(spec_, rule.parameters, call);
    GroundAction& action = actions_.emplace_back(GroundAction{
        amounts_of(substituted(rule.inputs, arguments)), amounts_of(substituted(rule.outputs, arguments))});
    for (const auto& [slot, copies] : action.needs) action.changes[slot] -= copies;
    signature_.add_action({call.str(), {}});
  }

  const Spec& spec_;
  Constants constants_;
  std::shared_ptr<Formulas> formulas_ = std::make_shared<Formulas>();
  Signature& signature_;
  std::map<std::string, std::size_t> numbers_;
  std::map<std::string, std::size_t> families_;
  std::vector<GroundAction> actions_;
};

}  // namespace

std::shared_ptr<const Model> model_of(const Spec& spec) { return Lowering(spec).run(); }

}  // namespace gdlz::trees
