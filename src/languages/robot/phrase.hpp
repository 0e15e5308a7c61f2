#pragma once

#include "model.hpp"

namespace gdlz::robot {

// A part of a program. Each kind's comment gives its parts.
struct Phrase {
  enum class Is : std::uint8_t {
    // Statements
    Block,    // statements
    If,       // situation, statement
    While,    // situation, statement
    Repeat,   // statement; `point.x` times
    Foreach,  // area or collection, statement
    Strict,   // statement
    Move,     // none; `direction`
    Visit,    // location, and perhaps an area to avoid
    Pick,     // filter; `takes_every`
    Drop,     // the same
    // Situations
    ItemAt,    // filter, location
    RobotAt,   // location
    RobotHas,  // filter
    Possible,  // statement
    // Filters
    Any,
    Having,  // none; `word` is a colour or shape
    // Locations
    At,  // none; `point`
    Current,
    LoopPoint,
    LoopArea,
    Everywhere,
    Room,  // none; `word`
    Rooms,
    Corners,     // point, point
    List,        // points or areas, or none
    Containing,  // area or collection, filter
    // Filters, situations, areas and collections
    Not,
    And,
    Or,
    Minus,
  };
  enum class Sort : std::uint8_t { Other, Point, Area, Collection };

  Is is = Is::Block;
  std::size_t offset = 0;
  std::vector<Phrase> parts;
  Sort sort = Sort::Other;
  Point point;
  std::string word;
  Symbol direction = Up;
  bool takes_every = false;

  const Phrase& operator[](std::size_t position) const { return parts[position]; }
};

// The world adds the names of its rooms, colours and shapes to the language's own.
Phrase parse(const SourcePtr& program, const World& world, Diagnostics& warnings);

}  // namespace gdlz::robot
