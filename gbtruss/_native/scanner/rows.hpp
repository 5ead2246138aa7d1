// Spells cells, and rows of numbers and labels, as text.
#pragma once

#include <charconv>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/buffer.hpp"

namespace gbtruss {

inline std::string without_doubling(std::string_view text, char quote) {
  std::string single;
  for (size_t i = 0; i < text.size(); i += 1 + (text[i] == quote)) single += text[i];
  return single;
}

// A bare field with the blanks around it, unless those are the separator.
inline std::string with_blanks(std::string_view text, size_t begin, size_t end, char separator) {
  if (separator != ' ' && begin < end) {
    while (begin > 0 && text[begin - 1] == ' ') --begin;
    while (end < text.size() && text[end] == ' ') ++end;
  }
  return std::string(text.substr(begin, end - begin));
}

inline std::string in_quotes(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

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
