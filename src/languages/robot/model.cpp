#include "model.hpp"

namespace gdlz::robot {
namespace {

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

}  // namespace

RobotModel::RobotModel(World world, const Scene& start)
    : Model(signature_of(world)),
      world_(std::move(world)),
      items_(start.items.size()),
      initial_(layout().state_width(), 0) {
  for (std::size_t item = 1; item <= items_; ++item) {
    put(initial_, item, start.items[item - 1].at);
    Layout::set_prop(initial_, item, start.items[item - 1].is_held);
  }
  go(initial_, start.robot);
}

Scene RobotModel::scene_of(View state) const {
  Scene scene{place(state, 0), world_.start.items};
  for (std::size_t item = 1; item <= items_; ++item) {
    scene.items[item - 1].at = place(state, item);
    scene.items[item - 1].is_held = holds(state, item);
  }
  return scene;
}

Point RobotModel::beside(View state, Symbol direction) const {
  return {place(state, 0).x + directions.at(direction).x, place(state, 0).y + directions.at(direction).y};
}

bool RobotModel::allows(View state, Symbol symbol, std::size_t item) const {
  if (symbol <= Right) return world_.is_free(beside(state, symbol));
  return symbol == Stop || (place(state, item) == place(state, 0) && holds(state, item) == (symbol == Drop));
}

void RobotModel::perform(State& state, Symbol symbol, std::size_t item) const {
  symbol <= Right ? go(state, beside(state, symbol)) : Layout::set_prop(state, item, symbol != Drop);
}

void RobotModel::legal(View state, Agent /*agent*/, ActionSet& actions) const {
  actions.clear();
  if (terminal(state)) return;
  for (const Symbol symbol : {Up, Down, Left, Right}) {
    if (allows(state, symbol)) actions.add(symbol);
  }
  for (std::size_t item = 1; item <= items_; ++item) {
    for (const Symbol symbol : {Pick, Drop}) {
      if (allows(state, symbol, item)) actions.insert({symbol, {item}});
    }
  }
  actions.add(Stop);
}

State RobotModel::update(View state, View move) const {
  State next = state.copy();
  perform(next, static_cast<Symbol>(layout().symbol(move, 0)), layout().argument(move, 0, 0).to_size());
  return next;
}

State RobotModel::settled(State state, const Place& at) const {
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

void RobotModel::put(State& state, std::size_t thing, Point point) const {
  state[words_of(thing).first] = point.x;
  state[words_of(thing).second] = point.y;
}

void RobotModel::go(State& state, Point to) const {
  for (std::size_t thing = 0; thing <= items_; ++thing) {
    if (thing == 0 || holds(state, thing)) put(state, thing, to);
  }
  for (std::size_t slot = 1 + items_; const auto& room : world_.rooms)
    Layout::set_prop(state, slot++, std::ranges::binary_search(room.second, to));
}

std::shared_ptr<const Model> model_of(World world) {
  const Scene start = world.start;
  return std::make_shared<RobotModel>(std::move(world), start);
}

}  // namespace gdlz::robot
