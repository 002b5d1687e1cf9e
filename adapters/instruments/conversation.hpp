#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "adapters/instruments/profile.hpp"
#include "adapters/instruments/transport.hpp"
#include "adapters/instruments/wait.hpp"

namespace lcdrig::instruments {

// How the reply to *IDN? starts when an emulated twin gives it.
inline constexpr std::string_view kTwinIdentity = "lcdrig,emulated ";

// A conversation with one instrument, in which the error queue is read after every exchange. Each failure is a
// RigError, and the next call connects afresh: a late reply is never taken for the answer to another question.
// Several threads may hold one conversation: each call is whole.
class Conversation {
 public:
  using Opener = std::function<std::unique_ptr<Transport>()>;

  // `label` names the instrument in errors. `profile` must outlive this.
  Conversation(std::string label, const Profile& profile, Opener open);

  const Profile& profile() const { return profile_; }
  // Empty until the instrument has been contacted.
  std::string identity() const;
  bool emulated() const { return identity().starts_with(kTwinIdentity); }

  // Keeps other threads out while the result lives, for calls that build on each other.
  [[nodiscard]] std::unique_lock<std::recursive_mutex> take_turn() const { return std::unique_lock{mutex_}; }

  void connect();
  // Like connect(), but it first tries a connection that is open, as the instrument may have been restarted since.
  void resume();
  void command(Names lines);
  // Sends `lines` unless they are what was sent last, since a change of function can take a meter a second.
  void configure(const Names& lines);
  std::string query(const std::string& line);
  // The reply must hold `count` readings, or any number without it.
  Readings query_readings(const std::string& line, const ReplyFormat& format, std::optional<std::size_t> count);
  // Asks until the condition is met, for as long as the profile's deadline.
  void await(const Poll& poll, const Wait& wait);

  [[noreturn]] void fail(const std::string& what, const std::string& remedy);
  [[noreturn]] void garbled(const std::string& query, const std::string& reply);

 private:
  std::string exchange(const std::string& last_line, const std::function<std::string()>& action);
  std::string ask(const Names& lines);
  void run_check(const StartCheck& check);
  bool is_error(const std::string& reply);
  void send_checked(Names lines, const std::string& subject);

  mutable std::recursive_mutex mutex_;
  std::string label_;
  const Profile& profile_;
  Opener open_;
  std::unique_ptr<Transport> transport_;
  std::string identity_;
  Names configuration_;
};

}  // namespace lcdrig::instruments
