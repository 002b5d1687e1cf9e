// The digital CSV export of Saleae Logic, DSView and their like, also after a spreadsheet has saved it: comment lines,
// a column of seconds, then a column of 0, 1 or X for each channel. sigrok's has a row for each sample, and no times.
#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <deque>

#include "adapters/capture/batcher.hpp"
#include "adapters/capture/csv_comments.hpp"
#include "adapters/capture/formats.hpp"
#include "adapters/capture/time_grid.hpp"
#include "common/limits.hpp"
#include "common/text.hpp"

namespace lcdrig::capture {
namespace {

// Of the rows that are read ahead to find the grid of their times.
constexpr std::size_t kGridBytes = 128 * limits::kKiB;
// Half the span of Time, since a start before the trigger is added to it.
constexpr double kMostCsvSeconds = 50 * 24 * 3600;

bool is_seconds_heading(std::string_view heading) {
  std::string name = lower(heading);
  std::erase(name, ' ');
  return name == "time[s]" || name == "time(s)";
}

class CsvReader final : public Reader {
 public:
  CsvReader(ByteSource source, const std::string& name) : lines_{std::move(source), name} {
    read_headings();
    if (!header_.sample_rate) guess_rate();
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

  Names notices() const override {
    if (without_data_.empty()) return {};
    return {"X means no data, so the rows with an X for these channels are left out: " + join(without_data_)};
  }

 private:
  struct Line {
    std::string text;
    int number = 0;
    bool was_ended = true;
  };

  [[noreturn]] void fail(std::string cause, std::string remedy) const {
    throw InputError{Location{lines_.where().file, line_.number}, std::move(cause), std::move(remedy)};
  }

  bool read_filled_line(Line& into) {
    auto line = lines_.next();
    while (line && line->find_first_not_of(" \t,;") == std::string_view::npos) line = lines_.next();
    into.text = line.value_or("");
    into.number = lines_.where().line;
    into.was_ended = lines_.line_was_ended();
    return line.has_value();
  }

  bool next_line() {
    if (ahead_.empty()) return read_filled_line(line_);
    line_ = std::move(ahead_.front());
    ahead_.pop_front();
    return true;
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
    CsvComments comments;
    while (next_line() && (is_comment_line(line_.text) || same_name(line_.text.substr(0, 4), "sep=")))
      comments.add(line_.text);
    header_.sample_rate = comments.sample_rate;
    const std::size_t first = line_.text.find_first_of(",;\t");
    if (first != std::string::npos) separator_ = line_.text[first];
    split_cells(line_.text);
    if (comments.sample_rate && comments.channels.size() == cells_.size()) {
      has_times_ = false;
      for (std::size_t column = 0; column < cells_.size(); ++column)
        header_.channels.push_back({comments.channels[column], "", column});
      if (cells_[0] == "0" || cells_[0] == "1") ahead_.push_back(line_);
      return;
    }
    if (!is_seconds_heading(cells_[0]) || cells_.size() < 2) {
      fail(fmt::format("The headings '{}' are not 'Time [s]' and the channels", excerpt(line_.text)),
           "Export the raw digital data, with times in seconds; from sigrok, without times");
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
    if (!next_line()) return false;
    ++rows_;
    split_cells(line_.text);
    const std::size_t columns = header_.channels.size() + (has_times_ ? 1 : 0);
    if (cells_.size() == columns) return true;
    const bool cut = cells_.size() < columns && !line_.was_ended;
    fail(fmt::format("{} has {} of {} columns", cut ? "The file is truncated: its last row" : "This row", cells_.size(),
                     columns),
         "Export or copy the file again");
  }

  // A gap may begin at any time, so rows with an X do not count.
  void guess_rate() {
    std::vector<Time> times;
    Line line;
    for (std::size_t bytes = 0; bytes < kGridBytes && read_filled_line(line); bytes += line.text.size()) {
      ahead_.push_back(line);
      if (line.text.find_first_of("Xx") != std::string::npos) continue;
      split_cells(line.text);
      const std::optional<Time> time = parse_seconds(cells_[0]);
      if (time && (times.empty() || *time > times.back())) times.push_back(*time);
    }
    header_.sample_rate = rate_of_grid(times);
    header_.rate_is_guessed = header_.sample_rate.has_value();
  }

  std::optional<Time> parse_seconds(std::string_view cell) {
    number_ = cell;
    std::ranges::replace(number_, ',', '.');
    double seconds = 0;
    const auto [end, error] = std::from_chars(number_.data(), number_.data() + number_.size(), seconds);
    const bool valid = error == std::errc{} && end == number_.data() + number_.size();
    return valid && std::abs(seconds) <= kMostCsvSeconds ? std::optional{from_seconds(seconds)} : std::nullopt;
  }

  Time row_time() {
    if (!has_times_) {
      const double seconds = static_cast<double>(rows_ - 1) / header_.sample_rate->value;
      if (seconds > kMostCsvSeconds) fail("The capture is longer than the limit of 50 days", "Check its sample rate");
      return from_seconds(seconds);
    }
    if (const std::optional<Time> time = parse_seconds(cells_[0])) return *time;
    fail(fmt::format("'{}' is not a time in seconds, within 50 days of the start", excerpt(cells_[0])),
         "Export it again without ISO 8601 time stamps");
  }

  Change row_state(const std::vector<Feed>& feeds) {
    Change state{row_time() - header_.origin};
    bool has_data = true;
    for (const Feed& feed : feeds) {
      const Channel& channel = header_.channels.at(feed.channel);
      const std::string_view cell = cells_[channel.signal];
      if (cell == "1") {
        state.levels |= feed.bits;
      } else if (cell == "X" || cell == "x") {
        has_data = false;
        if (find_name(without_data_, channel.name) < 0) without_data_.push_back(channel.name);
      } else if (cell != "0") {
        fail(fmt::format("The channel '{}' has the value '{}', not 0 or 1", excerpt(channel.name), excerpt(cell)),
             "Export the digital channels, not the analog ones or an analyzer's results");
      }
    }
    if (has_data) return state;
    // An analyser cannot see contention. Its X is a gap, and the other channels mean nothing without this one.
    state.levels = 0;
    for (const Feed& feed : feeds) state.unknown |= feed.bits;
    return state;
  }

  LineReader lines_;
  Line line_;
  std::deque<Line> ahead_;
  char separator_ = ',';
  bool has_times_ = true;
  std::int64_t rows_ = 0;
  Names without_data_;
  std::vector<std::string_view> cells_;
  std::string number_;
};

}  // namespace

std::unique_ptr<Reader> open_csv(ByteSource source, const std::string& name) {
  return std::make_unique<CsvReader>(std::move(source), name);
}

}  // namespace lcdrig::capture
