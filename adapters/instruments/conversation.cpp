#include "adapters/instruments/conversation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "common/errors.hpp"
#include "common/interrupt.hpp"

namespace lcdrig::instruments {
namespace {

constexpr int kLongestErrorQueue = 100;

bool is_printable_ascii(char c) { return c >= ' ' && c <= '~'; }

std::string excerpt(std::string_view text) {
  constexpr std::size_t kShown = 80;
  std::string shown;
  for (const char c : text.substr(0, kShown)) {
    shown += is_printable_ascii(c) ? std::string{c} : fmt::format("\\x{:02X}", static_cast<unsigned char>(c));
  }
  return text.size() > kShown ? shown + "..." : shown;
}

}  // namespace

Conversation::Conversation(std::string label, const Profile& profile, Opener open)
    : label_{std::move(label)}, profile_{profile}, open_{std::move(open)} {}

void Conversation::connect() {
  const auto turn = take_turn();
  if (transport_) return;
  Names greeting = profile_.open;
  greeting.push_back(profile_.identify);
  identity_ = ask(greeting);
  for (const StartCheck& check : profile_.checks) run_check(check);
  if (!profile_.next_error.empty()) {
    // What an earlier program left in the queue is not our error.
    for (int count = 0; is_error(ask({profile_.next_error})); ++count) {
      if (count == kLongestErrorQueue) fail("never stops reporting errors", "Switch it off and on again");
    }
  }
  if (!profile_.start.empty()) send_checked(profile_.start, join(profile_.start, "; "));
}

void Conversation::resume() {
  const auto turn = take_turn();
  if (!transport_) return connect();
  try {
    command({});
  } catch (const RigError&) {
    connect();
  }
}

std::string Conversation::identity() const {
  const auto turn = take_turn();
  return identity_;
}

void Conversation::command(Names lines) {
  const auto turn = take_turn();
  connect();
  configuration_.clear();
  const std::string subject = join(lines, "; ");
  send_checked(std::move(lines), subject);
}

void Conversation::configure(const Names& lines) {
  const auto turn = take_turn();
  if (lines == configuration_) return;
  command(lines);
  configuration_ = lines;
}

std::string Conversation::query(const std::string& line) {
  const auto turn = take_turn();
  connect();
  std::string reply = ask({line});
  if (!profile_.next_error.empty()) send_checked({}, line);
  return reply;
}

Readings Conversation::query_readings(const std::string& line, const ReplyFormat& format,
                                      std::optional<std::size_t> count) {
  const auto turn = take_turn();
  connect();
  const std::string reply = format.block ? exchange(line, [&] { return transport_->ask_block(line); }) : ask({line});
  if (!profile_.next_error.empty()) send_checked({}, line);
  std::optional<Readings> readings = decode(format, reply);
  if (!readings || (count && readings->size() != *count)) garbled(line, reply);
  return std::move(*readings);
}

void Conversation::await(const Poll& poll, const Wait& wait) {
  for (Time waited{};; waited += poll.every) {
    const std::string reply = query(poll.ask);
    if (poll.is_met_by(reply)) return;
    if (waited >= profile_.deadline) {
      fail(fmt::format("was not ready within {}: it answers '{}' to '{}'", to_text(profile_.deadline), excerpt(reply),
                       poll.ask),
           "Check its front panel, or raise the deadline in its profile");
    }
    throw_if_interrupted();
    wait(poll.every);
  }
}

void Conversation::fail(const std::string& what, const std::string& remedy) {
  const auto turn = take_turn();
  transport_.reset();
  configuration_.clear();
  throw RigError{fmt::format("Instrument {} {}", label_, what), remedy};
}

void Conversation::garbled(const std::string& query, const std::string& reply) {
  fail(fmt::format("gave the garbled reply '{}' to '{}'", excerpt(reply), excerpt(query)),
       "Check its cable, and that the profile suits this model");
}

std::string Conversation::exchange(const std::string& last_line, const std::function<std::string()>& action) {
  try {
    if (!transport_) transport_ = open_();
    return action();
  } catch (const TransportError& error) {
    fail(fmt::format("{} (at '{}')", error.what(), excerpt(last_line)),
         "Check its power, cable and address, and that the profile suits this model");
  }
}

std::string Conversation::ask(const Names& lines) {
  std::string reply{trim(exchange(lines.back(), [&] { return transport_->ask(lines); }))};
  if (reply.empty() || !std::ranges::all_of(reply, is_printable_ascii)) garbled(lines.back(), reply);
  return reply;
}

// A model that lacks the query may say nothing, which fails the check like a wrong answer.
void Conversation::run_check(const StartCheck& check) {
  std::string outcome;
  try {
    const std::string reply{trim(transport_->ask({check.ask}))};
    if (check.is_met_by(reply)) return;
    outcome = fmt::format("answered '{}'", excerpt(reply));
  } catch (const TransportError& error) {
    outcome = error.what();
  }
  fail(fmt::format("fails its start-up check: '{}' must give {}, but it {}", check.ask, join(check.expect, " or "),
                   outcome),
       check.remedy);
}

// The reply is like -113,"Undefined header" or +0,"No error".
bool Conversation::is_error(const std::string& reply) {
  const std::string code = reply.substr(0, reply.find_first_of(", "));
  const std::optional<double> number = whole_number(code);
  if (!number || code.find_first_of(".eE") != std::string::npos) garbled(profile_.next_error, reply);
  return *number != 0;
}

void Conversation::send_checked(Names lines, const std::string& subject) {
  const bool has_queue = !profile_.next_error.empty();
  if (!profile_.acknowledge.empty()) {
    for (const std::string& line : std::exchange(lines, {})) {
      const std::string answer = ask({line});
      if (answer.starts_with(profile_.acknowledge)) continue;
      fail(fmt::format("refuses '{}' with '{}'", excerpt(line), excerpt(answer)),
           "Check that it takes remote commands, and that the value is within its limits");
    }
    if (!has_queue) return;
  }

  // Without an error queue, the identity at least shows that the instrument is still there.
  lines.push_back(has_queue ? profile_.next_error : profile_.identify);
  const std::string reply = ask(lines);
  if (!has_queue && reply != identity_) garbled(profile_.identify, reply);
  if (has_queue && is_error(reply)) {
    fail(fmt::format("reports the error {} after '{}'", excerpt(reply), excerpt(subject)),
         "Check that the profile suits this model, and that the model has this channel and range");
  }
}

}  // namespace lcdrig::instruments
