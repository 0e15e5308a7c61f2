#pragma once

#include "gdlz/kernel/native/plane_code.hpp"
#include "gdlz/kernel/native/word_code.hpp"

namespace gdlz::native {

// Each gives null where the host does not let native code be made.

// The code reads the table of `code`, which must outlast it.
std::shared_ptr<void> x86_of(const WordCode& code);
std::unique_ptr<PlaneCode> x86_of(const Schedule& schedule, Processor processor);
bool host_runs_made_code();

}  // namespace gdlz::native
