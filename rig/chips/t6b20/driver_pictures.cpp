// The driver's ways to fill the RAMs, and to put a picture on the glass.

#include <algorithm>

#include "rig/chips/t6b20/driver.hpp"

namespace lcdrig::t6b20 {
namespace {

constexpr int kGlyphRows = 8;

}  // namespace

void T6b20Driver::seek(Memory memory, int address) {
  const bool dd = memory == Memory::dd;
  instruct(dd ? "set_dd_address" : "set_cg_address", {{index_of(dd ? "DDA" : "CGA"), address}});
}

void T6b20Driver::store(Memory memory, int first, const Bytes& bytes, bool down) {
  const Memory addressed = shadow_.addressed();
  const int address = shadow_.address();
  with({{index_of("ID"), down ? 0 : 1}, {index_of("S"), 0}}, [&] {
    const int start = down ? first + static_cast<int>(bytes.size()) - 1 : first;
    seek(memory, memory == Memory::dd ? shadow_.dd_address(start) : start);
    write(down ? Bytes(bytes.rbegin(), bytes.rend()) : bytes);
  });
  seek(addressed, address);
}

void T6b20Driver::write_ram(const Picture& picture) {
  if (shadow_.lines() == 1 && shadow_.function_is_set())
    throw Unsupported{"A picture needs two lines, and Set Function has chosen one", "Reset the part first"};
  if (shadow_.lines() == 1) set({{index_of("N"), 1}});
  std::vector<Bytes> glyphs;
  std::vector<Bytes> codes(std::min(shadow_.lines(), picture.height() / kGlyphRows));
  for (std::size_t line = 0; line < codes.size(); ++line) {
    for (int column = 0; column < std::min(shadow_.columns(), picture.width() / kCharacterWidth); ++column) {
      Bytes glyph;
      for (int row = 0; row < kGlyphRows; ++row)
        glyph.push_back(dots_at(picture, column, static_cast<int>(line) * kGlyphRows + row));
      const auto found = std::ranges::find(glyphs, glyph);
      codes[line].push_back(found - glyphs.begin());
      if (found == glyphs.end()) glyphs.push_back(std::move(glyph));
    }
  }
  if (glyphs.size() * kGlyphRows > kGlyphBytes)
    cannot("show a picture of more than 8 different characters of 5 x 8 dots");
  if (shadow_.display_shift() != 0) instruct("return_home");
  for (std::size_t i = 0; i < glyphs.size(); ++i) store(Memory::cg, static_cast<int>(i) * kGlyphRows, glyphs[i]);
  for (std::size_t line = 0; line < codes.size(); ++line)
    store(Memory::dd, static_cast<int>(line) * shadow_.columns(), codes[line]);
}

// Only two lines drive every COM, and only a reset lets the number of lines change.
void T6b20Driver::with_plain_frames(const std::function<void(const Show&)>& calibrate) {
  const Shadow state = shadow_;
  const RegisterFile registers = registers_;
  if (state.lines() == 1) reset();
  write_ram(Picture{device_.width, device_.height, true});
  calibrate([&](bool dark) { set({{index_of("D"), dark ? 1 : 0}, {index_of("C"), 0}, {index_of("B"), 0}}); });
  if (state.lines() == 1) reset();
  rebuild(state);
  registers_ = registers;
}

void T6b20Driver::rebuild(const Shadow& state) {
  const auto again = [&](std::string_view name) {
    command(device_.commands.command(name).encode(state.registers().values()));
  };
  if (state.function_is_set()) again("set_function");
  Bytes codes;
  for (int cell = 0; cell < kCharacters; ++cell) codes.push_back(state.load(Memory::dd, cell));
  store(Memory::dd, 0, codes);
  for (int cell = 0; cell < kGlyphBytes; ++cell) {
    const std::uint8_t byte = state.load(Memory::cg, cell);
    if (state.knows_glyph_cell(cell) && byte != shadow_.load(Memory::cg, cell)) store(Memory::cg, cell, {byte});
  }
  while (shadow_.display_shift() != state.display_shift())
    instruct("shift", {{index_of("SC"), 1}, {index_of("RL"), 0}});
  for (int index = 0; index < kLedRegisters; ++index) write_leds(index, state.leds(index));
  seek(state.addressed(), state.address());
  again("set_entry_mode");
  again("display_control");
}

}  // namespace lcdrig::t6b20
