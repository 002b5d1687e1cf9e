#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <exception>
#include <mutex>
#include <optional>
#include <string>
#include <thread>

#include "reports/sync/uploader.hpp"

namespace lcdrig::reports {

// Syncs a store every second from a thread of its own, and logs when the server goes and comes back.
class BackgroundSync {
 public:
  BackgroundSync(const std::string& store_path, std::string uri);
  BackgroundSync(const BackgroundSync&) = delete;
  BackgroundSync& operator=(const BackgroundSync&) = delete;
  // Makes a last attempt, of a few seconds at most.
  ~BackgroundSync();

  // What the operator should know; empty while every record reaches the server.
  std::string trouble() const;

 private:
  void run();
  void attempt();
  void note_failure(const std::exception& error, const std::string& obstacle);
  bool out_of_time();

  Store store_;
  const std::string uri_;
  std::optional<Uploader> uploader_;
  std::atomic<bool> in_trouble_ = false;
  std::atomic<std::int64_t> lacking_ = 0;  // the records that the server was offered, and does not have
  mutable std::mutex mutex_;
  std::string obstacle_;  // to the last attempt
  std::condition_variable wake_;
  std::optional<std::chrono::steady_clock::time_point> end_;
  std::thread thread_;
};

}  // namespace lcdrig::reports
