#pragma once

#include <cstddef>

// Limits on the size of input. Input past one is refused; docs/commands.md lists them for users.
namespace gdlz::limits {

inline constexpr std::size_t file_bytes = std::size_t{256} << 20U;
inline constexpr std::size_t message_bytes = std::size_t{16} << 20U;
inline constexpr std::size_t tokens = 10'000'000;
inline constexpr std::size_t brackets = 1'000;
inline constexpr std::size_t formula_depth = 4'000;
inline constexpr std::size_t formula_nodes = 20'000'000;
inline constexpr std::size_t agents = 1'000;
inline constexpr std::size_t variables = 100'000;
inline constexpr std::size_t propositions = 4'000'000;
inline constexpr std::size_t integer_bits = 1'000'000;
inline constexpr std::size_t tried_values = 4'000'000;
inline constexpr std::size_t unknowns = 20'000;  // of one use of a recursive define
inline constexpr std::size_t translation_nodes = 4'000'000;
inline constexpr std::size_t counted_cases = 4'000'000'000;
inline constexpr std::size_t drawn_transitions = 200'000;
inline constexpr std::size_t tree_nodes = 1'000'000;
inline constexpr std::size_t type_size = 200'000;
inline constexpr std::size_t world_cells = 25'000'000;
inline constexpr std::size_t kif_rule_parts = 2'000;
inline constexpr std::size_t kif_proof_depth = 50'000;

// Limits on the work, for a caller who gives none.
inline constexpr std::size_t default_states = 50'000'000;
inline constexpr std::size_t default_bytes = std::size_t{4} << 30U;

}  // namespace gdlz::limits
