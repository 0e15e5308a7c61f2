// The whole world of a spec, with all its ground atoms and actions.
#include "constants.hpp"
#include "gdlz/kernel/base/limits.hpp"
#include "world.hpp"

namespace gdlz::trees {
namespace {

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
    const auto slots = [this](const Atom& atom) { return slot_of(atom); };
    for (const auto& [name, parameters] : constants_.of_operators) {
      require_within(parameters, actions_.size(), limits::tree_nodes, "actions");
      constants_.for_each_completion({name}, [&](const Atom& call) {
        actions_.push_back(ground_action(spec_, call, slots));
        signature_.add_action({call.str(), {}});
      });
    }
    signature_.add_action({unused("stop"), {}});
    return std::make_shared<World>(formulas_, std::move(actions_), amounts_of(spec_.start, slots));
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

  std::size_t slot_of(const Atom& atom) {
    std::vector<Integer> subscripts;
    for (const std::string& argument : atom.arguments) subscripts.emplace_back(number_of(argument));
    return signature_.vars[families_.at(atom.name)].slot_of(subscripts).value();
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
