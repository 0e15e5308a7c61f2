#pragma once

#include "gdlz/kernel/model/language.hpp"

namespace gdlz::goals {

// Games of the DSL, the data of rooms, and recorded play, whose rooms `default_rooms` gives. None is a game
// by itself, so each can be linted, and refuses to load.
std::vector<Language> languages(const std::function<SourcePtr()>& default_rooms);

}  // namespace gdlz::goals
