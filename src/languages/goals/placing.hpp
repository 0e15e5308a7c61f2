#pragma once

#include "gdlz/kernel/base/diagnostic.hpp"

namespace gdlz::goals {

// Gives this place to an Error of the work that has none.
template <class Work>
auto placed(const Place& place, const Work& work) {
  try {
    return work();
  } catch (const Error& error) {
    if (error.diagnostics()[0].place) throw;
    throw Error(place, error.diagnostics()[0].message, error.diagnostics()[0].hint);
  }
}

}  // namespace gdlz::goals
