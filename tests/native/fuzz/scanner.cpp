// Fuzzes the text scanner. tests/native/fuzz/run builds it with sanitizers.
//
// Besides not crashing, a text must give the same rows, lines and problem whether it is scanned
// whole or in tiny pieces on threads, and ranking its keys must lose nothing.
#include "scanner/scanner.hpp"

#include <cstdio>
#include <cstdlib>
#include <memory>
#include <random>
#include <tuple>

#include "scanner/ranks.hpp"

using namespace gbtruss;

namespace {

std::string random_text(std::mt19937_64& random, const Dialect& dialect) {
  static const std::vector<std::string> cells = {"1",           "2",
                                                 "37",          "-4",
                                                 "007",         "3.0",
                                                 "1e+02",       "0",
                                                 "ab",          "\"7\"",
                                                 "\"a\"\"b\"",  "\"a\nb\"",
                                                 "\"a\r\n,b\"", "a name of over sixteen bytes",
                                                 "#a",          "999999999999999999"};
  static const std::vector<std::string> noise = {
      "\"", "'", "\n", "\r", "\r\n", " ",    "\t",           ",",    "#",
      "# ", "%", "-",  "e+", ".",    "#N/A", "\xef\xbb\xbf", "\xef", "99999999999999999999"};
  std::string text;
  const size_t kinds = 1 + random() % cells.size();
  for (size_t rows = random() % 40; rows > 0; --rows) {
    if (!dialect.tags.empty()) (text += 'e') += dialect.separator;
    for (size_t fields = 3 + random() % 2; fields > 0; --fields) {
      (text += cells[random() % kinds]) += fields > 1 ? dialect.separator : '\n';
    }
  }
  for (size_t edits = random() % 8; edits > 0; --edits) {
    const std::string byte(1, static_cast<char>(random() % 2 ? random() : 0));
    text.replace(random() % (text.size() + 1), random() % 3,
                 random() % 8 ? noise[random() % noise.size()] : byte);
  }
  return random() % 4 ? text : text.substr(0, random() % (text.size() + 1));
}

Dialect random_dialect(std::mt19937_64& random) {
  static const std::vector<std::vector<size_t>> columns = {{}, {0, 1}, {2, 0}, {1, 2, 0}};
  Dialect dialect;
  dialect.separator = " \t,"[random() % 3];
  dialect.quote = random() % 8 ? '"' : '\'';
  dialect.columns = columns[random() % columns.size()];
  dialect.comments = "#%";
  dialect.marked_names = random() % 2;
  dialect.width = random() % 2 ? 0 : 4;
  dialect.values = dialect.columns.empty() ? 0 : random() % 3;
  if (random() % 8 == 0) dialect.tags = "e";
  if (random() % 4 == 0) dialect.header = "1,1,1";
  if (random() % 4 == 0) dialect.bounds = {100, kFirstName - 1};
  if (!dialect.columns.empty() && random() % 2) {
    dialect.markers = {"ab", "-"};
    dialect.shape = random() % 5;
    dialect.numbered = random() % 2;
    if (random() % 2) dialect.extras = {3, 0};
  }
  return dialect;
}

void require(bool holds, const char* what) {
  if (holds) return;
  std::fprintf(stderr, "failed: %s\n", what);
  std::abort();
}

auto outcome(Team& team, const Dialect& dialect, std::string_view text, bool last, size_t piece) {
  Scanner scanner(dialect, piece, piece);
  const Scanned found = scanner.scan(team, text, last);
  const size_t size = found.keys.size();
  const Ranked ranked = rank_keys(team, {{found.keys.data(), size}}, 1, piece);
  std::vector<std::string> cells;
  for (size_t i = 0; i < size; ++i) {
    const i64 key = found.keys[i];
    require(ranked.distinct[ranked.ranks[i]] == key, "a rank leads back to its key");
    cells.push_back(key < kFirstName ? std::to_string(key) : std::string(scanner.name(key)));
  }
  const auto listed = [](const auto& b) { return std::vector(b.data(), b.data() + b.size()); };
  return std::tuple(found.problem, cells, listed(found.widths), listed(found.zeros), found.bytes,
                    found.lines, ranked.distinct.size(), listed(found.gaps), listed(found.spans),
                    scanner.skipped);
}

}  // namespace

int main(int count, char** arguments) {
  const long rounds = count > 1 ? std::atol(arguments[1]) : 100'000;
  std::mt19937_64 random(count > 2 ? std::atol(arguments[2]) : 1);
  Team alone(1), threads(3);
  long accepted = 0;
  for (long round = 0; round < rounds; ++round) {
    const Dialect dialect = random_dialect(random);
    const std::string text = random_text(random, dialect);
    // An allocation of the exact size, so that a read one byte out is caught.
    const auto exact = std::make_unique<char[]>(text.size());
    const std::string_view view(exact.get(), text.copy(exact.get(), text.size()));
    const bool last = random() % 2;
    const auto whole = outcome(alone, dialect, view, last, 1 << 20);
    const auto cut = outcome(round % 64 ? alone : threads, dialect, view, last, 1 + random() % 99);
    require(whole == cut, "pieces give what the whole gives");
    accepted += std::get<0>(whole).empty();
  }
  std::printf("%ld texts, of which %ld were accepted\n", rounds, accepted);
}
