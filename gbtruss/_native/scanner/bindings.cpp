// gbtruss._native.scanner. Its stub, scanner.pyi, describes each function.
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <random>

#include "bindings/python.hpp"
#include "scanner/fields.hpp"
#include "scanner/ranks.hpp"
#include "scanner/rows.hpp"
#include "scanner/scanner.hpp"

namespace gbtruss {
namespace {

// No result depends on it. It keeps a crafted file from filling one run of a hash table.
u64 random_seed() {
  static const u64 seed = scramble(std::random_device{}());
  return seed;
}

std::string_view text_of(const Input<u8>& bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

nb::bytes bytes_of(std::string_view text) { return nb::bytes(text.data(), text.size()); }

Dialect dialect_of(nb::handle given) {
  const auto text = [&](const char* name) { return nb::cast<std::string>(given.attr(name)); };
  const auto header = nb::cast<nb::bytes>(given.attr("header"));
  return {text("separator").at(0),
          text("quote").at(0),
          nb::cast<std::vector<size_t>>(given.attr("columns")),
          text("comments"),
          text("tags"),
          std::string(header.c_str(), header.size()),
          nb::cast<bool>(given.attr("marked_names")),
          nb::cast<size_t>(given.attr("width")),
          nb::cast<size_t>(given.attr("values")),
          nb::cast<std::vector<i64>>(given.attr("bounds")),
          nb::cast<std::vector<std::string>>(given.attr("markers")),
          nb::cast<size_t>(given.attr("shape")),
          nb::cast<bool>(given.attr("numbered")),
          nb::cast<std::vector<size_t>>(given.attr("extras"))};
}

nb::list split(Input<u8> block, char separator, char quote, size_t most_rows, size_t most_fields) {
  const std::string_view text = text_of(block);
  const char* end = text.data() + text.size();
  nb::list rows;
  FieldReader reader(text.data(), end, separator, quote);
  while (reader.position() != end && rows.size() < most_rows) {
    const size_t offset = reader.position() - text.data(), line = reader.lines();
    const std::string_view rest = reader.start_row();
    // The quotes of what may be a comment must not reach into the next line.
    const bool marked = !rest.empty() && (rest[0] == '#' || rest[0] == '%');
    const char* stop =
        marked ? rest.data() + std::min(rest.find_first_of("\r\n"), rest.size()) : end;
    FieldReader one_line(rest.data(), stop, separator, quote);
    one_line.start_row();
    nb::list fields;
    for (Field field; fields.size() < most_fields && (marked ? one_line : reader).next(field);) {
      std::string cell;
      for (size_t i = 0; i < field.text.size(); ++i) {
        cell += field.text[i];
        i += field.quoted && field.text[i] == quote;  // An inner quote is written twice.
      }
      fields.append(bytes_of(cell));
    }
    if (reader.trouble() != FieldReader::Trouble::kNone) break;
    if (fields.size()) rows.append(nb::make_tuple(offset, line, marked, fields));
    reader.end_row();
  }
  return rows;
}

nb::tuple scan(Scanner& scanner, Input<u8> block, bool last, unsigned threads) {
  Scanned found =
      with_team(threads, [&](Team& team) { return scanner.scan(team, text_of(block), last); });
  if (!found.problem.empty())
    return nb::make_tuple(found.lines, bytes_of(found.problem), nb::none());
  return nb::make_tuple(
      found.lines, bytes_of(""),
      nb::make_tuple(found.bytes, to_numpy(std::move(found.keys)),
                     to_numpy(std::move(found.widths)), to_numpy(std::move(found.zeros)),
                     to_numpy(std::move(found.gaps)), to_numpy(std::move(found.spans))));
}

nb::list cells(Input<u8> block, Input<i64> begins, Input<i64> ends, char separator, char quote,
               const std::string& special) {
  const std::string_view text = text_of(block);
  if (begins.size() != ends.size()) throw nb::value_error("one end a beginning is needed");
  nb::list found;
  for (size_t i = 0; i < begins.size(); ++i) {
    const size_t begin = begins(i), end = ends(i) & ~kQuoted;
    if (begin > end || end > text.size()) throw nb::value_error("a cell lies outside the block");
    const bool quoted = ends(i) & kQuoted;
    found.append(bytes_of(spell_cell(text, begin, end, quoted, separator, quote, special)));
  }
  return found;
}

nb::list names(const Scanner& scanner, Input<i64> keys) {
  nb::list found;
  for (size_t i = 0; i < keys.size(); ++i) found.append(bytes_of(scanner.name(keys(i))));
  return found;
}

nb::object order(const Scanner& scanner, Input<i64> keys, unsigned threads) {
  Buffer<u32> positions(keys.size());
  with_team(threads, [&](Team& team) {
    scanner.sort_by_name(team, keys.data(), positions.data(), keys.size());
  });
  return to_numpy(std::move(positions));
}

nb::tuple rank(nb::list given, size_t width, unsigned threads) {
  auto arrays = nb::cast<std::vector<Input<i64>>>(given);
  given.clear();
  std::vector<Keys> blocks;
  for (const auto& array : arrays) blocks.push_back({array.data(), array.size()});
  Ranked ranked = with_team(threads, [&](Team& team) {
    return rank_keys(team, blocks, width, random_seed(), [&](size_t i) { arrays[i] = {}; });
  });
  return nb::make_tuple(to_numpy(std::move(ranked.distinct)), to_numpy(std::move(ranked.ranks)));
}

nb::bytes spell(const std::vector<Input<i64>>& values, const std::vector<Input<i64>>& starts,
                const std::vector<Input<u8>>& texts, const std::vector<std::string>& between) {
  const size_t width = values.size();
  if (!width || starts.size() != width || texts.size() != width || between.size() != width + 1) {
    throw nb::value_error("the columns do not match");
  }
  std::vector<Cells> columns;
  for (size_t c = 0; c < width; ++c) {
    const i64 *begin = values[c].data(), *end = begin + values[c].size();
    const auto unknown = [&](i64 value) { return u64(value) >= starts[c].size() - 1; };
    const bool textual = starts[c].size() > 0;
    if (values[c].size() != values[0].size() || (textual && std::any_of(begin, end, unknown))) {
      throw nb::value_error("the columns do not match");
    }
    columns.push_back({begin, textual ? starts[c].data() : nullptr, text_of(texts[c])});
  }
  return bytes_of(spell_rows(columns, between, values[0].size()));
}

}  // namespace

void define_scanner(nb::module_ module) {
  module.attr("FIRST_NAME") = kFirstName;
  nb::class_<Scanner>(module, "Scanner")
      .def("__init__",
           [](Scanner* self, nb::handle dialect) {
             new (self) Scanner(dialect_of(dialect), random_seed());
           })
      .def("scan", scan)
      .def("names", names)
      .def("order", order)
      .def_ro("quoted_names", &Scanner::quoted_names)
      .def_ro("skipped", &Scanner::skipped);
  module.def("split", split);
  module.def("cells", cells);
  module.def("rank", rank);
  module.def("room_for_keys", [](size_t size) { return to_numpy(Buffer<i64>(size)); });
  module.def("spell", spell);
}

}  // namespace gbtruss
