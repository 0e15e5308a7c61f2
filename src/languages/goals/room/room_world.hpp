#pragma once

#include <deque>
#include <nlohmann/json_fwd.hpp>

#include "../recorded_world.hpp"
#include "buildings.hpp"
#include "geometry.hpp"

namespace gdlz::goals {

// A recorded room. An atom is worked out only in the states where one of its objects changes.
class RoomWorld final : public RecordedWorld {
 public:
  RoomWorld(RoomLayout layout, std::string data_name);

  // recording.cpp
  void add_frame(const nlohmann::json& frame);

  std::size_t states() const override { return ticks_.size(); }
  Rational seconds_at(std::size_t state) const override;
  void check(const std::string& name, std::size_t arity, bool is_function) override;
  Objects members(const std::string& type) override;
  Object named(const std::string& name) override;
  std::string type_of(Object object) override;
  Object side(Object object, Object which) override;
  std::optional<Point> resting_place(Object object, std::size_t start, std::size_t end,
                                     const Column& kept) override;

  // room_atoms.cpp
  Truths predicate(Object name, const Objects& arguments, Window window) override;
  Series function(Object name, const Objects& arguments, Window window) override;

 private:
  using Bodies = boost::container::small_vector<const Body*, 4>;
  using Test = std::function<bool(const Bodies&)>;

  // What a name stands for is found once, when the room is made.
  using Predicate = std::function<Truths(const Objects&, Window)>;
  using Function = std::function<Series(const Objects&, Window)>;

  void record(Body body);
  void record_agent(const nlohmann::json& state);
  void record_object(const nlohmann::json& entry, const Thing& thing);
  void record_buildings();

  std::optional<Objects> find_type(const std::string& type, std::size_t depth);
  const Thing* thing_of(Object object) const {
    return object < layout_.things.size() ? &layout_.things[object] : nullptr;
  }
  Object colour_of(Object object) const;
  Error missing(const std::string& what) const;
  Objects with_sides(const Objects& arguments);
  void add_predicates();
  void add_predicates_with_details();
  void add_functions();
  Truths tested(const Objects& objects, Window window, const Test& test);
  // Nothing is known of a building without members.
  Series measured(const Objects& objects, Window window, const std::function<double(const Bodies&)>& measure);
  // Calls `visit(from, to, bodies)` for each stretch in which the objects stay the same and all are known.
  void for_each_stretch(const Objects& objects, Window window,
                        const std::function<void(std::size_t, std::size_t, const Bodies&)>& visit);

  RoomLayout layout_;  // its things are the first objects
  std::string data_name_;
  Object agent_;
  Objects building_ids_;
  std::unordered_map<Object, Predicate> predicates_;
  std::unordered_map<Object, Function> functions_;
  std::unordered_map<Object, Object> colours_;  // a colour's is itself
  std::unordered_map<Object, Orientation> orientations_;
  std::unordered_map<Object, std::vector<int>> turns_;  // of the sides
  std::map<std::pair<Object, Object>, Object> sides_;   // by object and side
  std::deque<Body> bodies_;
  std::unordered_map<Object, std::vector<const Body*>> history_;
  Contacts contacts_;
  Buildings buildings_;
  std::vector<Word> ticks_;
  std::optional<std::size_t> first_full_frame_;
  bool has_strangers_ = false;
};

}  // namespace gdlz::goals
