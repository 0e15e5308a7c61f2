#pragma once

#include "gdlz/kernel/model/engine.hpp"
#include "programs.hpp"

namespace gdlz::compiled {

std::unique_ptr<Engine> make_engine(const Model& model, const Programs& programs);

}  // namespace gdlz::compiled
