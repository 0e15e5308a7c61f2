#pragma once

#include <functional>

#include "gdlz/kernel/model/action.hpp"

namespace gdlz {

// The value of a term that a user has typed as a parameter. Nothing if it is none.
using TermValue = std::function<std::optional<Integer>(const std::string& text)>;

// The actions that a loose spelling may mean: with or without brackets, commas and the action's name, in any
// letter case. They have the names of legal actions, but their parameters may be illegal. Where some of them
// are legal, only those are given, and of those only the closest to the text.
std::vector<Action> actions_spelt(const Signature& signature, const ActionSet& legal, const std::string& text,
                                  const TermValue& value_of);

// The legal actions that begin as the text does. Where they are many, each is written up to its first range.
std::vector<std::string> completions_of(const Signature& signature, const ActionSet& legal,
                                        const std::string& text);

}  // namespace gdlz
