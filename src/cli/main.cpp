#include "program.hpp"

int main(int count, char** words) { return gdlz::cli::run_program({words + 1, words + count}); }
