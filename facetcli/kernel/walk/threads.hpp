// Runs work on several threads while the caller stays responsive.
#pragma once

#include <chrono>
#include <functional>
#include <future>
#include <vector>

#include "walk/settings.hpp"

namespace facetcli {

using Poll = std::function<void()>;

// Calls work(0), ..., work(count - 1) side by side, and poll() every 50 ms. The first exception
// from any of them sets `cancel`, and is rethrown once all the threads have ended.
template <class Work>
void run_threads(int count, std::atomic<bool>& cancel, const Poll& poll, Work work) {
  const auto guarded = [&](int thread) {
    try {
      work(thread);
    } catch (const Cancelled&) {
    } catch (...) {
      cancel = true;
      throw;
    }
  };
  cancel = false;
  std::vector<std::future<void>> threads;  // each waits for its thread when destroyed
  try {
    for (int t = 0; t < count; ++t) threads.push_back(std::async(std::launch::async, guarded, t));
    for (auto& thread : threads)
      while (thread.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready) poll();
  } catch (...) {
    cancel = true;
    throw;
  }
  for (auto& thread : threads) thread.get();
}

}  // namespace facetcli
