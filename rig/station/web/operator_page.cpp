#include "rig/station/web/operator_page.hpp"

#include <algorithm>

#include "common/log.hpp"
#include "common/numbers.hpp"
#include "rig/station/web/board.hpp"

namespace lcdrig::station {
namespace {

constexpr int kBadRequest = 400, kForbidden = 403, kNotFound = 404, kUnavailable = 503;
constexpr const char* kHtmlType = "text/html; charset=utf-8";

// Any site that the operator visits can make the browser send requests here, under a host name of its own too.
bool is_from_own_page(const HttpRequest& request) {
  const std::string port = request.port == 80 ? "" : fmt::format(":{}", request.port);
  return (request.host == "127.0.0.1" + port || same_name(request.host, "localhost" + port)) &&
         (request.origin.empty() || same_name(request.origin, "http://" + request.host)) &&
         (request.fetch_site.empty() || request.fetch_site == "same-origin" || request.fetch_site == "none");
}

}  // namespace

HttpReply OperatorPage::answer(const HttpRequest& request) {
  if (!is_from_own_page(request)) {
    return {kForbidden, fmt::format("Type http://127.0.0.1:{}/ into the browser's address bar.\n", request.port)};
  }
  const std::string route = request.method + " " + request.path;
  if (route == "GET /") return {.body = page_frame(station_.settings(), station_.view()), .type = kHtmlType};
  if (route == "GET /page.js") return {.body = page_script(), .type = "text/javascript"};
  try {
    if (route == "POST /scan") {
      station_.scan(request.body, Station::WhenBusy::refuse);
    } else if (route == "POST /stop") {
      stop(request.body);
    } else if (route == "POST /shift") {
      change_shift(request.body);
    } else if (route != "GET /board") {
      return {kNotFound, "There is no such page.\n"};
    }
  } catch (const InputError& error) {
    return {kBadRequest, fmt::format("{}\n", error.what())};
  } catch (const RigError& error) {
    return {kUnavailable, fmt::format("{}\n", error.what())};
  }
  return {.body = current_board(), .type = kHtmlType};
}

// It names the part, so that a late click cannot stop the next one.
void OperatorPage::stop(const std::string& body) {
  const std::string_view text = trim(body);
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos || colon + 1 == text.size())
    throw InputError{"This names no part", "Send SITE:SERIAL"};
  const std::int64_t site = parse_integer(text.substr(0, colon), 1, std::ssize(station_.view().sites));
  station_.stop(site - 1, std::string{text.substr(colon + 1)});
}

void OperatorPage::change_shift(const std::string& body) {
  constexpr std::size_t kLongestName = 255;  // of STDF
  Names lines = split(body, '\n');
  while (!lines.empty() && trim(lines.back()).empty()) lines.pop_back();
  if (lines.empty() || lines.size() > 2)
    throw InputError{"This is not a lot and an operator", "Give one line for each"};
  if (std::ranges::any_of(lines, [](const std::string& line) { return line.size() > kLongestName; }))
    throw InputError{"The name is longer than 255 bytes", "Shorten it"};
  const reports::Shift shift{parse_name(lines[0]), lines.size() == 2 ? parse_name(lines[1]) : ""};
  station_.change_shift(shift);
  log::notice(fmt::format("From now on: lot {}, operator {}.", shift.lot,
                          shift.operator_name.empty() ? "not named" : shift.operator_name));
}

std::string OperatorPage::current_board() {
  const std::lock_guard lock{mutex_};
  Names troubles{sync_ == nullptr ? "" : sync_->trouble()};
  try {
    summarize(station_.view());
  } catch (const std::exception& error) {
    troubles.emplace_back(error.what());
  }
  // Counting takes a while in a large lot, so the verdicts are fetched after it.
  const View view = station_.view();
  troubles.push_back(view.outbox_trouble);
  const bool is_of_this_lot = summarized_ && summarized_->first == view.shift.lot;
  return board(station_.settings(), view, is_of_this_lot ? summary_ : LotSummary{}, troubles).markup;
}

void OperatorPage::summarize(const View& view) {
  const std::pair state{view.shift.lot, view.results};
  if (summarized_ == state) return;
  summary_ = summarize_lot(store_, view, station_.settings().stage);
  summarized_ = state;
}

}  // namespace lcdrig::station
