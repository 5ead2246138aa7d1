#include "scanner/rows.hpp"

#include <charconv>

namespace gbtruss {
namespace {

// A bare field with the blanks around it, unless those are the separator.
std::string with_blanks(std::string_view text, size_t begin, size_t end, char separator) {
  if (separator != ' ' && begin < end) {
    while (begin > 0 && text[begin - 1] == ' ') --begin;
    while (end < text.size() && text[end] == ' ') ++end;
  }
  return std::string(text.substr(begin, end - begin));
}

std::string in_quotes(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

}  // namespace

std::string without_doubling(std::string_view text, char quote) {
  std::string single;
  for (size_t i = 0; i < text.size(); i += 1 + (text[i] == quote)) single += text[i];
  return single;
}

std::string spell_cell(std::string_view text, size_t begin, size_t end, bool quoted, char separator,
                       char quote, const std::string& special) {
  std::string cell = quoted ? without_doubling(text.substr(begin, end - begin), quote)
                            : with_blanks(text, begin, end, separator);
  if (cell.find_first_of(special) != cell.npos) cell = in_quotes(cell);
  return cell;
}

std::string spell_rows(const std::vector<Cells>& columns, const std::vector<std::string>& between,
                       size_t rows) {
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
