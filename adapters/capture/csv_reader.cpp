// The digital CSV export of Saleae Logic 1 and 2, also after a spreadsheet has saved it: a column of seconds, then a
// column of 0, 1 or X for each channel.
#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "adapters/capture/batcher.hpp"
#include "adapters/capture/formats.hpp"
#include "common/text.hpp"

namespace lcdrig::capture {
namespace {

bool is_seconds_heading(std::string_view heading) {
  std::string name = lower(heading);
  std::erase(name, ' ');
  return name == "time[s]" || name == "time(s)";
}

class CsvReader final : public Reader {
 public:
  CsvReader(ByteSource source, const std::string& name) : lines_{std::move(source), name} {
    read_headings();
    if (!next_row()) fail("The file is truncated: it has headings but no samples", "Export it again");
    header_.origin = std::min(row_time(), Time{});
  }

  Time read(const std::vector<Feed>& feeds, const Sink& sink) override {
    Batcher batcher{feeds, sink};
    Change state = row_state(feeds);
    while (next_row()) {
      const Change next = row_state(feeds);
      if (next.at < state.at) {
        fail(fmt::format("Time runs backwards at '{}'", excerpt(cells_[0])),
             "Keep the rows in the order of the export");
      }
      if (next.at == state.at && next != state) {
        fail(fmt::format("Two different rows have the time '{}', so it was rounded", excerpt(cells_[0])),
             "Use the file as it was exported: a spreadsheet drops digits");
      }
      batcher.add(state);
      state = next;
    }
    batcher.add(state);
    batcher.flush();
    return state.at;
  }

 private:
  [[noreturn]] void fail(std::string cause, std::string remedy) const {
    throw InputError{lines_.where(), std::move(cause), std::move(remedy)};
  }

  std::optional<std::string_view> next_filled_line() {
    auto line = lines_.next();
    while (line && line->find_first_not_of(" \t,;") == std::string_view::npos) line = lines_.next();
    return line;
  }

  void split_cells(std::string_view line) {
    cells_.clear();
    bool quoted = false;
    for (std::size_t start = 0, at = 0; at <= line.size(); ++at) {
      if (at < line.size() && line[at] == '"') quoted = !quoted;
      if (at < line.size() && (quoted || line[at] != separator_)) continue;
      std::string_view cell = line.substr(start, at - start);
      while (cell.starts_with(' ') || cell.starts_with('"')) cell.remove_prefix(1);
      while (cell.ends_with(' ') || cell.ends_with('"')) cell.remove_suffix(1);
      cells_.push_back(cell);
      start = at + 1;
    }
    while (cells_.size() > 1 && cells_.back().empty()) cells_.pop_back();
  }

  void read_headings() {
    std::string_view line = next_filled_line().value_or("");
    if (same_name(line.substr(0, 4), "sep=")) line = next_filled_line().value_or("");
    const std::size_t first = line.find_first_of(",;\t");
    if (first != std::string_view::npos) separator_ = line[first];
    split_cells(line);
    if (!is_seconds_heading(cells_[0]) || cells_.size() < 2) {
      fail(fmt::format("The headings '{}' are not 'Time [s]' and the channels", excerpt(line)),
           "Export the raw digital data, with times in seconds");
    }
    for (std::size_t column = 1; column < cells_.size(); ++column) {
      if (is_seconds_heading(cells_[column]) || cells_[column].starts_with("Data[")) {
        fail(fmt::format("The column '{}' is not a channel", excerpt(cells_[column])),
             "Export it again with one column of times, and one column for each bit");
      }
      header_.channels.push_back({std::string{cells_[column]}, "", column});
    }
  }

  bool next_row() {
    const auto line = next_filled_line();
    if (!line) return false;
    split_cells(*line);
    const std::size_t columns = header_.channels.size() + 1;
    if (cells_.size() == columns) return true;
    const bool cut = cells_.size() < columns && !lines_.line_was_ended();
    fail(fmt::format("{} has {} of {} columns", cut ? "The file is truncated: its last row" : "This row", cells_.size(),
                     columns),
         "Export or copy the file again");
  }

  Time row_time() {
    // Half the span of Time, since a start before the trigger is added to it.
    constexpr double kMostSeconds = 50 * 24 * 3600;
    number_ = cells_[0];
    std::ranges::replace(number_, ',', '.');
    double seconds = 0;
    const auto [end, error] = std::from_chars(number_.data(), number_.data() + number_.size(), seconds);
    if (error == std::errc{} && end == number_.data() + number_.size() && std::abs(seconds) <= kMostSeconds) {
      return from_seconds(seconds);
    }
    fail(fmt::format("'{}' is not a time in seconds, within 50 days of the start", excerpt(cells_[0])),
         "Export it again without ISO 8601 time stamps");
  }

  Change row_state(const std::vector<Feed>& feeds) {
    Change state{row_time() - header_.origin};
    for (const Feed& feed : feeds) {
      const Channel& channel = header_.channels.at(feed.channel);
      const std::string_view cell = cells_[channel.signal];
      if (cell == "1") {
        state.levels |= feed.bits;
      } else if (cell == "X" || cell == "x") {
        state.unknown |= feed.bits;
      } else if (cell != "0") {
        fail(fmt::format("The channel '{}' has the value '{}', not 0 or 1", excerpt(channel.name), excerpt(cell)),
             "Export the digital channels, not the analog ones or an analyzer's results");
      }
    }
    return state;
  }

  LineReader lines_;
  char separator_ = ',';
  std::vector<std::string_view> cells_;
  std::string number_;
};

}  // namespace

std::unique_ptr<Reader> open_csv(ByteSource source, const std::string& name) {
  return std::make_unique<CsvReader>(std::move(source), name);
}

}  // namespace lcdrig::capture
