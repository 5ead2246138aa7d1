// Spells cells, and rows of numbers and labels, as text.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "runtime/buffer.hpp"

namespace gbtruss {

std::string without_doubling(std::string_view text, char quote);

// The field text[begin..end), in quotes if it holds a `special` character.
std::string spell_cell(std::string_view text, size_t begin, size_t end, bool quoted, char separator,
                       char quote, const std::string& special);

// A column of integers. With `starts`, integer i stands for texts[starts[i]..starts[i + 1]).
struct Cells {
  const i64* values;
  const i64* starts;
  std::string_view texts;
};

// Each row is between[0], a cell, between[1], ..., a cell, between.back().
std::string spell_rows(const std::vector<Cells>& columns, const std::vector<std::string>& between,
                       size_t rows);

}  // namespace gbtruss
