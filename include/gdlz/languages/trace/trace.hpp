#pragma once

#include "gdlz/kernel/model/language.hpp"

// A log: a table, as a spreadsheet saves it, in which each row is a stage and each column a variable. It is a
// game with one agent, one action and one complete path, so every question about paths applies to it.
namespace gdlz::trace {

Language language();

}  // namespace gdlz::trace
