#pragma once

#include "gdlz/analysis/solve/answer.hpp"

namespace gdlz {

struct SweptAnswer {
  std::vector<Integer> at;  // the value of each swept param
  Answer answer;
};

// An SVG. Over one param it has a dot for each Grundy value, or else for each winner; over two, a map of the
// winners.
std::string plot_answers(std::string_view title, const std::vector<std::string>& params,
                         const std::vector<std::string>& agents, const std::vector<SweptAnswer>& rows);

struct SweptValue {
  std::vector<Integer> at;
  double value;
};

// An SVG of one agent's expected reward: dots over one param, and shades over two.
std::string plot_values(std::string_view title, const std::vector<std::string>& params,
                        const std::string& agent, const std::vector<SweptValue>& rows);

}  // namespace gdlz
