#pragma once

#include <string>
#include <vector>

#include "common/picture.hpp"
#include "model/device/commands.hpp"

namespace lcdrig {

struct Size {
  int width = 0;
  int height = 0;
};

// A SEG or COM line, by the number that its datasheet gives it.
struct GlassLine {
  enum class Kind { segment, common };
  Kind kind = Kind::segment;
  int number = 1;

  // "SEG17"
  std::string name() const { return (kind == Kind::segment ? "SEG" : "COM") + std::to_string(number); }
};

// Which of a chip's lines reach the glass, and which way up a person sees that. Upright means as the person sees it.
struct Glass {
  enum class Turn { none, right, half, left };

  int first_number = 1;  // of the chip's first SEG line and first COM line
  // Their positions among the chip's lines, from left to right and from top to bottom before the glass is turned.
  // Both are empty if nothing is known of the glass: it then has all the lines, in order.
  std::vector<int> segments, commons;
  Turn turn = Turn::none;
  RegisterValues needs;  // for a picture to show on it

  bool is_described() const { return !segments.empty(); }
  Size upright_size(Size chip) const;

  // The positions of the two lines that cross at a dot of the upright picture.
  struct Crossing {
    int segment = 0;
    int common = 0;
  };
  Crossing crossing_at(int x, int y) const;
  GlassLine line_of_column(int x) const;
  GlassLine line_of_row(int y) const;
  // "SEG3 COM17"
  std::string name_of_dot(int x, int y) const;

  // As --glass takes them: "com=0..62by2".
  std::string describe(GlassLine::Kind kind, const std::vector<int>& positions) const;

  // `on_lines` has a column for each SEG line of the chip, and a row for each COM line.
  Picture upright(Picture on_lines) const;

 private:
  bool is_sideways() const { return turn == Turn::right || turn == Turn::left; }
  GlassLine line_at(GlassLine::Kind kind, int x, int y) const;
};

}  // namespace lcdrig
