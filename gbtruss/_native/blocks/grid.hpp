// Where an entry of L lies on a grid of ranks. distributed/_layout.py explains the layout.
#pragma once

#include "blocks/divisor.hpp"
#include "blocks/pair.hpp"

namespace gbtruss::blocks {

struct Grid {
  Divisor height, width;

  Grid(u32 rows, u32 columns) : height(rows), width(columns) {}

  // A few ranks make a grid of one column, which spares three divisions in four.
  bool is_column() const { return width.value == 1; }

  u32 owner(Pair entry) const {
    if (is_column()) return row_of(entry) % height;
    return slot(row_of(entry)) / width * width.value + column_of(entry) % width;
  }
  u32 local_row(u32 v) const {
    return is_column() ? v / height : v / width / height * width.value + slot(v) % width;
  }
  u32 local_column(u32 v) const { return is_column() ? v : v / width; }

  u32 slot(u32 v) const { return v % width * height.value + v / width % height; }
};

}  // namespace gbtruss::blocks
