#pragma once

#include <boost/container_hash/hash.hpp>

#include "gdlz/kernel/base/budget.hpp"
#include "gdlz/languages/goals/syntax.hpp"
#include "gdlz/languages/goals/world.hpp"

namespace gdlz::goals {

inline constexpr Object nothing = ~Object{0};

// What the names and types of a goal stand for in a world. Making it checks them all.
class Meanings {
 public:
  Meanings(const Goal& of, World& in);

  Objects named_in(const Form& form) const;
  bool is_a(Object object, const Form& type) const { return std::ranges::count(types.at(&type), object) > 0; }

  const Goal& goal;
  World& world;
  std::vector<Objects> domains;  // by variable
  std::unordered_map<const Form*, Object> objects;
  std::unordered_map<const Form*, Objects> types;

 private:
  void resolve(const Form& form, const Form* parent);
};

// Evaluates conditions in all states of a window at once. What a world cannot tell is unknown.
class Conditions {
 public:
  Conditions(const Meanings& meanings, Window window, const Budget& budget);

  // Conditions that must all hold in one state.
  using Need = std::vector<const Form*>;
  static void add_conjuncts(const Form& condition, Need& need);

  Truths truths(const Form& condition);
  Value value(const Form& term, std::size_t state);
  // Gives the variables different objects, none of those taken, until `visit` returns false. It
  // passes over bindings under which a need is never met.
  bool for_each_binding(const Variables& variables, Objects taken, const std::vector<Need>& needs,
                        const std::function<bool()>& visit);
  Objects values_of(const Variables& variables) const;
  Column column(bool value) const { return Column(window_.size).set(0, window_.size, value); }

  std::vector<Object> binding;  // by variable
  Column starts;                // game_start
  Column ends;                  // game_over
  Objects setup_objects;

 private:
  class Search;
  struct Key {
    std::size_t form;  // an address, or the number of a name
    Objects objects;
    bool operator==(const Key&) const = default;
  };
  struct KeyHash {
    std::size_t operator()(const Key& key) const {
      return key.form * 31 + boost::hash_range(key.objects.begin(), key.objects.end());
    }
  };

  Truths constant(bool value) const { return {column(value), column(true)}; }
  Truths evaluated(const Form& condition);
  Truths quantified(const Form& condition);
  Truths predicate(const Form& atom);
  Truths compared(const Form& comparison);
  Object object(const Form& term);
  Objects arguments(const Form& form);
  Series series(const Form& term);

  const Meanings& meanings_;
  World& world_;
  Window window_;
  const Budget& budget_;
  std::unordered_map<Key, Truths, KeyHash> remembered_;
  std::size_t tries_ = 0;
};

}  // namespace gdlz::goals
