// Spells rows of numbers and labels as text.
#pragma once

#include <charconv>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/buffer.hpp"

namespace gbtruss {

// A column of integers. With `starts`, integer i stands for texts[starts[i]..starts[i + 1]).
struct Cells {
  const i64* values;
  const i64* starts;
  std::string_view texts;
};

// Each row is between[0], a cell, between[1], ..., a cell, between.back().
inline std::string spell_rows(const std::vector<Cells>& columns,
                              const std::vector<std::string>& between, size_t rows) {
  std::string out;
  char digits[24];
  for (size_t row = 0; row < rows; ++row) {
    for (size_t c = 0; c < columns.size(); ++c) {
      const auto& [values, starts, texts] = columns[c];
      const i64 value = values[row];
      out += between[c];
      if (starts) {
        out += texts.substr(starts[value], starts[value + 1] - starts[value]);
      } else {
        out.append(digits, std::to_chars(digits, digits + sizeof digits, value).ptr - digits);
      }
    }
    out += between.back();
  }
  return out;
}

}  // namespace gbtruss
