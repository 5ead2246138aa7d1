// Turns blocks of delimited text into 64-bit keys, on threads.
//
// A field that is a plain integer is its own key. Any other field is a name, whose key is
// kFirstName or more and stays the same from block to block.
#pragma once

#include <array>
#include <deque>
#include <string>
#include <vector>

#include "runtime/team.hpp"
#include "scanner/names.hpp"

namespace gbtruss {

constexpr i64 kFirstName = i64{1} << 62;

// gbtruss._io.layout.layout.Dialect describes each member.
struct Dialect {
  char separator = ' ', quote = '"';
  std::vector<size_t> columns;
  std::string comments, tags, header;
  bool marked_names = false;
  size_t width = 0, values = 0;
  std::vector<i64> bounds;
  std::vector<std::string> markers;
  size_t shape = 0;
  bool numbered = false;
  std::vector<size_t> extras;
};

// What stands in place of a value, or beyond the table's width.
enum Gap : i64 { kMarker, kEmpty, kSpreadsheetError, kLong, kLongName };
// Why a line is no row. A doubtful line is a comment that would also pass for a row of names.
enum Skip { kComment, kBlankLine, kHeader, kContinued, kDoubtful, kSkips };

// Set in the end of a span whose field was in quotes.
constexpr i64 kQuoted = i64{1} << 62;

struct Scanned {
  Buffer<i64> keys;    // row after row
  Buffer<u32> widths;  // without columns: the number of keys in each row, blank rows included
  Buffer<u8> zeros;    // with values: whether each row's are all zero
  Buffer<i64> gaps;    // the row, lines passed, column (or width) and Gap of each
  Buffer<i64> spans;   // with extras: each row's lines passed, then each extra's begin and end
  size_t bytes = 0;    // less than the block, if its last row goes on in the next
  u64 lines = 0;       // line breaks passed, up to the row with the problem if there is one
  std::string problem;
};

class Scanner {
 public:
  Scanner(Dialect dialect, u64 seed, size_t piece_bytes = size_t{1} << 18);

  // `block` holds whole lines. Unless it is the `last`, it may end inside a quoted field.
  Scanned scan(Team& team, std::string_view block, bool last);

  std::string_view name(i64 key) const;
  // Writes the positions of the keys in the order of their names' bytes.
  void sort_by_name(Team& team, const i64* keys, u32* order, size_t count) const;

  bool quoted_names = false;  // some name was in quotes
  std::vector<u64> skipped = std::vector<u64>(kSkips);

 private:
  // Names are dealt to shards by their hash, so that threads number them without locks.
  static constexpr size_t kShards = 64;

  struct Name {
    const char* text;
    Signature signature;
    u32 hash;
    u32 key;  // its position among the piece's keys
  };
  struct alignas(64) Piece {
    const char *begin, *end, *reached;
    std::vector<i64> keys, gaps, spans;
    std::vector<u32> widths;
    std::vector<u8> zeros;
    std::array<std::vector<Name>, kShards> names;
    std::deque<std::string> unescaped;
    u64 lines, skipped[kSkips];
    bool quoted_names, unfinished;
    std::string problem;
    size_t first_key, first_row;
    u64 first_line;
  };
  class RowParser;

  size_t cut(std::string_view block, size_t threads);
  void gather_places(size_t pieces, Scanned& scanned) const;
  void gather(Team& team, size_t pieces, Scanned& scanned);

  const Dialect dialect_;
  const u64 seed_;
  const size_t piece_bytes_;
  std::deque<Piece> pieces_;  // kept from block to block for their memory
  std::vector<NameTable> tables_;
};

}  // namespace gbtruss
