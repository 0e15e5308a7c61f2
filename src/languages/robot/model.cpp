#include "gdlz/languages/robot/world.hpp"

namespace gdlz::robot {
namespace {

enum Symbol : std::uint8_t { Up, Down, Left, Right, Pick, Drop, Stop };
constexpr std::array<Point, 4> directions{{{0, 1}, {0, -1}, {-1, 0}, {1, 0}}};

// Propositions: stopped, holds(item), inside(room). Variables: x, y, item_x[item], item_y[item].
std::shared_ptr<Formulas> signature_of(const World& world) {
  auto formulas = std::make_shared<Formulas>();
  Signature& signature = formulas->signature();
  signature.names = {"robot"};
  signature.agents = 1;
  const auto add_name = [&](const std::string& name, std::initializer_list<std::string> sets) {
    for (const std::string& set : std::set(sets)) signature.sets[set].push_back(signature.names.size());
    signature.names.push_back(name);
  };
  for (const Item& item : world.start.items)
    add_name("item" + std::to_string(signature.names.size()), {"item", item.colour, item.shape});
  for (const auto& room : world.rooms) add_name(room.first, {"room"});
  const auto domain_of = [&](const std::string& set) {
    return Domain({signature.sets[set].begin(), signature.sets[set].end()}, true);
  };
  signature.props.add("stopped", {});
  signature.props.add("holds", {domain_of("item")});
  signature.props.add("inside", {domain_of("room")});
  for (const char* name : {"x", "y"}) signature.vars.add(name, {});
  for (const char* name : {"item_x", "item_y"}) signature.vars.add(name, {domain_of("item")});
  for (const ActionSymbol& action : std::vector<ActionSymbol>{
           {"up"}, {"down"}, {"left"}, {"right"}, {"pick", {"item"}}, {"drop", {"item"}}, {"stop"}})
    signature.add_action(action);
  return formulas;
}

class RobotModel final : public Model {
 public:
  explicit RobotModel(World world)
      : Model(signature_of(world)),
        world_(std::move(world)),
        items_(world_.start.items.size()),
        initial_(layout().state_width(), 0) {
    for (std::size_t item = 1; item <= items_; ++item) put(initial_, item, world_.start.items[item - 1].at);
    go(initial_, world_.start.robot);
  }

  const State& initial() const override { return initial_; }
  bool terminal(View state) const override { return Layout::prop(state, 0); }
  bool wins(View state, Agent /*agent*/) const override { return terminal(state); }
  Integer reward(View state, Agent /*agent*/) const override { return terminal(state) ? 100 : 0; }

  void legal(View state, Agent /*agent*/, ActionSet& actions) const override {
    actions.clear();
    if (terminal(state)) return;
    for (std::size_t symbol = Up; symbol <= Right; ++symbol) {
      if (world_.is_free(beside(state, symbol))) actions.add(symbol);
    }
    for (std::size_t item = 1; item <= items_; ++item) {
      if (place(state, item) == place(state, 0))
        actions.insert({Layout::prop(state, item) ? Drop : Pick, {item}});
    }
    actions.add(Stop);
  }

  State update(View state, View move) const override {
    State next = state.copy();
    const std::size_t symbol = layout().symbol(move, 0);
    symbol <= Right ? go(next, beside(state, symbol))
                    : Layout::set_prop(next, layout().argument(move, 0, 0).to_size(), symbol != Drop);
    return next;
  }

  State settled(State state, const Place& at) const override {
    constexpr Word far = Word{1} << 30U;
    const bool is_near = std::all_of(state.begin() + static_cast<std::ptrdiff_t>(layout().prop_words),
                                     state.end(), [](Word value) { return value > -far && value < far; });
    for (std::size_t thing = 0; thing <= items_; ++thing) {
      if (!is_near || !world_.is_free(place(state, thing)))
        throw Error(at, "the robot and the items must be on free cells of the world");
    }
    go(state, place(state, 0));
    return state;
  }

 private:
  // The robot is number 0.
  std::pair<std::size_t, std::size_t> words_of(std::size_t thing) const {
    const std::size_t first = layout().prop_words;
    return thing == 0 ? std::pair(first, first + 1)
                      : std::pair(first + 1 + thing, first + 1 + items_ + thing);
  }
  Point place(View state, std::size_t thing) const {
    return {static_cast<int>(state[words_of(thing).first]), static_cast<int>(state[words_of(thing).second])};
  }
  void put(State& state, std::size_t thing, Point point) const {
    state[words_of(thing).first] = point.x;
    state[words_of(thing).second] = point.y;
  }
  Point beside(View state, std::size_t symbol) const {
    return {place(state, 0).x + directions.at(symbol).x, place(state, 0).y + directions.at(symbol).y};
  }

  void go(State& state, Point to) const {
    for (std::size_t thing = 0; thing <= items_; ++thing) {
      if (thing == 0 || Layout::prop(state, thing)) put(state, thing, to);
    }
    for (std::size_t slot = 1 + items_; const auto& room : world_.rooms)
      Layout::set_prop(state, slot++, std::ranges::binary_search(room.second, to));
  }

  World world_;
  std::size_t items_;
  State initial_;
};

}  // namespace

std::shared_ptr<const Model> model_of(World world) { return std::make_shared<RobotModel>(std::move(world)); }

}  // namespace gdlz::robot
