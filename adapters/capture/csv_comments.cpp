#include "adapters/capture/csv_comments.hpp"

#include "adapters/capture/formats.hpp"
#include "common/numbers.hpp"

namespace lcdrig::capture {

bool is_comment_line(std::string_view line) {
  line = trim(line);
  // A spreadsheet may have put it in quotes.
  if (line.starts_with('"')) line.remove_prefix(1);
  return line.starts_with(';') || line.starts_with('#');
}

void CsvComments::add(std::string_view line) {
  const std::size_t colon = line.find(':');
  if (colon == std::string_view::npos) return;
  std::string key = lower(line.substr(0, colon));
  std::erase_if(key, [](char c) { return c < 'a' || c > 'z'; });
  // A spreadsheet fills the line up with separators.
  const std::string_view value = trim(line.substr(colon + 1, line.find_last_not_of(",;\t\" ") - colon));
  if (key == "channels") {
    channels = split(value, ',');
    for (std::string& name : channels) name = std::string{trim(name)};
  } else if (key == "samplerate" || key == "samplingrate") {
    double rate = 0;
    Mistakes{}.attempt([&] { rate = parse_quantity(value, Unit::hertz); });
    if (rate >= 1 && rate <= 1e12) sample_rate = Hertz{rate};
  }
}

}  // namespace lcdrig::capture
