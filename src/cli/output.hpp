#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <string>
#include <vector>

#include "gdlz/kernel/base/diagnostic.hpp"

// The one place that prints.
namespace gdlz::cli {

// Whoever read our output has gone.
struct ClosedPipe : std::exception {};

// For the ranks after the first.
void mute_output();
// mpirun relays the output through a pseudo-terminal, even to a file.
void note_relayed_output();
bool is_terminal(std::FILE* stream);
void write_output(std::string_view text);
void flush_output();
void write_error(std::string_view text);

template <class... Values>
void say(fmt::format_string<Values...> form, Values&&... values) {
  write_output(fmt::format(form, std::forward<Values>(values)...) + "\n");
}

void report(const Diagnostics& diagnostics);
// On a terminal only, and not for a short job. The next output wipes it.
void show_progress(std::uint64_t states);

std::string verdict(bool good, std::string_view text);
// Columns that line up.
std::string table(const std::vector<std::vector<std::string>>& rows);
// 2,097,120
std::string grouped(const std::string& digits);
inline std::string grouped(std::uint64_t number) { return grouped(std::to_string(number)); }

inline std::string counted_states(std::uint64_t count) {
  return grouped(count) + (count == 1 ? " state" : " states");
}

}  // namespace gdlz::cli
