#pragma once

#include "gdlz/play/player.hpp"
#include "inputs.hpp"
#include "prompt.hpp"

namespace gdlz::cli {

// A match at the terminal. A seat without a player is a human's.
class Match {
 public:
  struct Settings {
    double think = 1;
    std::optional<std::string> save;
    bool output_is_json = false;
    PlayerOptions hints;
    SearchOptions search;
  };

  Match(Game& game, Path path, std::vector<std::unique_ptr<Player>> seats, Settings settings)
      : game_(game),
        model_(game.model()),
        path_(std::move(path)),
        seats_(std::move(seats)),
        settings_(std::move(settings)) {}

  // Until the game ends or a human leaves. The moves are saved however it ends.
  const Path& run();

 private:
  enum class Turn : std::uint8_t { Played, Undone, Left };

  void tell(const std::string& text) const;
  void save();
  bool has_human() const;
  bool human_chooses(View state) const;
  bool is_asked(View state, Agent agent) const;
  Turn play_turn();
  Turn ask(Agent agent, const ActionSet& legal, Action& action);
  // Nothing if the human is to be asked again.
  std::optional<Turn> obey(const std::string& line, Agent agent, const ActionSet& legal, Action& action);
  Action read_move(const std::string& line, Agent agent, const ActionSet& legal) const;
  bool undo();
  void check(const std::string& text);

  Game& game_;
  const Model& model_;
  Path path_;
  std::vector<std::unique_ptr<Player>> seats_;
  Settings settings_;
  std::unique_ptr<Player> adviser_;
  Prompt prompt_;
  bool has_asked_ = false;
  bool has_saved_ = false;
};

}  // namespace gdlz::cli
