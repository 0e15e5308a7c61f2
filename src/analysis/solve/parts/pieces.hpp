#pragma once

#include "forms.hpp"
#include "local_game.hpp"

namespace gdlz::parts {

using Piece = std::uint32_t;
using PieceList = boost::container::small_vector<Piece, 8>;

// The parts into which positions fall. A piece is some moves that may yet be played, with the facts that they
// ask for; no move of one piece changes a fact that another asks for. Pieces that differ only in where they
// lie have one number.
class Pieces {
 public:
  struct Option {
    std::uint32_t move;
    int promise;  // the mover's moves afterwards less the other's, against that difference now
  };

  virtual ~Pieces() = default;

  virtual PieceList split(View facts) = 0;
  virtual void options(Piece piece, Agent agent, std::vector<Option>& found) const = 0;
  // With `in_all_mirrors` it takes longer, but knows more pieces again.
  virtual PieceList after(Piece piece, std::uint32_t move, bool in_all_mirrors) = 0;
  virtual std::size_t facts(Piece piece) const = 0;
  virtual std::size_t bytes() const = 0;
};

// Throws Unsuited for a game with too many moves or facts.
std::unique_ptr<Pieces> pieces_of(const LocalGame& game, const Budget& budget);

}  // namespace gdlz::parts
