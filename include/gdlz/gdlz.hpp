#pragma once

// The library's installed interface. Bad input throws std::runtime_error, whose text gives the place.

#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace gdlz::api {

struct Counterexample {
  std::string moves;  // a complete path
  std::size_t stage;
};

struct Verdict {
  std::optional<bool> holds;  // nothing if the limit was reached
  std::optional<Counterexample> counterexample;
};

// A game in GDLZ or KIF, or the world of behavior trees or of a robot, for one thread at a time.
class Game {
 public:
  // `params` override those of a GDLZ game, as in {{"sizes", "[3, 4]"}}.
  static Game from_file(const std::string& file, const std::map<std::string, std::string>& params = {});
  static Game from_text(const std::string& text, const std::map<std::string, std::string>& params = {});

  std::vector<std::string> agents() const;
  // The agents and chance, in the order of a joint action.
  std::vector<std::string> movers() const;
  // The formula's truth at each stage of the path.
  std::vector<bool> check(const std::string& formula, const std::string& moves);
  // Whether it holds at every stage of every complete path.
  Verdict verify(const std::string& formula, std::size_t max_states = 50'000'000);

 private:
  struct Loaded;
  explicit Game(std::shared_ptr<Loaded> loaded) : loaded_(std::move(loaded)) {}

  std::shared_ptr<Loaded> loaded_;
};

}  // namespace gdlz::api
